"""The test of stability that bounds every long step.

A long step damps a disturbance that should grow, and no error estimate can see one of 1e-15. So a
step must be short beside the time scale of every growing mode of the true equations, whether that
mode only swells or also oscillates.
"""

import math

import numpy as np

from ...._checks import Array
from ..explicit.grid import Grid
from .arnoldi import FASTEST, SLOWEST, ShiftedSearch
from .fourier_solve import is_level
from .linear_system import LinearSolver, Point

_GROWTH_PER_STEP = 0.2  # the rate times the step, at which ROS2 has the rate right to about 1%
# A verdict stands until the time and the state have both changed by these shares. The first bounds
# how late an instability is noticed, and the second spares a state that is nearly at rest.
LATENESS, _CHANGE = 0.01, 0.003
_E_FOLDS = 3  # of an instability that holds the steps back, after which it may have run its course
_FASTEST_SHARE = 0.25  # of the fastest rate on a level crowd, which growth seldom comes near


def _level_growth(grid: Grid, state: Array) -> float:
    """The dispersion relation's greatest rate, for the least and the most gregarious cell."""
    phases, rho = state[:2].reshape(2, -1), 2 * state[:2].mean()
    extremes = phases[:, [phases[1].argmin(), phases[1].argmax()]]
    spreading = grid.problem.diffusion + rho * grid.problem.laws.pressure_slope(rho)
    return float((extremes.T @ grid.response[:2] - spreading * grid.curvature).max())


class StabilityTest:
    def __init__(self, grid: Grid, solver: LinearSolver) -> None:
        self._grid, self._solver = grid, solver
        # The last verdict: where it was reached, and a rate above which no mode grows.
        self._t, self._state = 0.0, np.zeros_like(grid.problem.state)
        self._rate, self._is_unstable = 0.0, False

    def longest_step(self, t: float, point: Point, dt: float) -> float:
        """The longest step that can be trusted at `point`, or inf if that is at least `dt`."""
        grid, state = self._grid, point.state
        if not grid.rules.appetite and is_level(grid, state):  # Theory gives its eigenvalues.
            growth = _level_growth(grid, state)
            return grid.resolution / growth if growth > 0 else math.inf
        if self._is_stale(t, state, dt):
            self._t, self._state = t, state
            self._rate, self._is_unstable = self._fastest_likely(state), False
        while self._rate * dt > _GROWTH_PER_STEP and not self._is_unstable:
            h = FASTEST / self._rate
            with np.errstate(all="ignore"):
                # A mode that has not had time to grow by a factor of e cannot have mattered yet.
                search = ShiftedSearch(grid, self._solver, point, h)
                rate = search.growing_rate(least_growth=1 / t)
            self._is_unstable = rate != 0  # A search that is left in doubt clears nothing.
            if not math.isnan(rate):
                self._rate = rate or SLOWEST / h
        return _GROWTH_PER_STEP / self._rate if self._is_unstable else math.inf

    def _is_stale(self, t: float, state: Array, dt: float) -> bool:
        waited = abs(t - self._t)
        is_held_back = self._is_unstable and 2 * dt * self._rate > _GROWTH_PER_STEP
        if is_held_back and self._rate * waited > _E_FOLDS:
            return True
        if waited <= LATENESS * t:
            return False
        return bool(np.abs(state - self._state)[:2].sum() > _CHANGE * state[:2].sum())

    def _fastest_likely(self, state: Array) -> float:
        """The rate at which the searches start. It comes from a level crowd of a like density."""
        rules, rho = self._grid.rules, state[0] + state[1]
        density = math.sqrt(np.mean(rho**2))
        grazing = rules.appetite * density * state[2:].max(initial=0)
        walking = density * max(rules.stiffness_s, rules.stiffness_g)
        return _FASTEST_SHARE * walking + math.sqrt(rules.stiffness_food * grazing)
