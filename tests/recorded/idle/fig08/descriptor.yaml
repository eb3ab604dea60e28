format: 1
name: fig08
title: Time against error, reaction-diffusion problem
caption: Time of the whole run against the largest error over u, v, w, the grid points and the step ends,
  and against M. Under the authors' conditions SDC-C's error stays near their Newton tolerance, 1.5e-11.
kind: work-precision
problem: reaction-diffusion
params:
  state: grid
methods: [sdc-c, si-sdc]
preconditioners: [IE, LU, MIN-SR-S]
nodes: 2..8
dt: 0.05
e_tol: 1e-12
k_max: 25
timed_nodes: 2
groups:
- samples: 3
- {}
- params:
    state: fourier
conditions: authors
