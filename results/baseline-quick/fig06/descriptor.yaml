format: 1
name: fig06
title: Time against the error in q, Andrews' squeezer
caption: M = 2 to 16 and dt = 0.001. As in the paper, the error in the seven angles q at the end time
  is taken against the published reference solution, and levels off at that solution's own error.
kind: work-precision
problem: andrews
params:
  reference: published
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..16
dt: 0.001
e_tol: 1e-9
k_max: 20
samples: 3
timed_nodes: 0
groups:
- conditions: authors
- conditions: [ranks, lanes]
  nodes: [2, 10]
