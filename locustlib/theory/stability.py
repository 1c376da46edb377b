"""Linear stability of the uniform state.

A ripple q grows when s Q_s(q) + g Q_g(q) + rho P'(rho) is negative, where the Qs are transforms.
The helpers take laws whose numbers may be arrays, so that one call serves many draws.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Values
from ..model.laws import DENSEST, Laws
from ..model.model import AnyModel, laws_of
from . import search
from .steady import balance, density_at_fraction, require_switching, settled


def ripple_rate(laws: Laws, s: Values, g: Values, q: Values) -> Values:
    Q_s, Q_g = laws.transforms(q)
    return -(q**2) * (s * Q_s + g * Q_g + (s + g) * laws.pressure_slope(s + g))


def growth_rate(
    p: AnyModel, rho0: ArrayLike, q: ArrayLike, *, phi_g: ArrayLike | None = None
) -> Values:
    r"""Return the growth rate, per hour, of a small ripple on a uniform population.

    .. math:: \lambda_1 = -q^2 \left[ s_0 \hat Q_s(q) + g_0 \hat Q_g(q) + \rho_0 P'(\rho_0) \right]

    Parameters
    ----------
    p : Parameters or Model
    rho0 : array_like
        Total density, in locusts/m^dim.
    q : array_like
        Wavenumber, in radians per metre. The arrays broadcast together.
    phi_g : array_like, optional
        Gregarious fraction. By default, that of the steady state.
    """
    laws = laws_of(p)
    density = _checks.array("rho0", rho0, most=DENSEST)
    wavenumber = _checks.array("q", q, signed=True)
    if phi_g is None:
        _checks.broadcastable(rho0=density, q=wavenumber)
        s, g = balance(laws, density)
    else:
        fraction = _checks.array("phi_g", phi_g, most=1)
        _checks.broadcastable(rho0=density, q=wavenumber, phi_g=fraction)
        s, g = density * (1 - fraction), density * fraction
    return ripple_rate(laws, s, g, wavenumber)


def _resistances(laws: Laws, q: Values, pressure_slope: Values) -> tuple[Values, Values]:
    """How strongly each phase flattens a ripple. Both are 0 where their signs are in doubt."""
    Q_s, Q_g = laws.transforms(q)
    doubt = laws.Q_s.uncertainty + laws.Q_g.uncertainty
    if doubt:
        clear = np.abs(Q_s) + np.abs(Q_g) > 1e5 * doubt
        Q_s, Q_g = (np.where(clear & (np.abs(Q) > doubt), Q, 0.0) for Q in (Q_s, Q_g))
    return Q_s + pressure_slope, Q_g + pressure_slope


def _fraction_needed(laws: Laws, q: Values, pressure_slope: Values = 0.0) -> Values:
    """The gregarious fraction above which `q` grows, continued so that a search can follow it.

    It is below 0 if solitarious locusts alone are unstable, and from 1 to 2 if no mixture is.
    """
    by_s, by_g = _resistances(laws, q, pressure_slope)
    size = np.abs(by_s) + np.abs(by_g)
    share = by_s / np.where(size > 0, size, 1.0)
    return np.where((by_s < 0) | (by_g < 0), share, 2 - share)


def _as_fraction(needed: Values) -> Values:
    return np.where(needed < 1, np.maximum(needed, 0), np.inf)[()]


def _share(by_s: Values, by_g: Values) -> Values:
    """From -1 to 1: positive if two resistances let a ripple grow, and near 0 if they nearly do."""
    size = np.abs(by_s) + np.abs(by_g)
    return np.where(size > 0, -(by_s + by_g) / np.where(size > 0, size, 1.0), -1.0)


def _greatest(laws: Laws, length: float | None, score: Callable[[Values], Values]) -> Values:
    """The greatest `score` of any wavenumber that fits in `length`."""
    q = search.best_wavenumber(laws, score)
    if length is None:
        return np.maximum(score(q), score(0.0))
    waves = search.waves_that_fit(laws, length, near=float(np.median(q)))
    return score(search.best_of(waves, score))


def _least_needed(laws: Laws, length: float | None, pressure_slope: Values = 0.0) -> Values:
    return -_greatest(laws, length, lambda q: -_fraction_needed(laws, q, pressure_slope))


def threshold(laws: Laws, length: float | None = None, *, long_waves_only: bool = False) -> Values:
    """The least density at which the steady state is unstable."""
    require_switching(laws)
    if laws.pressure is None:
        needed = _fraction_needed(laws, 0.0) if long_waves_only else _least_needed(laws, length)
        if np.all(needed >= 0):  # Every mixture is stable up to that fraction, and none beyond.
            return np.asarray(density_at_fraction(laws, _as_fraction(needed)))[()]

    known = {}  # Each scan of the densities asks for the same waves, and a transform can be slow.

    def margin(rho0: Values) -> Values:
        (s, g), pressure_slope = settled(laws, rho0), laws.pressure_slope(rho0)

        def share(q: Values) -> Values:
            if (waves := (np.shape(q), np.asarray(q).tobytes())) not in known:
                known[waves] = _resistances(laws, q, 0.0)
            by_s, by_g = known[waves]
            return _share(s * (by_s + pressure_slope), g * (by_g + pressure_slope))

        return share(0.0) if long_waves_only else _greatest(laws, length, share)

    return search.first_density(margin)


def _length(length: float | None) -> float | None:
    return None if length is None else _checks.number("length", length, positive=True)


def critical_fraction(
    p: AnyModel, *, length: float | None = None, rho0: ArrayLike | None = None
) -> Values:
    """Return the gregarious fraction above which a uniform population is unstable.

    This is the true threshold over all wavenumbers. It equals the paper's formula when the
    longest waves go first. It is inf if no mixture is unstable, and 0 if solitarious locusts
    alone are.

    Parameters
    ----------
    p : Parameters or Model
    length : float, optional
        Keep only the waves that fit on a ring (or periodic square) of this size, in m.
    rho0 : array_like, optional
        The density, which matters only under a pressure. By default, the critical density.
    """
    laws, length = laws_of(p), _length(length)
    if rho0 is not None:
        density = _checks.array("rho0", rho0, most=DENSEST)
        slope = np.zeros(density.shape) + laws.pressure_slope(density)
        return _as_fraction(_least_needed(laws, length, slope))
    at = 0.0 if laws.pressure is None else threshold(laws, length)
    if at == np.inf:
        return np.inf
    return float(_as_fraction(_least_needed(laws, length, laws.pressure_slope(at))))


def critical_density(p: AnyModel, *, length: float | None = None) -> float:
    """Return the least density, in locusts/m^dim, at which the uniform steady state is unstable.

    It is inf if no density is unstable. Under a pressure a dense enough population is stable
    again, and this is the window's lower edge. `length` is as in :func:`critical_fraction`.
    """
    return float(threshold(laws_of(p), _length(length)))


def peak_wavenumber(laws: Laws, rho0: Values) -> Values:
    s, g = balance(laws, rho0)
    pressure_slope = laws.pressure_slope(rho0)

    # A narrow unstable band can hide between scanned points from the rate itself, whose
    # other maximum is 0 at q = 0. So stable wavenumbers are ranked by how nearly they grow.
    def score(q: Values) -> Values:
        by_s, by_g = _resistances(laws, q, pressure_slope)
        net = s * by_s + g * by_g
        return np.where(net < 0, -(q**2) * net, _share(s * by_s, g * by_g))

    q, shortest_wave = search.best_wavenumber(laws, score), search.wavenumber_limits(laws)[1]
    peak = score(q)
    still_rising = (q > shortest_wave / 4) | (score(shortest_wave) >= peak * (1 - 1e-9))
    return np.where(peak > 0, np.where(still_rising, np.inf, q), np.nan)[()]


def fastest_wavenumber(p: AnyModel, rho0: ArrayLike) -> Values:
    """Return the wavenumber, per metre, that grows fastest at density `rho0`.

    It is nan where the steady state is stable, and inf where shorter waves always grow faster,
    which can happen in 1D when repulsion does not win at short range.
    """
    return peak_wavenumber(laws_of(p), _checks.array("rho0", rho0, most=DENSEST))
