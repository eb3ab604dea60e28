"""The paper's linear problem, with a direct solve in NumPy at each node.

The program takes the node solver `authors` from here. This is also a whole model file.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

t_span = (0.0, 1.0)
y0, z0 = [1.0], [-2.0]
names = ("y", "z")
dt, e_tol, k_max = 0.05, 1e-12, 12


def f(t: float, y: Vector, z: Vector) -> Any:
    return -2 * y + z


def g(t: float, y: Vector, z: Vector) -> Any:
    return -2 * y - z


def solve_node(t: float, a: float, r: Vector, y: Vector, z: Vector) -> tuple[Vector, Vector]:
    """Solve y = r + a f(t, y, z) and 0 = g(t, y, z)."""
    u = np.linalg.solve([[1 + 2 * a, -a], [-2.0, -1.0]], [r[0], 0.0])
    return u[:1], u[1:]


def solution(t: float) -> Any:
    return np.exp(-4 * t) * np.array([1.0, -2.0])
