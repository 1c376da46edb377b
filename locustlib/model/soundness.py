"""What makes a formula unfit to be a potential, a rate or a pressure.

Each check raises a ValueError whose message goes on from the expression's name.
"""

import numpy as np

from .._checks import Array
from .laws import Function
from .potential import DISTANCES

_DENSITIES = np.append(0, np.geomspace(1e-6, 1e6, 2401))
_OVERFLOW_ALLOWED_FROM = 1e4  # locusts/m^dim, for a law as steep as exp(rho / 100)


def _undefined(variable: str, at: float) -> ValueError:
    return ValueError(
        f"has no finite value at {variable} = {at:.3g}. It must be real and finite from "
        f"{variable} = 0 upwards: look for a division by 0, or a root or logarithm below 0."
    )


def check_potential(function: Function, dim: int) -> None:
    x = np.append(0, DISTANCES)
    values = function(x)
    # A formula may overflow far out, provided that it has died away by then.
    sound = len(x) if np.isfinite(values).all() else int(np.argmin(np.isfinite(values)))
    with np.errstate(over="ignore"):
        weight = np.abs(values[:sound]) * x[:sound] ** dim
    if sound > 50 and weight[-50:].max() < 1e-6 * weight.max() + 1e-300:
        return
    if sound < len(x) and (sound <= 50 or np.isnan(values[sound])):
        raise _undefined("x", x[sound])
    if sound == len(x) and weight[-1] < weight[-201] / 1.01:  # a decade apart
        raise ValueError(
            f"decays too slowly to be integrated: much of its weight lies beyond {x[-1]:g} m. "
            f"Make it fall at least as fast as 1/x**{dim + 0.5}, or cut it off with Piecewise."
        )
    limit = "1/x" if dim == 1 else "1/x**2"
    raise ValueError(
        f"does not decay: far from a locust it must fall to 0, and faster than {limit}. "
        "Check the sign of each exponent, and leave out any constant."
    )


def _over_densities(function: Function) -> tuple[Array, Array]:
    values = function(_DENSITIES)
    finite = np.isfinite(values)
    overflows = (values == np.inf) & (_DENSITIES > _OVERFLOW_ALLOWED_FROM)
    first = np.argmin(finite | overflows)
    if first > 1 and not overflows[first] and np.isinf(values[first : first + 2]).all():
        raise ValueError(
            f"is too large to work with: it passes 1e308 at rho = {_DENSITIES[first]:.3g}. "
            "Make it rise more gently, or cap it with Min."
        )
    if not (finite | overflows).all():
        raise _undefined("rho", _DENSITIES[first])
    return _DENSITIES[finite], values[finite]


def check_rate(function: Function) -> None:
    rho, values = _over_densities(function)
    negative = values < -1e-14 * np.median(np.abs(values))  # more than rounding
    if negative.any():
        first = np.argmax(negative)
        raise ValueError(
            f"is negative at rho = {rho[first]:.3g}, where it is {values[first]:.3g}. "
            "A rate must be 0 or more at every density: use Max(0, ...) to cut it off."
        )


def check_pressure(function: Function) -> None:
    rho, values = _over_densities(function)
    falls = np.diff(values) < -1e-12 * np.abs(values[1:])  # more than rounding
    if falls.any():
        raise ValueError(
            f"falls with density from rho = {rho[np.argmax(falls)]:.3g}, so that a crowd would "
            "collapse to a point. Give one that never falls, such as 0.001 * rho**2."
        )
