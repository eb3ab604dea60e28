format: 1
name: newton-tolerance
title: The authors' Newton tolerance, reaction-diffusion problem
caption: At this step size the authors' code stops Newton's method at a residual of 1.5e-11, while their
  paper says 1e-14. The looser one limits the accuracy of SDC-C, whose residual is an error in y. SI-SDC's
  is an error in the slope, which the step size scales down.
kind: accuracy
problem: reaction-diffusion
params:
  state: grid
conditions: authors
timed_nodes: 0
methods: [sdc-c, si-sdc]
preconditioners: [IE, LU, MIN-SR-S]
nodes: 2..8
dt: 0.05
e_tol: 1e-12
k_max: 25
newton_tol: [1.5e-11, 1e-14]
