format: 1
name: league
title: Ranking of the preconditioners
caption: The preconditioners on the paper's three problems, with the settings of its figures 2, 6 and
  8, in tuned C on ranks. Each may choose its M. EE and MIN-SR-NS diverge on reaction-diffusion, and Newton's
  method fails with MIN-SR-FLEX on Andrews' squeezer.
kind: league
may_diverge: true
baseline: IE
targets: 1e-6
methods: sdc-c
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX]
nodes: 2..8
groups:
- problem: linear
  dt: 0.05
  e_tol: 1e-12
  k_max: 12
- problem: andrews
  dt: 0.001
  e_tol: 1e-9
  k_max: 20
- problem: reaction-diffusion
  dt: 0.05
  e_tol: 1e-12
  k_max: 25
  nodes: 3..4
  params:
    nx: 64
samples: 3
