"""Diffusion with an elliptic constraint, u_t = k u_xx - w and 0 = w_xx + u, zero at both ends.

    sdcdae solve --problem grid.py --param points=1000 --mode fast --rtol 1e-8

The arguments of Model are the problem's parameters.
"""

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Vector = NDArray[np.float64]


class Model:
    """Central differences on (0, 1), from one mode of the grid."""

    t_span = (0, 0.5)
    dt = 0.05

    def __init__(self, points: int = 100, k: float = 0.1) -> None:
        if points < 2:
            raise ValueError("points must be at least 2")
        spacing, identity = 1 / (points + 1), scipy.sparse.eye(points)
        self.k = k
        self.second = scipy.sparse.diags([1.0, -2, 1], [-1, 0, 1], (points, points)) / spacing**2
        self.eigenvalue = (2 * np.sin(np.pi * spacing / 2) / spacing) ** 2
        self.y0 = np.sin(np.pi * spacing * np.arange(1, points + 1))
        self.z0 = np.zeros(points)  # A guess will do.
        self.jac = scipy.sparse.bmat([[k * self.second, -identity], [identity, self.second]])

    def f(self, t: float, u: Vector, w: Vector) -> Any:
        return self.k * (self.second @ u) - w

    def g(self, t: float, u: Vector, w: Vector) -> Any:
        return self.second @ w + u

    def solution(self, t: float) -> tuple[Any, Any]:
        u = self.y0 * np.exp(-(self.k * self.eigenvalue + 1 / self.eigenvalue) * t)
        return u, u / self.eigenvalue
