"""GMRES for several right-hand sides in turn, in the form known as GCR.

SciPy's `gmres` starts afresh each time. Here each solve begins with all the directions that the
earlier ones found, which leaves the second solve of a step little to do.
"""

import math
from collections.abc import Callable

import numpy as np

from ...._checks import Array
from ...compilation import compiled

_MOST_DIRECTIONS = 80  # A solve that needs more costs more than two shorter steps.
_STAGNATION = 0.9  # A residual that keeps this share of its size would lead the same way again.

# Turns a residual into a direction in which to search, and gives that direction's image too.
Operator = Callable[[Array], tuple[Array, Array]]


def norm(v: Array) -> float:
    return math.sqrt(v @ v)  # NumPy's takes three times as long on vectors of this size.


@compiled
def _orthonormalise(directions: Array, images: Array, new: int) -> None:
    """Gram and Schmidt's method for the image numbered `new`, with its direction kept in step."""
    direction, image = directions[new], images[new]
    for j in range(new):
        overlap = np.dot(images[j], image)
        for i in range(len(image)):
            image[i] -= overlap * images[j, i]
        for i in range(len(image)):
            direction[i] -= overlap * directions[j, i]
    scale = 1 / np.sqrt(np.dot(image, image))
    for i in range(len(image)):
        image[i] *= scale
        direction[i] *= scale


class Krylov:
    """Every solve must be given the same operator.

    It is not kept, since it may refer back to this, and that would delay freeing many megabytes.
    """

    def __init__(self, size: int) -> None:
        self._room = np.empty((2, _MOST_DIRECTIONS, size))
        # The operator takes each direction to its image, and the images are orthonormal.
        self.directions, self.images = self._room[:, :0]
        self._overlaps, self._known = np.empty((_MOST_DIRECTIONS,) * 2), 0

    @property
    def is_full(self) -> bool:
        return len(self.images) == _MOST_DIRECTIONS

    def overlaps(self) -> Array:
        """`images @ directions.T`. Only the rows and columns that are new are computed."""
        count = len(self.images)
        for new in range(self._known, count):
            self._overlaps[new, : new + 1] = self.directions[: new + 1] @ self.images[new]
            self._overlaps[:new, new] = self.images[:new] @ self.directions[new]
        self._known = count
        return self._overlaps[:count, :count]

    def solve(self, operator: Operator, b: Array, tolerance: float) -> Array:
        """Return an x that the operator takes to nearly `b`, or nans if none is found in time."""
        residual = b - (self.images @ b) @ self.images
        goal, lead, size = tolerance * norm(b), residual, norm(residual)
        while math.isfinite(size):
            if size <= goal:
                x = (self.images @ b) @ self.directions
                # If the operator magnifies, a residual that is small beside b may not be beside x.
                if size <= (goal := tolerance * norm(x)):
                    return x
            if self.is_full:
                break
            image = self.add(operator, lead)
            residual = residual - (image @ residual) * image
            before, size = size, norm(residual)
            lead = residual if size < _STAGNATION * before else image
        return np.full_like(b, np.nan)

    def add(self, operator: Operator, lead: Array) -> Array:
        """Take in one more direction, and return its image."""
        count = len(self.images)
        self._room[0, count], self._room[1, count] = operator(lead)
        _orthonormalise(self._room[0], self._room[1], count)
        self.directions, self.images = self._room[:, : count + 1]
        return self.images[-1]
