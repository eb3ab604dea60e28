format: 1
name: pair
title: What sdcdae pair times by default
caption: >-
  Every kind of sweep, node solver and exchange, in runs of less than a millisecond.
kind: work-precision
methods: [sdc-c, si-sdc]
ranks: 1
groups:
  - {problem: linear, preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX, PICARD], nodes: 5}
  - {problem: andrews, t_end: 0.003, preconditioners: [IE, EE, LU, MIN-SR-NS, PICARD], nodes: 4}
  - {problem: andrews, t_end: 0.0006, node_solver: newton, preconditioners: [IE, LU], nodes: 3}
  - {problem: reaction-diffusion, t_end: 0.05, params: {nx: 64}, preconditioners: [IE, LU, MIN-SR-S], nodes: 3}
  - {problem: pendulum, t_end: 0.1, dt: 0.02, preconditioners: [IE, EE, LU], nodes: 3}
  # Nodes in SIMD lanes
  - {problem: andrews, t_end: 0.003, methods: sdc-c, preconditioners: MIN-SR-NS, nodes: 8, batch: true}
  - {problem: reaction-diffusion, t_end: 0.05, params: {nx: 64, state: fourier}, methods: sdc-c,
     preconditioners: MIN-SR-S, nodes: 8, batch: true}
  # Adaptive steps
  - {problem: [akzo, robertson, pendulum, hires, pollu, vdpol], methods: sdc-c, mode: fast, rtol: 1e-6}
  # Two ranks
  - {problem: andrews, t_end: 0.0006, node_solver: newton, methods: sdc-c, preconditioners: MIN-SR-NS, nodes: 4,
     ranks: 2, exchange: [allgather, shared, reduce]}
  - {problem: reaction-diffusion, t_end: 0.05, methods: sdc-c, preconditioners: MIN-SR-S, nodes: 4,
     ranks: 2, exchange: [allgather, shared, reduce]}
