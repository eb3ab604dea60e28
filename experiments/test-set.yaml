format: 1
name: test-set
title: SDC beside RADAU5, IDA and GSL on public problems
caption: >-
  The fast mode, with its own choices, against RADAU5, IDA and GSL on eleven public problems and on the
  paper's three. Every solver runs at the same tolerances with the same equations and
  Jacobian. A setting counts only if the next two tighter ones reach the error too. Solvers that would take far too long are left out: rk8pd on the stiffest problems, and GSL's dense matrices on bruss and
  reaction-diffusion. The reference of ringmod is good to about 1e-10, so its tolerances end earlier
  and its row for 1e-10 means little.
kind: peers
only_with_all: true
along: state
targets: [1e-4, 1e-7, 1e-10]
rtol: [1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 3e-10,
       1e-10, 3e-11, 1e-11, 3e-12, 1e-12, 3e-13, 1e-13, 3e-14, 1e-14]
atol_ratio: 1
max_steps: 100000
mode: fast
may_diverge: true
samples: 5
quick:
  rtol: 1e-4..1e-10
  groups:
    - {problem: [vdpol, hires], methods: [sdc-c, radau5, ida, msbdf]}
groups:
  - {problem: [vdpol, orego, pollu], methods: [sdc-c, radau5, ida, bsimp, msbdf]}
  - {problem: [hires, plei, linear], methods: [sdc-c, radau5, ida, rk8pd, bsimp, msbdf]}
  - {problem: bruss, methods: [sdc-c, radau5, ida]}
  - problem: ringmod
    methods: [sdc-c, radau5, ida]
    rtol: [1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 3e-10, 1e-10]
    max_steps: 1000000
    samples: 2
  - {problem: ringmod, methods: radau5, rtol: [3e-11, 1e-11, 3e-12], max_steps: 1000000, samples: 2}
  - {problem: akzo, atol_ratio: 1e-2, methods: [sdc-c, radau5, ida, rk8pd, bsimp, msbdf]}
  - {problem: robertson, atol_ratio: 1e-8, methods: [sdc-c, radau5, ida, bsimp, msbdf]}
  - {problem: [transistor, pendulum], methods: [sdc-c, radau5, ida, rk8pd, bsimp, msbdf]}
  - {problem: andrews, params: {reference: refined}, methods: [sdc-c, radau5, ida, rk8pd]}
  - {problem: reaction-diffusion, params: {state: fourier}, methods: [sdc-c, radau5, ida]}
  - {problem: reaction-diffusion, params: {state: fourier}, methods: radau5, rtol: [5e-15, 3e-15]}
  # IDA often does better without z in its error test, and gets that choice.
  - {problem: [linear, transistor, pendulum], methods: ida, suppress_z: true}
  - {problem: akzo, atol_ratio: 1e-2, methods: ida, suppress_z: true}
  - {problem: robertson, atol_ratio: 1e-8, methods: ida, suppress_z: true}
  - {problem: andrews, params: {reference: refined}, methods: ida, suppress_z: true}
  - {problem: reaction-diffusion, params: {state: fourier}, methods: ida, suppress_z: true}
