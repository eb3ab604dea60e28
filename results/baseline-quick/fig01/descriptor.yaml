format: 1
name: fig01
title: One step of sequential and of parallel SDC
caption: With a lower-triangular preconditioner each node waits for those before it. With a diagonal one
  the nodes are solved side by side, and the processes communicate once in each sweep. The supplement
  has timelines of five sweeps of the reaction-diffusion problem.
kind: timeline
problem: reaction-diffusion
methods: sdc-c
preconditioners: [IE, MIN-SR-S]
nodes: 4
dt: 0.05
e_tol: 1e-12
k_max: 5
