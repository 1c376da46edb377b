"""Solve (I - h J) x = b on a line in O(cells), where J is close to the scheme's Jacobian.

Convolution makes J dense. But the push w of one exponential, with decay a per cell, obeys

    (1 + a^2) w[i] - a (w[i-1] + w[i+1]) = (1 - a^2) (rho[i-1] - rho[i]),

so with the pushes as extra unknowns each cell is coupled only to its neighbours. A cell's
unknowns are s, g, and then the push on its left face for each distinct range.
"""

from typing import NamedTuple

import numpy as np

from ...._checks import Array
from ...compilation import compiled
from ...tables import PRESSURE, look_up
from ..explicit import cells
from ..explicit.cells import Rules
from ..explicit.line import Line
from . import cyclic
from .cyclic import DIAGONAL, LOWER, UPPER

# The paper's number. Models with fewer are padded to it, so that they compile nothing new.
_USUAL_RANGES = 2
# Locusts that hover at the speed limit would overshoot it at every other step. So those who
# would only just exceed it are taken to answer to the density still.
_HOVERING = 1.005


class Point(NamedTuple):
    """The state at which the Jacobian is taken."""

    state: Array
    influx: float
    grid_speed: float
    velocity: Array  # as the line left them
    flux: Array


class _Pushes(NamedTuple):
    amplitudes: Array  # (2, ranges) each phase's velocity is this times the pushes
    diagonal: Array  # (cells, ranges, size) their rows of the diagonal blocks, before factoring
    unknowns: tuple[int, ...]


@compiled
def _write_diagonal(matrix: Array, pushes: _Pushes, point: Point, rules: Rules, h: float) -> None:
    """All but the fluxes. The slopes of the sources are found by differences."""
    size, state, n = cyclic.block_size(matrix, pushes.unknowns), point.state, len(matrix)
    for i in range(n):
        for r in range(size):
            for c in range(size):
                matrix[i, DIAGONAL, r, c] = pushes.diagonal[i, r - 2, c] if r >= 2 else 0.0
    before = np.zeros(state.shape)
    cells.add_sources(state, rules, point.influx, before)
    for phase in range(2):
        nudged, after = state.copy(), np.zeros(state.shape)
        for i in range(n):
            nudged[phase, i] += 1e-7 * (state[0, i] + state[1, i]) + 1e-12
        cells.add_sources(nudged, rules, point.influx, after)
        for i in range(n):
            scale = h / (nudged[phase, i] - state[phase, i])
            for k in range(2):
                matrix[i, DIAGONAL, k, phase] = (k == phase) - scale * (after[k, i] - before[k, i])


@compiled
def _add_fluxes(matrix: Array, pushes: _Pushes, point: Point, rules: Rules, h: float) -> None:
    """The flux through a face leaves the cell on its left and enters that on its right."""
    size, state, n = cyclic.block_size(matrix, pushes.unknowns), point.state, len(matrix)
    limit, mixing, scale = rules.speed_limit, rules.diffusion / rules.dx, h / rules.dx
    squeeze = np.zeros(n)  # the velocity that the pressure gives, per unit of density
    for i in range(n if rules.has_pressure else 0):
        pressure, rho = rules.table[PRESSURE], state[0, i] + state[1, i]
        nudge = 1e-7 * rho + 1e-12
        squeeze[i] = (look_up(pressure, rho + nudge) - look_up(pressure, rho)) / (nudge * rules.dx)
    for face in range(1 if rules.walls else 0, n):
        left, right = np.uint64(face - 1 if face else n - 1), np.uint64(face)
        for k in range(2):
            urge = point.velocity[k, right]
            v = min(max(urge, -limit), limit) - point.grid_speed
            upwind = state[k, left] if v > 0 else state[k, right]
            walking = point.flux[k, right] + mixing * (state[k, right] - state[k, left])
            # The limiter is frozen: the density at the face stays the same multiple of the upwind
            # cell's. Its true derivative can point downwind, and then long steps are unstable.
            multiple = min(max(walking / (v * upwind), 0.0), 2.0) if v * upwind != 0 else 1.0
            carried = scale * multiple * upwind if abs(urge) < _HOVERING * limit else 0.0
            for phase in range(2):
                by_left, by_right = carried * squeeze[left], -carried * squeeze[right]
                if phase == k:
                    by_left += scale * (multiple * max(v, 0.0) + mixing)
                    by_right += scale * (multiple * min(v, 0.0) - mixing)
                matrix[left, DIAGONAL, k, phase] += by_left
                matrix[left, UPPER, k, phase] = by_right
                matrix[right, LOWER, k, phase] = -by_left
                matrix[right, DIAGONAL, k, phase] -= by_right
            for m in range(size - 2):
                matrix[left, UPPER, k, 2 + m] = carried * pushes.amplitudes[k, m]
                matrix[right, DIAGONAL, k, 2 + m] = -carried * pushes.amplitudes[k, m]


def _recurrences(n: int, decay: Array, walls: bool) -> Array:
    """A matrix of the pushes' rows alone. Beyond a wall there is nobody, so a push only decays."""
    size = 2 + len(decay)
    matrix = np.zeros((n, cyclic.PARTS, size, size))
    for row, a in enumerate(decay, start=2):
        lower, diagonal, upper = (matrix[:, part, row] for part in (LOWER, DIAGONAL, UPPER))
        lower[:, row], diagonal[:, row], upper[:, row] = -a, 1 + a * a, -a
        lower[:, :2], diagonal[:, :2] = a * a - 1, 1 - a * a
        if walls:
            lower[0] = upper[-1] = 0
            diagonal[[0, -1], row] = 1
            diagonal[-1, :2] *= 1 - a
    return matrix


class Jacobian:
    """For potentials that are sums of exponentials. Of the food, it knows only that it shrinks."""

    def __init__(self, line: Line) -> None:
        self._rules, problem = line.rules, line.problem
        terms = [potential.exponentials or () for potential in problem.laws.potentials]
        # Equal ranges share one unknown, which keeps the blocks small.
        ranges = sorted({term.scale for phase in terms for term in phase})
        ranges += [problem.dx] * (_USUAL_RANGES - len(ranges))
        amplitudes = np.zeros((2, len(ranges)))
        for k, phase in enumerate(terms):
            for term in phase:
                amplitudes[k, ranges.index(term.scale)] += term.amplitude
        decay = np.exp(-problem.dx / np.array(ranges))
        self._matrix = _recurrences(problem.cells, decay, problem.walls)
        self._pushes = _Pushes(
            amplitudes=amplitudes,
            diagonal=self._matrix[:, DIAGONAL, 2:].copy(),
            unknowns=tuple(range(2 + len(ranges))),
        )

    def factor(self, point: Point, h: float) -> bool:
        """Factor I - h J. Return whether J has an odd number of real eigenvalues above 1/h."""
        _write_diagonal(self._matrix, self._pushes, point, self._rules, h)
        _add_fluxes(self._matrix, self._pushes, point, self._rules, h)
        if len(point.state) == 3:
            self._food_diagonal = 1 + h * self._rules.appetite * point.state[:2].sum(axis=0)
        return bool(cyclic.factor(self._matrix, self._pushes.unknowns))

    def solve(self, b: Array) -> Array:
        x = cyclic.solve(self._matrix, np.ascontiguousarray(b[:2]), self._pushes.unknowns)
        return x if len(b) == 2 else np.vstack([x, b[2] / self._food_diagonal])
