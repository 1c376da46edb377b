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
from . import scaled
from .scaled import Scaled

Formula: TypeAlias = Any

# The parts of a model, and the variable in which each is written.
PARTS = {"Q_s": "x", "Q_g": "x", "f1": "rho", "f2": "rho", "pressure": "rho"}
CONSTANTS = {"pi": math.pi, "true": True}
_DEEPEST = 60
# A limit at 0 is sought at these places. It must be good to seven figures, and be reached near 0.
_NEAR_ZERO = np.geomspace(1e-20, 1e2, 221)
_STEADY, _FURTHEST_FROM_ZERO = 1e-7, 0.1


def _plainly(function: Callable[..., Values]) -> Callable[..., Scaled]:
    """Make an operation on scaled numbers out of one on ordinary numbers."""
    return lambda *arguments: (function(*map(scaled.plain, arguments)), 0.0)


def _chained(operation: Callable[..., Values]) -> Callable[..., Scaled]:
    return _plainly(lambda *arguments: functools.reduce(operation, arguments))


def _piecewise(*pieces: Scaled) -> Scaled:
    """The arguments are a value, its condition, the next value, and so on."""
    conditions = [np.asarray(truth, dtype=bool) for truth, _ in pieces[1::2]]
    m, e = zip(*pieces[::2], strict=True)
    return np.select(conditions, m, np.nan), np.select(conditions, e, 0.0)


# By their names in SymPy, with the number of arguments. None means two or more.
OPERATIONS: dict[str, tuple[int | None, Callable[..., Scaled]]] = {
    "Add": (None, scaled.add),
    "Mul": (None, scaled.multiply),
    "Pow": (2, scaled.power),
    "exp": (1, scaled.exp),
    "log": (1, scaled.log),
    "sin": (1, _plainly(np.sin)),
    "cos": (1, _plainly(np.cos)),
    "atan": (1, _plainly(np.arctan)),
    "sinh": (1, scaled.sinh),
    "cosh": (1, scaled.cosh),
    "tanh": (1, _plainly(np.tanh)),
    "sech": (1, scaled.sech),
    "erf": (1, _plainly(special.erf)),
    "erfc": (1, _plainly(special.erfc)),
    "Abs": (1, lambda z: (np.abs(z[0]), z[1])),
    "sign": (1, lambda z: (np.sign(z[0]), 0.0)),
    "Min": (None, _chained(np.minimum)),
    "Max": (None, _chained(np.maximum)),
    "Heaviside": (2, lambda z, at_zero: (np.heaviside(z[0], scaled.plain(at_zero)), 0.0)),
    "Piecewise": (None, _piecewise),
}
_CONDITIONS: dict[str, tuple[int | None, Callable[..., Scaled]]] = {
    "StrictLessThan": (2, _plainly(np.less)),
    "LessThan": (2, _plainly(np.less_equal)),
    "StrictGreaterThan": (2, _plainly(np.greater)),
    "GreaterThan": (2, _plainly(np.greater_equal)),
    "Equality": (2, _plainly(np.equal)),
    "And": (None, _chained(np.logical_and)),
    "Or": (None, _chained(np.logical_or)),
}
KNOWN = OPERATIONS | _CONDITIONS


def _evaluate(formula: Formula, values: Mapping[str, Values]) -> Scaled:
    if isinstance(formula, str):
        return CONSTANTS[formula] if formula in CONSTANTS else np.asarray(values[formula]), 0.0
    if not isinstance(formula, tuple):
        return np.float64(formula), 0.0
    operation, *arguments = formula
    return KNOWN[operation][1](*(_evaluate(argument, values) for argument in arguments))


def evaluate(formula: Formula, values: Mapping[str, Values]) -> Values:
    """Return the formula's value. It is inf if it is too large, and nan if it is undefined."""
    with np.errstate(all="ignore"):
        return scaled.plain(_evaluate(formula, values))


def as_function(
    formula: Formula, variable: str, values: Mapping[str, Values]
) -> Callable[[Values], Values]:
    """Return the formula as a function of one variable, with a result shaped like its argument.

    Where it is 0/0 at 0 it takes its limit. SymPy drops a Piecewise case for 0 before we see it,
    because the variable is known to be positive.
    """

    def function(at: Values) -> Values:
        return np.zeros(np.shape(at)) + evaluate(formula, {**values, variable: at})

    at_zero = function(0.0)  # The values may be arrays, for many models at once.
    if not np.isnan(at_zero).any():
        return function
    # Very near 0, rounding spoils the values. Keep the first ones that are steady.
    near = function(_NEAR_ZERO.reshape(-1, *(1,) * at_zero.ndim)).reshape(len(_NEAR_ZERO), -1)
    size = np.fmax.accumulate(np.abs(near[::-1]))[::-1]
    with np.errstate(invalid="ignore"):
        steady = np.abs(np.diff(near, axis=0)) < _STEADY * size[:-1]
    settled = _NEAR_ZERO[:-2][(steady[:-1] & steady[1:] & (near[:-2] != 0)).all(axis=1)]
    if not len(settled) or settled[0] > _FURTHEST_FROM_ZERO:
        return function
    return lambda at: function(np.maximum(at, settled[0]))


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
