"""Solve (I - h J) x = b about a uniform population, where each ripple can be taken by itself."""

import numpy as np
import scipy.fft

from ...._checks import Array
from ....model.laws import Laws, slope
from ..explicit.grid import Grid

_FLAT = 1e-3  # the greatest unevenness that counts as none, as a share of the density


def switching_slopes(laws: Laws, s: Array, g: Array) -> Array:
    """The slopes of f2 s - f1 g in s and in g."""
    f1, f2 = laws.rates(s + g)
    crowding = slope(laws.f2, s + g) * s - slope(laws.f1, s + g) * g
    return np.stack([crowding + f2, crowding - f1])


def is_uniform(grid: Grid, state: Array) -> bool:
    rho = state[0] + state[1]
    return not grid.problem.walls and bool(np.ptp(rho) < _FLAT * rho.mean())


class UniformSystem:
    """It is exact for every ripple, however faint, which an iteration could not promise."""

    def __init__(self, grid: Grid, state: Array, influx: float, h: float) -> None:
        problem, self._shape = grid.problem, state.shape[1:]
        means = state[:2].reshape(2, -1).mean(axis=1)
        # The grid's lists of ripples leave out the mean.
        curvature = np.pad(grid.curvature, (1, 0))
        response = np.pad(grid.response, ((0, 0), (1, 0)))
        gathering = means[:, None] * (
            response - problem.laws.pressure_slope(means.sum()) * curvature
        )
        by_s, by_g = switching_slopes(problem.laws, *means)
        # J is a multiple of I, plus a matrix with a row for each phase.
        diagonal = 1 + h * (problem.diffusion * curvature - influx)
        ss, sg = diagonal - h * (gathering[0] - by_s), -h * (gathering[0] - by_g)
        gs, gg = -h * (gathering[1] + by_s), diagonal - h * (gathering[1] + by_g)
        self._inverse = np.array([[gg, -sg], [-gs, ss]]) / (ss * gg - sg * gs)
        self._eating = 1 + h * grid.rules.appetite * means.sum()

    def solve(self, b: Array) -> Array:
        axes = range(1, b.ndim)
        spectra = scipy.fft.rfftn(b[:2], axes=axes)
        solved = (self._inverse * spectra.reshape(2, -1)).sum(axis=1)
        locusts = scipy.fft.irfftn(solved.reshape(spectra.shape), self._shape, axes=axes)
        return np.concatenate([locusts, b[2:] / self._eating])
