format: 1
name: embedded
title: The ε-embedded scheme SDC-E beside SDC-C
caption: SDC-E sweeps the constraints like the differential equations. Both methods solve their nodes
  by the same Newton method here. Where their curves coincide, SDC-E is SDC-C up to round-off.
kind: accuracy
may_diverge: true
methods: [sdc-c, sdc-e]
preconditioners: [IE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..8
node_solver: newton
groups:
- problem: linear
- problem: andrews
- problem: reaction-diffusion
  params:
    nx: 16
  preconditioners: [IE, LU, MIN-SR-S]
