format: 1
name: order-nodes
title: Order of convergence for each M
caption: Error against the step size when the sweeps have converged. The collocation order is 2M - 1,
  in y and in z. The stiff reaction-diffusion problem nears it only at steps whose error is close to round-off.
kind: order
methods: sdc-c
preconditioners: LU
k_max: 60
groups:
- problem: linear
  nodes: 1..5
  dt: [0.5, 0.25, 0.125, 0.0625, 0.03125, 0.015625]
  e_tol: 1e-15
- problem: andrews
  params:
    reference: refined
  nodes: 2..5
  dt: [0.0005, 0.00025, 0.000125, 0.0000625, 0.00003125]
  e_tol: 1e-9
- problem: reaction-diffusion
  params:
    state: fourier
  nodes: 1..4
  dt: [0.125, 0.0625, 0.03125, 0.015625, 0.0078125, 0.00390625]
  e_tol: 1e-14
