"""Solve for how the pressure spreads a crowd over a plane in one step, by Cholesky's method.

With x the change in each cell's density and y = slope * x that in its pressure,

    y[i] / slope[i] + the sum over its faces of mobility * (y[i] - y[neighbour]) = b[i].

This matrix is symmetric and positive, so it is L D L^T in any order of the cells, with no rows
exchanged. One good order therefore serves a whole run. SuperLU would look for one at every step,
and make two triangles, which on the book's grids takes twice as long. This is the "up-looking"
form, as in T. A. Davis, Direct Methods for Sparse Linear Systems (SIAM, 2006).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import splu

from ...._checks import Array
from ...compilation import compiled
from ..explicit.cells import VACUUM
from .faces import Faces

_NEGLIGIBLE = 1e-2  # beside the identity. Closing such faces makes the factor smaller.


class _Triangle(NamedTuple):
    """The entries below L's diagonal of ones. Column j has those from starts[j] up to ends[j].

    The indices are unsigned, so that Numba does not test for a negative one.
    """

    values: Array
    rows: Array
    starts: Array
    ends: Array


@compiled
def _factor(links: Array, columns: Array, starts: Array, pivots: Array, lower: _Triangle) -> None:
    """Fill `lower` row by row, and turn `pivots` from the matrix's diagonal into D.

    Left of the diagonal, row k has -links in the given columns, from starts[k] to starts[k + 1].
    """
    size = len(pivots)
    row, last_seen = np.zeros(size), np.zeros(size, np.uint32)
    path, waiting = np.zeros(size, np.uint32), np.zeros(size, np.uint32)
    for k in range(size):
        # Eliminating a column fills in the column of its first entry, and so on along a path.
        count, last_seen[k] = 0, k
        for link in range(starts[k], starts[k + 1]):
            j, length = columns[link], 0
            row[j] -= links[link]
            while links[link] and last_seen[j] != k:
                path[length], last_seen[j], length = j, k, length + 1
                j = lower.rows[lower.starts[j]] if lower.ends[j] > lower.starts[j] else j
            for step in range(length):  # The last to wait is the first to be eliminated.
                waiting[count + step] = path[length - 1 - step]
            count += length
        for turn in range(count):
            j = waiting[count - 1 - turn]
            entry, end, row[j] = row[j], lower.ends[j], 0.0
            for below in range(lower.starts[j], end):
                row[lower.rows[below]] -= lower.values[below] * entry
            if end == lower.starts[j + 1]:
                raise IndexError("the factor has outgrown its room")
            pivots[k] -= entry * entry / pivots[j]
            lower.values[end], lower.rows[end], lower.ends[j] = entry / pivots[j], k, end + 1


@compiled
def _substitute(lower: _Triangle, pivots: Array, y: Array) -> None:
    """Solve L D L^T y = b, where `y` arrives holding b."""
    for j in range(len(y)):
        known = y[j]
        for below in range(lower.starts[j], lower.ends[j]):
            y[lower.rows[below]] -= lower.values[below] * known
    for j in range(len(y) - 1, -1, -1):
        total = y[j] / pivots[j]
        for below in range(lower.starts[j], lower.ends[j]):
            total -= lower.values[below] * y[lower.rows[below]]
        y[j] = total


class Spreading:
    """Its arrays list the cells in the order of elimination, and the faces by their later cell."""

    def __init__(self, faces: Faces) -> None:
        # With every face open, SuperLU gives that order, and the most that each column can hold.
        ones = np.ones(faces.left.size)
        matrix = faces.outflow(ones, -ones, diagonal=1e-6)  # small, so that no entry fades to 0
        fullest = splu(matrix.T, "MMD_AT_PLUS_A", 0, relax=1, options={"SymmetricMode": True})
        self._places, self._order = fullest.perm_c, np.argsort(fullest.perm_c)
        self._room = fullest.L.indptr.astype(np.uint32)
        earlier, later = np.sort(self._places[[faces.left.ravel(), faces.right.ravel()]], axis=0)
        by_later = np.argsort(later, kind="stable")
        self._faces = by_later[(earlier != later)[by_later]]  # That leaves out the walls.
        self._earlier, self._later = earlier[self._faces].astype(np.uint32), later[self._faces]
        self._starts = np.searchsorted(self._later, np.arange(faces.size + 1)).astype(np.uint32)

    def solver(self, mobility: Array, slope: Array) -> Callable[[Array], Array]:
        """Return the function from b to x, for each face's `mobility` and each cell's `slope`."""
        slope, links = np.maximum(slope[self._order], VACUUM), mobility[self._faces]
        links[links * np.maximum(slope[self._earlier], slope[self._later]) < _NEGLIGIBLE] = 0
        pivots = 1 / slope
        for side in (self._earlier, self._later):
            pivots += np.bincount(side, links, len(slope))
        most = self._room[-1]
        lower = _Triangle(np.empty(most), np.empty(most, np.uint32), self._room, self._room.copy())
        _factor(links, self._earlier, self._starts, pivots, lower)

        def solve(b: Array) -> Array:
            y = b[self._order]
            _substitute(lower, pivots, y)
            return (y / slope)[self._places]

        return solve
