format: 1
name: large
title: Large problems beside CVODE and IDA
caption: The fast mode chooses its linear solver unless a curve names one. All solvers get the same Jacobians
  and preconditioners. The error is the largest at the end time, over 32 stored values. --all adds larger
  sizes, and one diagonal scheme on both one rank and two.
kind: large
along: side
targets: [1e-4, 1e-8]
rtol: 1e-2..1e-7
atol_ratio: 1
exchange: shared
samples: 3
groups:
- problem: nernst-planck
  params:
    side: [8, 16]
  methods: sdc-c
  mode: fast
  ranks: [1, 2]
  rtol: [1e-3, 1e-7]
- problem: nernst-planck
  params:
    side: [8, 16]
  methods: ida
  linear_solver: krylov
  rtol: [1e-5, 1e-10]
