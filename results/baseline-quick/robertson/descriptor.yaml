format: 1
name: robertson
title: Time against error, Robertson's reaction
caption: Adaptive steps, from loose to tight tolerances, with node solves converged and in the fast mode.
  The error is taken at the end time.
kind: work-precision
problem: robertson
methods: sdc-c
rtol: 1e-4..1e-6
atol_ratio: 1e-6
groups:
- preconditioners: LU
  nodes: 5
- mode: fast
