"""The C library's solver. `u` holds y and then z, and is filled in place."""

from typing import Any

from ._arrays import Vector

def create(problem: dict[str, Any], options: dict[str, Any], /) -> object: ...
def start(solver: object, u: Vector, t_start: float, t_end: float, /) -> None:
    """Begin a run from u, and make it consistent."""
def step(solver: object, u: Vector, /) -> tuple[float, bool]:
    """Take a step. Return its end, and whether an event has stopped the run."""
def interpolate(solver: object, u: Vector, t: float, /) -> None:
    """Give the solution at a time within the last step."""
def node(solver: object, u: Vector, number: int, /) -> None:
    """Give the solution at a collocation node of the last step, counted from 1."""
def places_of_nodes(solver: object, /) -> bytes:
    """Return the collocation nodes on [0, 1], as doubles."""
def summary(solver: object, /) -> tuple[int, int, int, str | None]:
    """Return the numbers of calls of f, Jacobians and factorizations, and any warning."""
def version() -> str: ...
