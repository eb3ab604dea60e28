# The claims of Bolten and Wimmer's paper, in our words, with the rules that decide them.
#
# A test takes the cases `of` a shipped experiment: the first one `in` its list that has them all.
# A key that is no setting names a parameter of the problem.
#
# An accuracy claim has a `stored` verdict, which `sdcdae check` holds a run to. Each case's `value`
# `is` more, less, at-least, at-most or equal, `than` a number or another value, or `against` the
# same value of the cases that differ in the given settings, `times` a factor. Values within `tie`
# are equal: for sweep counts that is the references' tolerance. With `total`, the sums over all
# cases are compared, for where round-off could turn a single one. The claim is reproduced if all of
# its comparisons hold, and partly if some do.
#
# A speedup claim has none. Each case must be measured at no less than the `paper`'s least value,
# and the best of them at no less than its greatest, both less the margin; `is: more` has no margin.
# A speedup of 1 or less never counts.
speedup_margin: 0.2

claims:
  - id: L1
    says: On the linear problem the serial schemes gain no accuracy beyond M = 5, while MIN-SR-NS does.
    paper: no gain beyond M = 5, except for MIN-SR-NS
    stored: reproduced
    tests:
      - {called: serial error not cut to a fifth of that at M = 5, in: fig02, of: {preconditioner: [IE, EE, LU], nodes: 6..8},
         value: error, is: at-least, against: {nodes: 5}, times: 0.2}
      - {called: SDC-C-MIN-SR-NS at M = 8 cuts it to under a fifth, in: fig02,
         of: {method: sdc-c, preconditioner: MIN-SR-NS, nodes: 8}, value: error, is: less, against: {nodes: 5}, times: 0.2}
  - id: L2
    says: In the first step of the linear problem SI-SDC always needs more sweeps than SDC-C.
    paper: always more
    stored: partly
    why: In the other cases the two methods need the same number.
    tests:
      - {called: SI-SDC needs more sweeps, in: fig03, of: {method: si-sdc, nodes: 2..5},
         value: step_sweeps, is: more, against: {method: sdc-c}}
  - id: L3
    says: SI-SDC needs more sweeps because of the quadrature inside its constraint.
    paper: the quadrature is the cause
    stored: not reproduced
    why: >-
      The cause is SI-SDC's start from Y = 0: given that start, SDC-C needs just as many sweeps.
      Started from Y = f both need fewer, and again the same, except for EE at M = 2. Even there
      their nodes solve the same systems, and only the y that the stopping rule sees differs.
    tests:
      - {called: SI-SDC needs more sweeps than SDC-C with the same start, in: start,
         of: {method: si-sdc, start: zero}, value: sweeps, is: more, against: {method: sdc-c}, tie: 1}
  - id: L4
    says: On the linear problem LU needs the most sweeps.
    paper: the most of all preconditioners
    stored: partly
    why: That is so for the larger M, and there it is often tied.
    tests:
      - {called: LU needs more sweeps than another preconditioner, in: fig03, of: {preconditioner: LU, nodes: 2..5},
         value: step_sweeps, is: more, against: {preconditioner: [IE, EE, MIN-SR-NS, MIN-SR-S]}}
  - id: L5
    says: On the linear problem 2M - 1 sweeps give high accuracy, taken here as a local error below (4 dt)^(2M), the size of the leading term at order 2M - 1.
    paper: high accuracy after 2M - 1 sweeps
    stored: reproduced
    tests:
      - {called: M = 2, in: fig03, of: {nodes: 2}, value: error_after_2m_1, is: less, than: 1.6e-3}
      - {called: M = 3, in: fig03, of: {nodes: 3}, value: error_after_2m_1, is: less, than: 6.4e-5}
      - {called: M = 4, in: fig03, of: {nodes: 4}, value: error_after_2m_1, is: less, than: 2.56e-6}
      - {called: M = 5, in: fig03, of: {nodes: 5}, value: error_after_2m_1, is: less, than: 1.024e-7}
  - id: L6
    says: On the linear problem the preconditioners made for stiff problems need more sweeps.
    paper: more sweeps
    stored: reproduced
    why: This holds against MIN-SR-NS, the preconditioner made for non-stiff problems.
    tests:
      - {called: LU and MIN-SR-S need more sweeps than MIN-SR-NS, in: fig03, of: {preconditioner: [LU, MIN-SR-S], nodes: 2..5},
         value: step_sweeps, is: more, against: {preconditioner: MIN-SR-NS}}
  - id: L7
    says: When sweeps stop on the error, their number falls with M for the serial reference and rises for the parallel schemes.
    paper: falls for IE, rises for MIN-SR-NS and MIN-SR-S
    stored: partly
    why: MIN-SR-S is not monotone in M.
    tests:
      - {called: IE needs no more with a further node, in: fig04, of: {preconditioner: IE, nodes: 2..7},
         value: sweeps, is: at-least, against: {nodes: next}}
      - {called: MIN-SR-NS needs no fewer, in: fig04, of: {preconditioner: MIN-SR-NS, nodes: 2..7},
         value: sweeps, is: at-most, against: {nodes: next}}
      - {called: MIN-SR-S needs no fewer, in: fig04, of: {preconditioner: MIN-SR-S, nodes: 2..7},
         value: sweeps, is: at-most, against: {nodes: next}}

  - id: A1
    says: On Andrews' mechanism more nodes give more accuracy.
    paper: the error falls with M
    stored: partly
    why: The error rises from M = 6 to M = 7.
    tests:
      - {called: a further node lowers the error, in: [fig06, andrews-references], of: {reference: published, nodes: 2..9},
         value: error, is: more, against: {nodes: next}, tie: 5e-11}
  - id: A2
    says: On Andrews' mechanism accuracy is best at M = 9 and 10, and more nodes gain nothing.
    paper: best at M = 9, 10
    stored: partly
    why: It looks so against the published reference, but that floor is the reference's own error. Against the refined one the error goes on falling.
    tests:
      - {called: no gain beyond M = 10 against the published reference, in: [fig06, andrews-references],
         of: {reference: published, nodes: 11..16}, value: error, is: at-least, against: {nodes: 10}, tie: 5e-11}
      - {called: no gain against the refined one, in: andrews-references,
         of: {reference: refined, nodes: 11..16}, value: error, is: at-least, against: {nodes: 10}, tie: 5e-11}
  - id: A3
    says: Steps at the turning points of Andrews' mechanism need more work.
    paper: more work at turning points
    stored: reproduced
    tests:
      - {called: more sweeps a step where γ reverses than elsewhere summed over the schemes, in: fig05, of: {},
         value: sweeps_at_turns, is: more, than: sweeps_elsewhere, total: true}
  - id: A4
    says: MIN-SR-S struggles most at those turning points.
    paper: MIN-SR-S struggles most
    stored: reproduced
    why: Judged at M = 3, by the number of steps that stop at k_max.
    tests:
      - {called: at least as many steps at k_max as IE, in: fig05, of: {preconditioner: MIN-SR-S},
         value: steps_at_k_max, is: at-least, against: {preconditioner: IE}, tie: 2}
      - {called: more than the others, in: fig05, of: {preconditioner: MIN-SR-S},
         value: steps_at_k_max, is: more, against: {preconditioner: [EE, LU, MIN-SR-NS]}}
  - id: A5
    says: On Andrews' mechanism MIN-SR-S needs less work at M = 10 than at M = 2.
    paper: less work at M = 10
    stored: reproduced
    tests:
      - {called: fewer sweeps at M = 10, in: [fig06, andrews-references], of: {reference: published, preconditioner: MIN-SR-S, nodes: 10},
         value: sweeps, is: less, against: {nodes: 2}, tie: 15%}
  - id: A6
    says: On Andrews' mechanism MIN-SR-NS is more efficient than MIN-SR-S.
    paper: MIN-SR-NS is more efficient
    stored: partly
    why: That is clear for small M. For large M the two are tied, with MIN-SR-S slightly ahead.
    tests:
      - {called: MIN-SR-NS needs fewer sweeps, in: [fig06, andrews-references], of: {reference: published, preconditioner: MIN-SR-NS},
         value: sweeps, is: less, against: {preconditioner: MIN-SR-S}, tie: 15%}
  - id: A7
    says: On Andrews' mechanism an e_tol below 1e-9 only adds work.
    paper: more work and no more accuracy
    stored: reproduced
    why: That tolerance is already the round-off of the accelerations.
    tests:
      - {called: more sweeps in all, in: andrews-tolerance, of: {e_tol: [1e-11, 1e-13]},
         value: sweeps, is: more, against: {e_tol: 1e-9}, tie: 15%, total: true}
      - {called: no smaller error, in: andrews-tolerance, of: {e_tol: [1e-11, 1e-13]},
         value: error, is: at-least, against: {e_tol: 1e-9}, tie: 5e-11}

  - id: R1
    says: On the reaction-diffusion problem the two LU schemes perform alike.
    paper: alike
    stored: reproduced
    tests:
      - {called: the same sweeps, in: [fig08, stability-state], of: {state: grid, method: si-sdc, preconditioner: LU},
         value: sweeps, is: equal, against: {method: sdc-c}, tie: 2}
      - {called: the same error, in: [fig08, stability-state], of: {state: grid, method: si-sdc, preconditioner: LU},
         value: error, is: equal, against: {method: sdc-c}, tie: 1e-13}
  - id: R2
    says: On the reaction-diffusion problem SI-SDC-IE is cheaper than SDC-C-IE, and slightly less accurate.
    paper: cheaper and slightly less accurate
    stored: partly
    why: It is cheaper throughout. With node solves converged to round-off it is less accurate only for some M, where e_tol limits both.
    tests:
      - {called: fewer sweeps, in: [fig08, stability-state], of: {state: grid, method: si-sdc, preconditioner: IE},
         value: sweeps, is: less, against: {method: sdc-c}, tie: 2}
      - {called: a larger error, in: [fig08, stability-state], of: {state: grid, method: si-sdc, preconditioner: IE},
         value: error, is: more, against: {method: sdc-c}, tie: 1e-13}
  - id: R3
    says: On the reaction-diffusion problem the two MIN-SR-S schemes are equal for M up to 4.
    paper: equal for M = 2, 3, 4
    stored: reproduced
    tests:
      - {called: the same sweeps, in: [fig08, stability-state], of: {state: grid, method: si-sdc, preconditioner: MIN-SR-S, nodes: 2..4},
         value: sweeps, is: equal, against: {method: sdc-c}, tie: 2}
  - id: R4
    says: On the reaction-diffusion problem SI-SDC-MIN-SR-S stops reaching e_tol at M = 8.
    paper: e_tol is not reached at M = 8
    stored: reproduced
    why: The cause is round-off from storing iterates on the grid. Stored as Fourier modes they reach e_tol.
    tests:
      - {called: steps at k_max with M = 8, in: [stability-state, fig08], of: {state: grid, method: si-sdc, preconditioner: MIN-SR-S, nodes: 8},
         value: steps_at_k_max, is: more, than: 0}
      - {called: none with M up to 6, in: [stability-state, fig08], of: {state: grid, method: si-sdc, preconditioner: MIN-SR-S, nodes: 2..6},
         value: steps_at_k_max, is: equal, than: 0}
  - id: R5
    says: On the reaction-diffusion problem SI-SDC-MIN-SR-S is unstable from M = 13.
    paper: unstable for M of 13 and more
    stored: reproduced
    why: This is no effect of round-off, for the sweeps amplify a diffusion mode. The paper does not say that SDC-C follows one node later.
    tests:
      - {called: amplification above 1 from M = 13, in: stability, of: {method: si-sdc, nodes: 13..16},
         value: amplification, is: more, than: 1}
      - {called: below 1 up to M = 12, in: stability, of: {method: si-sdc, nodes: 2..12},
         value: amplification, is: less, than: 1}

  - id: G1
    says: SDC-C gains an order with each sweep, in y and in z, up to 2M - 1.
    paper: order min(k, 2M - 1) after k sweeps
    stored: reproduced
    why: Judged on the linear problem with M = 3. MIN-SR-NS runs ahead, since it skips an order.
    tests:
      - {called: the order in y is reached, in: order-sweeps, of: {problem: linear, dt: 0.125},
         value: order_y, is: at-least, than: expected_order, tie: 0.3}
      - {called: the order in z is reached, in: order-sweeps, of: {problem: linear, dt: 0.125},
         value: order_z, is: at-least, than: expected_order, tie: 0.3}

  - id: S1
    says: In the first step of the linear problem, parallel SDC-C is faster than SDC-C-IE for M = 2 to 8, by the factors below.
    why: &cheap_nodes In C a node solve of the linear problem costs far less than one message, where in the authors' Python it costs far more. The break-even experiment shows the cost at which ranks begin to pay.
    tests:
      - {called: SDC-C-MIN-SR-NS, in: fig03, of: {method: sdc-c, preconditioner: MIN-SR-NS, nodes: 2..8},
         against: {preconditioner: IE}, paper: [1.359, 5.087]}
      - {called: SDC-C-MIN-SR-S, in: fig03, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 2..8},
         against: {preconditioner: IE}, paper: [1.382, 5.048]}
  - id: S2
    says: In the first step of the linear problem, parallel SI-SDC is faster than SI-SDC-IE for M = 2 to 8, by the factors below.
    why: *cheap_nodes
    tests:
      - {called: SI-SDC-MIN-SR-NS, in: fig03, of: {method: si-sdc, preconditioner: MIN-SR-NS, nodes: 2..8},
         against: {preconditioner: IE}, paper: [1.308, 4.103]}
      - {called: SI-SDC-MIN-SR-S, in: fig03, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 2..8},
         against: {preconditioner: IE}, paper: [1.312, 4.1]}
  - id: S3
    says: Over the whole linear problem, parallel SDC-C on 8 ranks is faster than SDC-C-IE, by the factors below.
    why: *cheap_nodes
    tests:
      - {called: SDC-C-MIN-SR-NS, in: fig04, of: {method: sdc-c, preconditioner: MIN-SR-NS, nodes: 8},
         against: {preconditioner: IE}, paper: 3.3}
      - {called: SDC-C-MIN-SR-S, in: fig04, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 8},
         against: {preconditioner: IE}, paper: 3.53}
  - id: S4
    says: Over the whole linear problem, parallel SI-SDC on 8 ranks is faster than SI-SDC-IE, by the factors below.
    why: *cheap_nodes
    tests:
      - {called: SI-SDC-MIN-SR-NS, in: fig04, of: {method: si-sdc, preconditioner: MIN-SR-NS, nodes: 8},
         against: {preconditioner: IE}, paper: 2.34}
      - {called: SI-SDC-MIN-SR-S, in: fig04, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 8},
         against: {preconditioner: IE}, paper: 2.56}
  - id: S5
    says: In the last step of Andrews' mechanism, parallel SDC-C is faster than SDC-C-EE for M = 2 to 16, by the factors below.
    why: &explicit_nodes >-
      The counted speedup takes all node solves as equal. EE's are cheaper than the others, because
      its constraint is linear in z and Newton's method needs one factorization for it.
    tests:
      - {called: SDC-C-MIN-SR-NS, in: fig07, of: {method: sdc-c, preconditioner: MIN-SR-NS, nodes: 2..16},
         against: {preconditioner: EE}, paper: [1.78, 11.652]}
      - {called: SDC-C-MIN-SR-S, in: fig07, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 2..16},
         against: {preconditioner: EE}, paper: [1.222, 10.197]}
  - id: S6
    says: In the last step of Andrews' mechanism, parallel SI-SDC is faster than SI-SDC-EE for M = 2 to 16, by the factors below.
    why: *explicit_nodes
    tests:
      - {called: SI-SDC-MIN-SR-NS, in: fig07, of: {method: si-sdc, preconditioner: MIN-SR-NS, nodes: 2..16},
         against: {preconditioner: EE}, paper: [1.784, 10.108]}
      - {called: SI-SDC-MIN-SR-S, in: fig07, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 2..16},
         against: {preconditioner: EE}, paper: [1.223, 9.18]}
  - id: S7
    says: In the first step of the reaction-diffusion problem, MIN-SR-S is faster than IE for M = 2 to 8, by the factors below.
    why: &fast_nodes >-
      The structured node solve takes microseconds, where the authors use dense Newton, so the
      exchange of whole fields is a large part of each sweep.
    tests:
      - {called: SDC-C-MIN-SR-S, in: fig09, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 2..8},
         against: {preconditioner: IE}, paper: [2.48, 5.432]}
      - {called: SI-SDC-MIN-SR-S, in: fig09, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 2..8},
         against: {preconditioner: IE}, paper: [2.014, 3.314]}
  - id: S8
    says: Over the whole reaction-diffusion problem, MIN-SR-S at its best M is faster than IE, by the factors below.
    why: *fast_nodes
    tests:
      - {called: SDC-C-MIN-SR-S , in: fig10, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: [6, 8]},
         against: {preconditioner: IE}, paper: 3.8}
      - {called: SI-SDC-MIN-SR-S , in: fig10, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 7},
         against: {preconditioner: IE}, paper: 3.15}
  - id: S9
    says: Over the whole reaction-diffusion problem, SDC-C-MIN-SR-S on 2 ranks has an efficiency above 1.
    why: *fast_nodes
    tests:
      - {called: SDC-C-MIN-SR-S, in: fig10, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 2},
         against: {preconditioner: IE}, is: more, paper: 2}
