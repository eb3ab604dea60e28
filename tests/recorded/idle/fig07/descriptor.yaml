format: 1
name: fig07
title: Time against error after each sweep, Andrews' mechanism
caption: Cumulative time against the error in the angles after each sweep of the last step, and then the
  whole step's speedup over EE, beside the paper's.
kind: sweeps
step: last
draw: 2..5
baseline: EE
problem: andrews
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..16
dt: 0.001
e_tol: 1e-9
k_max: 20
timed_nodes: 3
groups:
- samples: 15
- {}
conditions: authors
