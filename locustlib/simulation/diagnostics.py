"""Measurements of one frame, on a periodic grid or between walls."""

import numpy as np
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .._checks import Array


def away_from_walls(field: Array, walls: bool) -> Array:
    """Leave out the cells along any walls. Locusts heap up there, as high as the grid allows."""
    return field[(slice(1, -1),) * field.ndim] if walls else field


def patches(mask: Array, walls: bool) -> tuple[Array, int]:
    """Number the connected patches of `mask` from 1, joining them across periodic edges."""
    labels, count = ndimage.label(mask)
    seams = [np.take(labels, [0, -1], axis).swapaxes(0, axis) for axis in range(mask.ndim)]
    pairs = np.hstack([seam.reshape(2, -1) for seam in seams])
    first, last = pairs[:, pairs.all(axis=0)]
    if walls or not len(first):
        return labels, count
    links = coo_array((np.ones(len(first)), (first, last)), shape=(count + 1, count + 1))
    groups, group = connected_components(links, directed=False)
    return group[labels], groups - 1


def count_patches(mask: Array, walls: bool) -> int:
    """On a line, it is far quicker to count where they begin than to number them."""
    if mask.ndim > 1:
        return patches(mask, walls)[1]
    beginnings = int(np.count_nonzero(mask[1:] > mask[:-1]))
    last_wraps_round = beginnings and mask[-1] and not walls
    return beginnings + bool(mask[0] and not last_wraps_round)


def cells_across_peak(density: Array, walls: bool) -> float:
    """Diameter, in cells, of the patch round the peak that is over a quarter of its height."""
    labels, _ = patches(density >= density.max() / 4, walls)
    size = np.count_nonzero(labels == labels.flat[density.argmax()])
    return float(size if density.ndim == 1 else 2 * np.sqrt(size / np.pi))


def occupied_share(density: Array, walls: bool) -> float:
    """Share of the domain over a tenth of the density that the average locust experiences."""
    open_ground = away_from_walls(density, walls)
    felt = np.sum(open_ground**2) / np.sum(open_ground) if open_ground.any() else 0.0
    return float(np.mean(density > 0.1 * felt))


def solitarious_crowding(s: Array, g: Array, walls: bool) -> float:
    """The total density round the median solitarious locust."""
    s, g = away_from_walls(s, walls).ravel(), away_from_walls(g, walls).ravel()
    rho = s + g
    order = np.argsort(rho)
    counted = np.cumsum(s[order])
    median = rho[order[np.argmax(counted >= counted[-1] / 2)]]
    # The last few solitarious locusts may all be inside a band, and are then no guide.
    return float(min(median, 2 * s.max()))
