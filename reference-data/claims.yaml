# The claims of Bolten and Wimmer's paper, in our words, with the rules that decide them.
#
# A test takes the cases `of` a shipped experiment: the first one `in` its list that has them all.
# A key that is no setting names a parameter of the problem.
#
# Each case's `value` `is` more, less, at-least, at-most or equal, `than` a number or another value,
# or `against` the same value of the cases that differ in the given settings, `times` a factor. Values
# within `tie` are equal: for counts that covers round-off, and for times what we take as "alike".
# `pool` compares the `mean` or the `best` over M for each scheme, or the mean of `all` cases. Its
# `trend` is the factor by which a scheme's value changes from the least M to the greatest, along a
# line fitted to the logarithms, and the steps that go against it are listed. `unless` names a value
# that leaves a case out. A test that is an `aside` is reported, but has no part in the verdict.
#
# A test without a value is about the speedups of paper-speedups.csv. Each case must beat its
# baseline, and ours must lie within the factor `speedup_band` of the paper's, on either side: at the
# M that it names, or for a range our least and our greatest. The band allows for another machine and
# language, which the paper's digits do not.
#
# A claim is about time if a test's value is a time, a share of one, a speedup or an efficiency. Those
# tests are run under the authors' conditions, for the verdict, and again in tuned C on ranks and in
# lanes. `by: iterations` counts the authors' Newton iterations in place of seconds.
#
# The `interpreted` experiments are judged by seconds, with node solves in NumPy. A run without Python
# cannot test their times. There only counted node solves can refute a speedup, by falling short of it,
# or a test that is `bounded` by them.
#
# `sdcdae check` holds a run to each `stored` verdict. `why` explains that one, or else a verdict that
# falls short, and `why_in_c` one that falls short in tuned C. All of these are model-labelled.
speedup_band: 1.25
interpreted: [fig02, fig03, fig04]

topics:
  H: The paper's conclusions
  S: Speedups
  L: The linear problem
  A: Andrews' squeezer
  R: The reaction-diffusion problem
  G: Order
  E: The ε-embedded scheme SDC-E
  P: Preconditioners and parallel work

untested:
  - The wall-clock times themselves, which the paper has only in its plots (Section 5). Ratios of times are tested.
  - In the first step of the linear problem SDC-C takes less time than SI-SDC (Section 5.1). L2 tests the sweeps, and H4 the whole run.
  - On Andrews' squeezer more nodes do not spare the effort at turning points, and the last step stops short of e_tol (Section 5.2).
  - SI-SDC-MIN-SR-S slows down on reaction-diffusion because it is unstable, and SDC-C's speedup dips because IE needs fewer sweeps (Section 5.3). R4, R9 and S12 test the effects.
  - On reaction-diffusion M = 4 or 5 already gives high precision (Section 5.3).

departures:
  - >-
    The authors ran Python throughout. Here their rules for the node solves and their communication
    are kept, but in C. Only the linear problem's node solve, whose cost is all Python's overhead, runs in NumPy.
  - >-
    Those rules come from the authors' public code. Its versions differ, and which one made the paper
    is not known. On reaction-diffusion its Newton tolerance is some 1e-11, where the paper says 1e-14.
    Figures 8 to 10 follow the paper, and their supplements show both.
  - >-
    The paper ran M processes on M cores. With fewer cores the times are projected. So are those of
    the authors' costly node solves at larger M, unless the run had --all.
  - >-
    The paper's plots and data were not at hand. Its values here are those in its text, and where that
    gives a range without its M, the M is assumed.
  - >-
    Speedup is over the serial scheme at the same M, as in the paper's text. Two of its captions say
    M = 5, which its numbers do not fit.

