"""Reads a model file for the sdcdae program. docs/python.md describes such files."""

import dataclasses
import inspect
import os
import platform
import sys
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from types import ModuleType, TracebackType
from typing import Any

import numpy as np

from ._arrays import finite_vector, real_array, returned_vector
from ._problem import Problem

PACKAGE = os.path.dirname(__file__)
REQUIRED = ("f", "t_span", "y0")
OF_THE_PROBLEM = [field.name for field in dataclasses.fields(Problem) if field.name != "args"]
DEFAULT_SETTINGS = {"dt": float, "e_tol": float, "k_max": int, "rtol": float, "atol": float}
MOST_FRAMES_SHOWN = 8  # The program's messages have a limited length.

Created = tuple[dict[str, Any], dict[str, Any]]


def prepare() -> None:
    """The program's standard output is for its results, so a model prints to standard error."""
    sys.stdout = sys.stderr
    sys.dont_write_bytecode = True


def versions() -> str:
    """For the result files."""
    return f"Python {platform.python_version()} with NumPy {np.__version__}"


def explain(error: BaseException, trace: TracebackType | None) -> str:
    """A line with the exception, and then its traceback without this package's frames."""
    frames = [f for f in traceback.extract_tb(trace) if os.path.dirname(f.filename) != PACKAGE]
    summary = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, SyntaxError):
        text = "".join([summary, "\n", *traceback.format_exception_only(SyntaxError, error)[:-1]])
    elif frames:
        shown = traceback.format_list(frames[-MOST_FRAMES_SHOWN:])
        text = "".join([summary, "\nTraceback (most recent call last):\n", *shown, summary])
    else:
        text = str(error) if isinstance(error, (TypeError, ValueError, OSError)) else summary
    return text.rstrip().encode(errors="backslashreplace").decode()


def load(
    path_bytes: bytes, most_parameters: int
) -> tuple[str, str, list[tuple[str, str]], Callable[..., Created]]:
    """The model's name, description and parameters, and the function that creates it."""
    path = Path(os.fsdecode(path_bytes))
    module = _run_file(path)
    defaults = _parameters_of(module)
    if len(defaults) > most_parameters:
        raise ValueError(f"Model has {len(defaults)} parameters; the limit is {most_parameters}")
    if len({name.lower() for name in defaults}) < len(defaults):
        raise ValueError("two parameters of Model differ only in letter case, which flags ignore")

    def create(*texts: str) -> Created:
        values = {name: _parse(name, text, defaults[name]) for name, text in zip(defaults, texts)}
        return _describe(_definitions(module, values))

    description = (inspect.getdoc(module) or "").partition("\n")[0]
    return path.stem, description, [(name, str(value)) for name, value in defaults.items()], create


def _run_file(path: Path) -> ModuleType:
    """It may import the files beside it. Its name is none that could hide another module."""
    module = ModuleType(f"sdcdae_model_{len(sys.modules)}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    sys.path.append(str(path.parent))
    exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), vars(module))
    return module


def _parameters_of(module: ModuleType) -> dict[str, Any]:
    """The arguments of Model whose default is a number, a truth value or a word."""
    if not hasattr(module, "Model"):
        return {}
    return {
        name: parameter.default
        for name, parameter in inspect.signature(module.Model).parameters.items()
        if isinstance(parameter.default, (int, float, str)) and parameter.default != ""
    }


def _parse(name: str, text: str, default: Any) -> Any:
    """A whole number stays one where the default is, so that it can be a size."""
    if isinstance(default, str):
        return text
    if isinstance(default, bool):
        if text.lower() not in ("true", "false"):
            raise ValueError(f"{name} must be true or false")
        return text.lower() == "true"
    try:
        number = float(text)
    except ValueError:
        raise ValueError(f"{name} must be a number") from None
    return int(number) if isinstance(default, int) and number.is_integer() else number


def _definitions(module: ModuleType, parameters: dict[str, Any]) -> dict[str, Any]:
    """What Model makes, or else the file, has of the names that mean something here."""
    source = module.Model(**parameters) if hasattr(module, "Model") else module
    found = {}
    for name in (*OF_THE_PROBLEM, *DEFAULT_SETTINGS, "solution", "names"):
        value = source.get(name) if isinstance(source, Mapping) else getattr(source, name, None)
        if value is not None:
            found[name] = value
    if "residual" in found:
        found.setdefault("f", None)
    if missing := [name for name in REQUIRED if name not in found]:
        owner = "the file" if source is module else "what Model returns"
        raise ValueError(f"{owner} lacks {' and '.join(missing)}. A model has the function f, "
                         "the times t_span and the initial values y0. A DAE has g and z0 too, or "
                         "mass, or residual in place of f")
    if "g" not in found and "z0" not in found and _needs_z(found["f"]):
        raise ValueError("f takes z, but there is no function g(t, y, z) and no z0")
    return found


def _needs_z(f: Any) -> bool:
    if not inspect.isfunction(f) and not inspect.ismethod(f):
        return False
    parameters = inspect.signature(f).parameters.values()
    return sum(p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters) > 2


def _describe(found: dict[str, Any]) -> Created:
    """What binding/problem.c and binding/host.c read."""
    problem = Problem(**{name: found[name] for name in OF_THE_PROBLEM if name in found})
    are_terminal = [bool(getattr(event, "terminal", False)) for event in problem.events]
    description = problem.describe(lambda index, *point: are_terminal[index])
    _try_at_start(problem, description)
    settings: dict[str, Any] = {
        "t_span": tuple(problem.t_span),
        "start": problem.start().tobytes(),
        "names": [str(name) for name in found.get("names", ())],
    }
    if "solution" in found:
        settings["solution"] = lambda t: _joined(found["solution"](t))
    for name in DEFAULT_SETTINGS.keys() & found.keys():
        value = finite_vector(found[name], name)
        if value.size != 1 or value[0] <= 0:
            raise ValueError(f"{name} is the default of that setting: give one positive number")
        settings[name] = DEFAULT_SETTINGS[name](value[0])
    return description, settings


def _joined(solution: Any) -> Any:
    """It may be given as the pair (y, z)."""
    if not isinstance(solution, tuple):
        return solution
    return np.hstack([real_array(part, "solution returned") for part in solution])


def _try_at_start(problem: Problem, description: dict[str, Any]) -> None:
    """A slip in f or g is then bad input, and is found before anything runs."""
    sizes = {"f": problem.y0.size, "g": problem.z0.size, "residual": problem.size}
    for name, size in sizes.items():
        if name in description:
            point = problem.arguments_at(float(problem.t_span[0]), problem.start())
            with np.errstate(all="ignore"):
                returned_vector(description[name](*point), size, name)
