format: 1
name: break-even
title: When does parallel SDC pay?
caption: Speedup over the same scheme on one rank, against what a node solve costs there. The curves come
  from a synthetic problem whose node solve is padded with arithmetic, for short and long messages. Newton's
  method on reaction-diffusion has 32 grid points, or 256 with --all. To place your own problem, divide
  the seconds of sdcdae solve by its node solves.
kind: break-even
along: work
methods: sdc-c
preconditioners: MIN-SR-S
nodes: 4
exchange: [allgather, shared]
ranks: [1, 2]
samples: 3
groups:
- problem: synthetic
  params:
    size: [14, 512]
    work: [0, 100, 300, 1000, 3000, 10000, 30000]
  t_end: 0.1
- problem: [linear, andrews]
  node_solver: [structured, newton]
- problem: reaction-diffusion
  node_solver: structured
- problem: reaction-diffusion
  node_solver: newton
  t_end: 0.05
  k_max: 2
  params:
    nx: 32
