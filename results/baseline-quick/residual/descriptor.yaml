format: 1
name: residual
title: The stop by residual, and older diagonal preconditioners
caption: Sweeps end when the increment, or else the residual of the collocation equations, falls below
  1e-12. MIN and MIN3 are Speck's diagonals, from numerical searches.
kind: accuracy
nodes: 2..5
e_tol: 1e-12
k_max: 60
stop: [increment, residual]
groups:
- problem: linear
  preconditioners: [IE, LU, MIN-SR-NS, MIN-SR-S, MIN, MIN3]
- problem: reaction-diffusion
  params:
    nx: 32
    state: fourier
  preconditioners: [IE, LU, MIN-SR-S, MIN, MIN3]
