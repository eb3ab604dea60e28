format: 1
name: order-sweeps
title: Order of convergence for each number of sweeps
caption: Error against the step size when every step makes k sweeps. Each sweep should add one order in
  y and in z, up to 2M - 1.
kind: order
methods: sdc-c
nodes: 3
e_tol: 0
k_max: 1..6
groups:
- problem: linear
  preconditioners: [IE, MIN-SR-NS]
  dt: [0.125, 0.0625, 0.03125, 0.015625, 0.0078125, 0.00390625]
- problem: andrews
  params:
    reference: refined
  preconditioners: IE
  dt: [0.000125, 0.0000625, 0.00003125, 0.000015625, 0.0000078125, 0.00000390625]
- problem: reaction-diffusion
  params:
    state: fourier
  preconditioners: IE
  dt: [0.03125, 0.015625, 0.0078125, 0.00390625, 0.001953125, 0.0009765625, 0.00048828125]
