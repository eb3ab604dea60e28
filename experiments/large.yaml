format: 1
name: large
title: Large problems beside CVODE and IDA
caption: >-
  The fast mode chooses its linear solver unless a curve names one. All solvers get the same Jacobians and
  preconditioners. The error is the largest at the end time, over 32 stored values. --all adds larger sizes, and one diagonal
  scheme on both one rank and two.
kind: large
along: side
targets: [1e-4, 1e-8]
rtol: 1e-2..1e-7
atol_ratio: 1
exchange: shared
samples: 3
quick:
  groups:
    - {problem: nernst-planck, params: {side: [8, 16]}, methods: sdc-c, mode: fast, ranks: [1, 2], rtol: [1e-3, 1e-7]}
    - {problem: nernst-planck, params: {side: [8, 16]}, methods: ida, linear_solver: krylov, rtol: [1e-5, 1e-10]}
groups:
  - {problem: brusselator-square, methods: sdc-c, mode: fast, params: {side: [24, 32]}, ranks: [1, 2, 4],
     all: {params: {side: [24, 32, 64, 96, 128]}, ranks: [1, 2, 4, 8]}}
  - {problem: brusselator-square, methods: sdc-c, mode: fast, preconditioners: MIN-SR-S, nodes: 4, ranks: [1, 2],
     params: {side: [24, 32, 64, 96, 128]}, only_with_all: true}
  - {problem: brusselator-square, methods: sdc-c, mode: fast, linear_solver: direct, ranks: 1,
     params: {side: 24}, all: {params: {side: [24, 32, 64]}}}
  - {problem: brusselator-square, methods: cvode, linear_solver: krylov, rtol: 1e-3..1e-11,
     params: {side: [24, 32]}, all: {params: {side: [24, 32, 64, 96, 128]}}}
  - {problem: brusselator-square, methods: cvode, linear_solver: direct, rtol: 1e-3..1e-11,
     params: {side: 24}, all: {params: {side: [24, 32, 64]}}}
  - {problem: brusselator-cube, methods: sdc-c, mode: fast, params: {side: [8, 12]}, ranks: [1, 2, 4],
     all: {params: {side: [8, 12, 20, 32]}, ranks: [1, 2, 4, 8]}}
  - {problem: brusselator-cube, methods: sdc-c, mode: fast, preconditioners: MIN-SR-S, nodes: 4, ranks: [1, 2],
     params: {side: [8, 12, 20, 32]}, only_with_all: true}
  - {problem: brusselator-cube, methods: sdc-c, mode: fast, linear_solver: direct, ranks: 1,
     params: {side: [8, 12]}, only_with_all: true}
  - {problem: brusselator-cube, methods: cvode, linear_solver: krylov, rtol: 1e-3..1e-11,
     params: {side: [8, 12]}, all: {params: {side: [8, 12, 20, 32]}}}
  - {problem: brusselator-cube, methods: cvode, linear_solver: direct, rtol: 1e-3..1e-11,
     params: {side: [8, 12]}, only_with_all: true}
  - {problem: nernst-planck, methods: sdc-c, mode: fast, params: {side: [16, 32]}, ranks: [1, 2, 4],
     all: {params: {side: [16, 32, 64, 128]}, ranks: [1, 2, 4, 8]}}
  - {problem: nernst-planck, methods: sdc-c, mode: fast, preconditioners: MIN-SR-S, nodes: 4, ranks: [1, 2],
     params: {side: [16, 32, 64, 128]}, only_with_all: true}
  - {problem: nernst-planck, methods: sdc-c, mode: fast, linear_solver: direct, ranks: 1,
     params: {side: 16}, all: {params: {side: [16, 32, 64]}}}
  - {problem: nernst-planck, methods: ida, linear_solver: krylov, rtol: 1e-3..1e-11,
     params: {side: [16, 32]}, all: {params: {side: [16, 32, 64, 128]}}}
  - {problem: nernst-planck, methods: ida, linear_solver: direct, rtol: 1e-3..1e-11,
     params: {side: 16}, all: {params: {side: [16, 32, 64]}}}
