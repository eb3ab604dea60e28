"""A problem as users give it, checked and described for the binding."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _jacobian
from ._arrays import Vector, finite_vector, for_each_unknown

Function = Callable[..., Any]
# It gets an event's index, t, y and z, and tells whether the run is to stop.
EventHandler = Callable[[int, float, Vector, Vector | None], bool]


@dataclass
class Problem:
    """The fields are the arguments of `solve`, and the names that a model defines."""

    f: Function | None
    t_span: Any
    y0: Any
    g: Function | None = None
    z0: Any = None
    jac: Any = None
    jac_sparsity: Any = None
    bounds: Any = None
    events: Any = None
    breakpoints: Any = ()
    solve_node: Function | None = None
    nonstiff: bool = False
    smooth_inputs: bool = False
    args: Sequence[Any] = ()
    mass: Any = None
    residual: Function | None = None
    yp0: Any = None

    def __post_init__(self) -> None:
        self.t_span = finite_vector(self.t_span, "t_span")
        self.y0 = finite_vector(self.y0, "y0")
        self.z0 = finite_vector(() if self.z0 is None else self.z0, "z0")
        self.events = [self.events] if callable(self.events) else list(self.events or ())
        if self.t_span.size != 2:
            raise ValueError("t_span must be the two times at which the run starts and ends")
        if self.y0.size == 0:
            raise ValueError("y0 is empty")
        if self.g is None and self.z0.size > 0:
            raise ValueError("there is z0 but no function g(t, y, z)")
        if self.g is not None and self.z0.size == 0:
            raise ValueError("there is g but no z0, which may be a guess")
        self.size: int = self.y0.size + self.z0.size
        self._check_implicit_form()

    def _check_implicit_form(self) -> None:
        if self.residual is not None and (self.f is not None or self.mass is not None):
            raise ValueError("a problem with a residual has neither f nor mass")
        if (self.residual is not None or self.mass is not None) and self.g is not None:
            raise ValueError(
                "a problem with a mass matrix or a residual has no g; put all unknowns in y"
            )
        if self.residual is None and self.yp0 is not None:
            raise ValueError("there is yp0 but no function residual(t, y, yp)")
        if self.residual is not None:
            self.yp0 = finite_vector(0 * self.y0 if self.yp0 is None else self.yp0, "yp0")
            if self.yp0.size != self.size:
                raise ValueError(f"yp0 has {self.yp0.size} values, and y0 has {self.size}")
            if self.jac is not None and not callable(self.jac):
                raise ValueError("the jac of a residual must be a function of t, y, yp and alpha")
        if self.mass is not None:
            self.mass = _jacobian.entries_of(_jacobian.checked(self.mass, self.size, "mass is"))

    def describe(self, at_event: EventHandler) -> dict[str, Any]:
        """What binding/problem.c reads. Arrays go as bytes."""
        functions = {"f": self.f, "g": self.g, "solve_node": self.solve_node,
                     "residual": self.residual}
        description = {
            "ny": self.y0.size,
            "nz": self.z0.size,
            "breakpoints": finite_vector(self.breakpoints, "breakpoints").tobytes(),
            "nonstiff": self.nonstiff,
            "smooth_inputs": self.smooth_inputs,
            **self._describe_jacobian(),
            **self._describe_events(at_event),
        }
        if self.bounds is not None:
            lower, upper = self._lower_and_upper()
            description.update(lower=lower.tobytes(), upper=upper.tobytes())
        for name, function in functions.items():
            if function is not None or (name == "f" and self.residual is None):
                description[name] = self._with_args(function, name)
        if self.residual is not None:
            description["slope"] = self.yp0.tobytes()
        if self.mass is not None:
            description["mass"] = tuple(part.tobytes() for part in self.mass)
        return description

    def arguments_at(self, t: float, u: Vector) -> tuple[Any, ...]:
        """What f or the residual gets at u, which is y and then z."""
        y, z = np.split(u.copy(), [self.y0.size])
        if self.residual is not None:
            return t, y, self.yp0.copy()
        return (t, y) if self.g is None else (t, y, z)

    def start(self) -> Vector:
        """A new array of y0 and then z0."""
        return np.concatenate([self.y0, self.z0], dtype=np.float64)

    def _with_args(self, function: Any, name: str) -> Function:
        if not callable(function):
            raise TypeError(f"{name} must be a function, not of the type {type(function).__name__}")
        args = tuple(self.args)
        plain: Function = function
        if not args:
            return plain
        return lambda *point: plain(*point, *args)

    def _lower_and_upper(self) -> tuple[Vector, Vector]:
        bounds = (None, None) if self.bounds is None else self.bounds
        if not hasattr(bounds, "__len__") or len(bounds) != 2:
            raise ValueError("bounds must be the pair (lower, upper)")
        lower, upper = bounds
        return (
            for_each_unknown(-np.inf if lower is None else lower, self.size, "the lower bound"),
            for_each_unknown(np.inf if upper is None else upper, self.size, "the upper bound"),
        )

    def _points_near_start(self) -> Iterator[tuple[Any, ...]]:
        """The start, and points to either side at which no entry vanishes but by design."""
        start = self.start()
        yield self.arguments_at(float(self.t_span[0]), start)
        move = (abs(start) + 1) * np.random.default_rng(0).uniform(1e-3, 2e-3, self.size)
        for sign, part in ((1, 0.382), (-1, 0.618)):
            t = float(self.t_span @ [1 - part, part])
            yield self.arguments_at(t, np.clip(start + sign * move, *self._lower_and_upper()))

    def _describe_jacobian(self) -> dict[str, Any]:
        description: dict[str, Any] = {}
        places = None
        if self.jac is not None:
            jac = self._with_args(self.jac, "jac") if callable(self.jac) else self.jac
            description["jacobian"] = _jacobian.as_callback(jac, self.size)
        if self.jac_sparsity is not None:
            pattern = _jacobian.checked(self.jac_sparsity, self.size, "jac_sparsity is")
            places = _jacobian.places_of(pattern)
        elif self.jac is not None:
            # This alpha is unlikely to make any entry cancel.
            alpha = () if self.residual is None else (np.pi / 3,)
            points = (point + alpha for point in self._points_near_start())
            places = _jacobian.guess_sparsity(description["jacobian"], points)
        if places is not None and self.mass is not None:
            places = np.hstack([places, _jacobian.places_of(self.mass)])
        if places is not None:
            description.update(_jacobian.describe_sparsity(places, self.size))
        return description

    def _describe_events(self, at_event: EventHandler) -> dict[str, Any]:
        functions = [self._with_args(event, "an event") for event in self.events]
        directions = [np.sign(getattr(event, "direction", 0)) for event in self.events]
        if not functions:
            return {}
        return {
            "roots": lambda *point: np.hstack([function(*point) for function in functions]),
            "directions": np.array(directions, dtype=np.intc).tobytes(),
            "at_event": at_event,
        }
