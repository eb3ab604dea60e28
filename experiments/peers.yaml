format: 1
name: peers
title: SDC beside IDA and GSL
caption: >-
  Every solver runs at the same tolerances, SDC and IDA with z in their error
  test and without. A setting counts only if the next two tighter ones reach the error too. For linear and
  reaction-diffusion the error is the largest over the solver's steps and SDC's nodes; the others
  are scored at the end time. Two slow series of runs are left to --all: GSL on reaction-diffusion,
  which is hundreds of times slower at any tolerance, and rk8pd on Robertson's reaction, which
  gives up.
kind: peers
along: state
targets: [1e-6, 1e-8, 1e-10]
rtol: [1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 3e-10, 1e-10,
       3e-11, 1e-11, 3e-12, 1e-12, 3e-13, 1e-13, 3e-14, 1e-14]
atol_ratio: 1
max_steps: 50000
may_diverge: true
samples: 3
quick:
  rtol: 1e-5..1e-12
  groups:
    - {problem: [linear, akzo], methods: [sdc-c, ida, rk8pd, bsimp, msbdf], mode: fast}
all: {samples: 9}
groups:
  - {problem: linear, methods: sdc-c, mode: fast, control: [everywhere, step-ends]}
  - {problem: linear, methods: sdc-c, mode: fast, control: step-ends, suppress_z: true}
  - {problem: linear, methods: ida, suppress_z: [false, true]}
  - {problem: linear, methods: [rk8pd, bsimp, msbdf]}
  - {problem: andrews, params: {reference: refined}, methods: sdc-c, mode: fast, control: [everywhere, step-ends]}
  - {problem: andrews, params: {reference: refined}, methods: sdc-c, mode: fast, control: step-ends, suppress_z: true}
  - {problem: andrews, params: {reference: refined}, methods: ida, suppress_z: [false, true]}
  - {problem: andrews, params: {reference: refined}, methods: [rk8pd, bsimp, msbdf]}
  - {problem: reaction-diffusion, params: {state: fourier}, methods: sdc-c, mode: fast, control: [everywhere, step-ends]}
  - {problem: reaction-diffusion, params: {state: fourier}, methods: sdc-c, mode: fast, control: step-ends, suppress_z: true}
  - {problem: reaction-diffusion, params: {state: fourier}, methods: ida, suppress_z: [false, true]}
  # rk8pd's steps are set by stability alone. bsimp rejects most steps on a Fourier state, whose high
  # modes are round-off.
  - {only_with_all: true, problem: reaction-diffusion, params: {state: fourier}, methods: rk8pd, rtol: 1e-7..1e-13, samples: 2}
  - {only_with_all: true, problem: reaction-diffusion, params: {state: fourier}, methods: msbdf, rtol: 1e-3..1e-14, samples: 2}
  - {only_with_all: true, problem: reaction-diffusion, params: {state: grid}, methods: bsimp, rtol: 1e-3..1e-14, samples: 2}
  - {problem: akzo, atol_ratio: 1e-2, methods: sdc-c, mode: fast, control: [everywhere, step-ends]}
  - {problem: akzo, atol_ratio: 1e-2, methods: sdc-c, mode: fast, control: step-ends, suppress_z: true}
  - {problem: akzo, atol_ratio: 1e-2, methods: ida, suppress_z: [false, true]}
  - {problem: akzo, atol_ratio: 1e-2, methods: [rk8pd, bsimp, msbdf]}
  - {problem: robertson, atol_ratio: 1e-8, methods: sdc-c, mode: fast, control: [everywhere, step-ends]}
  - {problem: robertson, atol_ratio: 1e-8, methods: sdc-c, mode: fast, control: step-ends, suppress_z: true}
  - {problem: robertson, atol_ratio: 1e-8, methods: ida, suppress_z: [false, true]}
  - {problem: robertson, atol_ratio: 1e-8, methods: [bsimp, msbdf], all: {methods: [rk8pd, bsimp, msbdf]}}
  - {problem: [transistor, pendulum], methods: sdc-c, mode: fast, control: [everywhere, step-ends]}
  - {problem: [transistor, pendulum], methods: sdc-c, mode: fast, control: step-ends, suppress_z: true}
  - {problem: [transistor, pendulum], methods: ida, suppress_z: [false, true]}
  - {problem: [transistor, pendulum], methods: [rk8pd, bsimp, msbdf]}
