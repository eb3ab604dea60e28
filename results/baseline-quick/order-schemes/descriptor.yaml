format: 1
name: order-schemes
title: Order of convergence on other nodes, and of Runge-Kutta methods
caption: Error against the step size when the sweeps have converged. The order is 2M - 2 on Lobatto nodes
  and 2M on Gauss nodes, in y and in z. A Runge-Kutta method has its order in its name.
kind: order
methods: [sdc-c, sdirk2, sdirk3, sdirk4, esdirk4]
node_families: [lobatto, gauss]
nodes: [2, 3]
k_max: 60
groups:
- problem: linear
  dt: [0.25, 0.125, 0.0625, 0.03125, 0.015625]
  e_tol: 1e-15
- problem: andrews
  params:
    reference: refined
  dt: [0.00025, 0.000125, 0.0000625, 0.00003125, 0.000015625]
  e_tol: 1e-9
