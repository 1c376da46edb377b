"""How insects are spaced, whether filmed or simulated."""

import warnings

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from . import _checks
from ._checks import Array


def _frame(size: ArrayLike) -> Array:
    sides = _checks.array("size", size, positive=True)
    if sides.shape != (2,):
        raise ValueError(f"size={_checks.show(size)} is not a pair. Give (width, height).")
    return sides


def _inside(points: ArrayLike, sides: Array) -> Array:
    places = _checks.array("points", points, signed=True)
    if places.ndim != 2 or places.shape[1] != 2 or len(places) < 2:
        raise ValueError(
            f"points has shape {places.shape}. Give one frame, as two or more rows of (x, y)."
        )
    if (outside := ((places < 0) | (places > sides)).any(axis=1)).any():
        raise ValueError(
            f"points holds {places[outside][0].tolist()}, outside size={sides.tolist()}. Measure "
            "from the frame's corner in the units of size, and leave out points beyond the frame."
        )
    return places


def _warn_if_bunched(places: Array, sides: Array) -> None:
    """Points in other units than the frame's take up only a corner of it."""
    n, share = len(places), np.ptp(places, axis=0).prod() / sides.prod()
    if share < 0.25 and n >= 20:  # Chance alone all but never does that.
        warnings.warn(
            f"The points fill only {100 * share:.2g}% of size={sides.tolist()}, which makes every "
            "near pair look many times likelier than chance. Check that they share its units, or "
            "give the size of the region that they could occupy.",
            stacklevel=3,
        )


def _bins(edges: ArrayLike, furthest: float) -> Array:
    radii = _checks.array("edges", edges)
    if radii.ndim != 1 or len(radii) < 2 or np.any(np.diff(radii) <= 0):
        raise ValueError(
            f"edges={_checks.show(edges)} is not an increasing list. Give the bins' edges, such as "
            "[0, 1, 2]."
        )
    if radii[-1] > furthest * (1 + _checks.round_off(edges)):
        raise ValueError(
            f"edges holds {radii[-1]:g}, too far for this frame. Give at most {furthest:g}, in the "
            "units of size."
        )
    return radii


def pair_correlation(
    points: ArrayLike, edges: ArrayLike, size: ArrayLike, periodic: bool = False
) -> Array:
    """Return C(r) in each bin: the pairs that far apart, over the number that chance would give.

    It is 1 for points placed at random, and below 1 at distances that they avoid. Chance is worked
    out for the same frame, which corrects for the neighbours that its edges hide. Most books
    call it g(r).

    Parameters
    ----------
    points : array_like
        Rows of (x, y), from one frame. For several frames, average the results.
    edges : array_like
        Edges of the bins of distance. A bin holds its lower edge, and not its upper. They may
        reach the frame's shorter side, or half of it if `periodic`.
    size : (float, float)
        The width and height of the frame, whose corner is (0, 0). Any one unit serves throughout.
    periodic : bool
        Whether opposite edges are joined.

    Warns
    -----
    UserWarning
        If the points fill under a quarter of the frame, as when they are in other units.
    """
    if not isinstance(periodic, bool | np.bool_):
        raise TypeError(f"periodic={_checks.show(periodic)} is not a flag. Give True or False.")
    sides = _frame(size)
    places = _inside(points, sides)
    r = _bins(edges, furthest=sides.min() / 2 if periodic else sides.min())

    _warn_if_bunched(places, sides)

    n, area = len(places), sides.prod()
    tree = KDTree(places % sides, boxsize=sides) if periodic else KDTree(places)
    # Ordered pairs closer than each edge, leaving out each point's pairing with itself.
    closer = np.where(r > 0, tree.count_neighbors(tree, r * (1 - 1e-12)) - n, 0)
    # The chance that two random points are closer than r. In a frame, part of the disc is outside.
    chance = np.pi * r**2 / area
    if not periodic:
        chance += (r**4 / 2 - 4 * sides.sum() * r**3 / 3) / area**2
    return np.diff(closer) / (n * (n - 1) * np.diff(chance))
