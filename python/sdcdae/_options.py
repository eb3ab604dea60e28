"""The solver's options as users give them, checked and described for the binding."""

import math
import operator
from typing import Any

from ._arrays import for_each_unknown

# Methods have their numbers in the library, and preconditioners are in the order of theirs.
METHODS = {"fast": 0, "sdc-c": 0, "si-sdc": 1, "fi-sdc": 3}
PRECONDITIONERS = ("IE", "EE", "LU", "MIN-SR-NS", "MIN-SR-S", "MIN-SR-FLEX", "PICARD", "FULL")


def _index_of(name: str, names: tuple[str, ...], what: str) -> int:
    """As in the program, letter case does not count, and _ stands for -."""
    for index, known in enumerate(names):
        if str(name).lower().replace("_", "-") == known.lower():
            return index
    raise ValueError(f"{what} is {name!r}, and must be one of {', '.join(names)}")


def describe_options(
    size: int, rtol: Any, atol: Any, method: str, preconditioner: str | None, **limits: Any
) -> dict[str, Any]:
    """What binding/module.c reads. Each of `limits` is positive, or None for the default."""
    chosen = tuple(METHODS)[_index_of(method, tuple(METHODS), "method")]
    options: dict[str, Any] = {
        "rtols": for_each_unknown(rtol, size, "rtol").tobytes(),
        "atols": for_each_unknown(atol, size, "atol").tobytes(),
        "is_fast": chosen == "fast",
        "method": METHODS[chosen],
    }
    if preconditioner is not None:
        options["preconditioner"] = _index_of(preconditioner, PRECONDITIONERS, "preconditioner")
    for name, value in limits.items():
        if value is None or (name == "max_step" and value == math.inf):
            continue
        if not value > 0:
            raise ValueError(f"{name} is {value}, and must be positive")
        options[name] = operator.index(value) if name in ("nodes", "max_steps") else float(value)
    return options
