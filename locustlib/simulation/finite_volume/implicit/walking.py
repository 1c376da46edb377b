"""How one phase's fluxes answer to a small change in its density or in its potential."""

from typing import NamedTuple

import numpy as np

from ...._checks import Array
from ...compilation import compiled, compiled_as_written
from ..explicit.cells import VACUUM

FAR_LEFT, LEFT, RIGHT, FAR_RIGHT = range(4)  # the columns of `Faces.stencil`


class Walking(NamedTuple):
    """Each array has a row for each face. It gives what crosses in a step, per width of a cell."""

    slopes: Array  # in the density of each cell of the stencil
    mobility: Array  # the slope in the potential's drop from left to right
    carried: Array  # roughly the same as `slopes`, as one slope in the density of the cell upwind


@compiled_as_written  # It asks which of several numbers the limiter chose.
def linearise(stencil: Array, density: Array, travel: Array, ease: Array, mixing: float) -> Walking:
    """`travel` is how many cells the locusts walk in a step, and `ease` its slope in the drop.

    The density on a face is taken from upwind, as `cells.face_flux` does.
    """
    slopes, mobility, carried = np.zeros(stencil.shape), np.zeros(len(ease)), np.zeros(len(ease))
    for face, cells_walked in enumerate(travel):
        far, near, across = (
            (FAR_LEFT, LEFT, RIGHT) if cells_walked > 0 else (FAR_RIGHT, RIGHT, LEFT)
        )
        upwind = density[stencil[face, near]]
        behind = upwind - density[stencil[face, far]]
        ahead = density[stencil[face, across]] - upwind
        central = (behind + ahead) / 4
        rise = min(max(central, min(max(behind, ahead), 0.0)), max(min(behind, ahead), 0.0))
        mobility[face] = ease[face] * (upwind + rise)
        carried[face] = cells_walked * (upwind + rise + VACUUM) / (upwind + VACUUM)
        if rise == central:
            slopes[face, far], slopes[face, across] = -cells_walked / 4, cells_walked / 4
            slopes[face, near] = cells_walked
        elif rise == behind:
            slopes[face, far], slopes[face, near] = -cells_walked, 2 * cells_walked
        else:  # A slope that points downwind makes long steps fail, so the limiter is frozen.
            slopes[face, near] = carried[face]
        slopes[face, LEFT] += mixing
        slopes[face, RIGHT] -= mixing
    return Walking(slopes, mobility, carried)


@compiled
def add_losses(
    loss: Array, stencil: Array, walking: Walking, density: Array, potential: Array
) -> None:
    """Add to `loss` what each cell loses through a change in the density and the potential."""
    for face in range(len(stencil)):
        left, right = stencil[face, LEFT], stencil[face, RIGHT]
        crossing = walking.mobility[face] * (potential[left] - potential[right])
        for k in range(4):
            crossing += walking.slopes[face, k] * density[stencil[face, k]]
        loss[left] += crossing
        loss[right] -= crossing
