"""Searches over wavenumber and over density, for results that have no closed form."""

from collections.abc import Callable

import numpy as np

from .._checks import Array, Values
from ..model.laws import Laws

_GOLDEN = (np.sqrt(5) - 1) / 2


def wavenumber_limits(laws: Laws) -> tuple[float, float]:
    """Wavenumbers beyond which the transforms have reached their limits, or faded away."""
    return 1e-7 / laws.longest_range, (1e5 if laws.is_exponential else 1e3) / laws.shortest_range


def best_of(wavenumbers: Array, score: Callable[[Values], Values]) -> Values:
    """The wavenumber with the greatest `score`. Where that gives an array, one for each entry."""
    best, chosen = score(wavenumbers[0]), wavenumbers[0]
    batches = min(len(wavenumbers), 1 + len(wavenumbers) * np.size(best) // 2**16)
    for batch in np.array_split(wavenumbers, batches):
        scores = score(batch.reshape(-1, *(1,) * np.ndim(best)))
        chosen = np.where(scores.max(axis=0) > best, batch[scores.argmax(axis=0)], chosen)
        best = np.maximum(scores.max(axis=0), best)
    return chosen


def best_wavenumber(laws: Laws, score: Callable[[Values], Values]) -> Values:
    """Maximize `score` over q, elementwise: a scan, then golden sections round the best point."""
    points = 96 if laws.is_exponential else 1500  # Other transforms may swing to and fro.
    first, last = np.log(wavenumber_limits(laws))
    grid, spacing = np.linspace(first, last, points, retstep=True)
    low, width = np.log(best_of(np.exp(grid), score)) - spacing, 2 * spacing
    left, right = (score(np.exp(low + share * width)) for share in (1 - _GOLDEN, _GOLDEN))
    while width > 2e-8:
        rises = right > left
        low, width = low + rises * (1 - _GOLDEN) * width, _GOLDEN * width
        # One of the two inner points is an inner point of the new bracket too.
        new = score(np.exp(low + np.where(rises, _GOLDEN, 1 - _GOLDEN) * width))
        left, right = np.where(rises, right, new), np.where(rises, new, left)
    return np.exp(low + width / 2)


def waves_that_fit(laws: Laws, length: float, near: float) -> Array:
    """Wavenumbers of a periodic domain: all the longest, those `near` one, and a sample."""
    unit = 2 * np.pi / length
    few = np.arange(48)
    longest = few if laws.dim == 1 else np.hypot(few[:, None], few).ravel()
    spread = np.geomspace(1, max(1, wavenumber_limits(laws)[1] / unit), 2000).round()
    across = np.zeros(1) if laws.dim == 1 else np.arange(min(near / unit + 2, 4096))
    along = np.floor(np.sqrt(np.maximum((near / unit) ** 2 - across**2, 0)))
    neighbours = np.hypot([along, along + 1], across).ravel()
    return unit * np.unique(np.concatenate([longest, spread, neighbours]))[1:]


def first_density(margin: Callable[[Array], Array]) -> float:
    """The least density at which `margin` is positive, or inf. Each scan magnifies the last."""
    densities = np.geomspace(1e-12, 1e12, 601)
    for scan in range(10):
        values = margin(densities)
        found = (values > 0).any()
        # With nothing positive yet, a narrow window may hide beside the greatest value.
        best = int(np.argmax(values > 0) if found else np.argmax(values))
        if found and best == 0:
            return float(densities[0]) if scan else 0.0
        upper = best if found else min(best + 1, len(densities) - 1)
        densities = np.linspace(densities[max(best - 1, 0)], densities[upper], 25)
    return float(densities[-1]) if found else np.inf
