"""Time sdcdae.solve and SciPy's stiff solvers to errors of 1e-4 and 1e-8, with the same Python f.

No solver gets a Jacobian, and all are told of a band. Tolerances fall in half decades from 1e-2.
One counts only if the next two reach the error too, and each solver keeps its least time.
"""

import argparse
import csv
import itertools
import math
import signal
import statistics
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import scipy
from problems import PROBLEMS, Problem, Vector
from scipy.integrate import solve_ivp
from scipy.sparse import diags

import sdcdae

SOLVERS = ("sdcdae", "Radau", "BDF", "LSODA")
ERRORS = (1e-4, 1e-8)
RTOLS = [10 ** (-rung / 2) for rung in range(4, 28)]
CONFIRMING = 2
ROUNDS, LONGEST_REPEATED_RUN = 5, 1.0  # A run of more seconds averages the noise by itself.


def reference_of(name: str) -> dict[int, float]:
    """The published values at the end, by the index of their unknown."""
    if name == "robertson":  # Its C model holds these.
        return dict(enumerate([0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050]))
    with open(Path(__file__).parents[2] / "reference-data/test-set.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["problem"] == name]
    return {int(row["unknown"]) - 1: float(row["value"]) for row in rows}


def options_of(solver: str, problem: Problem, rtol: float) -> dict[str, Any]:
    options: dict[str, Any] = {"rtol": rtol, "atol": rtol * problem.scale}
    width, size = problem.bandwidth, len(problem.y0)
    if width and solver == "LSODA":
        options.update(lband=width, uband=width)
    elif width:
        offsets = range(-width, width + 1)
        options["jac_sparsity"] = diags([1] * len(offsets), offsets, (size, size))
    return options if solver == "sdcdae" else {"method": solver, **options}


def integrate(solver: str, problem: Problem, options: dict[str, Any]) -> Vector:
    """The solution at the end, or NaN. All solvers start anew where f jumps."""
    solve: Any = sdcdae.solve if solver == "sdcdae" else solve_ivp
    y: Vector = np.array(problem.y0, dtype=np.float64)
    for start, end in itertools.pairwise(problem.times):
        result = solve(problem.f, (np.nextafter(start, end) if start else 0, end), y, **options)
        if not result.success:
            return np.full_like(y, np.nan)
        y = result.y[:, -1]
    return y


class Ladder:
    """One solver's runs of one problem, which are made as they are needed."""

    def __init__(self, solver: str, name: str, time_limit: float) -> None:
        self.solver, self.problem, self.reference = solver, PROBLEMS[name], reference_of(name)
        self.time_limit = time_limit
        self.errors: dict[float, float] = {}
        self.seconds: dict[float, float] = {}

    def run(self, rtol: float) -> None:
        options = options_of(self.solver, self.problem, rtol)
        signal.setitimer(signal.ITIMER_REAL, self.time_limit)
        began = time.perf_counter()
        try:
            y = integrate(self.solver, self.problem, options)
            seconds = time.perf_counter() - began
        except (TimeoutError, ValueError) as failure:  # SciPy's LU refuses what is not finite.
            y = np.full(len(self.problem.y0), np.nan)
            seconds = math.inf if isinstance(failure, TimeoutError) else 0
        signal.setitimer(signal.ITIMER_REAL, 0)
        self.seconds[rtol] = min(seconds, self.seconds.get(rtol, math.inf))
        self.errors[rtol] = np.max([abs(y[i] - known) / (self.problem.scale + abs(known))
                                    for i, known in self.reference.items()])

    def tolerances_for(self, error: float) -> list[float]:
        """The loosest that counts and those that confirm it, as far as they end in time."""
        reaching: list[float] = []
        for rtol in RTOLS:
            if rtol not in self.errors:
                self.run(rtol)
            if self.seconds[rtol] == math.inf and rtol < error:
                return reaching
            reaching = [*reaching, rtol] if self.errors[rtol] <= error else []
            if len(reaching) > CONFIRMING:
                return reaching
        return []


def times_to(error: float, ladders: list[Ladder]) -> list[float]:
    """The solvers take turns, so that a slow spell of the machine favours none."""
    chosen = [(ladder, ladder.tolerances_for(error)) for ladder in ladders]
    for _ in range(ROUNDS - 1):
        for ladder, rtols in chosen:
            for rtol in rtols:
                if ladder.seconds[rtol] < LONGEST_REPEATED_RUN:
                    ladder.run(rtol)
    return [min((ladder.seconds[rtol] for rtol in rtols), default=math.nan)
            for ladder, rtols in chosen]


def out_of_time(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", help=f"among {', '.join(PROBLEMS)}; default: all")
    parser.add_argument("--time-limit", type=float, default=30, help="seconds for one run")
    arguments = parser.parse_args()
    for name in set(arguments.problems) - set(PROBLEMS):
        parser.error(f"there is no problem {name!r}")
    signal.signal(signal.SIGALRM, out_of_time)
    warnings.simplefilter("ignore")
    print(f"Our time, and that of SciPy {scipy.__version__} over it. nan is an error not reached.")
    print(f"{'problem':12}{'error':>8}{'seconds':>10}", *(f"{name:>7}" for name in SOLVERS[1:]))
    ratios: dict[float, list[list[float]]] = {error: [] for error in ERRORS}
    for name in arguments.problems or PROBLEMS:
        ladders = [Ladder(solver, name, arguments.time_limit) for solver in SOLVERS]
        for error in ERRORS:
            ours, *theirs = times_to(error, ladders)
            ratios[error].append([seconds / ours for seconds in theirs])
            print(f"{name:12}{error:8.0e}{ours:10.2e}", *(f"{r:7.2f}" for r in ratios[error][-1]),
                  flush=True)
    for error in ERRORS:
        for solver, column in zip(SOLVERS[1:], zip(*ratios[error])):
            if known := [ratio for ratio in column if not math.isnan(ratio)]:
                print(f"At {error:.0e}, {solver} takes {statistics.geometric_mean(known):.2f} "
                      f"times as long, in the geometric mean over {len(known)} problems.")


if __name__ == "__main__":
    main()
