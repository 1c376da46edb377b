"""The model in SymPy, and the formulas that follow from it.

Only ``f1``, ``f2``, ``Q_s`` and ``Q_g`` are typed in. The functions derive the rest, as the
chapters do step by step, and the tests hold the numerical code to the results.

The symbols are the ten parameters under their own names; ``rho`` and ``rho0`` (local and mean
density); ``phi_g`` (gregarious fraction); ``x`` (distance); ``q`` (wavenumber); ``t`` (time);
``M`` (total number); and ``alpha_s`` and ``alpha_g`` (the area that each phase covers).
"""

from functools import cache
from typing import NamedTuple

import sympy as sp

from . import _checks
from .model.expressions import PAPERS
from .model.model import AnyModel, require

delta1, delta2, k1, k2 = sp.symbols("delta1 delta2 k1 k2", positive=True)
R_s, r_s, R_g, r_g, A_g, a_g = sp.symbols("R_s r_s R_g r_g A_g a_g", positive=True)
rho, rho0, phi_g, x, q, t = sp.symbols("rho rho0 phi_g x q t", positive=True)
M, alpha_s, alpha_g = sp.symbols("M alpha_s alpha_g", positive=True)

f1, f2, Q_s, Q_g = (PAPERS[part] for part in ("f1", "f2", "Q_s", "Q_g"))


def values(p: AnyModel) -> dict[sp.Symbol, float]:
    """Return the substitutions that put the numbers of `p` into an expression."""
    require(p)
    symbols = (delta1, delta2, k1, k2, R_s, r_s, R_g, r_g, A_g, a_g)
    return {symbol: getattr(p, symbol.name) for symbol in symbols}


def _conversion(s: sp.Expr, g: sp.Expr) -> sp.Expr:
    """Net rate at which locusts turn gregarious in a uniform population."""
    return (f2 * s - f1 * g).subs(rho, rho0)


@cache
def steady_fraction() -> sp.Expr:
    """Derive the gregarious fraction of the uniform steady state at density ``rho0``."""
    (solution,) = sp.solve(_conversion(1 - phi_g, phi_g), phi_g)
    return sp.factor(solution)


@cache
def balance_distance() -> sp.Expr:
    """Derive the distance at which a gregarious locust is neither pushed nor pulled."""
    push, pull = (-(Q_g.subs(absent, 0)).diff(x) for absent in (A_g, R_g))
    (solution,) = sp.solve(sp.expand_log(sp.log(push) - sp.log(-pull)), x, simplify=False)
    return sp.factor(solution)


@cache
def transform(potential: sp.Expr, dim: int) -> sp.Expr:
    """Derive the Fourier transform, in ``q``, of a potential written in the distance ``x``."""
    _checks.choice("dim", dim, (1, 2))
    weight = 2 * sp.cos(q * x) if dim == 1 else 2 * sp.pi * x * sp.besselj(0, q * x)
    terms = sp.Add.make_args(potential)
    return sp.Add(*(sp.simplify(sp.integrate(term * weight, (x, 0, sp.oo))) for term in terms))


@cache
def growth_rate(dim: int) -> sp.Expr:
    """Derive the growth rate of a ripple ``q`` on density ``rho0`` with fraction ``phi_g``."""
    # Switching cancels in the sum of the two equations, which leaves the ripple in rho alone.
    position, size = sp.symbols("position size", real=True)
    ripple = size * sp.cos(q * position)
    change = sp.Integer(0)
    for fraction, potential in ((1 - phi_g, Q_s), (phi_g, Q_g)):
        velocity = -(transform(potential, dim) * ripple).diff(position)
        change -= (fraction * rho0 * velocity).diff(position)
    return sp.factor_terms(change.subs({position: 0, size: 1}))


@cache
def long_wave_fraction(dim: int) -> sp.Expr:
    """Derive the gregarious fraction at which the longest waves start to grow."""
    (solution,) = sp.solve(sp.factor_terms(growth_rate(dim) / q**2).subs(q, 0), phi_g)
    return solution


@cache
def homogeneous_fraction() -> sp.Expr:
    """Derive ``phi_g`` at time ``t`` in a uniform population that starts solitarious."""
    fraction = sp.Function("phi")
    down, up = sp.symbols("down up", positive=True)
    equation = sp.Eq(fraction(t).diff(t), up * (1 - fraction(t)) - down * fraction(t))
    solution = sp.dsolve(equation, ics={fraction(0): 0}).rhs
    return sp.factor_terms(solution).subs({down: f1.subs(rho, rho0), up: f2.subs(rho, rho0)})


def segregated_rate() -> sp.Expr:
    """Derive d(phi_g)/dt when each phase is spread evenly over an area of its own."""
    s, g = M * (1 - phi_g) / alpha_s, M * phi_g / alpha_g
    return (alpha_s * s * f2.subs(rho, s)) / M - (alpha_g * g * f1.subs(rho, g)) / M


@cache
def density_at_fraction() -> sp.Expr:
    """Derive the density whose steady state has the gregarious fraction ``phi_g``."""
    square = sp.Symbol("square")
    biquadratic = sp.numer(sp.together(steady_fraction() - phi_g)).subs(rho0**2, square)
    a, b, c = sp.Poly(biquadratic, square).all_coeffs()
    if a.subs(phi_g, 0).is_negative:
        a, b, c = -a, -b, -c
    # With a > 0 > c, only one root is positive.
    return sp.sqrt((sp.sqrt(b**2 - 4 * a * c) - b) / (2 * a))


class ClumpShape(NamedTuple):
    """The 1D resting clump is proportional to ``cos(mu*x) + offset`` within ``half_width``."""

    #: The wavenumber of the profile, per metre.
    mu: sp.Expr
    #: The distance from the centre to the edge, in m.
    half_width: sp.Expr
    #: The constant added to the cosine, which has no unit.
    offset: sp.Expr


@cache
def clump_shape() -> ClumpShape:
    """Derive the resting clump of gregarious locusts on a line."""
    mu, square, cos, sin, offset = sp.symbols("mu square cos sin offset")
    (mu_squared,) = sp.solve(transform(Q_g, 1).subs(q**2, square), square)
    # No force is left inside only if the profile, continued past the edge H, would have no
    # effect there: its integral against exp(-(x - H)/range) must vanish for both ranges.
    beyond = cos * sp.cos(q * x) - sin * sp.sin(q * x) + offset
    conditions = [sp.laplace_transform(beyond, x, 1 / r)[0].subs(q, mu) for r in (r_g, a_g)]
    solution = sp.solve(conditions, [cos, offset])
    angle = sp.pi / 2 - sp.atan(sp.factor(solution[cos] / sin))
    edge = {mu: sp.sqrt(sp.factor(mu_squared))}
    level = sp.factor(solution[offset]).subs(sin, sp.sin(angle))
    return ClumpShape(edge[mu], (angle / mu).subs(edge), level.subs(edge))
