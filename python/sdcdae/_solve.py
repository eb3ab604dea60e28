"""The function `solve`."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _binding
from ._arrays import Vector
from ._dense import DenseOutput
from ._errors import SolverFailure
from ._options import describe_options
from ._output import EventLog, Polynomials, Trajectory
from ._problem import Function, Problem

FAILED, FINISHED, STOPPED = -1, 0, 1


@dataclass
class Result:
    """What `solve` returns, laid out as the result of SciPy's `solve_ivp`.

    Attributes:
        t: The steps' ends, or those of `t_eval` that the run has reached.
        y, z: The solution, with a row for each unknown and a column for each time. The z of an
            ODE has no rows.
        sol: The solution as a function of t, or None without `dense_output`.
        t_events: For each event, the times at which it occurred. None without events.
        y_events, z_events: For each event, the solution with a row for each of those times.
        nfev, njev, nlu: The numbers of calls of f, of Jacobians and of factorizations. Calls that
            serve a Jacobian by differences are counted too.
        status: 0 at the end of `t_span`, 1 after a terminal event, and -1 after a failure.
        message: How the run has ended. That of a failure names its cause and a remedy.
        success: Whether the status is 0 or 1.
    """

    t: Vector
    y: Vector
    z: Vector
    sol: DenseOutput | None
    t_events: list[Vector] | None
    y_events: list[Vector] | None
    z_events: list[Vector] | None
    nfev: int
    njev: int
    nlu: int
    status: int
    message: str
    success: bool


def solve(
    f: Function | None,
    t_span: ArrayLike,
    y0: ArrayLike,
    g: Function | None = None,
    z0: ArrayLike | None = None,
    rtol: ArrayLike = 1e-3,
    atol: ArrayLike = 1e-6,
    t_eval: ArrayLike | None = None,
    *,
    dense_output: bool = False,
    events: Function | Sequence[Function] | None = None,
    args: Sequence[Any] | None = None,
    jac: Any = None,
    jac_sparsity: Any = None,
    bounds: tuple[ArrayLike | None, ArrayLike | None] | None = None,
    breakpoints: ArrayLike = (),
    first_step: float | None = None,
    max_step: float = math.inf,
    max_steps: int | None = None,
    method: str = "fast",
    preconditioner: str | None = None,
    nodes: int | None = None,
    nonstiff: bool = False,
    smooth_inputs: bool = False,
    mass: Any = None,
    residual: Function | None = None,
    yp0: ArrayLike | None = None,
) -> Result:
    """Solve y' = f(t, y), or y' = f(t, y, z) and 0 = g(t, y, z) with dg/dz invertible.

    Every function gets t, y and, if there is g, z. The unknowns count y first and then z.

    With `mass` it solves M y' = f(t, y), and with `residual` and None for f, F(t, y, y') = 0. The
    index may be 0 or 1. y0 is then moved onto any constraints, and M y0 is kept.

    Args:
        f, g: They return as many real numbers as y and z have.
        t_span: The times at which the run starts and ends, in either order.
        y0, z0: The initial values. z0 may be a guess, and is made consistent.
        rtol, atol: Each step holds an unknown's error below atol + rtol |u|. Either is one number,
            or one for each unknown.
        t_eval: Sorted times for the output, in place of the steps' ends. They alter no step.
        dense_output: Whether the result is to have `sol`.
        events: Functions whose zeros are looked for. One may have the attribute `direction`, which
            is positive for rising zeros alone and negative for falling ones, and `terminal`, which
            is true or the number of zeros at which the run stops.
        args: Further arguments of f, g, jac and the events.
        jac: The derivative of (f, g) by (y, z), as a function or a constant, and as an array or a
            SciPy sparse matrix. Without it differences are used.
        jac_sparsity: A matrix with an entry wherever the Jacobian can be nonzero. Without it, the
            entries that a sparse `jac` has near the start are taken.
        bounds: The lower and the upper bounds, each None, one number or one for each unknown.
            No function is called outside them, and the solution stays within them.
        breakpoints: Times at which f or g jumps or has a kink. Steps land on them.
        first_step, max_step: The first step size to try, and the largest.
        max_steps: The most steps to attempt, by default 500,000.
        method: "fast" chooses nodes and preconditioner for speed. "sdc-c", "si-sdc" and
            "fi-sdc" are constrained, semi-integrating and fully integrating SDC, by default with
            LU on 5 nodes.
        preconditioner: IE, EE, LU, MIN-SR-NS, MIN-SR-S, MIN-SR-FLEX, PICARD or FULL.
        nodes: The number of Radau IIA nodes in a step.
        nonstiff: Lets the fast method do without the Jacobian of f.
        smooth_inputs: Promises that f and g have no pulse in t, which saves 100 to 2000 calls.
        mass: A constant matrix, which may be singular, as an array or a SciPy sparse matrix.
        residual: The function F(t, y, yp). Its `jac` gets t, y, yp and alpha, and returns
            dF/dy + alpha dF/dyp. Events get t and y alone.
        yp0: A guess for the initial yp, by default zeros. It matters if F is not linear in yp.

    Returns:
        The solution as far as it was found. Check its `success`.

    Raises:
        ValueError: An argument, or what a function has returned, is not as described here.
            An exception from one of the functions passes through unchanged.

    Warns:
        RuntimeWarning: The run has gone on in doubt, as after finding `jac` wrong.
    """
    problem = Problem(
        f, t_span, y0, g, z0, jac, jac_sparsity, bounds, events, breakpoints,
        nonstiff=nonstiff, smooth_inputs=smooth_inputs, args=() if args is None else args,
        mass=mass, residual=residual, yp0=yp0,
    )
    options = describe_options(
        problem.size, rtol, atol, method, preconditioner,
        first_step=first_step, max_step=max_step, max_steps=max_steps, nodes=nodes,
    )
    run = _Run(problem, options, t_eval, dense_output)
    try:
        status = run.integrate()
        message = "A terminal event occurred." if status else "The end of t_span was reached."
    except SolverFailure as failure:
        status, message = FAILED, str(failure)
    return run.result(status, message)


class _Run:
    """Python takes the steps one by one, so that it sees Ctrl-C whatever f is written in."""

    def __init__(
        self, problem: Problem, options: dict[str, Any], t_eval: Any, is_dense: bool
    ) -> None:
        self.problem = problem
        self.trajectory = Trajectory(problem.t_span, t_eval, problem.size)
        self.events = EventLog(problem.events)
        self.solver = _binding.create(problem.describe(self.events.note), options)
        self.polynomials = Polynomials(self.solver, problem.t_span[0]) if is_dense else None
        self.u = problem.start()

    def integrate(self) -> int:
        t, t_end = self.problem.t_span.tolist()
        _binding.start(self.solver, self.u, t, t_end)
        self.trajectory.add(self.solver, t, self.u)
        has_stopped = False
        while t != t_end and not has_stopped:
            t, has_stopped = _binding.step(self.solver, self.u)
            self.trajectory.add(self.solver, t, self.u)
            if self.polynomials:
                self.polynomials.add(t, self.u, has_stopped)
        return STOPPED if has_stopped else FINISHED

    def result(self, status: int, message: str) -> Result:
        nfev, njev, nlu, warning = _binding.summary(self.solver)
        if warning:
            warnings.warn(warning, RuntimeWarning, stacklevel=3)
        ny = self.problem.y0.size
        columns, at_events = self.trajectory.columns(), self.events.states(self.problem.size)
        return Result(
            t=np.array(self.trajectory.times, dtype=np.float64),
            y=columns[:ny],
            z=columns[ny:],
            sol=self.polynomials.dense_output(self.u) if self.polynomials else None,
            t_events=self.events.times() or None,
            y_events=[rows[:, :ny] for rows in at_events] or None,
            z_events=[rows[:, ny:] for rows in at_events] or None,
            nfev=nfev,
            njev=njev,
            nlu=nlu,
            status=status,
            message=message,
            success=status != FAILED,
        )
