"""Solve for where one phase is carried in a step, at its present velocities.

Locusts only walk downhill, so one pass from the highest cell to the lowest is exact.
"""

from collections.abc import Callable

import numpy as np

from ...._checks import Array
from ...compilation import compiled
from .faces import Faces


@compiled
def _hand_down(x: Array, givers: Array, takers: Array, shares: Array) -> None:
    for face in range(len(shares)):
        x[takers[face]] += shares[face] * x[givers[face]]


def carrying_solver(
    faces: Faces, carried: Array, potential: Array, diagonal: float
) -> Callable[[Array], Array]:
    """Return the function from b to x, if each cell's `diagonal` * x plus its net loss is b.

    Across each face, to the right, goes `carried` times the x of the cell uphill.
    """
    left, right = faces.left.ravel(), faces.right.ravel()
    givers, takers = np.where(carried > 0, left, right), np.where(carried > 0, right, left)
    kept = 1 / (diagonal + np.bincount(givers, np.abs(carried), faces.size))
    order = np.argsort(-potential[givers])
    shares = (np.abs(carried) * kept[takers])[order]
    # Unsigned, so that Numba does not test for a negative index.
    givers, takers = givers[order].astype(np.uint32), takers[order].astype(np.uint32)

    def solve(b: Array) -> Array:
        x = kept * b
        _hand_down(x, givers, takers, shares)
        return x

    return solve
