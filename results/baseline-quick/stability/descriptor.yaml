format: 1
name: stability
title: Stability of MIN-SR-S
caption: The largest amplification in one step of k_max sweeps on y' = λy, over the diffusion modes λ
  = -(2πk)² of the reaction-diffusion problem. Above 1 the scheme is unstable, whatever the precision.
  SI-SDC's is 0.975, 9.09 and 69 at M = 12, 13 and 14, and SDC-C's passes 1 at M = 14.
kind: stability
problem: heat-modes
params:
  modes: 128
methods: [sdc-c, si-sdc]
preconditioners: MIN-SR-S
nodes: 2..16
dt: 0.05
t_end: 0.05
e_tol: 0
k_max: 25
