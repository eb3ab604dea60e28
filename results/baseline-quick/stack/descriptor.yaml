format: 1
name: stack
title: The parts of the software stack
caption: Each case spends much of its time in one of the parts that the program rests on. The times mean
  little alone. sdcdae compare and sdcdae pair give a ratio for each part, between two machines, builds
  or sets of libraries.
kind: stack
methods: sdc-c
ranks: 1
samples: 5
groups:
- part: dense algebra
  problem: reaction-diffusion
  params:
    nx: [48, 64]
  t_end: 0.05
  k_max: 1
  preconditioners: LU
  nodes: 2
  node_solver: authors
  methods: [sdc-c, si-sdc]
- part: FFTs
  problem: reaction-diffusion
  params:
    nx: [256, 1024]
    state: [grid, fourier]
  t_end: 0.05
  k_max: 2
  preconditioners: LU
  nodes: 2
- part: vector mathematics
  problem: andrews
  preconditioners: MIN-SR-NS
  nodes: [8, 16]
  batch: true
  methods: [sdc-c, si-sdc]
- part: messages
  problem: linear
  preconditioners: [MIN-SR-NS, MIN-SR-S]
  nodes: 2
  ranks: 2
  exchange: [allgather, reduce]
- part: own code
  problem: linear
  preconditioners: LU
  nodes: 4
- part: own code
  problem: [robertson, pendulum, hires]
  mode: fast
  rtol: 1e-8
