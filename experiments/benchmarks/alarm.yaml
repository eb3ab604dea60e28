format: 1
name: alarm
title: The cases of scripts/alarm-trial
kind: work-precision
methods: [sdc-c, si-sdc]
groups:
  - {problem: linear, preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S], nodes: 2..8}
  - {problem: andrews, preconditioners: [IE, EE, LU, MIN-SR-NS], nodes: 2..8}
  - {problem: andrews, node_solver: newton, t_end: 0.005, preconditioners: [LU, MIN-SR-S], nodes: 2..5}
  - {problem: reaction-diffusion, preconditioners: [IE, LU, MIN-SR-S], nodes: 2..8}
