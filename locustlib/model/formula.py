"""A formula as plain data, which NumPy can evaluate and a file can hold.

A formula is a number, the name of a symbol, or a tuple of an operation and its arguments:
``0.5 * rho**2`` is ``("Mul", 0.5, ("Pow", "rho", 2))``. Only the operations listed here exist, so
a formula that comes from a file can do nothing but arithmetic.
"""

import functools
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeAlias

import numpy as np
from scipy import special

from .. import _checks
from .._checks import Values

Formula: TypeAlias = Any

# The parts of a model, and the variable in which each is written.
PARTS = {"Q_s": "x", "Q_g": "x", "f1": "rho", "f2": "rho", "pressure": "rho"}
CONSTANTS = {"pi": math.pi, "true": True}
_DEEPEST = 60


def _chained(operation: Callable[..., Values]) -> Callable[..., Values]:
    return lambda *arguments: functools.reduce(operation, arguments)


def _piecewise(*pieces: Values) -> Values:
    """The arguments are a value, its condition, the next value, and so on."""
    conditions = [np.asarray(condition, dtype=bool) for condition in pieces[1::2]]
    return np.select(conditions, pieces[::2], np.nan)


# By their names in SymPy, with the number of arguments. None means two or more.
OPERATIONS: dict[str, tuple[int | None, Callable[..., Values]]] = {
    "Add": (None, _chained(np.add)),
    "Mul": (None, _chained(np.multiply)),
    "Pow": (2, np.power),
    "exp": (1, np.exp),
    "log": (1, np.log),
    "sin": (1, np.sin),
    "cos": (1, np.cos),
    "atan": (1, np.arctan),
    "sinh": (1, np.sinh),
    "cosh": (1, np.cosh),
    "tanh": (1, np.tanh),
    "sech": (1, lambda z: 1 / np.cosh(z)),
    "erf": (1, special.erf),
    "erfc": (1, special.erfc),
    "Abs": (1, np.abs),
    "sign": (1, np.sign),
    "Min": (None, _chained(np.minimum)),
    "Max": (None, _chained(np.maximum)),
    "Heaviside": (2, np.heaviside),
    "Piecewise": (None, _piecewise),
}
_CONDITIONS: dict[str, tuple[int | None, Callable[..., Values]]] = {
    "StrictLessThan": (2, np.less),
    "LessThan": (2, np.less_equal),
    "StrictGreaterThan": (2, np.greater),
    "GreaterThan": (2, np.greater_equal),
    "Equality": (2, np.equal),
    "And": (None, _chained(np.logical_and)),
    "Or": (None, _chained(np.logical_or)),
}
KNOWN = OPERATIONS | _CONDITIONS


def evaluate(formula: Formula, values: Mapping[str, Values]) -> Values:
    """Return the formula's value. Overflow gives inf, and anything undefined gives nan."""
    if isinstance(formula, str):
        return CONSTANTS[formula] if formula in CONSTANTS else values[formula]
    if not isinstance(formula, tuple):
        return np.float64(formula)
    operation, *arguments = formula
    with np.errstate(all="ignore"):
        return KNOWN[operation][1](*(evaluate(argument, values) for argument in arguments))


def as_function(
    formula: Formula, variable: str, values: Mapping[str, float]
) -> Callable[[Values], Values]:
    """Return the formula as a function of one variable, with a result shaped like its argument."""
    return lambda at: np.zeros(np.shape(at)) + evaluate(formula, {**values, variable: at})


def mentions(formula: Formula, name: str) -> bool:
    if isinstance(formula, tuple):
        return any(mentions(argument, name) for argument in formula[1:])
    return bool(formula == name)


def checked(data: Any, symbols: Collection[str], depth: int = 0) -> Formula:
    """Return `data`, which may have come from JSON, as a formula in `symbols`."""
    if isinstance(data, str) and (data in symbols or data in CONSTANTS):
        return data
    if type(data) in (int, float) and abs(data) < 1e300:
        return data
    if depth > _DEEPEST:
        raise ValueError(f"is nested over {_DEEPEST} deep. Simplify it.")
    if isinstance(data, list | tuple) and data and isinstance(data[0], str) and data[0] in KNOWN:
        wanted, given = KNOWN[data[0]][0], len(data) - 1
        if given == wanted or (wanted is None and given >= 2):
            return (data[0], *(checked(argument, symbols, depth + 1) for argument in data[1:]))
    raise ValueError(f"holds {_checks.show(data)}, which cannot be part of a formula.")
