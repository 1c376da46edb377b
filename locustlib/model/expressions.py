"""The paper's five parts in SymPy, and the way between a SymPy expression and a formula."""

import numbers
from typing import Any

import sympy as sp
from sympy.logic.boolalg import BooleanAtom

from .. import _checks
from .formula import CONSTANTS, KNOWN, OPERATIONS, PARTS, Formula, checked
from .parameters import NAMES

x, rho = sp.symbols("x rho", positive=True)
delta1, delta2, k1, k2, R_s, r_s, R_g, r_g, A_g, a_g = sp.symbols(NAMES, positive=True)

_LARGEST = 1e100  # A number beyond this, or below its inverse, is kept as an exponential.

PAPERS = {
    "Q_s": R_s * sp.exp(-x / r_s),
    "Q_g": R_g * sp.exp(-x / r_g) - A_g * sp.exp(-x / a_g),
    "f1": delta1 / (1 + (rho / k1) ** 2),
    "f2": delta2 * (rho / k2) ** 2 / (1 + (rho / k2) ** 2),
    "pressure": sp.Integer(0),
}


def read(part: str, expression: Any) -> Formula | None:
    """Turn what the user gave into a formula, or None if it is the paper's own."""
    variable = PARTS[part]
    if isinstance(expression, numbers.Real) and not isinstance(expression, bool | sp.Basic):
        whole = float(expression).is_integer()
        expression = sp.Integer(int(float(expression))) if whole else sp.Float(float(expression))
    if not isinstance(expression, sp.Expr) or isinstance(expression, sp.Lambda):
        kind = "a function" if callable(expression) else f"a {type(expression).__name__}"
        kind = "text" if isinstance(expression, str) else kind
        raise TypeError(
            f"{part}={_checks.show(expression)} is {kind}, not a SymPy expression. Import "
            f"{variable} and the parameters from locustlib.symbolic, and write the formula "
            "itself, with sp.exp for exp."
        )
    if strangers := sorted({str(s) for s in expression.free_symbols} - {variable, *NAMES}):
        raise ValueError(
            f"{part}={expression} has the unknown symbol {', '.join(strangers)}. Put a number in "
            f"its place, or use only {variable} and the parameters {', '.join(NAMES)}."
        )
    if expression.has(sp.DiracDelta):
        raise ValueError(
            f"{part}={expression} holds DiracDelta, which has no values. In both potentials, "
            "c*DiracDelta(x) is the same as pressure=c*rho: give that instead."
        )
    # Symbols are known by name, so one made with sp.Symbol serves as well as ours. A parameter may
    # be 0, so a case for that must not be simplified away.
    ours = {
        symbol: sp.Symbol(variable, positive=True)
        if str(symbol) == variable
        else sp.Symbol(str(symbol), nonnegative=True)
        for symbol in expression.free_symbols
        if not symbol.is_positive
    }
    try:
        own = checked(from_sympy(expression.xreplace(ours)), (variable, *NAMES))
    except ValueError as problem:
        raise ValueError(f"{part}={expression} {problem}") from None
    return None if own == from_sympy(PAPERS[part]) else own


def _number(number: Any) -> Formula:
    if number is sp.E:
        return ("exp", 1)
    if number.is_Rational and max(abs(number.p), number.q) < _LARGEST:
        return int(number) if number.q == 1 else ("Mul", number.p, ("Pow", number.q, -1))
    if not number.is_real:
        raise ValueError(f"holds {number}. Use only finite, real numbers.")
    if number.is_zero or 1 / _LARGEST < abs(number) < _LARGEST:
        return float(number)
    # SymPy turns exp(11.0 * (rho - 65)) into exp(11.0 * rho) times a number that no float can hold.
    return ("Mul", int(sp.sign(number)), ("exp", float(sp.log(abs(number)))))


def _condition(condition: Any) -> Formula:
    """SymPy rewrites a nested Piecewise with if-then-else. And, or and comparisons can say it."""
    condition = condition.to_nnf(simplify=False) if hasattr(condition, "to_nnf") else condition
    if isinstance(condition, BooleanAtom):
        return "true" if condition else ("StrictLessThan", 1, 0)
    if isinstance(condition, sp.And | sp.Or):
        return (type(condition).__name__, *map(_condition, condition.args))
    if isinstance(condition, sp.Ne):
        sides = [from_sympy(side) for side in condition.args]
        return ("Or", ("StrictLessThan", *sides), ("StrictGreaterThan", *sides))
    return from_sympy(condition)


def from_sympy(expression: Any) -> Formula:
    if expression is sp.pi:
        return "pi"
    if expression.is_Symbol:
        return expression.name
    operation = type(expression).__name__
    if operation == "Piecewise":
        pieces = ((from_sympy(value), _condition(case)) for value, case in expression.args)
        return (operation, *(part for piece in pieces for part in piece))
    if operation in KNOWN:
        return (operation, *map(from_sympy, expression.args))
    if expression.is_number:
        return _number(expression if expression.is_Atom else expression.evalf())
    functions = ", ".join(list(OPERATIONS)[3:])
    raise ValueError(f"uses {operation}. Write it with arithmetic, powers and {functions}.")


def to_sympy(formula: Formula) -> Any:
    if isinstance(formula, str):
        return getattr(sp, formula) if formula in CONSTANTS else sp.Symbol(formula, positive=True)
    if not isinstance(formula, tuple):
        return sp.Integer(formula) if isinstance(formula, int) else sp.Float(formula)
    operation, arguments = formula[0], [to_sympy(argument) for argument in formula[1:]]
    if operation == "Piecewise":
        arguments = list(zip(arguments[::2], arguments[1::2], strict=True))
    return getattr(sp, operation)(*arguments)
