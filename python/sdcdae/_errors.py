"""The library's failures as exceptions."""

from typing import NoReturn


class SolverFailure(Exception):
    """The run cannot go on. `solve` reports this in its result, as SciPy does."""


def raise_failure(message: str, is_invalid: bool, lacks_memory: bool) -> NoReturn:
    """The binding calls this with the library's message."""
    raise (ValueError if is_invalid else MemoryError if lacks_memory else SolverFailure)(message)
