format: 1
name: ranks
title: Two ranks against one, measured and projected
kind: break-even
methods: sdc-c
preconditioners: MIN-SR-S
ranks: [1, 2]
samples: 25
groups:
  - {problem: andrews, node_solver: [newton, structured], nodes: 4, exchange: [allgather, shared]}
  - {problem: reaction-diffusion, nodes: 4, exchange: [allgather, shared]}
  - {problem: andrews, node_solver: newton, nodes: 2, ranks: 2, clock: [best, projected]}
  - {problem: reaction-diffusion, nodes: 2, ranks: 2, clock: [best, projected]}
