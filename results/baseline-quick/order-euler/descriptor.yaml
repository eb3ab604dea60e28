format: 1
name: order-euler
title: Order of convergence from a provisional Euler solution
caption: Each step begins with implicit Euler steps from node to node, and then makes k sweeps. The order
  should be k + 1 in y and in z, up to 2M - 1.
kind: order
methods: sdc-c
preconditioners: IE
start: euler
nodes: 3
e_tol: 0
k_max: 1..4
groups:
- problem: linear
  dt: [0.0625, 0.03125, 0.015625, 0.0078125]
- problem: andrews
  params:
    reference: refined
  dt: [0.00003125, 0.000015625, 0.0000078125]
