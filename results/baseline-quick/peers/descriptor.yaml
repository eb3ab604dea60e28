format: 1
name: peers
title: SDC beside IDA and GSL
caption: 'Every solver runs at the same tolerances, SDC and IDA with z in their error test and without.
  A setting counts only if the next two tighter ones reach the error too. For linear and reaction-diffusion
  the error is the largest over the solver''s steps and SDC''s nodes; the others are scored at the end
  time. Two slow series of runs are left to --all: GSL on reaction-diffusion, which is hundreds of times
  slower at any tolerance, and rk8pd on Robertson''s reaction, which gives up.'
kind: peers
along: state
targets: [1e-6, 1e-8, 1e-10]
rtol: 1e-5..1e-12
atol_ratio: 1
max_steps: 50000
may_diverge: true
samples: 3
groups:
- problem: [linear, akzo]
  methods: [sdc-c, ida, rk8pd, bsimp, msbdf]
  mode: fast
