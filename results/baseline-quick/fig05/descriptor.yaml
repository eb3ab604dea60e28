format: 1
name: fig05
title: The angles of Andrews' mechanism, and the time of each step
caption: 'From the top: the seven angles, the five small ones magnified, and the time of each step under
  each of the conditions. The vertical lines mark the steps in which β passes an odd multiple of π, which
  is where an angle drawn between -π and π turns.'
kind: steps
watch: 1
turns: wraps
time_label: t (s)
value_label: angle (rad)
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
