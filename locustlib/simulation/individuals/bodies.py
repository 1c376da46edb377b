"""Walkers as hard discs: nobody starts, or steps, within a body's width of anybody else."""

import numpy as np
from numpy.typing import NDArray

from ..._checks import Array
from ..compilation import compiled
from .arena import Arena, arrive, shorter_way
from .cell_list import CellList, search, sort_into_cells

# A long stride is taken in pieces. One of two bodies would jump clean over a neighbour, and one
# a little over a body keeps the default stride whole.
_LONGEST_PIECE = 1.01


@compiled
def _blocker(
    spot: tuple[float, float],
    x: Array,
    standing: NDArray[np.bool_],
    body: float,
    cells: CellList,
    arena: Arena,
) -> int:
    """The nearest of those `standing` who is within `body` of a spot, or -1."""
    nearest, least = -1, body**2
    for run in range(search(cells, spot[0], spot[1], arena)):
        for place in range(cells.runs[run, 0], cells.runs[run, 1]):
            j = cells.order[place]
            if standing[j]:
                dx, dy = (
                    shorter_way(x[j, 0] - spot[0], arena),
                    shorter_way(x[j, 1] - spot[1], arena),
                )
                if dx * dx + dy * dy < least:
                    nearest, least = j, dx * dx + dy * dy
    return nearest


@compiled
def admit(x: Array, standing: NDArray[np.bool_], body: float, arena: Arena) -> None:
    """Let each newcomer in turn join those `standing`, if there is room where it is."""
    cells = sort_into_cells(x, body, arena)
    for i in range(len(x)):
        if not standing[i]:
            standing[i] = _blocker((x[i, 0], x[i, 1]), x, standing, body, cells, arena) < 0


@compiled
def step_in_turn(x: Array, strides: Array, body: float, arena: Arena) -> None:
    """Each takes its stride if there is room, or else the part of it that leads past whoever is
    in the way. If there is no room for that either, it waits."""
    lengths = np.sqrt(strides[:, 0] ** 2 + strides[:, 1] ** 2)
    # Those who have had their turn may be a stride from the cell in which they are listed.
    cells, standing = sort_into_cells(x, body + lengths.max(), arena), np.ones(len(x), np.bool_)
    for i in range(len(x)):
        standing[i] = False
        pieces = 1 + int(lengths[i] / (_LONGEST_PIECE * body))
        for _ in range(pieces):
            along_x, along_y = strides[i, 0] / pieces, strides[i, 1] / pieces
            for _ in range(2):
                spot = arrive(x[i, 0], along_x, arena), arrive(x[i, 1], along_y, arena)
                j = _blocker(spot, x, standing, body, cells, arena)
                if j < 0:
                    x[i, 0], x[i, 1] = spot
                    break
                dx = shorter_way(x[j, 0] - x[i, 0], arena)
                dy = shorter_way(x[j, 1] - x[i, 1], arena)
                towards = (along_x * dx + along_y * dy) / (dx * dx + dy * dy)
                along_x, along_y = along_x - towards * dx, along_y - towards * dy
        standing[i] = True
