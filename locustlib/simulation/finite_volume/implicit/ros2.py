"""The Rosenbrock method ROS2, which is of second order even if J is not quite the Jacobian of f.

    (I - GAMMA dt J) k1 = f(u),    (I - GAMMA dt J) k2 = f(u + dt k1) - 2 k1,

and the step ends at u + dt (3 k1 + k2) / 2. Each stepper has its own way to find k1 and k2.
"""

import math
from typing import NamedTuple

import numpy as np

from ...._checks import Array
from ..explicit.grid import Grid

GAMMA = 1 + 1 / math.sqrt(2)  # damps the stiffest ripples completely, without overshoot


class Attempt(NamedTuple):
    state: Array  # on the grid, wherever that has moved to
    error: float  # the estimated error over the tolerated error
    grid_speed: float = 0.0  # the mean over the step


class Finisher:
    """Turns a step's two stages into a sound state, and judges it."""

    def __init__(self, grid: Grid) -> None:
        # The share of the population that one step may misplace.
        self._tolerance = 4e-3 * grid.resolution
        self._crop = grid.problem.state[2:].sum() or 1.0

    def __call__(self, state: Array, influx: float, dt: float, k1: Array, k2: Array) -> Attempt:
        correction = dt / 2 * (k1 + k2)  # the difference from a step of first order
        new = state + dt * k1 + correction
        mass, misplaced = state[:2].sum(), np.abs(correction).reshape(len(state), -1).sum(axis=1)
        # A cell that empties can overshoot. Its debt counts tenfold as error, and is
        # repaid by all the other cells in proportion, so that no locust is created.
        kept = np.maximum(new, 0)
        kept_mass = kept[:2].sum()
        debt = kept_mass - new[:2].sum()
        error = (misplaced[0] + misplaced[1] + 10 * debt) / mass
        kept[:2] *= mass * math.exp(influx * dt) / kept_mass
        if len(state) == 3:
            error += misplaced[2] / self._crop
            kept[2] = np.minimum(kept[2], state[2])  # Food never grows.
        return Attempt(kept, float(error / self._tolerance) if math.isfinite(error) else math.inf)
