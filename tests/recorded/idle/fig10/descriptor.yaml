format: 1
name: fig10
title: Speedup and efficiency, reaction-diffusion problem
caption: MIN-SR-S over IE with the same method and M, when each step sweeps until its error is below e_tol,
  beside the paper's values. The table also gives the speedup over IE at a fixed M, which the paper's
  caption names.
kind: speedup
baseline: IE
baseline_nodes: 5
problem: reaction-diffusion
methods: [sdc-c, si-sdc]
preconditioners: [IE, LU, MIN-SR-S]
nodes: 2..8
dt: 0.05
stop: error
e_tol: 1e-5
k_max: 25
timed_nodes: 2
groups:
- samples: 5
- {}
- params:
    state: fourier
conditions: authors
