format: 1
name: fig07
title: Time against the error in q after each sweep, Andrews' squeezer
caption: The last step, of size 0.001. The error is that in the seven angles q at the end time.
kind: sweeps
step: last
draw: 2
baseline: EE
problem: andrews
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..16
dt: 0.001
e_tol: 1e-9
k_max: 20
timed_nodes: 2
groups:
- conditions: authors
  samples: 5
- conditions: [ranks, lanes]
  nodes: [2, 8, 16]
samples: 3
