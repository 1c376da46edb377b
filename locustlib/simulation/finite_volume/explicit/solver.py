"""The scheme "explicit": short steps only. It is the reference for the default scheme."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...._checks import Array
from ...problem import Problem
from ...step import Step
from .line import Line
from .plane import Plane


class ExplicitScheme:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.grid = Line(problem) if problem.laws.dim == 1 else Plane(problem)

    def advance(self, t: float, state: Array, until: float) -> Iterator[Step]:
        grid, times, influx = self.grid, self.problem.times, self.problem.influx(t)
        stop = min(until, t + self.problem.longest_step(t))
        u = grid.padded(state)
        while t < stop:
            pause = times[np.searchsorted(times, t, side="right")]
            u, start = u.copy(), np.empty_like(u)
            began, t = grid.march(u, start, influx, t, stop, pause)
            if not t > began:
                raise FloatingPointError("the time step fell to nothing")
            yield Step(t, u[grid.inner], partial(self._side_step, start, influx, began))

    def _side_step(self, start: Array, influx: float, t: float, end: float) -> Array:
        """The state at `end`, inside a step that began at `t`. The run itself does not stop."""
        u, spare = start.copy(), np.empty_like(start)
        while t < end:
            _, t = self.grid.march(u, spare, influx, t, end, end)
        return u[self.grid.inner]
