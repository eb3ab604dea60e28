format: 1
name: fig01
title: One step, serial beside parallel
caption: The first five sweeps of one step of the reaction-diffusion problem. The serial preconditioner
  solves the nodes one after another. The diagonal one solves them side by side, and pays for an exchange
  after each sweep.
kind: timeline
problem: reaction-diffusion
methods: sdc-c
preconditioners: [IE, MIN-SR-S]
nodes: 4
dt: 0.05
e_tol: 1e-12
k_max: 5
