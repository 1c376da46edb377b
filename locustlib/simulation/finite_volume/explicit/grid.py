"""What the line and the plane share: their constants, and the ripples that fit on them."""

from abc import ABC, abstractmethod

import numpy as np

from ...._checks import Array
from ...problem import Problem
from ...tables import tabulate
from .cells import Rules


class Grid(ABC):
    """The discrete equations of one problem.

    `response` has a row for each phase and a column for each ripple that fits on the grid:
    the growth rate of that ripple per unit density of that phase. `curvature` is each
    ripple's squared wavenumber, as the grid sees it.
    """

    def __init__(self, problem: Problem, response: Array, curvature: Array) -> None:
        self.problem, self.response, self.curvature = problem, response, curvature
        laws = problem.laws
        # Growth per step. It shrinks with the cells, so that refining reduces every error.
        self.resolution = min(0.1, 25 / problem.cells)
        stiffness_s, stiffness_g = np.abs(response).max(axis=1).tolist()
        self.rules = Rules(
            dim=laws.dim,
            dx=problem.dx,
            walls=problem.walls,
            diffusion=problem.diffusion,
            speed_limit=problem.speed_limit,
            appetite=problem.food.appetite if problem.food else 0.0,
            has_pressure=laws.pressure is not None,
            table=tabulate(laws),
            saturation=np.array(laws.saturation or (), dtype=float),
            stiffness_s=stiffness_s,
            stiffness_g=stiffness_g,
            warm_up=self.resolution / 4,
        )
        self.inner = (slice(None), *(slice(2, -2),) * laws.dim)

    def padded(self, state: Array) -> Array:
        u = np.zeros((len(state), *(self.problem.cells + 4,) * self.rules.dim))
        u[self.inner] = state
        return u

    def fastest_growth(self, s: float, g: float) -> float:
        """The greatest growth rate of a ripple on the uniform densities `s` and `g`."""
        spreading = self.problem.diffusion + (s + g) * self.problem.laws.pressure_slope(s + g)
        return float((np.dot((s, g), self.response) - spreading * self.curvature).max())

    @abstractmethod
    def change(self, state: Array, influx: float = 0.0) -> Array:
        """The right-hand side of the equations."""

    @abstractmethod
    def march(
        self, u: Array, start: Array, influx: float, t: float, stop: float, pause: float, cap: float
    ) -> tuple[float, float]:
        """Take explicit steps no longer than `cap`, as `line_loops.line_march` describes."""
