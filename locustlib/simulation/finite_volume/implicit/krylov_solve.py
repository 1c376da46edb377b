"""Solve (I - h J) x = b about any population, on a line or a plane, for any potentials.

J has four parts. A change x in the densities is carried along by the present velocities, switches
phase, alters the pressure, and alters the convolutions. The first three are sparse, and the last
is cheap to apply by FFT. So GMRES iterates on the whole, with a direct solve of the sparse parts
as its preconditioner.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...._checks import Array
from ...compilation import compiled
from ...problem import Problem
from ..explicit.cells import VACUUM
from ..explicit.convolution import Convolution
from .faces import Faces
from .fourier_solve import switching_slopes
from .krylov import Krylov

_TOLERANCE = 1e-2  # of each solve. What it leaves undone is small beside the step's own error.

Solver = Callable[[Array], Array]


class _Phase(NamedTuple):
    """One phase's part of I - h J."""

    walking: sparse.csr_array  # takes a change in its density to the change in its fluxes
    pushing: sparse.csr_array  # takes a change in its potential to each cell's loss
    carrying: sparse.csr_array  # I plus the loss by `walking`, roughly: between neighbours only
    potential: Array


@compiled
def _downstream(values: Array, columns: Array, starts: Array, order: Array, b: Array) -> Array:
    """Solve a sparse system in which each unknown depends only on those before it in `order`."""
    x = np.zeros(len(b))
    for i in order:
        remainder, diagonal = b[i], 1.0
        for entry in range(starts[i], starts[i + 1]):
            remainder -= values[entry] * x[columns[entry]]
            diagonal = values[entry] if columns[entry] == i else diagonal
        x[i] = remainder / diagonal
    return x


def _carrying_solver(matrix: sparse.csr_array, potential: Array) -> Solver:
    """Locusts only walk downhill, so one pass from the highest cell to the lowest is exact."""
    order = np.argsort(-potential)
    return lambda b: _downstream(matrix.data, matrix.indices, matrix.indptr, order, b)


def compile_loops() -> None:
    """Compile now what a later model may need, so that no new model ever waits for it."""
    _carrying_solver(sparse.eye_array(2, format="csr"), np.zeros(2))(np.zeros(2))


def _factored(matrix: sparse.sparray) -> Solver:
    # These settings suit a matrix of neighbouring cells, and halve SuperLU's time.
    options = {
        "permc_spec": "MMD_AT_PLUS_A",
        "diag_pivot_thresh": 0.01,
        "relax": 1,
        "panel_size": 1,
    }
    try:
        factors = splu(matrix.tocsc(), options={"SymmetricMode": True}, **options)
    except RuntimeError:  # The matrix is singular, so the step will be refused.
        return lambda b: np.full_like(b, np.nan)
    return factors.solve


