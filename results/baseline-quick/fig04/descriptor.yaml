format: 1
name: fig04
title: Speedup and efficiency, linear problem
caption: The parallel schemes over IE with the same method and M, when each step sweeps until its error
  is below e_tol, beside the paper's values. The table also gives the speedup over IE at a fixed M, which
  the paper's caption names.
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
conditions: [ranks, lanes]
samples: 3
