format: 1
name: fig03
title: Time against local error after each sweep, linear problem
caption: Cumulative time against the local truncation error after each sweep of the first step, and then
  the whole step's speedup over IE, beside the paper's.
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
conditions: [ranks, lanes]
samples: 3
