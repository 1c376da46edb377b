"""GMRES for several right-hand sides in turn, in the form known as GCR.

SciPy's `gmres` starts afresh each time. Here each solve begins with all the directions that the
earlier ones found, which leaves the second solve of a step little to do.
"""

from collections.abc import Callable

import numpy as np

from ...._checks import Array

_MOST_DIRECTIONS = 80


class Krylov:
    """Every solve must be given the same operator.

    It is not kept, since it may refer back to this, and that would delay freeing many megabytes.
    """

    def __init__(self, size: int) -> None:
        # The operator takes each direction to its image, and the images are orthonormal.
        self._directions, self._images = np.empty((2, _MOST_DIRECTIONS, size))
        self._count = 0

    def solve(self, operator: Callable[[Array], Array], b: Array, tolerance: float) -> Array:
        """Return an x that the operator takes to nearly `b`, or nans if none is found in time."""
        residual = b - (self._images[: self._count] @ b) @ self._images[: self._count]
        goal, direction = tolerance * np.linalg.norm(b), residual
        while np.isfinite(size := np.linalg.norm(residual)):
            if size <= goal:
                x = (self._images[: self._count] @ b) @ self._directions[: self._count]
                # If the operator magnifies, a residual that is small beside b may not be beside x.
                if size <= (goal := tolerance * np.linalg.norm(x)):
                    return x
            if self._count == _MOST_DIRECTIONS:
                break
            image = self._add(direction, operator(direction))
            residual = residual - (image @ residual) * image
            # A residual that has hardly changed would lead the same way again.
            direction = residual if np.linalg.norm(residual) < 0.9 * size else image
        return np.full_like(b, np.nan)

    def _add(self, direction: Array, image: Array) -> Array:
        directions, images = self._directions[: self._count], self._images[: self._count]
        overlap = images @ image
        image -= overlap @ images
        length = np.linalg.norm(image)
        self._directions[self._count] = (direction - overlap @ directions) / length
        self._images[self._count] = image / length
        self._count += 1
        return self._images[self._count - 1]

    def has_negative_eigenvalue(self) -> bool:
        """Whether the operator reverses some mixture of the directions that have been found."""
        inverse = self._images[: self._count] @ self._directions[: self._count].T
        eigenvalues = np.linalg.eigvals(inverse)
        return bool(np.any((eigenvalues.real < 0) & (eigenvalues.imag == 0)))
