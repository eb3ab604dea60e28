format: 1
name: fig06
title: Time against error, Andrews' mechanism
caption: Time of the whole run against the error in the angles at the end, and against M. As in the paper
  the error is against the published reference, and levels off at that reference's own error.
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
samples: 5
timed_nodes: 2
groups:
- {}
- {}
conditions: authors
