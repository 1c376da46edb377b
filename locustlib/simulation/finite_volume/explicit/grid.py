"""What the line and the plane share: their constants, and the ripples that fit on them."""

from abc import ABC, abstractmethod

import numpy as np

from ...._checks import Array
from ...problem import Problem
from ...tables import tabulate
from .cells import Rules

_COARSEST, _FINE_CELLS = 0.1, 250  # On fewer cells than this, the steps do not get any rougher.
_WARM_UP = 0.25  # of the resolution: the share of the elapsed time that a step may take


class Grid(ABC):
    """The discrete equations of one problem.

    `response` has a row for each row of the state, and a column for each ripple that fits on the
    grid. For a phase it is the ripple's growth rate per unit density of that phase. For food it is
    how fast each locust gathers on such a ripple of it. `curvature` is each ripple's squared
    wavenumber, as the grid sees it.
    """

    def __init__(self, problem: Problem, response: Array, curvature: Array) -> None:
        self.problem, self.response, self.curvature = problem, response, curvature
        laws = problem.laws
        # How rough a step may be. It shrinks with the cells, so that refining reduces every error.
        self.resolution = _COARSEST * min(1, _FINE_CELLS / problem.cells)
        stiffness_s, stiffness_g = np.abs(response[:2]).max(axis=1).tolist()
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
            stiffness_food=float(np.abs(response[2:]).max(initial=0)),
            warm_up=self.resolution * _WARM_UP,
        )
        self.inner = (slice(None), *(slice(2, -2),) * laws.dim)

    def padded(self, state: Array) -> Array:
        u = np.zeros((len(state), *(self.problem.cells + 4,) * self.rules.dim))
        u[self.inner] = state
        return u

    @abstractmethod
    def change(self, state: Array, influx: float = 0.0, frame_speed: float = 0.0) -> Array:
        """The right-hand side of the equations. On a ring, it can be seen from a moving frame."""

    @abstractmethod
    def explicit_dt(self, t: float, state: Array) -> float:
        """The step that `march` would take from `state`."""

    @abstractmethod
    def march(
        self, u: Array, start: Array, influx: float, t: float, stop: float, pause: float
    ) -> tuple[float, float]:
        """Take explicit steps, as `line_loops.line_march` describes."""
