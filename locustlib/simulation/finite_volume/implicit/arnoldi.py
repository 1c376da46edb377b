"""Find a growing mode of the true equations, by Arnoldi's method with shift and invert.

The Jacobian J is applied by differences of the right-hand side itself, so it has the limiter, the
speed limit, diffusion, pressure, walls and food as they are. The steps' matrix W serves only as a
preconditioner: a fault in it can slow the search, but cannot change an eigenvalue.

(I - h J)^-1 has the eigenvalues 1 / (1 - h rate). Those of all decaying modes lie in the disc
whose diameter runs from 0 to 1. A growing mode whose rate is near 1/h lies well outside it, and a
few iterations bring it out.
"""

import functools
import math

import numpy as np

from ...._checks import Array, Values
from ..explicit.grid import Grid
from .krylov import Krylov, norm
from .linear_system import LinearSolver, Point
from .moving_frame import PhaseCondition

SLOWEST, FASTEST = 0.25, 4.0  # the rates that a search finds reliably, as multiples of 1/h
_OVERLAP = 2.5  # It also reports any that it sees this many times slower or faster.
_DIRECTIONS = 12  # explored before any verdict. Fewer miss slowly growing oscillations.
_TOLERANCE = 0.05  # of each solve: enough to show which way the next direction lies
_SETTLED = 0.03  # the residual at which an eigenvalue is taken as found
# Without a direct solve, those directions make only a few of Arnoldi's steps, and a growing
# oscillation can seem to decay. So until there are _PATIENCE of them, one is suspected unless its
# decay is this share of its frequency.
_WELL_DAMPED, _PATIENCE = 0.7, 48
# At a sharp edge the limiter can point downwind, which makes a cell or two unstable until it
# switches back. So a mode is passed over if less than this share of the locusts lie under it.
_FEW = 5e-4
_NUDGE = 1e-7  # of the state: far above rounding, and too little to switch the limiter


@functools.lru_cache(maxsize=1)
def _random_numbers(shape: tuple[int, ...]) -> Array:
    return np.random.default_rng(0).standard_normal(shape)


def _combined(weights: Values, rows: Array) -> Values:
    """The same as `weights @ rows`, which would first copy all the rows as complex numbers."""
    return weights.real @ rows + 1j * (weights.imag @ rows)


class ShiftedSearch:
    """Its vectors are flat. Food may be in any unit, so they measure it by its pull."""

    def __init__(self, grid: Grid, solver: LinearSolver, point: Point, h: float) -> None:
        self._grid, self._point, self._h = grid, point, h
        self._change, food = grid.change(*point), grid.problem.food
        self._system = PhaseCondition(grid, point, self._change, solver.system(point, h))
        self._weights = np.ones_like(point.state)
        self._weights[2:] = (food.attraction or 1.0) if food else 1.0
        self._nudge = _NUDGE * norm(point.state[:2].ravel())
        self._krylov = Krylov(point.state.size)
        self._is_direct = solver.is_direct

    def _flat(self, v: Array) -> Array:
        return (self._weights * v).ravel()

    def _applied(self, v: Array) -> Array:
        """(I - h J) v."""
        (state, influx, speed), nudge = self._point, self._nudge / norm(self._flat(v))
        difference = self._grid.change(state + nudge * v, influx, speed) - self._change
        return v - self._h / nudge * difference

    def _operator(self, residual: Array) -> tuple[Array, Array]:
        """A disturbance that would nearly remove `residual`, and I - h J times it."""
        given = residual.reshape(self._weights.shape) / self._weights
        v = self._system.precondition(given)
        if self._is_direct:
            return self._flat(v), self._flat(self._system.without_slide(self._applied(v)))
        # A rougher preconditioner leaves stiff errors in that image, which hide slow oscillations.
        # Applied last, it tames them, at the price of a second solve.
        return self._flat(v), self._flat(self._system.precondition(self._applied(given)))

    def _explore(self) -> bool:
        """Solve again and again, from a random disturbance. Return whether that could be done."""
        state = self._point.state
        # In proportion to the density: an instability of empty ground moves nobody.
        shake = _random_numbers(state.shape) * state
        shake[2:] *= self._grid.rules.appetite > 0
        v = self._flat(self._system.precondition(shake))
        basis = np.empty((_DIRECTIONS, state.size))
        for k in range(_DIRECTIONS):
            v = v - (basis[:k] @ v) @ basis[:k]
            basis[k] = v / norm(v)
            v = self._krylov.solve(self._operator, basis[k], _TOLERANCE)
            if len(self._krylov.images) >= _DIRECTIONS:
                break
        return bool(np.isfinite(v).all())

    def growing_rate(self, least_growth: float) -> float:
        """The greatest |rate| whose real part exceeds `least_growth`: 0 if none, nan if in doubt.

        A suspect is refined, by Davidson's method, until it is confirmed or it fades away.
        """
        krylov = self._krylov
        if not self._explore():
            return math.nan
        while suspect := self._suspect(least_growth):
            rate, residual = suspect
            if np.linalg.norm(residual) < _SETTLED:
                return abs(rate)
            for part in (residual.real, residual.imag) if rate.imag else (residual.real,):
                if krylov.is_full or not np.isfinite(krylov.add(self._operator, part)).all():
                    return math.nan
        return 0.0

    def _suspect(self, least_growth: float) -> tuple[complex, Values] | None:
        """The fastest mode that seems to grow: its rate, and the residual of that estimate."""
        directions, images = self._krylov.directions, self._krylov.images
        values, vectors = np.linalg.eig(self._krylov.overlaps())
        rates = (1 - 1 / values) / self._h
        scaled = self._h * np.abs(rates)
        in_view = (scaled > SLOWEST / _OVERLAP) & (scaled < FASTEST * _OVERLAP)
        leeway = _WELL_DAMPED * rates.imag if len(images) < _PATIENCE and not self._is_direct else 0
        growing = np.flatnonzero(in_view & (rates.real + leeway > least_growth) & (rates.imag >= 0))
        locusts = self._point.state[:2].ravel()
        for k in growing[np.argsort(-scaled[growing])]:
            mode = _combined(vectors[:, k], directions)
            size = np.abs(mode[: len(locusts)])
            if size @ locusts > _FEW * size.max() * locusts.sum():
                residual = mode - values[k] * _combined(vectors[:, k], images)
                if rates[k].real > least_growth or np.linalg.norm(residual) > _SETTLED:
                    return complex(rates[k]), residual
        return None
