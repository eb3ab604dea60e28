format: 1
name: fig08
title: Time against L∞ error, reaction-diffusion problem
caption: M = 2 to 8 and dt = 0.05, with the paper's Newton tolerance of 1e-14. The supplement adds that
  of the authors' code, 1.5e-11, which limits the accuracy of SDC-C.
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
timed_nodes: 0
groups:
- conditions: authors
  newton_tol: 1e-14
  samples: 3
- conditions: authors
  timed_nodes: 0
  samples: 3
- conditions: ranks
  nodes: [2, 4, 8]
- conditions: lanes
  params:
    state: fourier
  nodes: [2, 8]
samples: 3
