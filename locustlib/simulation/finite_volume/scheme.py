"""The default scheme: long implicit steps where they pay, and explicit ones elsewhere.

It keeps an account of the work that long steps have saved, counted in long steps. Each attempt
costs one, and each accepted step earns what explicit steps would have cost. When the savings run
out, explicit steps take over, and put a little by until there is enough for another trial.
"""

import math
from collections.abc import Iterator

from ..._checks import Array
from ...theory.onset import KICK_INTERVAL
from ..problem import Problem
from ..step import Step
from .explicit.line import Line
from .explicit.solver import ExplicitScheme
from .implicit import ros2
from .implicit.direct_solve import DirectSolver
from .implicit.krylov_solve import KrylovSolver, compile_ahead
from .implicit.linear_system import LinearSolver, Point
from .implicit.moving_frame import MovingFrame
from .implicit.stability import LATENESS, StabilityTest

_STEPS_PER_LEG = 200  # explicit ones: enough to hide the Python between two compiled legs
_TRIAL_SHARE = 0.1  # of the cost of explicit steps, which is put by. Failed trials waste no more.
_TRIAL_SAVINGS = 12.0  # enough for a trial's step to find its length
_MOST_SAVINGS = 20.0  # or hours of quiet would pay for thousands of failures in an outbreak
_FAINT_NOISE = 1e-7  # Kicks may wait, and be given together, while their sum is under this.
_LEGS_PER_STEP = 10  # Explicit legs end at every kick, and this many cost as much as a long step.
# The usual controller of a step's length: aim a little short, and change by bounded factors.
_SAFETY, _LEAST_FACTOR, _MOST_FACTOR = 0.9, 0.2, 2.0
_RECOVERING = 1.03  # Steps that lengthen by this factor, as after a jolt, are not charged.


class FiniteVolumeScheme:
    def __init__(self, problem: Problem) -> None:
        self.problem, self._explicit = problem, ExplicitScheme(problem)
        self.grid = grid = self._explicit.grid
        compile_ahead(problem.laws.dim)
        self._solver: LinearSolver = (
            DirectSolver(grid)
            if isinstance(grid, Line) and problem.laws.is_exponential
            else KrylovSolver(grid)
        )
        self._frame, self._stability = MovingFrame(grid), StabilityTest(grid, self._solver)
        self._kicks_can_wait = KICK_INTERVAL * (_FAINT_NOISE / max(problem.noise, 1e-30)) ** 2
        self._dt = 0.0  # the next long step; 0 while steps are explicit
        self._savings = _TRIAL_SAVINGS

    def advance(self, t: float, state: Array, until: float) -> Iterator[Step]:
        explicit_dt = self.grid.explicit_dt(t, state)
        cost = self._solver.cost(state)
        break_even = min(cost * explicit_dt, _LEGS_PER_STEP * KICK_INTERVAL)
        may_try = (self._dt or self._savings >= _TRIAL_SAVINGS) and cost < math.inf
        if may_try and (step := self._long_step(t, state, break_even, until)):
            yield step
            return
        stop, self._dt = min(t + _STEPS_PER_LEG * explicit_dt, until), 0.0
        if self._savings < _TRIAL_SAVINGS:
            self._savings += _TRIAL_SHARE * (stop - t) / break_even
        yield from self._explicit.advance(t, state, stop)

    def _long_step(self, t: float, state: Array, break_even: float, kick: float) -> Step | None:
        """Take a step by ROS2, unless it cannot pay."""
        frame, influx = self._frame, self.problem.influx(t)
        frame.prepare(state, set_off=not self._dt)
        self._dt = self._dt or break_even
        unkicked = max(self._kicks_can_wait, kick - t)
        longest = min(self.grid.rules.warm_up * t, self.problem.longest_step(t), unkicked)
        while self._savings > 0 and longest >= min(self._dt, break_even):
            dt, point = min(self._dt, longest), Point(state, influx, frame.speed)
            new = ros2.attempt(self.grid, self._solver, point, dt, frame.drift(max(dt, break_even)))
            if frame.has_lost_band(new.frame_speed) and (new.error <= 1 or new.error == math.inf):
                frame.stop()
                continue
            excess, stable = math.sqrt(new.error), math.inf  # how many times too long it was
            if excess <= 1:
                end = Point(new.state, influx, new.frame_speed)
                stable = self._stability.longest_step(t + dt, end, dt)
                if dt > max(stable, LATENESS * t):  # Come up to the instability more gently.
                    self._dt, self._savings = dt * _LEAST_FACTOR, self._savings - 1
                    continue
            factor = min(_MOST_FACTOR, max(_LEAST_FACTOR, _SAFETY / (excess + 1e-30)))
            self._dt = min(factor * dt, stable)
            self._savings -= self._solver.overrun()
            if dt >= break_even or self._dt < _RECOVERING * dt:
                self._savings -= 1
            if excess <= 1:
                self._savings = min(self._savings + dt / break_even, _MOST_SAVINGS)
                return frame.follow(t, dt, (state, new.state), new.frame_speed)
        return None
