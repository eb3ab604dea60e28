format: 1
name: batch
title: Nodes in SIMD lanes against nodes one by one
kind: work-precision
methods: sdc-c
nodes: 8
ranks: 1
batch: [false, true]
inexact: [false, true]
samples: 15
groups:
  - {problem: andrews, params: {reference: refined}, preconditioners: MIN-SR-NS}
  - {problem: reaction-diffusion, params: {state: fourier}, preconditioners: MIN-SR-S}
