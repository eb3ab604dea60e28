"""The stiff ODEs of the Test Set for IVP Solvers, and the Brusselator, as a SciPy user writes them.

problems/test_set/ has them in C, and describes them. E5 is left out, since its reference solution
has only three digits.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


@dataclass
class Problem:
    """`times` are the start, any time at which f jumps, and the end."""

    f: Callable[[float, Vector], Any]
    times: tuple[float, ...]
    y0: Any
    scale: float = 1  # atol / rtol, the size below which errors count as absolute
    bandwidth: int | None = None


def joined(*parts: Any) -> Vector:
    return np.concatenate(parts, dtype=np.float64)


def vdpol(t: float, y: Vector) -> list[float]:
    return [y[1], 1e6 * ((1 - y[0] ** 2) * y[1] - y[0])]


def robertson(t: float, y: Vector) -> list[float]:
    first, third = -0.04 * y[0] + 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return [first, -first - third, third]


def orego(t: float, y: Vector) -> list[float]:
    a, b, c = y
    return [77.27 * (b + a * (1 - 8.375e-6 * a - b)), (c - (1 + a) * b) / 77.27, 0.161 * (a - c)]


def hires(t: float, y: Vector) -> list[float]:
    y1, y2, y3, y4, y5, y6, y7, y8 = y
    binding = 280 * y6 * y8
    return [
        -1.71 * y1 + 0.43 * y2 + 8.32 * y3 + 0.0007,
        1.71 * y1 - 8.75 * y2,
        -10.03 * y3 + 0.43 * y4 + 0.035 * y5,
        8.32 * y2 + 1.71 * y3 - 1.12 * y4,
        -1.745 * y5 + 0.43 * (y6 + y7),
        -binding + 0.69 * y4 + 1.71 * y5 - 0.43 * y6 + 0.69 * y7,
        binding - 1.81 * y7,
        1.81 * y7 - binding,
    ]


# Two reactants, up to three products and the rate. Species count from 1, and 0 is none.
REACTIONS = np.array([
    (1, 0, 2, 3, 0, 0.35), (2, 4, 1, 0, 0, 26.6), (5, 2, 1, 6, 0, 12300), (7, 0, 5, 5, 8, 8.6e-4),
    (7, 0, 8, 0, 0, 8.2e-4), (7, 6, 5, 8, 0, 15000), (9, 0, 5, 8, 10, 1.3e-4),
    (9, 6, 11, 0, 0, 24000), (11, 2, 1, 10, 12, 16500), (11, 1, 13, 0, 0, 9000),
    (13, 0, 1, 11, 0, 0.022), (10, 2, 1, 14, 0, 12000), (14, 0, 5, 7, 0, 1.88),
    (1, 6, 15, 0, 0, 16300), (3, 0, 4, 0, 0, 4.8e6), (4, 0, 16, 0, 0, 3.5e-4),
    (4, 0, 3, 0, 0, 0.0175), (16, 0, 6, 6, 0, 1e8), (16, 0, 3, 0, 0, 4.44e11),
    (17, 6, 5, 18, 0, 1240), (19, 0, 2, 0, 0, 2.1), (19, 0, 1, 3, 0, 5.78),
    (1, 4, 19, 0, 0, 0.0474), (19, 1, 20, 0, 0, 1780), (20, 0, 1, 19, 0, 3.12),
])
SPECIES, RATES = REACTIONS[:, :5].T.astype(int), REACTIONS[:, 5]
COUNTS = np.eye(21)[1:, SPECIES]
STOICHIOMETRY = COUNTS[:, 2:].sum(axis=1) - COUNTS[:, :2].sum(axis=1)
POLLU_START = np.bincount([1, 3, 6, 7, 8, 16], [0.2, 0.04, 0.1, 0.3, 0.01, 0.007], 20)


def pollu(t: float, y: Vector) -> Any:
    amounts = joined([1.0], y)
    return STOICHIOMETRY @ (RATES * amounts[SPECIES[0]] * amounts[SPECIES[1]])


def diode(voltage: float) -> float:
    """A solver's trial points may lie far beyond any real voltage."""
    return 40.67286402e-9 * math.expm1(min(17.7493332 * voltage, 300))


