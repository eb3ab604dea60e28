format: 1
name: stability-state
title: Round-off on the grid, reaction-diffusion problem
caption: Iterates stored on the grid, as the authors store them, feed round-off into the high modes, and
  MIN-SR-S amplifies it until the sweeps cannot reach e_tol. Stored as Fourier modes they do not.
kind: accuracy
problem: reaction-diffusion
params:
  state: [grid, fourier]
methods: [sdc-c, si-sdc]
preconditioners: [IE, LU, MIN-SR-S]
nodes: 2..8
dt: 0.05
e_tol: 1e-12
k_max: 25
