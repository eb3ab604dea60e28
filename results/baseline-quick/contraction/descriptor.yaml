format: 1
name: contraction
title: Contraction of sweeps, and stability of steps
caption: The built-in preconditioners on y' = λy. MIN-SR-S's sweeps converge at M = 13 too, but errors
  grow so much at first that 25 sweeps leave SI-SDC's step unstable. The table's measured amplification
  is that of real steps on the modes of the stability experiment.
kind: contraction
may_diverge: true
problem: heat-modes
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX, PICARD, FULL]
nodes: 13
draw: [4, 13]
dt: 0.05
t_end: 0.05
e_tol: 0
k_max: 25
