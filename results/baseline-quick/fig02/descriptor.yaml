format: 1
name: fig02
title: Time against L∞ error, linear problem
caption: M = 2 to 8 and dt = 0.05. The L∞ error is the largest absolute error over all unknowns and all
  steps.
kind: work-precision
problem: linear
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..8
dt: [0.05]
e_tol: 1e-12
k_max: 12
groups:
- conditions: authors
  samples: 3
- conditions: authors
  node_solver: structured
  samples: 3
  nodes: [2, 8]
- {}
