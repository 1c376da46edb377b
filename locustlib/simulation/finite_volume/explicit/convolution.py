"""The potentials that the locusts and the food set up at the cells' centres, by FFT."""

import itertools
import math
from functools import reduce

import numpy as np
import scipy.fft

from ...._checks import Array, Values
from ....model.potential import Potential
from ...problem import Problem

_MOST_LAPS = 8  # of a periodic square. Copies further off are felt almost evenly, and push nobody.
_ALIASES = 2  # on each side. Those further out add only a near-constant to the transform.


def wavenumbers(n: int, dx: float) -> tuple[Values, Values]:
    """Those of a square's real FFT, down its columns and along its rows."""
    return 2 * np.pi * np.fft.fftfreq(n, dx)[:, None], 2 * np.pi * np.fft.rfftfreq(n, dx)


def _sampled_transform(potential: Potential, n: int, dx: float, dim: int, laps: int) -> Array:
    """The FFT of a potential read at the cells' centres, with `laps` of periodic copies."""
    offsets = np.abs(np.fft.fftfreq(n, 1 / n))[: n // 2 + 1] * dx
    corner = np.zeros((len(offsets),) * dim)
    for shifts in itertools.product(n * dx * np.arange(-laps, laps + 1), repeat=dim):
        distances = [np.abs(offsets + shift) for shift in shifts]
        corner += potential.value(reduce(np.hypot.outer, distances))
    folded = np.minimum(np.arange(n), n - np.arange(n))
    return scipy.fft.rfftn(corner[np.ix_(*[folded] * dim)]).real * dx**dim


def periodic_transform(potential: Potential, n: int, dx: float, dim: int) -> Array:
    if potential.exponentials is None or dim == 1:
        laps = min(math.ceil(potential.extent / (n * dx) - 0.5), _MOST_LAPS)
        transform = _sampled_transform(potential, n, dx, dim, laps)
    else:
        # The closed form holds every lap at once. Adding its aliases gives the transform of the
        # samples. Cut off without them, it rings, and a clump settles into a chequerboard.
        q_x, q_y = wavenumbers(n, dx)
        shifts = itertools.product(2 * np.pi / dx * np.arange(-_ALIASES, _ALIASES + 1), repeat=2)
        transform = sum(potential.transform(np.hypot(q_x + a, q_y + b)) for a, b in shifts)
    transform.flat[0] = 0  # A constant moves nobody, and would only add round-off.
    return transform


class Convolution:
    """`transforms` has a row for each row of the state."""

    def __init__(self, problem: Problem) -> None:
        n, dx, dim, potentials = problem.cells, problem.dx, problem.laws.dim, problem.potentials
        if problem.walls:  # With an empty margin as wide again, nothing is felt round the back.
            side = scipy.fft.next_fast_len(2 * n, real=True)
            transforms = [_sampled_transform(Q, side, dx, dim, laps=0) for Q in potentials]
        else:
            side = n
            transforms = [periodic_transform(Q, n, dx, dim) for Q in potentials]
        self.transforms = np.stack(transforms)
        self._shape, self._domain = (side,) * dim, (..., *(slice(n),) * dim)

    def __call__(self, rho: Array, *food: Array) -> Array:
        """The potential that each phase feels, without the pressure."""
        spectra = self.transforms[:2] * scipy.fft.rfftn(rho, self._shape)
        for c in food:
            spectra += self.transforms[2] * scipy.fft.rfftn(c, self._shape)
        return scipy.fft.irfftn(spectra, self._shape, overwrite_x=True)[self._domain]
