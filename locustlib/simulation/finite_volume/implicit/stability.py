"""No error estimate can see a ripple of 1e-15, so steps are tied to its predicted growth rate."""

import math

import numpy as np
from scipy.special import exprel

from ...._checks import Array
from ...compilation import compiled
from ..explicit.cells import VACUUM
from ..explicit.grid import Grid

_LEVEL = 0.2  # Ground is level if the density changes by less than this share over a range.


@compiled
def _felt_on_level_ground(s: Array, g: Array, neighbours: Array) -> tuple[float, float]:
    """The densities round the average locust there, so that bare ground counts for nothing."""
    total = 0.0
    for i in range(len(s)):
        total += s[i] + g[i]
    locusts, felt_s, felt_g = VACUUM, 0.0, 0.0
    for i in range(len(s)):
        rho = s[i] + g[i]
        counts = g[i] <= s[i] or rho <= 2 * total / len(s)
        for j in neighbours[i]:
            counts &= abs(s[j] + g[j] - rho) < _LEVEL * rho
        if counts:
            locusts += rho
            felt_s += rho * s[i]
            felt_g += rho * g[i]
    return felt_s / locusts, felt_g / locusts


class Background:
    """The level ground outside the clumps, which is where such a ripple can hide."""

    def __init__(self, grid: Grid) -> None:
        self._grid, problem = grid, grid.problem
        longest = max((float(np.max(length)) for length, _ in problem.laws.ranges), default=0.0)
        reach = min(math.ceil(longest / problem.dx), problem.cells // 4)
        cell = np.arange(problem.state[0].size).reshape(problem.state[0].shape)
        rolled = [np.roll(cell, by, axis) for axis in range(cell.ndim) for by in (reach, -reach)]
        self._neighbours = np.stack(rolled, axis=-1).reshape(cell.size, -1)
        self._s = self._g = 0.0

    def measure(self, state: Array) -> None:
        s, g = state[0].flatten(), state[1].flatten()
        self._s, self._g = _felt_on_level_ground(s, g, self._neighbours)

    def growth_cap(self, horizon: float) -> float:
        """The longest step that follows any ripple able to grow within `horizon` hours."""
        grid, s, g = self._grid, self._s, self._g
        f1, f2 = grid.problem.laws.rates(s + g)
        converted = (f2 * s - f1 * g) * horizon * exprel(-(f1 + f2) * horizon)
        growth = max(grid.fastest_growth(s, g), grid.fastest_growth(s - converted, g + converted))
        return float(grid.resolution / growth) if growth > 1e-12 else math.inf
