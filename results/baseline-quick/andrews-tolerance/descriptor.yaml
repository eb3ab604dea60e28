format: 1
name: andrews-tolerance
title: Andrews' squeezer at tighter e_tol
caption: The accelerations are so large that the paper's e_tol is their round-off. A tighter one adds
  sweeps and leaves the error as it was.
kind: accuracy
problem: andrews
params:
  reference: refined
methods: [sdc-c, si-sdc]
preconditioners: [LU, MIN-SR-NS]
nodes: [6, 8, 10, 12]
dt: 0.001
e_tol: [1e-9, 1e-11, 1e-13]
k_max: 20
