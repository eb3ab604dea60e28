format: 1
name: fig05
title: The angles of Andrews' mechanism, and the time of each step
caption: >-
  Top: the seven angles. Bottom: the time of each step. Steps cost
  most where the angle γ reverses.
kind: steps
watch: 3
time_label: t (s)
value_label: angle (rad)
problem: andrews
node_solver: newton
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 3
dt: 0.001
e_tol: 1e-9
k_max: 20
