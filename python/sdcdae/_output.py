"""What a run of `solve` keeps of its steps and events."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _binding
from ._arrays import Vector, finite_vector
from ._dense import DenseOutput


def _as_rows(states: Sequence[Vector], size: int) -> Vector:
    return np.array(states, dtype=np.float64).reshape(len(states), size)


class Trajectory:
    """The solution at the steps' ends, or else at `t_eval`."""

    def __init__(self, t_span: Vector, t_eval: Any, size: int) -> None:
        self.times: list[float] = []
        self._states: list[Vector] = []
        self._size = size
        self._direction = 1 if t_span[1] >= t_span[0] else -1
        self._wanted = None if t_eval is None else finite_vector(t_eval, "t_eval")
        if self._wanted is None:
            return
        if np.any(self._wanted < t_span.min()) or np.any(self._wanted > t_span.max()):
            raise ValueError("t_eval must lie within t_span")
        if np.any(self._direction * np.diff(self._wanted) < 0):
            raise ValueError("t_eval must be sorted in the direction of t_span")

    def add(self, solver: object, t: float, u: Vector) -> None:
        """The run has started at t, or has taken a step to t."""
        if self._wanted is None:
            self.times.append(t)
            self._states.append(u.copy())
            return
        for time in self._wanted[len(self.times):]:
            if self._direction * (time - t) > 0:
                break
            state = np.empty(self._size)
            _binding.interpolate(solver, state, time)
            self.times.append(time)
            self._states.append(state)

    def columns(self) -> Vector:
        """A row for each of y and z, and a column for each time."""
        return _as_rows(self._states, self._size).T


class Polynomials:
    """Each step's solution at its start and at its collocation nodes."""

    def __init__(self, solver: object, t_start: float) -> None:
        self._solver = solver
        self._places = np.append(0.0, np.frombuffer(_binding.places_of_nodes(solver)))
        self._ends = [t_start]
        self._values: list[Vector] = []

    def add(self, t: float, u: Vector, was_cut: bool) -> None:
        """A step that an event has cut short has nodes beyond t, so it is sampled anew."""
        start = self._ends[-1]
        values = np.tile(u, (self._places.size, 1))
        for j, place in enumerate(self._places[:-1]):
            if j == 0 or was_cut:
                _binding.interpolate(self._solver, values[j], start + place * (t - start))
            else:
                _binding.node(self._solver, values[j], j)
        self._ends.append(t)
        self._values.append(values)

    def dense_output(self, start: Vector) -> DenseOutput:
        """A run without a step is its `start` at all times."""
        if not self._values:
            return DenseOutput(np.array(2 * self._ends), np.zeros(1), start.reshape(1, 1, -1))
        return DenseOutput(np.array(self._ends), self._places, np.array(self._values))


class EventLog:
    """The events that have occurred. One with `terminal = n` stops the run the nth time."""

    def __init__(self, events: Sequence[Any]) -> None:
        self._limits = [getattr(event, "terminal", None) or 0 for event in events]
        if any(limit < 0 or limit != int(limit) for limit in self._limits):
            raise ValueError("an event's terminal must be a boolean or a positive integer")
        self._times: list[list[float]] = [[] for _ in events]
        self._states: list[list[Vector]] = [[] for _ in events]

    def note(self, index: int, t: float, y: Vector, z: Vector | None) -> bool:
        """Return whether the run is to stop."""
        self._times[index].append(t)
        self._states[index].append(np.append(y, () if z is None else z))
        return len(self._times[index]) == self._limits[index]

    def times(self) -> list[Vector]:
        """For each event, the times at which it occurred."""
        return [np.array(times, dtype=np.float64) for times in self._times]

    def states(self, size: int) -> list[Vector]:
        """For each event, a row of y and z for each time."""
        return [_as_rows(states, size) for states in self._states]
