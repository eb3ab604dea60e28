"""The solution between the steps."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Vector, real_array


class DenseOutput:
    """The collocation polynomials of all steps.

    Call it with a time or an array of times. Its rows are y and then z, and it has a column for
    each time. Outside the run, from `t_min` to `t_max`, the first or last step is extrapolated.
    Between the nodes z satisfies the constraint to its tolerance, and at `t_eval` to round-off.
    """

    def __init__(self, ends: Vector, places: Vector, values: Vector) -> None:
        """`values[k, j]` is the solution at `places[j]`, from 0 to 1, of the step k."""
        self.ts = ends
        self.t_min, self.t_max = float(ends.min()), float(ends.max())
        self._places = places
        self._values = values

    def __call__(self, t: ArrayLike) -> Vector:
        """The solution, of the shape (n,) for one time and (n, len(t)) for several."""
        times = real_array(t, "t is")
        if times.ndim > 1:
            raise ValueError("t must be one time, or an array of one dimension")
        direction = 1 if self.ts[-1] >= self.ts[0] else -1
        steps = np.searchsorted(direction * self.ts[1:-1], direction * times)
        lengths = self.ts[steps + 1] - self.ts[steps]
        x = (times - self.ts[steps]) / np.where(lengths == 0, 1, lengths)
        solution: Any = 0
        for j, place in enumerate(self._places):
            others = np.delete(self._places, j)
            lagrange = np.prod((x[..., np.newaxis] - others) / (place - others), axis=-1)
            solution = solution + self._values[steps, j].T * lagrange
        return np.asarray(solution)