def ringmod(t: float, y: Vector) -> list[float]:
    u1, u2, u3, u4, u5, u6, u7, i1, i2, i3, i4, i5, i6, i7, i8 = y.tolist()
    carrier = 2 * math.sin(20000 * math.pi * t) + u7
    q1, q2 = diode(u3 - u5 - carrier), diode(u6 - u4 - carrier)
    q3, q4 = diode(u4 + u5 + carrier), diode(carrier - u3 - u6)
    return [
        (i1 - i3 / 2 + i4 / 2 + i7 - u1 / 25000) / 1.6e-8,
        (i2 - i5 / 2 + i6 / 2 + i8 - u2 / 25000) / 1.6e-8,
        (i3 - q1 + q4) / 2e-12, (q2 - q3 - i4) / 2e-12,
        (i5 + q1 - q3) / 2e-12, (q4 - q2 - i6) / 2e-12,
        (q1 + q2 - q3 - q4 - u7 / 50) / 1e-8,
        -u1 / 4.45, -u2 / 4.45,
        (u1 / 2 - u3 - 17.3 * i3) / 5e-4, (u4 - u1 / 2 - 17.3 * i4) / 5e-4,
        (u2 / 2 - u5 - 17.3 * i5) / 5e-4, (u6 - u2 / 2 - 17.3 * i6) / 5e-4,
        (0.5 * math.sin(2000 * math.pi * t) - u1 - 86.3 * i7) / 2e-3, (-u2 - 636.3 * i8) / 2e-3,
    ]


def beam(t: float, y: Vector) -> Any:
    angle, rate = y[:40], y[40:]
    moments = 40**4 * np.diff(joined([-angle[0]], angle, angle[-1:]), 2)
    if t < math.pi:
        moments += 40**2 * 1.5 * math.sin(t) ** 2 * (np.cos(angle) + np.sin(angle))
    cosines, sines = np.diag(np.cos(np.diff(angle)), 1), np.diag(np.sin(np.diff(angle)), 1)
    c, d = np.diag([1.0] + 38 * [2.0] + [3.0]) - cosines - cosines.T, sines - sines.T
    return joined(rate, c @ moments + d @ np.linalg.solve(c, d @ moments + rate**2))


DEPTH = np.arange(1, 201) / 200 - 1
DRIFT, DIFFUSION = DEPTH**3 * 200 / 16, DEPTH**4 * 200**2 / 16


def medakzo(t: float, y: Vector) -> Any:
    u, v = y[::2], y[1::2]
    rises = np.diff(joined([2.0 * (t <= 5)], u, u[-1:]))
    slope = np.repeat(-100 * u * v, 2)
    slope[::2] += (DIFFUSION + DRIFT) * rises[1:] - (DIFFUSION - DRIFT) * rises[:-1]
    return slope


BRUSS_START = np.ravel([1 + np.sin(2 * np.pi * np.arange(1, 501) / 501) / 2, np.full(500, 3)], "F")


def bruss(t: float, y: Vector) -> Any:
    u, v = y[::2], y[1::2]
    padded = joined([1.0, 3.0], y, [1.0, 3.0])
    slope = 0.02 * 501**2 * (padded[:-4] - 2 * y + padded[4:])
    reaction = u * u * v
    slope[::2] += 1 + reaction - 4 * u
    slope[1::2] += 3 * u - reaction
    return slope


PROBLEMS = {
    "vdpol": Problem(vdpol, (0, 2), [2, 0]),
    "robertson": Problem(robertson, (0, 1e11), [1, 0, 0], scale=1e-8),
    "orego": Problem(orego, (0, 360), [1, 2, 3]),
    "hires": Problem(hires, (0, 321.8122), [1, 0, 0, 0, 0, 0, 0, 0.0057]),
    "pollu": Problem(pollu, (0, 60), POLLU_START),
    "ringmod": Problem(ringmod, (0, 1e-3), np.zeros(15)),
    "beam": Problem(beam, (0, 5), np.zeros(80)),
    "medakzo": Problem(medakzo, (0, 5, 20), np.tile([0.0, 1.0], 200), bandwidth=2),
    "bruss": Problem(bruss, (0, 10), BRUSS_START, bandwidth=2),
}
