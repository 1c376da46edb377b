"""The equations in one dimension, on a ring or between walls.

With the density constant across each cell, the cell that lies k cells behind a face pushes on
it by exactly Q(k dx) - Q((k + 1) dx) per unit of density.
"""

import math

import numpy as np

from ...._checks import Array
from ....model.potential import Potential
from ...problem import Problem
from . import cells
from .grid import Grid
from .line_loops import Convolutions, line_change, line_march

_MOST_SAMPLES = 2**21  # of a long tail that is wound round a ring
_MOST_FOLDS = 200  # of decay, beyond which a product could be a slow denormal number
_PUSHES_PER_CELL = 16  # This many cost as much as all the rest of a cell's step.
_WORK_PER_MARCH = 4e6  # about a tenth of a second, after which Python can notice Ctrl-C


def _pushes(potential: Potential, n: int, dx: float, walls: bool) -> Array:
    """The pushes of a potential that is not a sum of exponentials, as far as they matter."""
    if potential.exponentials is not None:
        return np.zeros(0)
    laps = 1 if walls else math.ceil(min(potential.extent / dx, _MOST_SAMPLES) / n)
    pushes = -np.diff(potential.value(np.arange(laps * n + 1) * dx)).reshape(laps, n).sum(axis=0)
    if not walls:  # On a ring, a cell far behind is also a little way ahead.
        pushes = (pushes - pushes[::-1])[: n // 2]
    return pushes[: math.ceil(potential.extent / dx)].copy()


def _sweeps(problem: Problem) -> Array:
    """The amplitude and range of each exponential, indexed (sweep, place in the sweep, which)."""
    for_s, for_g = (potential.exponentials or () for potential in problem.laws.potentials)
    count = max(len(for_s), math.ceil(len(for_g) / 2))
    sweeps = np.tile([0.0, problem.dx], (count + (problem.food is not None), 3, 1))
    for i, term in enumerate(for_s):
        sweeps[i, 0] = term.amplitude, term.scale
    for i, term in enumerate(for_g):
        sweeps[i // 2, 1 + i % 2] = term.amplitude, term.scale
    if problem.food is not None:
        for term in problem.potentials[2].exponentials or ():
            sweeps[-1, :2] = term.amplitude, term.scale
    return sweeps


def _response(potential: Potential, n: int, dx: float) -> Array:
    """The growth rate, per unit of density, of each ripple on a ring of `n` cells."""
    half_angle = np.pi * np.arange(1, n // 2 + 1) / n
    if potential.exponentials is None:
        spectrum = np.fft.rfft(_pushes(potential, n, dx, walls=False), n)[1:]
        return 4 * np.sin(half_angle) * (np.exp(-1j * half_angle) * spectrum).imag / dx
    sine, response = 4 * np.sin(half_angle) ** 2, np.zeros(n // 2)
    for term in potential.exponentials:
        decay, loss = math.exp(-dx / term.scale), -math.expm1(-dx / term.scale)
        response -= term.amplitude * loss * (1 + decay) * sine / (dx * (loss**2 + decay * sine))
    return response


class Line(Grid):
    def __init__(self, problem: Problem) -> None:
        potentials, n, dx = problem.laws.potentials, problem.cells, problem.dx
        curvature = (2 * np.sin(np.pi * np.arange(1, n // 2 + 1) / n) / dx) ** 2
        super().__init__(
            problem, np.stack([_response(Q, n, dx) for Q in problem.potentials]), curvature
        )

        sweeps = _sweeps(problem)
        amplitude, steps = sweeps[..., 0], dx / sweeps[..., 1]
        ahead = np.exp(-np.minimum(steps[..., None] * np.arange(n), _MOST_FOLDS))
        pushes_s, pushes_g = (_pushes(Q, n, dx, problem.walls) for Q in potentials)
        self.convolutions = Convolutions(
            decay=np.exp(-steps),
            weight=amplitude * -np.expm1(-steps),
            round_trip=0 * ahead if problem.walls else ahead / -np.expm1(-steps[..., None] * n),
            pushes_s=pushes_s,
            pushes_g=pushes_g,
            source=np.zeros(n),
            extended=np.zeros(n + 2 * max(len(pushes_s), len(pushes_g))),
            velocity=np.zeros((2, n)),
            flux=np.zeros((2, n + 1)),
        )
        # The cost of an explicit step, in cells of the paper's model.
        self.work = n * (1 + (len(pushes_s) + len(pushes_g)) / _PUSHES_PER_CELL)
        self._padded = self.padded(problem.state)

    def change(self, state: Array, influx: float = 0.0, frame_speed: float = 0.0) -> Array:
        """The right-hand side. It leaves the velocities and fluxes in `convolutions`."""
        self._padded[self.inner] = state
        change = np.zeros(self._padded.shape)
        line_change(self._padded, self.rules, self.convolutions, influx, frame_speed, change)
        return change[self.inner]

    def band_speed(self, state: Array) -> float:
        """The mean velocity of the gregarious locusts in `state`, which was last evaluated.

        It is taken at the cells' centres, where their pulls on one another cancel exactly.
        """
        limit, g = self.rules.speed_limit, state[1]
        v = np.minimum(np.maximum(self.convolutions.velocity[1], -limit), limit)
        momentum = (v @ g + v[1:] @ g[:-1] + v[0] * g[-1]) / 2
        return float(momentum / (g.sum() + cells.VACUUM))

    def explicit_dt(self, t: float, state: Array) -> float:
        self.change(state)
        speed = min(np.abs(self.convolutions.velocity).max(), self.rules.speed_limit)
        return float(cells.step_size(self._padded, self.rules, t, speed, 0.0))

    def march(
        self, u: Array, start: Array, influx: float, t: float, stop: float, pause: float
    ) -> tuple[float, float]:
        line, most = self.convolutions, math.ceil(_WORK_PER_MARCH / self.work)
        return line_march(u, start, self.rules, line, influx, t, stop, pause, most)
