format: 1
name: fig10
title: Speedup and efficiency, reaction-diffusion problem
caption: MIN-SR-S against IE with the same method and M, for dt = 0.05 and the paper's Newton tolerance
  of 1e-14. Each step sweeps until its error is below 1e-5. The table also gives the speedup over IE with
  M = 5, which the paper's caption names.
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
timed_nodes: 0
groups:
- conditions: authors
  newton_tol: 1e-14
  samples: 3
- conditions: authors
  timed_nodes: 0
  samples: 3
- conditions: ranks
  nodes: [2, 5, 8]
- conditions: lanes
  params:
    state: fourier
  nodes: [2, 8]
samples: 3
