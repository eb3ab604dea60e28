format: 1
name: grid-reaction-diffusion
title: Every scheme across M and dt, reaction-diffusion problem
caption: >-
  Both methods with the five implicit preconditioners, in tuned C on ranks. The errors are the largest
  in u, v and w on the grid. The problem is stiff, so EE and PICARD are left out.
  MIN-SR-NS mostly diverges.
kind: grid
only_with_all: true
may_diverge: true
problem: reaction-diffusion
params: {state: grid}
methods: [sdc-c, si-sdc]
preconditioners: [IE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX]
nodes: 2..8
dt: [0.125, 0.05, 0.025, 0.0125]
e_tol: 1e-12
k_max: 25
quick: {samples: 3}
