format: 1
name: fig09
title: Time against LTE after each sweep, reaction-diffusion problem
caption: The first step, of size 0.025, with the paper's Newton tolerance of 1e-14. The supplement adds
  that of the authors' code.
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
timed_nodes: 0
groups:
- conditions: authors
  newton_tol: 1e-14
  samples: 3
- conditions: authors
  timed_nodes: 0
  samples: 3
- conditions: ranks
- conditions: lanes
  params:
    state: fourier
  nodes: [2, 8]
samples: 3
