"""The faces between cells as lists of indices, for building sparse matrices in any dimension."""

import numpy as np
from scipy import sparse

from ...._checks import Array
from ..explicit.cells import VACUUM


class Faces:
    """Each cell owns the face behind it along each axis. An array over faces is (axes, cells).

    Going along the axis, a face has the cells `far_left`, `left`, `right` and `far_right` about
    it. A wall is a mirror, so its face has the same cell on both sides, and carries nothing.
    """

    def __init__(self, dim: int, cells: int, dx: float, walls: bool) -> None:
        self.dx, self.size = dx, (size := cells**dim)
        numbers = np.arange(size).reshape((cells,) * dim)
        continued = np.pad(np.arange(cells), 2, "symmetric" if walls else "wrap")
        self.far_left, self.left, self.right, self.far_right = (
            np.stack([numbers.take(continued[k:][:cells], axis).ravel() for axis in range(dim)])
            for k in range(4)
        )
        self._neighbours = np.concatenate([self.left, self.far_right])
        # A row for each face. Unsigned, so that Numba does not test for a negative index.
        about = [self.far_left, self.left, self.right, self.far_right]
        self.stencil = np.stack(about, axis=-1).reshape(-1, 4).astype(np.uint32)
        # Each `outflow` has the same pattern, so find once where each face's four entries go.
        rows = np.stack([self.left, self.left, self.right, self.right])
        columns = np.stack([self.left, self.right, self.left, self.right])
        entries, self._places = np.unique((rows * size + columns).ravel(), return_inverse=True)
        self._columns = (entries % size).astype(np.int32)
        self._starts = np.searchsorted(entries, size * np.arange(size + 1)).astype(np.int32)
        self._diagonal = np.searchsorted(entries, (size + 1) * np.arange(size))

    def outflow(
        self, by_left: Array, by_right: Array, diagonal: Array | float = 0.0
    ) -> sparse.csr_array:
        """Each cell's net loss, if `by_left * x[left] + by_right * x[right]` crosses a face."""
        parts = np.concatenate([by_left, by_right, -by_left, -by_right], axis=None)
        values = np.bincount(self._places, parts)
        values[self._diagonal] += diagonal
        return sparse.csr_array((values, self._columns, self._starts), shape=(self.size,) * 2)

    def downhill(self, potential: Array) -> tuple[Array, Array]:
        """The velocity through each face and the whole speed there, before any speed limit."""
        velocity = (potential[self.left] - potential) / self.dx
        if len(velocity) == 1:
            return velocity, np.abs(velocity)
        crosswise = (potential[self.left] - potential[self.far_right])[::-1] / (2 * self.dx)
        sideways = (crosswise + np.take_along_axis(crosswise, self.left, axis=1)) / 2
        return velocity, np.sqrt(velocity**2 + sideways**2)

    def backflow(self, densities: Array) -> Array:
        """The flows between neighbours that undo the overshoots below zero in `densities`.

        A long step goes on drawing a phase through a face after the cell behind has run out. So
        the neighbours hand it back, and get the other phase instead, as far as the cell has any.
        Each phase keeps its number, and the pressure stays in balance.
        """
        moves = np.zeros_like(densities)
        for phase, other in ((0, 1), (1, 0)):
            now = densities + moves
            emptied, held = np.flatnonzero(now[phase] < 0), np.maximum(now, 0)
            neighbours = self._neighbours[:, emptied]
            nearby = held[phase, neighbours]
            shares = nearby / (nearby.sum(axis=0) + VACUUM)
            returned = np.minimum(-now[phase, emptied], nearby.sum(axis=0))
            exchanged = np.minimum(returned, held[other, emptied])
            for row, gain in ((moves[phase], returned), (moves[other], -exchanged)):
                row[emptied] += gain
                np.subtract.at(row, neighbours, shares * gain)
        return moves
