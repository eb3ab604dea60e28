format: 1
name: fig08
title: Time against error, reaction-diffusion problem
caption: Time of the whole run against the largest error over u, v, w, the grid points and the step ends.
  A curve is a scheme and a point is an M.
kind: work-precision
problem: reaction-diffusion
params:
  state: grid
methods: [sdc-c, si-sdc]
preconditioners: [IE, LU, MIN-SR-S]
nodes: [2, 4]
dt: 0.05
e_tol: 1e-12
k_max: 25
