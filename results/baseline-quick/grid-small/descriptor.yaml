format: 1
name: grid-small
title: Every scheme across dt at two M, on the three problems
caption: A part of grid-linear, grid-andrews and grid-reaction-diffusion, which --all runs in full. Andrews'
  errors are those in the seven angles, against the refined solution.
kind: grid
may_diverge: true
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX, PICARD]
nodes: 3
samples: 3
groups:
- problem: linear
  dt: [0.2, 0.1, 0.05, 0.025]
  e_tol: 1e-12
  k_max: 12
- problem: andrews
  params:
    reference: refined
  dt: [0.003, 0.0015, 0.001, 0.0005]
  e_tol: 1e-9
  k_max: 20
- problem: reaction-diffusion
  params:
    state: grid
  preconditioners: [IE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX]
  dt: [0.125, 0.05, 0.025, 0.0125]
  e_tol: 1e-12
  k_max: 25
