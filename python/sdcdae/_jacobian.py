"""Dense and sparse Jacobians, and their sparsity. SciPy is not imported for any of them."""

import contextlib
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Vector, real_array

Indices = NDArray[np.uintp]
Entries = tuple[Indices, Indices, Vector]  # rows, columns and values

# A band is factored faster than a pattern, unless it has this many times the pattern's entries.
MOST_FILL_OF_A_BAND = 3


def is_sparse(matrix: Any) -> bool:
    """Whether it is one of SciPy's sparse matrices or arrays."""
    return hasattr(matrix, "tocoo")


def checked(matrix: Any, size: int, subject: str) -> Vector | Entries:
    """The matrix in one of the two forms that the binding reads."""
    if not is_sparse(matrix):
        matrix = real_array(matrix, subject)
    if matrix.shape != (size, size):
        raise ValueError(
            f"{subject} a matrix of the shape {matrix.shape}. It must be ({size}, {size}), "
            "with rows for f and then g, and columns for y and then z"
        )
    if not is_sparse(matrix):
        return np.ascontiguousarray(matrix)
    entries = matrix.tocoo()
    values = np.ascontiguousarray(real_array(entries.data, subject))
    return entries.row.astype(np.uintp), entries.col.astype(np.uintp), values


def as_callback(jac: Any, size: int) -> Callable[..., Vector | Entries]:
    """`jac` is a function or a constant matrix."""
    if callable(jac):
        return lambda *point: checked(jac(*point), size, "jac returned")
    constant = checked(jac, size, "jac is")
    return lambda *point: constant


def places_of(matrix: Vector | Entries) -> Indices:
    """The rows and the columns of its entries, including the zeros that a sparse one stores."""
    return np.array(matrix[:2] if isinstance(matrix, tuple) else np.nonzero(matrix), dtype=np.uintp)


def entries_of(matrix: Vector | Entries) -> Entries:
    """Rows, columns and values. The first entry of the diagonal is always among them."""
    rows, columns = places_of(matrix)
    values = matrix[2] if isinstance(matrix, tuple) else matrix[rows, columns]
    corner = np.zeros(1, dtype=np.uintp)
    return np.append(rows, corner), np.append(columns, corner), np.append(values, 0.0)


def guess_sparsity(
    jacobian: Callable[..., Vector | Entries], points: Iterable[tuple[Any, ...]]
) -> Indices | None:
    """None for a dense Jacobian. The first point is the start.

    Entries often vanish there, and SciPy then drops them, so the others are looked at too. The
    problem need not be defined at those.
    """
    start, *others = points
    first = jacobian(*start)
    if not isinstance(first, tuple):
        return None
    places = [places_of(first)]
    for point in others:
        with contextlib.suppress(ArithmeticError, ValueError), np.errstate(all="ignore"):
            places.append(places_of(jacobian(*point)))
    return np.hstack(places)


def describe_sparsity(places: Indices, size: int) -> dict[str, Any]:
    """As a band if that is narrow, and otherwise as a pattern."""
    diagonal = np.tile(np.arange(size, dtype=np.uintp), (2, 1))
    rows, columns = np.unique(np.hstack([places, diagonal]), axis=1)
    offsets = rows.astype(np.intp) - columns.astype(np.intp)
    below, above = int(offsets.max()), int(-offsets.min())
    if (below + above + 1) * size <= MOST_FILL_OF_A_BAND * rows.size:
        return {"bandwidths": (below, above)}
    return {"rows": rows.tobytes(), "columns": columns.tobytes()}
