"""Spectral deferred corrections for ODEs and semi-explicit DAEs of index one.

`solve` follows the conventions of SciPy's `solve_ivp`. The solver is the C library sdcdae.
"""

from . import _binding
from ._dense import DenseOutput
from ._solve import Result, solve

__all__ = ["DenseOutput", "Result", "solve"]
__version__ = _binding.version()
