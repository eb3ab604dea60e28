format: 1
name: stability-sweeps
title: Stability of MIN-SR-S for several numbers of sweeps
caption: The largest amplification in one step over the diffusion modes, as in the experiment stability,
  for other k_max. The first unstable M rises with k_max, since the sweeps amplify a mode for a while
  before they converge. With k_max = 20, 25 and 30 it is 11, 13 and 14 for SI-SDC, and 13, 14 and 16 for
  SDC-C.
kind: stability
problem: heat-modes
params:
  modes: 128
methods: [sdc-c, si-sdc]
preconditioners: MIN-SR-S
nodes: 8..16
dt: 0.05
t_end: 0.05
e_tol: 0
k_max: [20, 25, 30, 60]
