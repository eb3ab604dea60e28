format: 1
name: fig04
title: Speedup and efficiency, linear problem
caption: The parallel schemes against IE with the same method and M, for dt = 0.05. Each step sweeps until
  its error is below 1e-4. The table also gives the speedup over IE with M = 5, which the paper's caption
  names.
kind: speedup
baseline: IE
baseline_nodes: 5
problem: linear
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..8
dt: 0.05
stop: error
e_tol: 1e-4
k_max: 12
groups:
- conditions: authors
- conditions: authors
  node_solver: structured
  samples: 3
  nodes: [2, 5, 8]
- conditions: [ranks, lanes]
samples: 3
