format: 1
name: peers
title: SDC beside IDA and GSL
caption: >-
  Every solver scans the same ladder of tolerances and nothing else. A setting counts only if the
  next two tighter ones reach the error too. For linear and reaction-diffusion the error is the
  largest over the solver's steps and SDC's nodes; the others are scored at the end time.
kind: peers
targets: [1e-6, 1e-8, 1e-10]
methods: [sdc-c, ida, rk8pd, bsimp, msbdf]
mode: fast
rtol: [1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 3e-10, 1e-10,
       3e-11, 1e-11, 3e-12, 1e-12, 3e-13, 1e-13, 3e-14, 1e-14]
max_steps: 50000
groups:
  - {problem: linear}
  - {problem: andrews, params: {reference: refined}}
  - {problem: reaction-diffusion, params: {state: fourier}, methods: [sdc-c, ida]}
  - {problem: [akzo, robertson, transistor, pendulum]}
