"""Long steps on a plane, and on a line whose potentials are not sums of exponentials."""

import math
from functools import cached_property

import numpy as np

from ...._checks import Array
from ..explicit.grid import Grid
from ..explicit.line import Line
from .fourier_solve import UniformSystem, is_uniform
from .krylov_solve import Geometry, UnevenSystem, compile_loops
from .ros2 import GAMMA, Attempt, Finisher

_MOST_CELLS = 512**2  # Beyond this, the factors and directions would fill gigabytes.


def _costs(grid: Grid) -> tuple[float, float]:
    """What a step costs, in explicit steps, from a uniform state and from an uneven one."""
    cells = grid.problem.cells
    if not isinstance(grid, Line):
        return 2.0, 10 + cells / 8
    # A line's explicit steps are wholly compiled, while most of an implicit one is Python.
    pushes = len(grid.convolutions.pushes_s) + len(grid.convolutions.pushes_g)
    work = cells * (1 + pushes / 16)
    return 1 + 20_000 / work, 1 + (100_000 + 100 * cells) / work


class IterativeStepper:
    """ROS2 on a grid at rest."""

    def __init__(self, grid: Grid) -> None:
        self._grid, self._finish = grid, Finisher(grid)
        self.searched_up_to = 0.0  # the longest step for which the last `growth_cap` holds
        self._uniform_cost, self._uneven_cost = _costs(grid)
        self._fits = grid.problem.state[0].size <= _MOST_CELLS
        if grid.rules.dim == 2:
            compile_loops()

    @cached_property
    def _geometry(self) -> Geometry:
        return Geometry(self._grid.problem)

    def cost(self, state: Array) -> float:
        """What a step from `state` costs, in explicit steps."""
        return self._uniform_cost if is_uniform(self._grid, state) else self._uneven_cost

    def growth_cap(self, t: float, state: Array, grid_speed: float, dt: float) -> float:
        """The longest step that follows an instability of `state`, for steps of about `dt`.

        Long steps damp a fast instability, and a faint one escapes the error estimate. A search
        for slow ones would converge slowly, so it starts from the rates that `dt` begins to harm.
        """
        h, cap, self.searched_up_to = 8 * dt, math.inf, 2 * dt
        if self._fits and not is_uniform(self._grid, state):  # Theory covers uniform ones.
            with np.errstate(all="ignore"):
                while UnevenSystem(self._geometry, state, 0.0, h).is_unstable():
                    h, cap = h / 4, self._grid.resolution * h / 2
        return cap

    def attempt(
        self, state: Array, influx: float, dt: float, grid_speed: float = 0.0, slip: float = 0.0
    ) -> Attempt:
        grid, h = self._grid, GAMMA * dt
        system: UniformSystem | UnevenSystem
        with np.errstate(all="ignore"):  # A step that overflows is refused.
            if is_uniform(grid, state):
                system = UniformSystem(grid, state, influx, h)
            elif self._fits:
                system = UnevenSystem(self._geometry, state, influx, h)
            else:
                return Attempt(state, error=math.inf)
            k1 = system.solve(grid.change(state, influx))
            k2 = system.solve(grid.change(state + dt * k1, influx) - 2 * k1)
            if isinstance(system, UnevenSystem):
                ends = (state + dt * (3 * k1 + k2) / 2)[:2]
                moves = self._geometry.faces.repayment(ends.reshape(2, -1))
                k2[:2] += 2 / dt * moves.reshape(ends.shape)  # so they enter the error estimate
            return self._finish(state, influx, dt, k1, k2)
