format: 1
name: fig02
title: Time against error, linear problem
caption: Time of the whole run against the largest error over all unknowns and step ends. A curve is a
  scheme and a point is an M.
kind: work-precision
problem: linear
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: [2, 4]
dt: [0.05]
e_tol: 1e-12
k_max: 12
