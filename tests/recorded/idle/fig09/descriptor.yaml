format: 1
name: fig09
title: Time against local error after each sweep, reaction-diffusion problem
caption: Cumulative time against the local truncation error after each sweep of the first step, and then
  the whole step's speedup over IE, beside the paper's.
kind: sweeps
step: first
draw: 2..5
baseline: IE
problem: reaction-diffusion
methods: [sdc-c, si-sdc]
preconditioners: [IE, LU, MIN-SR-S]
nodes: 2..8
dt: 0.025
e_tol: 1e-12
k_max: 25
timed_nodes: 2
groups:
- samples: 5
- {}
- params:
    state: fourier
conditions: authors
