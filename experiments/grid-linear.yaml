format: 1
name: grid-linear
title: Every scheme across M and dt, linear problem
caption: >-
  Both methods with all seven preconditioners, in tuned C on ranks. The errors are the largest in y
  and z.
  Schemes whose sweeps converge share one error and differ in time.
kind: grid
only_with_all: true
problem: linear
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX, PICARD]
nodes: 2..8
dt: [0.2, 0.1, 0.05, 0.025, 0.0125]
e_tol: 1e-12
k_max: 12
quick: {samples: 3}
