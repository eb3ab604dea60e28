format: 1
name: fig05
title: The angles of Andrews' squeezer, and the time of each step
caption: M = 3 and dt = 0.001. What the paper calls turning points are the steps in which β passes an
  odd multiple of π.
kind: steps
watch: 1
turns: wraps
time_label: simulated time t (s)
value_label: angle q (rad)
problem: andrews
methods: [sdc-c, si-sdc]
preconditioners: [IE, EE, LU, MIN-SR-NS, MIN-SR-S]
nodes: 3
dt: 0.001
e_tol: 1e-9
k_max: 20
groups:
- conditions: authors
  samples: 3
- conditions: [ranks, lanes]
timed_nodes: 0
samples: 3
