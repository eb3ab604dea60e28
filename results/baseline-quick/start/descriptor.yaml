format: 1
name: start
title: The start of a step, linear problem
caption: SDC-C starts a step from Y = f and SI-SDC from Y = 0. Here each method gets each start. With
  the same start their sweep counts agree, so the start is what makes SI-SDC slower.
kind: accuracy
problem: linear
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..8
dt: 0.05
e_tol: 1e-12
k_max: 12
start: [zero, slope]
