format: 1
name: fig07
title: Time against error after each sweep, Andrews' mechanism
caption: >-
  Cumulative time against the error in the angles after each sweep of the last step. The table
  adds the whole step's speedup over EE, for larger M too.
kind: sweeps
step: last
draw: 2..5
baseline: EE
problem: andrews
node_solver: newton
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..16
dt: 0.001
e_tol: 1e-9
k_max: 20
quick: {nodes: 2}
