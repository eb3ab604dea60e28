format: 1
name: fig03
title: Time against LTE after each sweep, linear problem
caption: The first step, of size 0.05. The LTE (local truncation error) is the largest absolute error
  in y and z at the end of that step.
kind: sweeps
step: first
draw: [2, 5]
baseline: IE
problem: linear
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..8
dt: 0.05
e_tol: 1e-12
k_max: 12
groups:
- conditions: authors
- conditions: authors
  node_solver: structured
  samples: 3
  nodes: [2, 5, 8]
- conditions: [ranks, lanes]
samples: 3
