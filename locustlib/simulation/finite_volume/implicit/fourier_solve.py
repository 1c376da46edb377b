"""Solve (I - h W) x = b about a level population, where each ripple can be taken by itself."""

import numpy as np
import scipy.fft

from ...._checks import Array
from ....model.laws import Laws, slope
from ..explicit.grid import Grid
from .linear_system import Point

_LEVEL = 1e-3  # the greatest unevenness that counts as none, as a share of the peak


def switching_slopes(laws: Laws, s: Array, g: Array) -> Array:
    """The slopes of f2 s - f1 g in s and in g."""
    f1, f2 = laws.rates(s + g)
    crowding = slope(laws.f2, s + g) * s - slope(laws.f1, s + g) * g
    return np.stack([crowding + f2, crowding - f1])


def is_level(grid: Grid, state: Array) -> bool:
    """Whether the total density, and any food, are the same everywhere."""
    fields = state[0] + state[1], *state[2:]
    return not grid.problem.walls and all(u.min() >= (1 - _LEVEL) * u.max() for u in fields)


class FourierSystem:
    """It is exact for every ripple, however faint, which an iteration could not promise."""

    def __init__(self, grid: Grid, point: Point, h: float) -> None:
        problem, rows = grid.problem, len(point.state)
        self._shape, means = point.state.shape[1:], point.state.reshape(rows, -1).mean(axis=1)
        phases, rho = means[:2], means[:2].sum()
        # The grid's lists of ripples leave out the mean.
        curvature = np.pad(grid.curvature, (1, 0))
        response = np.pad(grid.response, ((0, 0), (1, 0)))
        gathering = phases[:, None] * (response[:2] - problem.laws.pressure_slope(rho) * curvature)
        # The food is eliminated: its row gives its ripple in terms of the locusts'.
        self._lure = h * phases[:, None] * response[2:].sum(axis=0)
        self._eating = 1 + h * grid.rules.appetite * rho
        self._grazing = h * grid.rules.appetite * means[2:].sum() / self._eating
        gathering -= self._lure * self._grazing / h
        by_s, by_g = switching_slopes(problem.laws, *phases)
        diagonal = 1 + h * (problem.diffusion * curvature - point.influx)
        ss, sg = diagonal - h * (gathering[0] - by_s), -h * (gathering[0] - by_g)
        gs, gg = -h * (gathering[1] + by_s), diagonal - h * (gathering[1] + by_g)
        self._inverse = np.array([[gg, -sg], [-gs, ss]]) / (ss * gg - sg * gs)

    def solve(self, b: Array) -> Array:
        axes = range(1, b.ndim)
        spectra = scipy.fft.rfftn(b, axes=axes)
        flat = spectra.reshape(len(b), -1)
        driven = flat[:2] + self._lure * flat[2:].sum(axis=0) / self._eating
        solved = (self._inverse * driven).sum(axis=1).reshape(spectra[:2].shape)
        s, g = locusts = scipy.fft.irfftn(solved, self._shape, axes=axes)
        return np.concatenate([locusts, b[2:] / self._eating - self._grazing * (s + g)])

    precondition = solve
