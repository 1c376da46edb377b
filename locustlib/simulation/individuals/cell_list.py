"""Find the walkers near a point, without looking at the rest.

The arena is cut into strips along x, and each strip into cells. With the walkers sorted by cell,
those that a disc may cover form one unbroken run in each strip, or two where it wraps round.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._checks import Array
from ..compilation import compiled
from .arena import Arena, cell_of, shorter_way

Indices: TypeAlias = NDArray[np.intp]


class CellList(NamedTuple):
    radius: float  # of the discs that will be searched
    strips: int
    across: int  # cells in a strip
    order: Indices  # the walkers, cell by cell
    starts: Indices  # where each cell begins in `order`
    runs: Indices  # the answer to the latest search: rows of a start and a stop in `order`


@compiled
def sort_into_cells(x: Array, radius: float, arena: Arena) -> CellList:
    n, radius = len(x), min(radius, 2 * arena.length)
    is_one_strip = arena.dim == 1 or radius > arena.length
    strips = 1 if is_one_strip else 1 + int(min(4 * arena.length / radius, np.sqrt(n)))
    across = 1 + n // strips
    home, starts = np.empty(n, np.intp), np.zeros(strips * across + 1, np.intp)
    for i in range(n):
        home[i] = cell_of(x[i, 1], strips, arena) * across + cell_of(x[i, 0], across, arena)
        starts[home[i]] += 1
    for cell in range(1, len(starts)):
        starts[cell] += starts[cell - 1]
    order = np.empty(n, np.intp)
    for i in range(n - 1, -1, -1):  # Each cell fills from its end, which leaves its start.
        starts[home[i]] -= 1
        order[starts[home[i]]] = i
    return CellList(radius, strips, across, order, starts, np.empty((2 * strips, 2), np.intp))


@compiled
def _span(centre: float, radius: float, cells: int, arena: Arena) -> tuple[int, int]:
    """The first and last cell within `radius`. One may lie past a periodic edge."""
    first = int(np.floor((centre - radius) / arena.length * cells))
    last = int(np.floor((centre + radius) / arena.length * cells))
    if arena.walls:
        return max(first, 0), min(last, cells - 1)
    return (first, last) if last - first < cells else (0, cells - 1)


@compiled
def search(cells: CellList, x: float, y: float, arena: Arena) -> int:
    """Fill `cells.runs` for the disc round a point, and return how many there are."""
    starts, runs, across = cells.starts, cells.runs, cells.across
    width, found = arena.length / cells.strips, 0
    lowest, highest = _span(y, cells.radius, cells.strips, arena)
    for strip in range(lowest, highest + 1):
        gap = max(abs(shorter_way(y - (strip + 0.5) * width, arena)) - width / 2, 0.0)
        first, last = _span(x, np.sqrt(max(cells.radius**2 - gap**2, 0.0)), across, arena)
        base = strip % cells.strips * across
        for lap in range(first // across, last // across + 1):
            runs[found, 0] = starts[base + max(first - lap * across, 0)]
            runs[found, 1] = starts[base + min(last + 1 - lap * across, across)]
            found += 1
    return found
