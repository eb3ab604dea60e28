format: 1
name: serial
title: Single-core speed at the default settings
kind: work-precision
methods: sdc-c
preconditioners: LU
nodes: 5
samples: 15
groups:
  - {problem: linear}
  - {problem: andrews, node_solver: [newton, structured]}
  - {problem: reaction-diffusion, params: {state: grid}}
  - {problem: reaction-diffusion, params: {state: fourier, nx: [256, 2560]}}
