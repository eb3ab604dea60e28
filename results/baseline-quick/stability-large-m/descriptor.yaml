format: 1
name: stability-large-m
title: MIN-SR-S with many nodes, reaction-diffusion problem
caption: Beyond the paper's figures, the error grows with M as the stability experiment predicts.
kind: accuracy
may_diverge: true
problem: reaction-diffusion
params:
  state: grid
methods: [sdc-c, si-sdc]
preconditioners: MIN-SR-S
nodes: [8, 12, 13, 14]
dt: 0.05
e_tol: 1e-12
k_max: 25
