"""A grid that travels round a bare ring with a band, and the way back to the user's fixed grid."""

from functools import partial

import numpy as np

from ...._checks import Array
from ....theory.onset import KICK_INTERVAL
from ...compilation import compiled
from ...step import Step
from ..explicit.cells import limited_slope
from ..explicit.grid import Grid
from ..explicit.line import Line
from .ros2 import Attempt

_MOST_SLIP = 0.01  # cells in a step
_MOST_SPEED_ERROR = 0.2
# The cells that a band must cross between two kicks for the grid to set off, and to keep going.
_FAST, _SLOW = 100, 1


@compiled
def _nudged(state: Array, share: float) -> Array:
    """Move right by a `share` of a cell, taking the density as a limited slope within each."""
    moved, n = np.zeros(state.shape), state.shape[1]
    for k in range(len(state)):
        for i in range(n):
            here, ahead = state[k, i], i + 1 if i + 1 < n else 0
            slope = limited_slope(here - state[k, i - 1], state[k, ahead] - here)
            leaving = min(max(share * (here + (1 - share) * slope / 2), 0.0), here)
            moved[k, i] += here - leaving
            moved[k, ahead] += leaving
    return moved


def shifted(state: Array, cells: float) -> Array:
    """Move right by any number of cells, keeping the mass and making no new extreme."""
    if not cells:
        return state
    whole, share = divmod(cells, 1)
    moved, cut = _nudged(state, share) if share else state, -int(whole) % state.shape[1]
    return np.concatenate([moved[:, cut:], moved[:, :cut]], axis=1)


def _between(
    t: float, dt: float, states: tuple[Array, Array], offsets: tuple[float, float], time: float
) -> Array:
    """Interpolate within a step. At its two ends, the grid had moved by `offsets` cells."""
    share = min((time - t) / dt, 1.0)
    state = states[0] + share * (states[1] - states[0])  # in this form, food never seems to grow
    return shifted(state, (1 - share) * offsets[0] + share * offsets[1])


class Travel:
    """The motion of the grid.

    Cells pull a sharp band a little towards their centres or their edges. Held where that pull is
    not zero, it would drive itself along for ever. So the grid's speed is compared with the
    locusts' true mean velocity, and the band may slip towards the place where the two agree.

    The run's state is only ever moved by whole cells, so it stays sharp. The rest of a cell is
    applied to stored frames alone, and is dropped when the grid stops.
    """

    def __init__(self, grid: Grid) -> None:
        problem, self._dx, self._limit = grid.problem, grid.rules.dx, grid.rules.speed_limit
        can_move = problem.laws.is_exponential and not problem.walls and problem.food is None
        self._ring = grid if isinstance(grid, Line) and can_move else None
        self.speed = self._true_speed = self._offset = 0.0
        self.last_shift = 0  # the whole cells by which the last step moved the state

    def prepare(self, state: Array, set_off: bool) -> None:
        """Measure the band in `state`, which the line has just evaluated."""
        if self._ring and (set_off or self.speed):
            self._true_speed = self._ring.band_speed(state)
            if set_off:
                self.speed, self._offset = self._true_speed, 0.0
            if abs(self._true_speed) * KICK_INTERVAL < (_FAST if set_off else _SLOW) * self._dx:
                self.stop()

    def stop(self) -> None:
        self.speed = self._offset = 0.0

    def slip(self, dt: float) -> float:
        """How fast the grid should gain on the band during a step of `dt`."""
        if not 0 < abs(self.speed) < 0.99 * self._limit:
            return 0.0  # At the limit, no pull can change the band's speed.
        most = _MOST_SLIP * self._dx / dt
        return min(max(self._true_speed - self.speed, -most), most)

    def has_lost_band(self, new: Attempt) -> bool:
        """Whether a step moved the grid at a speed that the locusts do not have."""
        if not self.speed:
            return False
        return not abs(new.grid_speed / self._true_speed - 1) < _MOST_SPEED_ERROR

    def follow(self, t: float, state: Array, dt: float, new: Attempt) -> Step:
        """Move with an accepted step, and return that step as the fixed grid sees it."""
        offsets = self._offset, self._offset + new.grid_speed * dt / self._dx
        self.speed, self.last_shift = new.grid_speed, round(offsets[1])
        self._offset = offsets[1] - self.last_shift
        at = partial(_between, t, dt, (state, new.state), offsets)
        return Step(t + dt, shifted(new.state, self.last_shift), at)
