format: 1
name: grid-andrews
title: Every scheme across M and dt, Andrews' squeezer
caption: >-
  Both methods with all seven preconditioners, in tuned C on ranks. The errors are the largest in the
  seven angles, against the refined solution.
  Most implicit schemes diverge at dt = 0.003.
kind: grid
only_with_all: true
may_diverge: true
problem: andrews
params: {reference: refined}
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX, PICARD]
nodes: 2..8
dt: [0.003, 0.0015, 0.001, 0.0005]
e_tol: 1e-9
k_max: 20
quick: {samples: 3}
