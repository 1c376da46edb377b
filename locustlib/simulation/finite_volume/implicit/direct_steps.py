"""Long steps for a population that changes slowly: the Rosenbrock method ROS2.

A travelling band changes slowly too, on a grid that travels with it. The grid's speed is then one
more unknown, fixed by saying how fast the profile may slide over the grid.
"""

import math

import numpy as np

from ...._checks import Array
from ..explicit.line import Line
from .direct_solve import Jacobian, Point
from .ros2 import GAMMA, Attempt, Finisher

_COST = 8  # of a step without its Python, in explicit steps
_PYTHON_COST = 4000  # in explicit steps of one cell


class ImplicitStepper:
    searched_up_to = math.inf  # `growth_cap` holds for steps of any length

    def __init__(self, line: Line) -> None:
        self.line, self._jacobian = line, Jacobian(line)
        self._finish = Finisher(line)
        self._slide: Array | None = None  # what each extra unit of the grid's speed adds to du/dt

    def cost(self, state: Array) -> float:
        """What a step from `state` costs, in explicit steps."""
        return _COST + _PYTHON_COST / state[0].size

    def _linearise(self, state: Array, influx: float, grid_speed: float) -> tuple[Array, Point]:
        """Return du/dt, and what the Jacobian needs."""
        line, nudge = self.line, 1e-6 * grid_speed
        faster = line.change(state, influx, grid_speed + nudge) if grid_speed else None
        change = line.change(state, influx, grid_speed)
        self._slide = None if faster is None else (faster - change) / nudge
        return change, Point(
            state=np.ascontiguousarray(state),
            influx=influx,
            grid_speed=grid_speed,
            velocity=line.convolutions.velocity,
            flux=line.convolutions.flux,
        )

    def _factor(self, point: Point, h: float) -> bool:
        """Prepare `_solve`. Return whether an odd number of real growth rates exceed 1/h."""
        is_odd = self._jacobian.factor(point, h)
        if self._slide is None:
            return is_odd
        self._response = self._jacobian.solve(self._slide)
        self._leverage = np.vdot(self._slide, self._response)
        return is_odd != (self._leverage < 0)  # Sliding is ruled out, and so is its growth rate.

    def _solve(self, b: Array, slip: float) -> tuple[Array, float]:
        """Solve (I - h J) k = b, adding the speed that makes the grid gain on the band by `slip`.

        Return k and that extra speed.
        """
        k = self._jacobian.solve(b)
        if self._slide is None:
            return k, 0.0
        extra = float(np.vdot(self._slide, slip * self._slide - k) / self._leverage)
        return k + extra * self._response, extra

    def growth_cap(self, t: float, state: Array, grid_speed: float, dt: float = 0.0) -> float:
        """The longest step that follows an instability of `state`, such as a clump's urge to move.

        A long implicit step damps a fast instability, and a faint one escapes the error estimate.
        So search for eigenvalues, from the fastest possible to the slowest that can have mattered.
        """
        _, point = self._linearise(state, 0.0, grid_speed)
        rate = 2 * state[:2].mean() * self.line.response.max()
        while rate * t > 1:
            if self._factor(point, 1 / rate):
                return float(self.line.resolution / (2 * rate))
            rate /= 4
        return math.inf

    def attempt(
        self, state: Array, influx: float, dt: float, grid_speed: float = 0.0, slip: float = 0.0
    ) -> Attempt:
        """Step by `dt`. A grid at rest stays so.

        Otherwise `grid_speed` is a first guess, and the grid outruns the band by the speed `slip`.
        """
        with np.errstate(all="ignore"):  # A step that overflows is refused below.
            change, point = self._linearise(state, influx, grid_speed)
            self._factor(point, GAMMA * dt)
            k1, extra1 = self._solve(change, slip)
            change = self.line.change(state + dt * k1, influx, grid_speed + extra1)
            k2, extra2 = self._solve(change - 2 * k1, -slip)
            new = self._finish(state, influx, dt, k1, k2)
        return new._replace(grid_speed=grid_speed + extra1 + extra2 / 2)
