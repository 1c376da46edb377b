"""The paper's five parts in SymPy, and the way between a SymPy expression and a formula."""

import numbers
from typing import Any

import sympy as sp

from .. import _checks
from .formula import CONSTANTS, KNOWN, OPERATIONS, PARTS, Formula, checked
from .parameters import NAMES

x, rho = sp.symbols("x rho", positive=True)
delta1, delta2, k1, k2, R_s, r_s, R_g, r_g, A_g, a_g = sp.symbols(NAMES, positive=True)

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
    # Symbols are known by name, so one made with sp.Symbol serves as well as ours.
    ours = {symbol: sp.Symbol(str(symbol), positive=True) for symbol in expression.free_symbols}
    try:
        if (same := expression.xreplace(ours)) == PAPERS[part]:
            return None
        return checked(from_sympy(same), (variable, *NAMES))
    except ValueError as problem:
        raise ValueError(f"{part}={expression} {problem}") from None


def from_sympy(expression: Any) -> Formula:
    if expression is sp.true or expression is sp.pi:
        return str(expression).lower()
    if expression is sp.E:
        return ("exp", 1)
    if expression.is_Symbol:
        return expression.name
    if expression.is_Integer:
        return int(expression)
    if expression.is_Rational:
        return ("Mul", expression.p, ("Pow", expression.q, -1))
    if expression.is_Float:
        return float(expression)
    if expression.is_Atom:
        raise ValueError(f"holds {expression}. Use only finite, real numbers.")
    operation, arguments = type(expression).__name__, expression.args
    if operation not in KNOWN:
        functions = ", ".join(list(OPERATIONS)[3:])
        raise ValueError(f"uses {operation}. Write it with arithmetic, powers and {functions}.")
    if operation == "Piecewise":
        arguments = [part for piece in arguments for part in piece.args]
    return (operation, *map(from_sympy, arguments))


def to_sympy(formula: Formula) -> Any:
    if isinstance(formula, str):
        return getattr(sp, formula) if formula in CONSTANTS else sp.Symbol(formula, positive=True)
    if not isinstance(formula, tuple):
        return sp.Integer(formula) if isinstance(formula, int) else sp.Float(formula)
    operation, arguments = formula[0], [to_sympy(argument) for argument in formula[1:]]
    if operation == "Piecewise":
        arguments = list(zip(arguments[::2], arguments[1::2], strict=True))
    return getattr(sp, operation)(*arguments)
