format: 1
name: fig02
title: Time against error, linear problem
caption: Time of the whole run on ranks, against the largest error over all unknowns and step ends, and
  against M. The authors' times were an interpreter's, so their conditions have no counterpart here.
kind: work-precision
problem: linear
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..8
dt: [0.05]
e_tol: 1e-12
k_max: 12
