"""Prints solvers/src/base/min.inc. Usage: python3 speck_min.py PATH_OF_SDCDAE

Speck's MIN is the diagonal D that a Nelder-Mead search finds for the least spectral radius of
I - D^-1 Q, starting from D^-1 = 10 I. The search ends in a local minimum that depends on its
details and on round-off, so its result is stored and no build repeats it.
"""
import json
import subprocess
import sys

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.optimize import minimize

MOST_NODES = 16


def matrix_of_solved_nodes(program: str, family: str, nodes: int) -> NDArray[np.float64]:
    """Q, without the first Lobatto node, which needs no solve."""
    printed = subprocess.check_output(
        [program, "coefficients", "--json", f"--node-family={family}", f"--nodes={nodes}"])
    first = int(family == "lobatto")
    return np.array(json.loads(printed)["q"], dtype=np.float64)[first:, first:]


def stiff_radius(inverse: NDArray[np.float64], q: NDArray[np.float64]) -> float:
    return float(np.abs(np.linalg.eigvals(np.eye(len(q)) - inverse[:, None] * q)).max())


def main(program: str) -> None:
    print(f"/* Printed by solvers/generator/speck_min.py with SciPy {scipy.__version__}. "
          "Do not edit. */")
    for family in ("radau", "lobatto", "gauss"):
        for nodes in range(2 if family == "lobatto" else 1, MOST_NODES + 1):
            q = matrix_of_solved_nodes(program, family, nodes)
            found = minimize(stiff_radius, np.full(len(q), 10.0), args=(q,), method="Nelder-Mead")
            if found.fun >= 1:  # The sweeps would diverge on stiff problems.
                break
            diagonal = [0.0] * (nodes - len(q)) + [float(1 / x) for x in found.x]
            print(f"{{SDC_MIN, SDC_{family.upper()}, {nodes}, {{{', '.join(map(repr, diagonal))}}}"
                  f"}}, /* radius {found.fun:.3g} */")


if __name__ == "__main__":
    main(sys.argv[1])