class Geometry:
    """What every system of one problem shares."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.faces, self.convolution = problem, Faces(problem), Convolution(problem)


class UnevenSystem:
    """Its arrays over cells are flat."""

    def __init__(self, geometry: Geometry, state: Array, influx: float, h: float) -> None:
        self._problem, self._faces = problem, faces = geometry.problem, geometry.faces
        self._convolution, self._shape = geometry.convolution, state.shape[1:]
        self._densities = s, g = state[:2].reshape(2, -1)
        rho, laws = s + g, problem.laws
        pressure = 0.0 if laws.pressure is None else laws.pressure(rho)
        felt = self._convolution(rho.reshape(self._shape), *state[2:])
        self._diagonal = 1 - h * influx
        self._phases = [
            self._phase(density, potential.ravel() + pressure, h)
            for density, potential in zip(self._densities, felt, strict=True)
        ]
        self._switching = h * switching_slopes(laws, s, g)
        # The pressure is level in an empty cell, which would seem able to swallow the band beside
        # it. So each cell is taken to hold at least a quarter as many as its densest neighbour.
        # A larger share allows longer steps, but holds back the edge of a moving band.
        beside = np.maximum(rho[faces.left], rho[faces.far_right]).max(axis=0)
        self._pressure_slope = laws.pressure_slope(np.maximum(rho, beside / 4)) + np.zeros_like(rho)
        appetite = problem.food.appetite if problem.food else 0.0
        self._eating = 1 + h * appetite * rho.reshape(self._shape)
        can_split = laws.dim == 2 and not problem.diffusion
        self._precondition = self._in_two_parts() if can_split else self._all_at_once()
        self._krylov = Krylov(2 * len(rho))

    def _phase(self, density: Array, potential: Array, h: float) -> _Phase:
        faces, limit = self._faces, self._problem.speed_limit
        velocity, speed = faces.downhill(potential)
        # The speed limit is frozen, as the factor by which it now slows the locusts. Its true slope
        # falls to nothing at the limit, and a long step across that kink would be an explicit one.
        slowing = limit / np.maximum(speed, limit)
        distance, upwind = h * slowing * velocity, faces.upwind(density, velocity)
        mixing = h * self._problem.diffusion / faces.dx
        mixed = np.multiply.outer([0, mixing, -mixing], np.where(velocity > 0, 1, -1))
        mobility, carried = h * slowing * upwind.density / faces.dx, distance * upwind.multiple
        by_left, by_right = np.maximum(carried, 0) + mixing, np.minimum(carried, 0) - mixing
        return _Phase(
            walking=faces.fluxes(upwind.cells, distance * upwind.slopes + mixed),
            pushing=faces.outflow(mobility, -mobility),
            carrying=faces.outflow(by_left, by_right, self._diagonal),
            potential=potential,
        )

    def _apply(self, x: Array) -> Array:
        """(I - h J) x."""
        densities = s, g = x.reshape(2, -1)
        rho = s + g
        felt, pressure = self._convolution(rho.reshape(self._shape)), self._pressure_slope * rho
        result = self._diagonal * densities
        for k, phase in enumerate(self._phases):
            result[k] += self._faces.divergence @ (phase.walking @ densities[k])
            result[k] += phase.pushing @ (felt[k].ravel() + pressure)
        converted = self._switching[0] * s + self._switching[1] * g
        result[0] += converted
        result[1] -= converted
        return result.ravel()

    def _operator(self, x: Array) -> Array:
        return self._precondition(self._apply(x))

    def _all_at_once(self) -> Solver:
        """Factor everything but the convolutions."""
        s, g = self._phases
        squeeze_s, squeeze_g = (phase.pushing * self._pressure_slope for phase in self._phases)
        by_s, by_g = (sparse.diags_array(slopes) for slopes in self._switching)
        blocks = [
            [s.carrying + squeeze_s + by_s, squeeze_s + by_g],
            [squeeze_g - by_s, g.carrying + squeeze_g - by_g],
        ]
        return _factored(sparse.block_array(blocks))

    def _in_two_parts(self) -> Solver:
        """Carry each phase, and then let the pressure spread the total: a quarter of the work.

        That is nearly the same, since a phase near rest is either still or sparse in each place.
        """
        s, g = self._phases
        carry_s, carry_g = (_carrying_solver(p.carrying, p.potential) for p in self._phases)
        squeeze = ((s.pushing + g.pushing) * self._pressure_slope).tocsc()
        # Nearly empty ground passes on no pressure, and leaving it out makes the factors smaller.
        squeeze.data[np.abs(squeeze.data) < 1e-2] = 0
        spread = _factored(sparse.eye_array(self._faces.size, format="csc") + squeeze)
        shares = (self._densities + VACUUM) / (self._densities + VACUUM).sum(axis=0)

        def solve(b: Array) -> Array:
            b_s, b_g = b.reshape(2, -1)
            carried = np.stack([carry_s(b_s), carry_g(b_g)])
            total = carried[0] + carried[1]
            return (carried + shares * (spread(total) - total)).ravel()

        return solve

    def solve(self, b: Array) -> Array:
        """Of the food, J knows that it shrinks, and that the locusts feel it do so."""
        locusts, food = b[:2].ravel(), b[2:] / self._eating
        if len(food):
            lure, _ = self._convolution(np.zeros(self._shape), *food)
            locusts = locusts - np.concatenate([p.pushing @ lure.ravel() for p in self._phases])
        x = self._krylov.solve(self._operator, self._precondition(locusts), _TOLERANCE)
        return np.concatenate([x.reshape(2, *self._shape), food])

    def is_unstable(self) -> bool:
        """Whether J is seen to have a real growth rate above 1/h.

        As h passes 1 over such a rate, an eigenvalue of the preconditioned operator turns
        negative. No disturbance that holds some of every shape can be solved for without it.
        """
        shapes = np.random.default_rng(0).standard_normal(self._densities.shape)
        x = self._krylov.solve(self._operator, (shapes * self._densities).ravel(), _TOLERANCE / 10)
        return bool(np.isfinite(x).all()) and self._krylov.has_negative_eigenvalue()
