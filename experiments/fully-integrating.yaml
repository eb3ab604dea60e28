format: 1
name: fully-integrating
title: The fully integrating FI-SDC beside SDC-C and SI-SDC
caption: >-
  FI-SDC takes z from a quadrature of z', as SI-SDC takes y, so z satisfies the constraint only once
  the sweeps have converged. With MIN-SR-NS they never do, and from M = 3 the run diverges.
kind: accuracy
may_diverge: true
methods: [sdc-c, si-sdc, fi-sdc]
preconditioners: [IE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..8
groups:
  - problem: linear
  - problem: andrews
  - problem: reaction-diffusion
    params: {nx: 16}
    preconditioners: [IE, LU, MIN-SR-S]
