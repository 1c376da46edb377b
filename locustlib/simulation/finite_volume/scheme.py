"""The default scheme: upwind finite volumes, with explicit or implicit steps as pays best."""

import math
from collections.abc import Iterator

import numpy as np

from ..._checks import Array
from ...theory.onset import KICK_INTERVAL
from ..problem import Problem
from ..step import Step
from .explicit.line import Line
from .explicit.plane import Plane
from .explicit.solver import ExplicitScheme
from .implicit.direct_steps import ImplicitStepper
from .implicit.krylov_steps import IterativeStepper
from .implicit.moving_frame import Travel, shifted
from .implicit.stability import Background

_STEPS_PER_LEG = 200  # enough to hide the Python between two compiled legs
# Credit is the work that implicit steps have saved, counted in implicit steps.
_TRIAL_SHARE = 0.1  # of the cost of explicit steps, which is set aside as credit
_TRIAL_CREDIT = 12.0  # what a trial of implicit steps needs
_MOST_CREDIT = 40.0


def _implicit_stepper(grid: Line | Plane) -> ImplicitStepper | IterativeStepper:
    if isinstance(grid, Line) and grid.problem.laws.is_exponential:
        return ImplicitStepper(grid)
    return IterativeStepper(grid)


class FiniteVolumeScheme:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._explicit = ExplicitScheme(problem)
        self.grid = self._explicit.grid
        self._background = Background(self.grid)
        self._implicit, self._travel = _implicit_stepper(self.grid), Travel(self.grid)
        # Kicks may be saved up and given together for as long as their sum stays slight.
        self._kicks_can_wait = KICK_INTERVAL * (1e-7 / max(problem.noise, 1e-30)) ** 2
        self._dt = 0.0  # the next implicit step; 0 while steps are explicit
        self._credit = _TRIAL_CREDIT
        # The last state that was searched for instabilities, and the step that they allow.
        self._searched, self._clump_cap = np.zeros_like(problem.state[:2]), math.inf

    def advance(self, t: float, state: Array, next_kick: float) -> Iterator[Step]:
        self._background.measure(state)
        explicit_dt = self.grid.explicit_dt(t, state)
        # Costs are constants, not timings, so that the same seed always gives the same run.
        break_even = min(self._implicit.cost(state) * explicit_dt, 10 * KICK_INTERVAL)
        if step := self._implicit_step(t, state, break_even, next_kick):
            yield step
            return
        stop = min(t + _STEPS_PER_LEG * explicit_dt, next_kick)
        if self._credit < _TRIAL_CREDIT:
            self._credit += _TRIAL_SHARE * (stop - t) / break_even
        yield from self._explicit.advance(t, state, stop)

    def _allowed(self, t: float, state: Array, break_even: float, next_kick: float) -> float:
        """The next implicit step, shortened for all that its error estimate cannot see.

        It is 0 if the shortening means that it cannot pay.
        """
        least = min(self._dt, break_even)
        # A pressure is so stiff that implicit steps pay even between two strong kicks.
        unkicked = max(self._kicks_can_wait, next_kick - t if self.grid.rules.has_pressure else 0)
        dt = min(self._dt, self.grid.rules.warm_up * t, unkicked)
        dt = min(dt, self.problem.longest_step(t))
        while dt >= least and dt > self._background.growth_cap(4 * dt):
            dt /= 2
        if dt > break_even:
            locusts = state[:2]
            has_changed = np.abs(locusts - self._searched).sum() > 0.01 * locusts.sum()
            if has_changed or min(dt, self._clump_cap) > self._implicit.searched_up_to:
                self._searched = locusts
                self._clump_cap = self._implicit.growth_cap(t, state, self._travel.speed, dt)
            dt = min(dt, self._clump_cap)
        return dt if dt >= least else 0.0

    def _implicit_step(
        self, t: float, state: Array, break_even: float, next_kick: float
    ) -> Step | None:
        """Take an implicit step, unless such steps have lately cost more than they saved."""
        if not self._dt and self._credit < _TRIAL_CREDIT:
            return None
        travel, influx = self._travel, self.problem.influx(t)
        travel.prepare(state, set_off=not self._dt)
        self._dt = self._dt or break_even
        while self._credit > 0 and (dt := self._allowed(t, state, break_even, next_kick)):
            slip = travel.slip(max(dt, break_even))
            new = self._implicit.attempt(state, influx, dt, travel.speed, slip)
            if travel.has_lost_band(new) and (new.error <= 1 or new.error == math.inf):
                travel.stop()
                continue
            self._dt = dt * min(2, max(0.2, 0.9 / math.sqrt(new.error + 1e-30)))
            # Short steps are not charged while they lengthen, as they do once a jolt has passed.
            if dt >= break_even or self._dt < 1.03 * dt:
                self._credit -= 1
            if new.error <= 1:
                self._credit = min(self._credit + dt / break_even, _MOST_CREDIT)
                step = travel.follow(t, state, dt, new)
                self._searched = shifted(self._searched, travel.last_shift)
                return step
        self._dt = 0.0
        return None
