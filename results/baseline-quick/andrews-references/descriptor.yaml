format: 1
name: andrews-references
title: Andrews' squeezer against both references
caption: Against the published reference the error has a minimum and then a floor. Against the refined
  one it goes on falling, so the floor is the published reference's own error.
kind: accuracy
problem: andrews
params:
  reference: [published, refined]
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 2..16
dt: 0.001
e_tol: 1e-9
k_max: 20
