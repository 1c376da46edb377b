"""The equations on a square, periodic or walled. The convolutions are by FFT."""

import numpy as np

from ...._checks import Array
from ...problem import Problem
from . import cells
from .cells import STAGES
from .convolution import Convolution, periodic_transform, wavenumbers
from .grid import Grid
from .plane_loops import plane_change


class Plane(Grid):
    def __init__(self, problem: Problem) -> None:
        n, dx = problem.cells, problem.dx
        self.convolution = Convolution(problem)
        self.transforms = self.convolution.transforms
        periodic = self.transforms
        if problem.walls:  # Ripples far from a wall grow as they would without it.
            periodic = np.stack([periodic_transform(Q, n, dx, 2) for Q in problem.potentials])
        q_x, q_y = wavenumbers(n, dx)
        curvature = 4 * (np.sin(q_x * dx / 2) ** 2 + np.sin(q_y * dx / 2) ** 2) / dx**2
        response = (-curvature * periodic).reshape(len(periodic), -1)
        super().__init__(problem, response[:, 1:], curvature.ravel()[1:])
        self._potential = self.padded(np.zeros_like(problem.state[:2]))
        self._change = self.padded(np.zeros_like(problem.state))

    def _evaluate(self, u: Array, influx: float) -> float:
        """Put the right-hand side in `_change`, and return the greatest speed."""
        s, g, *food = u[self.inner]
        self._potential[self.inner] = self.convolution(s + g, *food)
        return float(plane_change(u, self._potential, self.rules, influx, self._change))

    def explicit_dt(self, t: float, state: Array) -> float:
        speed = self._evaluate(self.padded(state), 0.0)
        flat = np.ascontiguousarray(state).reshape(len(state), -1)
        return float(cells.step_size(flat, self.rules, t, speed, 0.0))

    def change(self, state: Array, influx: float = 0.0, frame_speed: float = 0.0) -> Array:
        self._evaluate(self.padded(state), influx)
        return self._change[self.inner].copy()

    def march(
        self, u: Array, start: Array, influx: float, t: float, stop: float, pause: float
    ) -> tuple[float, float]:
        start[:] = u
        speed = self._evaluate(u, influx)
        stable = cells.step_size(u.reshape(len(u), -1), self.rules, t, speed, influx)
        dt, stage = min(stable, stop - t), 0
        while stage < STAGES:
            if cells.euler_stage(u.ravel(), self._change.ravel(), dt / (STAGES - 1)):
                stage += 1
            else:
                u[:] = start
                stage, dt = 0, dt / 2
            if stage < STAGES:
                self._evaluate(u, influx)
        cells.finish_step(u.ravel(), start.ravel())
        return t, (stop if dt >= stop - t else t + dt)
