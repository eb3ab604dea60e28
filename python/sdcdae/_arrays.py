"""Turns what users give and return into arrays of doubles, or says what is wrong with it."""

import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


def new_vector(size: int) -> Vector:
    """The binding passes these to callbacks."""
    return np.empty(size)


def real_array(value: Any, subject: str) -> Vector:
    """NumPy alone would make NaN of None, parse text and drop imaginary parts.

    `subject` begins the message, as in "y0 is" or "f returned".
    """
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biuf":
            return array.astype(np.float64, copy=False)
        if array.dtype.kind == "O":
            return np.array([float(item) for item in array.flat]).reshape(array.shape)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{subject} {reprlib.repr(value)}, which is no array of real numbers")


def returned_vector(value: Any, size: int, name: str) -> Vector:
    """The binding's way with any result that is not plainly a vector of the right size."""
    array = real_array(value, f"{name} returned")
    if array.shape != (size,) and not (array.ndim == 0 and size == 1):
        raise ValueError(f"{name} returned the shape {array.shape}, and must return ({size},)")
    return np.array(array, ndmin=1)


def finite_vector(value: Any, name: str) -> Vector:
    """A copy of a vector, or of one number."""
    array = np.array(real_array(value, f"{name} is"), ndmin=1)
    if array.ndim != 1:
        raise ValueError(f"{name} has the shape {array.shape}, and must have one dimension")
    for index in np.flatnonzero(~np.isfinite(array))[:1]:
        raise ValueError(f"{name}[{index}] is {array[index]}, and must be finite")
    return array


def for_each_unknown(value: Any, size: int, name: str) -> Vector:
    """From one number, or from one for each of y and then z."""
    array = real_array(value, f"{name} is")
    if array.shape not in ((), (size,)):
        raise ValueError(f"{name} has the shape {array.shape}, and must be one number or {size}")
    return np.broadcast_to(array, (size,))