claims:
  - id: H1
    section: 6
    says: On the linear problem the parallel schemes reach the same accuracy sooner than the serial ones.
    paper: faster at equal accuracy
    conclusion_on: the linear problem
    why_in_c: &cheap_nodes >-
      In C a node solve of the linear problem costs far less than one message, where in the authors'
      Python it costs far more. The break-even experiment shows the cost at which ranks begin to pay.
    tests:
      - {called: faster to an error of 1e-4 than each serial scheme, in: fig04, of: {preconditioner: [MIN-SR-NS, MIN-SR-S]},
         value: time, is: less, against: {preconditioner: [IE, EE, LU]}, bounded: true}
  - id: H2
    section: 6
    says: On Andrews' squeezer the parallel schemes reach the same accuracy sooner than the serial ones.
    paper: faster at equal accuracy
    conclusion_on: Andrews' squeezer
    why_in_c: &explicit_nodes >-
      The authors' Newton method makes some ten iterations for every scheme. A tuned node solve needs
      one for EE and several for the others, and costs little more than an exchange. SIMD lanes cost as much as
      8 or 16 nodes, whatever M is.
    tests:
      - {called: a faster run than each serial scheme with the same M, in: fig06, of: {preconditioner: [MIN-SR-NS, MIN-SR-S]},
         value: time, is: less, against: {preconditioner: [IE, EE, LU]}}
      - {called: a faster last step, in: fig07, of: {preconditioner: [MIN-SR-NS, MIN-SR-S]},
         value: time, is: less, against: {preconditioner: [IE, EE, LU]}}
  - id: H3
    section: 6
    says: On the reaction-diffusion problem the parallel schemes reach the same accuracy sooner than the serial ones.
    paper: faster at equal accuracy
    conclusion_on: the reaction-diffusion problem
    why_in_c: &fast_nodes >-
      The structured node solve takes microseconds, where the authors' dense one takes milliseconds,
      so the exchange of whole fields is a large part of each sweep. Lanes gain nothing, since a single
      Fourier transform already fills the vectors, and they cost as much as 8 nodes at any M.
    tests:
      - {called: faster to an error of 1e-5 than each serial scheme, in: fig10, of: {preconditioner: MIN-SR-S},
         value: time, is: less, against: {preconditioner: [IE, LU]}}
      - {called: a faster first step, in: fig09, of: {preconditioner: MIN-SR-S},
         value: time, is: less, against: {preconditioner: [IE, LU]}}
  - id: H4
    section: 6
    says: On all three problems SDC-C is as efficient as SI-SDC, or more.
    paper: similar or more efficient
    tests:
      - {called: linear, in: fig04, of: {method: sdc-c}, value: time, is: at-most, against: {method: si-sdc}, pool: mean, tie: 10%}
      - {called: Andrews, in: fig06, of: {method: sdc-c}, value: time, is: at-most, against: {method: si-sdc}, pool: mean, tie: 10%}
      - {called: reaction-diffusion, in: fig08, of: {method: sdc-c}, value: time, is: at-most, against: {method: si-sdc}, pool: mean, tie: 10%}
  - id: H5
    section: 5
    says: The fastest serial scheme is IE, and on Andrews' squeezer EE.
    paper: IE, EE and IE on the three problems
    why: When the sweeps go on to e_tol, SDC-C-LU beats SDC-C-IE on reaction-diffusion. To an error of 1e-5 IE is ahead.
    tests:
      - {called: linear IE against EE, in: fig04, of: {preconditioner: IE}, value: time, is: at-most, against: {preconditioner: EE}, pool: mean, tie: 5%}
      - {called: linear IE against LU, in: fig04, of: {preconditioner: IE}, value: time, is: at-most, against: {preconditioner: LU}, pool: mean, tie: 5%}
      - {called: Andrews EE against IE, in: fig06, of: {preconditioner: EE}, value: time, is: at-most, against: {preconditioner: IE}, pool: mean, tie: 5%}
      - {called: Andrews EE against LU, in: fig06, of: {preconditioner: EE}, value: time, is: at-most, against: {preconditioner: LU}, pool: mean, tie: 5%}
      - {called: reaction-diffusion IE against LU to e_tol, in: fig08, of: {preconditioner: IE},
         value: time, is: at-most, against: {preconditioner: LU}, pool: mean, tie: 5%}
      - {called: likewise to an error of 1e-5, in: fig10, of: {preconditioner: IE},
         value: time, is: at-most, against: {preconditioner: LU}, pool: mean, tie: 5%}

  - id: L1
    section: 5.1
    says: On the linear problem the serial schemes gain no accuracy beyond M = 5, while MIN-SR-NS does.
    paper: no gain beyond M = 5, except for MIN-SR-NS
    stored: reproduced
    tests:
      - {called: serial error not cut to a fifth of that at M = 5, in: fig02, of: {preconditioner: [IE, EE, LU], nodes: 6..8},
         value: error, is: at-least, against: {nodes: 5}, times: 0.2}
      - {called: MIN-SR-NS has a smaller error than at M = 5, in: fig02, of: {preconditioner: MIN-SR-NS, nodes: 6..8},
         value: error, is: less, against: {nodes: 5}}
      - {called: MIN-SR-NS at M = 8 cuts it to under a fifth, in: fig02,
         of: {preconditioner: MIN-SR-NS, nodes: 8}, value: error, is: less, against: {nodes: 5}, times: 0.2}
  - id: L2
    section: 5.1
    says: In the first step of the linear problem SI-SDC always needs more sweeps than SDC-C.
    paper: always more
    stored: partly
    why: In the other cases the two methods need the same number.
    tests:
      - {called: SI-SDC needs more sweeps, in: fig03, of: {method: si-sdc, nodes: 2..5},
         value: step_sweeps, is: more, against: {method: sdc-c}}
  - id: L3
    section: 5.1
    says: SI-SDC needs more sweeps because of the quadrature inside its constraint.
    paper: the quadrature is the cause
    stored: not reproduced
    why: >-
      The cause is SI-SDC's initial guess y' = 0 at the nodes: given that guess, SDC-C needs just as many sweeps.
      From y' = f the two again need the same, except for EE at M = 2, and fewer than from y' = 0, except
      with IE. Their nodes solve the same systems, and only the y that the stopping rule sees differs.
    tests:
      - {called: SI-SDC needs more sweeps than SDC-C with the same start, in: start,
         of: {method: si-sdc, start: zero}, value: sweeps, is: more, against: {method: sdc-c}, tie: 1}
  - id: L4
    section: 5.1
    says: On the linear problem LU needs the most sweeps.
    paper: the most of all preconditioners
    stored: partly
    why: That is so for the larger M, and there it is often tied.
    tests:
      - {called: LU needs more sweeps than another preconditioner, in: fig03, of: {preconditioner: LU, nodes: 2..5},
         value: step_sweeps, is: more, against: {preconditioner: [IE, EE, MIN-SR-NS, MIN-SR-S]}}
  - id: L5
    section: 5.1
    says: On the linear problem 2M - 1 sweeps give high accuracy, taken here as within 50 times the error that all sweeps reach, or below e_tol.
    paper: high accuracy after 2M - 1 sweeps
    stored: reproduced
    tests:
      - {called: M = 2 to 4 within 50 times the last error, in: fig03, of: {nodes: 2..4}, value: error_after_2m_1, is: less, than: step_error, times: 50}
      - {called: M = 5 below e_tol, in: fig03, of: {nodes: 5}, value: error_after_2m_1, is: less, than: e_tol}
  - id: L6
    section: 5.1
    says: On the linear problem the preconditioners made for stiff problems, IE, LU and MIN-SR-S, need more sweeps.
    paper: more sweeps
    stored: reproduced
    why: They are set against MIN-SR-NS, the preconditioner made for non-stiff problems. SI-SDC-IE ties with it at M = 5.
    tests:
      - {called: no fewer sweeps than MIN-SR-NS, in: fig03, of: {preconditioner: [IE, LU, MIN-SR-S], nodes: 2..5},
         value: step_sweeps, is: at-least, against: {preconditioner: MIN-SR-NS}}
      - {called: more sweeps on average, in: fig03, of: {preconditioner: [IE, LU, MIN-SR-S], nodes: 2..5},
         value: step_sweeps, is: more, against: {preconditioner: MIN-SR-NS}, pool: mean}
  - id: L7
    section: 5.1
    says: When sweeps stop on the error, their number falls with M for the serial reference and rises for the parallel schemes.
    paper: falls for IE, rises for MIN-SR-NS and MIN-SR-S
    stored: reproduced
    why: For MIN-SR-S the rise is slight, and comes after a fall.
    tests:
      - {called: IE needs fewer sweeps as M grows, in: fig04, of: {preconditioner: IE}, value: sweeps, pool: trend, is: less, than: 1}
      - {called: MIN-SR-NS needs more, in: fig04, of: {preconditioner: MIN-SR-NS}, value: sweeps, pool: trend, is: more, than: 1}
      - {called: MIN-SR-S needs more, in: fig04, of: {preconditioner: MIN-SR-S}, value: sweeps, pool: trend, is: more, than: 1}
  - id: L8
    section: 5.1
    says: On the linear problem M = 4 or 5 is a good compromise between efficiency and accuracy.
    paper: a good compromise
    why_in_c: *cheap_nodes
    tests:
      - {called: more efficient than M = 8, in: fig04, of: {preconditioner: [MIN-SR-NS, MIN-SR-S], nodes: [4, 5]},
         value: efficiency, is: more, against: {nodes: 8}, pool: mean}
      - {called: within ten times e_tol, in: fig02, of: {preconditioner: [MIN-SR-NS, MIN-SR-S], nodes: [4, 5]},
         value: error, is: less, than: e_tol, times: 10}

  - id: A1
    section: 5.2
    says: On Andrews' squeezer more nodes give more accuracy.
    paper: the error falls with M
    stored: reproduced
    why: The one exception is the step from M = 6 to M = 7, where the error rises for every scheme.
    tests:
      - {called: the error falls with M, in: [fig06, andrews-references], of: {reference: published, nodes: 2..10},
         value: error, pool: trend, is: less, than: 1}
  - id: A2
    section: 5.2
    says: On Andrews' squeezer accuracy is best at M = 9 and 10, and more nodes gain nothing.
    paper: best at M = 9, 10
    stored: partly
    why: >-
      Against the published reference, which the paper uses, the best is M = 10 and nothing is gained
      beyond it, but M = 9 is far less accurate. That floor is the reference's own error: against a
      refined one the error goes on falling.
    tests:
      - {called: M = 9 within twice the error of M = 10, in: [fig06, andrews-references],
         of: {reference: published, nodes: 9}, value: error, is: at-most, against: {nodes: 10}, times: 2}
      - {called: no gain beyond M = 10 against the published reference, in: [fig06, andrews-references],
         of: {reference: published, nodes: 11..16}, value: error, is: at-least, against: {nodes: 10}, tie: 5e-11}
      - {aside: true, called: no gain beyond M = 10 against our refined reference, in: andrews-references,
         of: {reference: refined, nodes: 11..16}, value: error, is: at-least, against: {nodes: 10}, tie: 5e-11}
  - id: A3
    section: 5.2
    says: On Andrews' squeezer all schemes need more time at the turning points of β and Θ.
    paper: more time at turning points
    by: iterations
    stored: supported
    why: >-
      Neither angle turns (A9). We take the steps in which β passes π, 3π and 5π, which are 12, 22 and
      30: drawn between -π and π it jumps there, and the paper has a turning point in the last step.
    tests:
      - {called: those steps take longer on average than the others, in: fig05, of: {}, value: time_at_turns, is: more, than: time_elsewhere, tie: 5%}
  - id: A4
    section: 5.2
    says: MIN-SR-S struggles most at the turning points of Andrews' squeezer, and the serial schemes deal better with them.
    paper: MIN-SR-S struggles most
    stored: partly
    why: MIN-SR-S stops at k_max in all three of those steps, but so does EE, and IE nearly. Only LU and MIN-SR-NS do better.
    tests:
      - {called: more sweeps there than each serial scheme, in: fig05, of: {preconditioner: MIN-SR-S},
         value: sweeps_at_turns, is: more, against: {preconditioner: [IE, EE, LU]}, tie: 0.5}
      - {called: more sweeps than MIN-SR-NS, in: fig05, of: {preconditioner: MIN-SR-S},
         value: sweeps_at_turns, is: more, against: {preconditioner: MIN-SR-NS}, tie: 0.5}
  - id: A5
    section: 5.2
    says: On Andrews' squeezer MIN-SR-S needs less time at M = 10 than at M = 2.
    paper: less time at M = 10
    by: iterations
    stored: supported
    tests:
      - {called: less time at M = 10, in: fig06, of: {preconditioner: MIN-SR-S, nodes: 10}, value: time, is: less, against: {nodes: 2}, tie: 15%}
  - id: A6
    section: 5.2
    says: On Andrews' squeezer MIN-SR-NS is more efficient than MIN-SR-S.
    paper: MIN-SR-NS is more efficient
    by: iterations
    stored: supported
    why: That is clear for small M. For large M the two are tied, with MIN-SR-S slightly ahead.
    tests:
      - {called: MIN-SR-NS needs no more time at any M, in: fig06, of: {preconditioner: MIN-SR-NS},
         value: time, is: at-most, against: {preconditioner: MIN-SR-S}, tie: 15%}
      - {called: less time on average, in: fig06, of: {preconditioner: MIN-SR-NS},
         value: time, is: less, against: {preconditioner: MIN-SR-S}, pool: mean, tie: 5%}
  - id: A7
    section: 5.2
    says: On Andrews' squeezer an e_tol below 1e-9 only adds work.
    paper: more work and no more accuracy
    stored: reproduced
    why: The accelerations are so large that 1e-9 is already their round-off level.
    tests:
      - {called: more sweeps in all, in: andrews-tolerance, of: {e_tol: [1e-11, 1e-13]},
         value: sweeps, is: more, against: {e_tol: 1e-9}, tie: 15%, pool: all}
      - {called: no smaller error, in: andrews-tolerance, of: {e_tol: [1e-11, 1e-13]},
         value: error, is: at-least, against: {e_tol: 1e-9}, tie: 5e-11}
  - id: A8
    section: 5.2
    says: On Andrews' squeezer more nodes cost the parallel schemes the same time or less, and the serial ones more.
    paper: the same or less, unlike the serial schemes
    by: iterations
    stored: supported
    tests:
      - {called: the parallel schemes need no more time than at M = 2, in: fig06, of: {preconditioner: [MIN-SR-NS, MIN-SR-S], nodes: 3..16},
         value: time, is: at-most, against: {nodes: 2}, tie: 5%}
      - {called: no rise up to the best accuracy, in: fig06, of: {preconditioner: [MIN-SR-NS, MIN-SR-S], nodes: 2..10},
         value: time, pool: trend, is: at-most, than: 1}
      - {called: the serial schemes need more, in: fig06, of: {preconditioner: [IE, EE, LU], nodes: 2..10},
         value: time, pool: trend, is: more, than: 1, tie: 5%}
  - id: A9
    section: 5.2
    says: In Andrews' squeezer β and Θ swing like a pendulum, with several turning points.
    paper: several turning points
    stored: not reproduced
    why: The crank is driven round, so β only rises and Θ only falls. Angles that are drawn modulo 2π seem to turn.
    tests:
      - {called: β reverses, in: fig05, of: {preconditioner: LU}, value: reversals_1, is: more, than: 0}
      - {called: Θ reverses, in: fig05, of: {preconditioner: LU}, value: reversals_2, is: more, than: 0}

  - id: R1
    section: 5.3
    says: On the reaction-diffusion problem the two LU schemes are alike in time.
    paper: alike
    by: iterations
    stored: not reproduced
    why: >-
      They make the same sweeps when node solves converge. But SI-SDC's residual is in the slope, and so
      harder to bring below the same tolerance, which costs it more Newton iterations. The paper's times
      fit node solves of equal cost, so the version of the code behind it may have differed here.
    tests:
      - {called: the same time, in: fig08, of: {method: si-sdc, preconditioner: LU}, value: time, is: equal, against: {method: sdc-c}, tie: 15%}
  - id: R2
    section: 5.3
    says: On the reaction-diffusion problem SI-SDC-IE is faster than SDC-C-IE.
    paper: faster
    by: iterations
    stored: not reproduced
    why: It makes fewer sweeps throughout, but more Newton iterations in each, as under R1.
    tests:
      - {called: less time, in: fig08, of: {method: si-sdc, preconditioner: IE}, value: time, is: less, against: {method: sdc-c}, tie: 5%}
  - id: R3
    section: 5.3
    says: On the reaction-diffusion problem the two MIN-SR-S schemes are equal for M up to 4, and beyond that SDC-C leads.
    paper: equal for M = 2, 3, 4, and then SDC-C ahead
    by: iterations
    stored: partly
    why: In Newton iterations SDC-C leads at every M, as under R1. Up to M = 4 the two make the same sweeps when node solves converge.
    tests:
      - {called: the same time up to M = 4, in: fig08, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 2..4},
         value: time, is: equal, against: {method: sdc-c}, tie: 15%}
      - {called: SDC-C needs less time from M = 5, in: fig08, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 5..8},
         value: time, is: less, against: {method: si-sdc}, tie: 5%}
  - id: R4
    section: 5.3
    says: On the reaction-diffusion problem SI-SDC-MIN-SR-S stops reaching e_tol at M = 8.
    paper: e_tol is not reached at M = 8
    stored: reproduced
    why: The cause is round-off from storing iterates on the grid. Stored as Fourier modes they reach e_tol.
    tests:
      - {called: some steps stop at k_max with M = 8, in: [stability-state, fig08], of: {state: grid, method: si-sdc, preconditioner: MIN-SR-S, nodes: 8},
         value: steps_at_k_max, is: more, than: 0}
      - {called: none with M up to 6, in: [stability-state, fig08], of: {state: grid, method: si-sdc, preconditioner: MIN-SR-S, nodes: 2..6},
         value: steps_at_k_max, is: equal, than: 0}
  - id: R5
    section: 5.3
    says: On the reaction-diffusion problem SI-SDC-MIN-SR-S, with at most 25 sweeps a step, is unstable from M = 13.
    paper: unstable for M of 13 and more
    stored: reproduced
    why: >-
      The sweeps amplify a diffusion mode before they converge, so the limit is one of k_max = 25 and
      not of the scheme. With 20 sweeps it is M = 11, with 30 it is M = 14, and with 60 there is none up to
      M = 16. SDC-C's limit lies one or two nodes higher, though on the problem itself it is still accurate at M = 14.
    tests:
      - {called: amplification above 1 from M = 13, in: stability, of: {method: si-sdc, nodes: 13..16},
         value: amplification, is: more, than: 1}
      - {called: below 1 up to M = 12, in: stability, of: {method: si-sdc, nodes: 2..12},
         value: amplification, is: less, than: 1}
      - {aside: true, called: with 20 sweeps unstable from M = 11, in: stability-sweeps, of: {method: si-sdc, k_max: 20, nodes: 11..16},
         value: amplification, is: more, than: 1}
      - {aside: true, called: with 30 sweeps stable up to M = 13, in: stability-sweeps, of: {method: si-sdc, k_max: 30, nodes: 8..13},
         value: amplification, is: less, than: 1}
      - {aside: true, called: with 60 sweeps stable up to M = 16, in: stability-sweeps, of: {method: si-sdc, k_max: 60},
         value: amplification, is: less, than: 1}
  - id: R6
    section: 5.3
    says: In the first step of the reaction-diffusion problem the parallel schemes need more sweeps.
    paper: more sweeps
    stored: partly
    why: For small M, SDC-C-IE needs more than SDC-C-MIN-SR-S.
    tests:
      - {called: more sweeps than a serial scheme, in: fig09, of: {preconditioner: MIN-SR-S, nodes: 2..5},
         value: step_sweeps, is: more, against: {preconditioner: [IE, LU]}}
  - id: R7
    section: 5.3
    says: In the first step of the reaction-diffusion problem MIN-SR-S is the most efficient, and then come IE and LU, which are comparable.
    paper: MIN-SR-S, then IE and LU alike
    why_in_c: *fast_nodes
    tests:
      - {called: MIN-SR-S is the fastest, in: fig09, of: {preconditioner: MIN-SR-S, nodes: 2..5},
         value: time, is: less, against: {preconditioner: [IE, LU]}}
      - {called: IE and LU within 30% over M = 2 to 5, in: fig09, of: {preconditioner: IE, nodes: 2..5},
         value: time, is: equal, against: {preconditioner: LU}, pool: mean, tie: 30%}
  - id: R8
    section: 5.3
    says: In the first step of the reaction-diffusion problem SI-SDC-IE is more accurate in the first sweeps than SDC-C-IE, and needs fewer.
    paper: more accurate at first, and fewer sweeps
    stored: reproduced
    tests:
      - {called: a smaller error after one sweep, in: fig09, of: {method: si-sdc, preconditioner: IE, nodes: 2..5},
         value: error_after_1, is: less, against: {method: sdc-c}}
      - {called: after two sweeps, in: fig09, of: {method: si-sdc, preconditioner: IE, nodes: 2..5},
         value: error_after_2, is: less, against: {method: sdc-c}}
      - {called: fewer sweeps, in: fig09, of: {method: si-sdc, preconditioner: IE, nodes: 2..5},
         value: step_sweeps, is: less, against: {method: sdc-c}}
  - id: R9
    section: 5.3
    says: In the first step of the reaction-diffusion problem SI-SDC-MIN-SR-S needs more sweeps from M = 5.
    paper: more from M = 5
    stored: partly
    why: The rise comes at M = 8, where round-off on the grid keeps the sweeps from e_tol. The M at which it begins depends on that round-off.
    tests:
      - {called: more sweeps than at M = 4, in: fig09, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 5..8},
         value: step_sweeps, is: more, against: {nodes: 4}, tie: 1}
  - id: R10
    section: 5.3
    says: At a Newton tolerance of 1e-14, SDC-C makes the most iterations allowed and gains accuracy by it, while SI-SDC reaches the tolerance.
    paper: SDC-C at the limit of 7, SI-SDC below it
    stored: partly
    why: >-
      Newton's iterate is kept in Fourier modes here, and then SDC-C reaches 1e-14 too. Rounded to the
      grid in each iteration, neither method does. The paper does not say where the authors keep it.
    tests:
      - {called: SDC-C makes nearly 7 iterations a node, in: newton-tolerance, of: {conditions: authors, method: sdc-c, newton_tol: 1e-14},
         value: iterations_a_node, is: at-least, than: 6}
      - {called: it is more accurate than at 1.5e-11 from M = 5, in: newton-tolerance,
         of: {conditions: authors, method: sdc-c, newton_tol: 1e-14, nodes: 5..8}, value: error, is: less, against: {newton_tol: 1.5e-11}, pool: mean}
      - {called: SI-SDC stays below the limit, in: newton-tolerance, of: {conditions: authors, method: si-sdc, newton_tol: 1e-14},
         value: iterations_a_node, is: less, than: 6}
  - id: R11
    section: 5.3
    says: On the reaction-diffusion problem the two LU schemes are alike in error.
    paper: alike
    stored: reproduced
    tests:
      - {called: the same error with converged node solves, in: [fig08, stability-state],
         of: {state: grid, method: si-sdc, preconditioner: LU}, value: error, is: equal, against: {method: sdc-c}, tie: 1e-13}
  - id: R12
    section: 5.3
    says: On the reaction-diffusion problem SI-SDC-IE is slightly less accurate than SDC-C-IE.
    paper: slightly less accurate
    stored: partly
    why: That is so only for some M, where e_tol limits both.
    tests:
      - {called: a larger error with converged node solves, in: [fig08, stability-state],
         of: {state: grid, method: si-sdc, preconditioner: IE}, value: error, is: more, against: {method: sdc-c}, tie: 1e-13}
  - id: R13
    section: 5.3
    says: In the first step of the reaction-diffusion problem SI-SDC-IE leads SDC-C-IE in time, and its lead shrinks over the sweeps.
    paper: the lead shrinks
    tests:
      - {called: it reaches an error of 1e-4 sooner, in: fig09, of: {method: si-sdc, preconditioner: IE, nodes: 2..5},
         value: time_to_1e-4, is: less, against: {method: sdc-c}}
      - {called: it leads by less at the step's end, in: fig09, of: {method: si-sdc, preconditioner: IE, nodes: 2..5},
         value: share_to_1e-4, is: less, against: {method: sdc-c}}

  - id: P1
    section: 2.1
    says: On stiff problems IE converges slowly, and LU mends that.
    paper: slow with IE, and mended by LU
    stored: reproduced
    why: The statement is about sweeps on y, as SDC-C makes them. From M = 5 on, SI-SDC needs fewer with IE than with LU.
    tests:
      - {called: IE contracts less in the stiff limit, in: [fig08, stability-state], of: {state: grid, method: sdc-c, preconditioner: IE},
         value: stiff_limit, is: more, against: {preconditioner: LU}, tie: 0.1}
      - {called: SDC-C needs more sweeps with IE on reaction-diffusion, in: [fig08, stability-state],
         of: {state: grid, method: sdc-c, preconditioner: IE}, value: sweeps, is: more, against: {preconditioner: LU}}
      - {aside: true, called: so does SI-SDC, in: [fig08, stability-state], of: {state: grid, method: si-sdc, preconditioner: IE},
         value: sweeps, is: more, against: {preconditioner: LU}}
  - id: P2
    section: 4
    says: In a parallel sweep every process has the same work, taken here as within 10% of the mean.
    paper: the same work
    stored: partly
    why: Nodes differ in the Newton iterations that they need, most of all on reaction-diffusion with many nodes.
    tests:
      - {called: Andrews, in: fig06, of: {conditions: authors, preconditioner: [MIN-SR-NS, MIN-SR-S]},
         value: imbalance, is: equal, than: 1, tie: 10%}
      - {called: reaction-diffusion, in: fig08, of: {conditions: authors, preconditioner: MIN-SR-S},
         value: imbalance, is: equal, than: 1, tie: 10%}
  - id: P3
    section: 2.1
    says: MIN-SR-NS makes the iteration nilpotent in the non-stiff limit, and MIN-SR-S in the stiff limit.
    paper: nilpotent
    stored: reproduced
    why: Round-off moves the eigenvalues of a nilpotent matrix by about the Mth root of 1e-16, so up to M = 5 a radius below 0.002 counts as 0.
    tests:
      - {called: MIN-SR-NS, in: residual, of: {problem: linear, stop: increment, preconditioner: MIN-SR-NS},
         value: nonstiff_limit, is: less, than: 0.002}
      - {called: MIN-SR-S, in: residual, of: {problem: linear, stop: increment, preconditioner: MIN-SR-S},
         value: stiff_limit, is: less, than: 0.002}
      - {aside: true, called: Speck's MIN has a larger radius in the stiff limit, in: residual,
         of: {problem: linear, stop: increment, preconditioner: MIN}, value: stiff_limit, is: more, against: {preconditioner: MIN-SR-S}}
  - id: P4
    section: 2
    says: The residual monitors the sweeps, and when it vanishes the collocation problem is solved.
    paper: solved at zero residual
    stored: reproduced
    why: Sweeps that end at a residual below 1e-12 are compared with those that end at such an increment.
    tests:
      - {called: the same error within 1e-10, in: residual, of: {stop: residual}, value: error, is: equal, against: {stop: increment}, tie: 1e-10}
      - {aside: true, called: in no more sweeps, in: residual, of: {stop: residual}, value: sweeps, is: at-most, against: {stop: increment}}

  - id: G1
    section: 3.1
    says: SDC-C gains an order with each sweep, in y and in z, up to 2M - 1.
    paper: order min(k, 2M - 1) after k sweeps
    stored: reproduced
    why: >-
      Judged with M = 3. With five sweeps on the stiff reaction-diffusion problem the slope is still
      rising where the errors near round-off, and passes 4.7 among them. The theorem is about the limit, so such a slope
      decides nothing and is left out.
    tests:
      - {called: linear in y, in: order-sweeps, of: {problem: linear, dt: 0.125}, value: order_y, is: at-least, than: expected_order, tie: 0.3,
         unless: order_y_is_unsettled}
      - {called: linear in z, in: order-sweeps, of: {problem: linear, dt: 0.125}, value: order_z, is: at-least, than: expected_order, tie: 0.3,
         unless: order_z_is_unsettled}
      - {called: Andrews in y, in: order-sweeps, of: {problem: andrews, dt: 0.000125}, value: order_y, is: at-least, than: expected_order, tie: 0.3,
         unless: order_y_is_unsettled}
      - {called: Andrews in z, in: order-sweeps, of: {problem: andrews, dt: 0.000125}, value: order_z, is: at-least, than: expected_order, tie: 0.3,
         unless: order_z_is_unsettled}
      - {called: reaction-diffusion in y, in: order-sweeps, of: {problem: reaction-diffusion, dt: 0.03125},
         value: order_y, is: at-least, than: expected_order, tie: 0.3,
         unless: order_y_is_unsettled}
      - {called: reaction-diffusion in z, in: order-sweeps, of: {problem: reaction-diffusion, dt: 0.03125},
         value: order_z, is: at-least, than: expected_order, tie: 0.3,
         unless: order_z_is_unsettled}
  - id: G2
    section: 2
    says: Where the last node is not the step's end, the collocation update gives the solution there.
    paper: the solution of the Runge-Kutta method, here Gauss's of order 2M
    stored: reproduced
    why: The paper states the update for ODEs. Here z follows from the constraint.
    tests:
      - {called: linear in y, in: order-schemes, of: {problem: linear, node_family: gauss, dt: 0.25}, value: order_y, is: equal, than: expected_order, tie: 0.3}
      - {called: linear in z, in: order-schemes, of: {problem: linear, node_family: gauss, dt: 0.25}, value: order_z, is: equal, than: expected_order, tie: 0.3}
      - {called: Andrews in y, in: order-schemes, of: {problem: andrews, node_family: gauss, dt: 0.00025}, value: order_y, is: equal, than: expected_order, tie: 0.3}
      - {called: Andrews in z, in: order-schemes, of: {problem: andrews, node_family: gauss, dt: 0.00025}, value: order_z, is: equal, than: expected_order, tie: 0.3}
  - id: G3
    section: 2
    says: Sweeps improve a provisional solution of low order, each by one order.
    paper: order k + 1 after Euler steps and k sweeps
    stored: reproduced
    why: The paper spreads the initial value instead. That saves M node solves and loses one order, as a sweep less would.
    tests:
      - {called: linear in y, in: order-euler, of: {problem: linear, dt: 0.0625}, value: order_y, is: at-least, than: expected_order, tie: 0.3}
      - {called: linear in z, in: order-euler, of: {problem: linear, dt: 0.0625}, value: order_z, is: at-least, than: expected_order, tie: 0.3}
      - {called: Andrews in y, in: order-euler, of: {problem: andrews, dt: 0.00003125}, value: order_y, is: at-least, than: expected_order, tie: 0.3}
      - {called: Andrews in z, in: order-euler, of: {problem: andrews, dt: 0.00003125}, value: order_z, is: at-least, than: expected_order, tie: 0.3}

  - id: E1
    section: 3.1
    says: Integrating the constraints too, as the ε-embedding does, gives an unstable method.
    paper: unstable, with no run shown
    stored: partly
    why: >-
      Each sweep multiplies the values of g by I - Q_delta^-1 Q, whatever the problem. For MIN-SR-NS that
      matrix has the spectral radius M - 1, so from M = 3 on even round-off grows. For LU and MIN-SR-S
      it is nilpotent, and for IE its radius is below 1 up to M = 11. EE gives no such method at all.
    tests:
      - {called: with MIN-SR-NS it diverges, in: embedded, of: {method: sdc-e, preconditioner: MIN-SR-NS}, value: diverged, is: equal, than: 1}
      - {called: so it does with IE and LU, in: embedded, of: {method: sdc-e, preconditioner: [IE, LU]}, value: diverged, is: equal, than: 1}
      - {called: and with MIN-SR-S, in: embedded, of: {method: sdc-e, preconditioner: MIN-SR-S}, value: diverged, is: equal, than: 1}
      - {aside: true, called: SDC-C completes the same cases, in: embedded, of: {method: sdc-c}, value: diverged, is: equal, than: 0}
  - id: E2
    section: 3.1
    says: That method is also inefficient, taken here as needing over 10% more sweeps than SDC-C.
    paper: inefficient, with no run shown
    stored: partly
    why: >-
      In the paper's three problems g does not depend on t, so from a consistent start SDC-E is SDC-C in
      exact arithmetic. It needs more sweeps only where magnified round-off keeps the increment of z
      above e_tol. Cases that diverge are left to E1.
    tests:
      - {called: IE and LU, in: embedded, of: {method: sdc-e, preconditioner: [IE, LU]}, value: sweeps, is: more,
         against: {method: sdc-c}, times: 1.1, unless: has_diverged}
      - {called: MIN-SR-NS and MIN-SR-S, in: embedded, of: {method: sdc-e, preconditioner: [MIN-SR-NS, MIN-SR-S]}, value: sweeps, is: more,
         against: {method: sdc-c}, times: 1.1, unless: has_diverged}

  - id: S1
    section: 5.1
    says: In the first step of the linear problem, parallel SDC-C is up to 5.1 times as fast as SDC-C-IE.
    why: &sweeps_in_c >-
      Only the node solves run in Python here, so our speedups come near the counted ones. The authors'
      sweeps and messages run in Python too. That adds a cost to every sweep which more processes do not
      share, and lowers their speedups. A speedup below the paper's has no such cause.
    why_in_c: *cheap_nodes
    tests:
      - {in: fig03, of: {method: sdc-c, preconditioner: MIN-SR-NS}}
      - {in: fig03, of: {method: sdc-c, preconditioner: MIN-SR-S}}
  - id: S2
    section: 5.1
    says: In the first step of the linear problem, parallel SI-SDC is up to 4.1 times as fast as SI-SDC-IE.
    why: *sweeps_in_c
    why_in_c: *cheap_nodes
    tests:
      - {in: fig03, of: {method: si-sdc, preconditioner: MIN-SR-NS}}
      - {in: fig03, of: {method: si-sdc, preconditioner: MIN-SR-S}}
  - id: S3
    section: 5.1
    says: Over the whole linear problem, parallel SDC-C at M = 8 is 3.3 to 3.5 times as fast as SDC-C-IE.
    why: *sweeps_in_c
    why_in_c: *cheap_nodes
    tests:
      - {in: fig04, of: {method: sdc-c, preconditioner: MIN-SR-NS, nodes: 8}}
      - {in: fig04, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 8}}
  - id: S4
    section: 5.1
    says: Over the whole linear problem, parallel SI-SDC at M = 8 is 2.3 to 2.6 times as fast as SI-SDC-IE.
    why: *sweeps_in_c
    why_in_c: *cheap_nodes
    tests:
      - {in: fig04, of: {method: si-sdc, preconditioner: MIN-SR-NS, nodes: 8}}
      - {in: fig04, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 8}}
  - id: S5
    section: 5.2
    says: In the last step of Andrews' squeezer, parallel SDC-C is 1.2 to 11.7 times as fast as SDC-C-EE.
    why: &small_m >-
      At M = 2 the last step of MIN-SR-S stops at k_max, which the paper does not state. With the 20 of the
      authors' scripts it gains as much as MIN-SR-NS. With 30 it would gain about what the paper reports.
    why_in_c: *explicit_nodes
    tests:
      - {in: fig07, of: {method: sdc-c, preconditioner: MIN-SR-NS}}
      - {in: fig07, of: {method: sdc-c, preconditioner: MIN-SR-S}}
  - id: S6
    section: 5.2
    says: In the last step of Andrews' squeezer, parallel SI-SDC is 1.2 to 10.1 times as fast as SI-SDC-EE.
    why: *small_m
    why_in_c: *explicit_nodes
    tests:
      - {in: fig07, of: {method: si-sdc, preconditioner: MIN-SR-NS}}
      - {in: fig07, of: {method: si-sdc, preconditioner: MIN-SR-S}}
  - id: S7
    section: 5.3
    says: In the first step of the reaction-diffusion problem, MIN-SR-S is 2 to 5.4 times as fast as IE.
    why: >-
      A parallel sweep waits for the node that needs most Newton iterations, while a serial one pays for
      the mean. The paper's values fit node solves of equal cost.
    why_in_c: *fast_nodes
    tests:
      - {in: fig09, of: {method: sdc-c, preconditioner: MIN-SR-S}}
      - {in: fig09, of: {method: si-sdc, preconditioner: MIN-SR-S}}
  - id: S8
    section: 5.3
    says: Over the whole reaction-diffusion problem, MIN-SR-S at its best M is 3.15 to 3.8 times as fast as IE.
    why: >-
      For SDC-C at M = 8 counted node solves give 4.8, and ours is close to that. The paper's is lower,
      as exchanges in Python would explain.
    why_in_c: *fast_nodes
    tests:
      - {in: fig10, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: [6, 8]}}
      - {in: fig10, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 7}}
  - id: S9
    section: 5.3
    says: Over the whole reaction-diffusion problem, SDC-C-MIN-SR-S at M = 2 has an efficiency above 1.
    paper: above 1
    why_in_c: *fast_nodes
    tests:
      - {called: the efficiency is above 1, in: fig10, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 2}, value: efficiency, is: more, than: 1}
  - id: S10
    section: 5.1
    says: Over the whole linear problem at M = 2, SDC-C's efficiencies are 0.66 and 0.8, and SI-SDC-MIN-SR-S has a speedup near 1.
    why: *sweeps_in_c
    why_in_c: *cheap_nodes
    tests:
      - {in: fig04, of: {method: sdc-c, preconditioner: MIN-SR-NS, nodes: 2}}
      - {in: fig04, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: 2}}
      - {called: SI-SDC-MIN-SR-S within 20% of 1, in: fig04, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 2},
         value: speedup, is: equal, than: 1, tie: 20%}
  - id: S11
    section: 5.1 and 5.2
    says: The speedup peaks at M = 8 on the linear problem, and at M = 15 or 16 on Andrews' squeezer.
    paper: at M = 8, and at M = 15 or 16
    by: iterations
    tests:
      - {called: linear in the first step, in: fig03, of: {preconditioner: [MIN-SR-NS, MIN-SR-S], nodes: 8},
         value: speedup, is: at-least, against: {nodes: 2..7}, pool: best, tie: 10%}
      - {called: linear over the run, in: fig04, of: {preconditioner: [MIN-SR-NS, MIN-SR-S], nodes: 8},
         value: speedup, is: at-least, against: {nodes: 2..7}, pool: best, tie: 10%}
      - {called: Andrews, in: fig07, of: {preconditioner: [MIN-SR-NS, MIN-SR-S], nodes: [15, 16]},
         value: speedup, is: more, against: {nodes: 2..14}, pool: best}
  - id: S12
    section: 5.3
    says: Over the whole reaction-diffusion problem, SDC-C's speedup dips at M = 4 and 5, and SI-SDC's falls at M = 8.
    paper: a dip at M = 4, 5 and a fall at M = 8
    by: iterations
    tests:
      - {called: SDC-C lies below the line from M = 3 to 6, in: fig10, of: {method: sdc-c, preconditioner: MIN-SR-S, nodes: [4, 5]},
         value: speedup, is: less, against: {nodes: [3, 6]}, pool: mean}
      - {called: SI-SDC is lower at M = 8 than at 7, in: fig10, of: {method: si-sdc, preconditioner: MIN-SR-S, nodes: 8},
         value: speedup, is: less, against: {nodes: 7}}
  - id: S13
    section: 5.3
    says: Over the whole reaction-diffusion problem, M = 6 to 8 are the most efficient.
    paper: M = 6, 7, 8
    by: iterations
    why: >-
      We read efficient as having the highest speedup. Speedup divided by M cannot be meant, since that is
      highest at M = 2 in the paper's own numbers too.
    tests:
      - {called: the speedup rises with M, in: fig10, of: {preconditioner: MIN-SR-S}, value: speedup, pool: trend, is: more, than: 1}
      - {called: it is highest at M = 6 to 8, in: fig10, of: {preconditioner: MIN-SR-S, nodes: 6..8},
         value: speedup, is: at-least, against: {nodes: 2..5}, pool: best}
      - {aside: true, called: so is speedup divided by M, in: fig10, of: {preconditioner: MIN-SR-S, nodes: 6..8},
         value: efficiency, is: at-least, against: {nodes: 2..5}, pool: best}
