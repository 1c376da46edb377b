"""Solve (I - h W) x = b about any population, on a line or a plane, for any potentials.

W has four parts. A change x in the densities is carried along by the present velocities, switches
phase, alters the pressure, and alters the convolutions. The first three are sparse, and the last
is cheap to apply by FFT. So GMRES iterates on the whole, with a direct solve of the sparse parts
as its preconditioner.
"""

import math
from collections.abc import Callable
from functools import cache, cached_property, partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...._checks import Array
from ..explicit.cells import VACUUM
from ..explicit.convolution import Convolution
from ..explicit.grid import Grid
from ..explicit.line import Line
from .carrying import carrying_solver
from .faces import Faces
from .fourier_solve import FourierSystem, is_level, switching_slopes
from .krylov import Krylov
from .linear_system import Point, System
from .spreading import Spreading
from .walking import Walking, add_losses, linearise

# The tolerances of a solve. The loosest leaves an error that is small beside the step's own, and
# the tightest leaves one that is near to rounding.
_LOOSEST, _TIGHTEST = 1e-2, 1e-10
_MOST_CELLS = 512**2  # Beyond this, the factors and directions would fill gigabytes.
# The pressure is level in an empty cell, which would seem able to swallow the band beside it. So
# W takes each cell to hold at least this share of its densest neighbour. A larger share allows
# longer steps, but holds back the edge of a moving band.
_NEIGHBOURS_SHARE = 0.25
# What a step costs, fitted to timings. On a plane that is in explicit steps, and grows with the
# side. On a line it is mostly Python, and is in explicit steps of one cell.
_LEVEL_PLANE_COST, _PLANE_COST, _CELLS_PER_COST = 2, 10, 8
_LEVEL_LINE_COST, _LINE_COST, _LINE_COST_PER_CELL = 20_000, 100_000, 100
_USUAL_ITERATIONS = 25  # of such a step

Solver = Callable[[Array], Array]


def _factored(matrix: sparse.csr_array) -> Solver:
    # These settings suit a matrix of neighbouring cells, and halve SuperLU's time.
    options = {
        "permc_spec": "MMD_AT_PLUS_A",
        "diag_pivot_thresh": 0.01,
        "relax": 1,
        "panel_size": 1,
    }
    try:
        factors = splu(matrix.T, options={"SymmetricMode": True}, **options)
    except RuntimeError:  # The matrix is singular, so the step will be refused.
        return lambda b: np.full_like(b, np.nan)
    return partial(factors.solve, trans="T")  # SuperLU is quicker on the transpose.


def _tolerance(rho: Array) -> float:
    """How closely to solve, so as not to drown the faintest feature of the state.

    If a state is symmetric but for noise, an iteration magnifies that noise as far as its
    tolerance, and so hastens any event that breaks the symmetry. Whatever the symmetry is, it shows
    as pairs of crowded cells with nearly equal densities.
    """
    crowded = np.sort(rho[rho >= rho.mean()])
    if len(crowded) < 3:
        return _TIGHTEST
    gaps = np.diff(crowded)
    # This is some tenths without a symmetry, and of the size of the noise with one.
    faintest = len(crowded) * np.median(np.minimum(gaps[:-1], gaps[1:])) / crowded[-1]
    return float(np.clip(faintest, _TIGHTEST, _LOOSEST))


@cache
def compile_ahead(dim: int) -> None:
    """Compile now what a later model may need, so that no new model ever waits for it."""
    faces = Faces(dim, cells=4, dx=1.0, walls=False)
    on_cells, on_faces = np.zeros(faces.size), np.zeros(len(faces.stencil))
    walking = linearise(faces.stencil, on_cells, on_faces, on_faces, 0.0)
    add_losses(on_cells, faces.stencil, walking, on_cells, on_cells)
    if dim == 2:
        carrying_solver(faces, on_faces, on_cells, 1.0)(on_cells)
        Spreading(faces).solver(on_faces, on_cells)(on_cells)


class KrylovSolver:
    """The `LinearSolver` for planes, and for lines whose potentials are not exponentials."""

    is_direct = False

    def __init__(self, grid: Grid) -> None:
        self.grid, cells, self.iterations = grid, grid.problem.cells, 0
        if isinstance(grid, Line):
            self._level_cost = 1 + _LEVEL_LINE_COST / grid.work
            self._cost = 1 + (_LINE_COST + _LINE_COST_PER_CELL * cells) / grid.work
        else:
            self._level_cost, self._cost = _LEVEL_PLANE_COST, _PLANE_COST + cells / _CELLS_PER_COST
            if cells**2 > _MOST_CELLS:
                self._cost = math.inf

    @cached_property
    def faces(self) -> Faces:
        problem = self.grid.problem
        return Faces(problem.laws.dim, problem.cells, problem.dx, problem.walls)

    @cached_property
    def spreading(self) -> Spreading:
        return Spreading(self.faces)

    @cached_property
    def convolution(self) -> Convolution:
        return Convolution(self.grid.problem)

    def cost(self, state: Array) -> float:
        return self._level_cost if is_level(self.grid, state) else self._cost

    def overrun(self) -> float:
        extra, self.iterations = self.iterations / _USUAL_ITERATIONS - 1, 0
        return max(extra, 0.0)

    def system(self, point: Point, h: float) -> System:
        if is_level(self.grid, point.state) or self._cost == math.inf:
            return FourierSystem(self.grid, point, h)
        return KrylovSystem(self, point, h)

    def repair(self, state: Array) -> None:
        if (locusts := state[:2]).min() < 0:
            locusts += self.faces.backflow(locusts.reshape(2, -1)).reshape(locusts.shape)


class KrylovSystem:
    """Its arrays over cells are flat. The food is eliminated, as in `FourierSystem`."""

    def __init__(self, solver: KrylovSolver, point: Point, h: float) -> None:
        self._problem, self._faces = problem, faces = solver.grid.problem, solver.faces
        state, appetite = point.state, solver.grid.rules.appetite
        self._solver = solver
        self._convolution, self._shape = solver.convolution, state.shape[1:]
        self._densities = s, g = state[:2].reshape(2, -1)
        rho, laws = s + g, problem.laws
        pressure = 0.0 if laws.pressure is None else laws.pressure(rho)
        felt = self._convolution(rho.reshape(self._shape), *state[2:])
        self._diagonal, self._mixing = 1 - h * point.influx, h * problem.diffusion / faces.dx**2
        self._potentials = felt.reshape(2, -1) + pressure
        self._phases = [self._phase(k, h) for k in range(2)]
        self._switching = h * switching_slopes(laws, s, g)
        beside = _NEIGHBOURS_SHARE * np.maximum(rho[faces.left], rho[faces.far_right]).max(axis=0)
        self._pressure_slope = laws.pressure_slope(np.maximum(rho, beside)) + np.zeros_like(rho)
        self._eating = 1 + h * appetite * rho.reshape(self._shape)
        self._grazing = h * appetite * state[2:] / self._eating
        can_split = laws.dim == 2 and not problem.diffusion
        self._precondition = self._in_two_parts() if can_split else self._all_at_once()
        self._krylov, self._tolerance = Krylov(2 * len(rho)), _tolerance(rho)

    def _phase(self, k: int, h: float) -> Walking:
        faces, limit = self._faces, self._problem.speed_limit
        velocity, speed = faces.downhill(self._potentials[k])
        # The speed limit is frozen, as the factor by which it now slows the locusts. Its true slope
        # falls to nothing at the limit, and a long step across that kink would be an explicit one.
        reach = (h / faces.dx * limit / np.maximum(speed, limit)).ravel()
        travel, ease = reach * velocity.ravel(), reach / faces.dx
        return linearise(faces.stencil, self._densities[k], travel, ease, self._mixing)

    def _carrying(self, phase: Walking) -> sparse.csr_array:
        """I plus each cell's loss by walking, roughly: between neighbours only."""
        by_left, by_right = np.maximum(phase.carried, 0), np.minimum(phase.carried, 0)
        return self._faces.outflow(by_left + self._mixing, by_right - self._mixing, self._diagonal)

    def _squeezing(self, mobility: Array) -> sparse.csr_array:
        """Takes a change in the total density to each cell's loss through the pressure."""
        by_left, by_right = (
            mobility * self._pressure_slope[side.ravel()]
            for side in (self._faces.left, self._faces.right)
        )
        return self._faces.outflow(by_left, -by_right)

    def _apply(self, x: Array) -> Array:
        """(I - h W) x."""
        densities = s, g = x.reshape(2, -1)
        rho = s + g
        crowd, pressure = rho.reshape(self._shape), self._pressure_slope * rho
        felt = self._convolution(crowd, *(-c * crowd for c in self._grazing if c.any()))
        potentials, result = felt.reshape(2, -1) + pressure, self._diagonal * densities
        for k, phase in enumerate(self._phases):
            add_losses(result[k], self._faces.stencil, phase, densities[k], potentials[k])
        converted = self._switching[0] * s + self._switching[1] * g
        result[0] += converted
        result[1] -= converted
        return result.ravel()

    def _operator(self, x: Array) -> tuple[Array, Array]:
        self._solver.iterations += 1
        return x, self._precondition(self._apply(x))

    def _all_at_once(self) -> Solver:
        """Factor everything but the convolutions."""
        carry_s, carry_g = map(self._carrying, self._phases)
        squeeze_s, squeeze_g = (self._squeezing(phase.mobility) for phase in self._phases)
        by_s, by_g = (sparse.diags_array(slopes) for slopes in self._switching)
        blocks = [
            [carry_s + squeeze_s + by_s, squeeze_s + by_g],
            [squeeze_g - by_s, carry_g + squeeze_g - by_g],
        ]
        return _factored(sparse.block_array(blocks, format="csr"))

    def _in_two_parts(self) -> Solver:
        """Carry each phase, and then let the pressure spread the total: far less work.

        That is nearly the same, since a phase near rest is either still or sparse in each place.
        """
        carry_s, carry_g = (
            carrying_solver(self._faces, phase.carried, potential, self._diagonal)
            for phase, potential in zip(self._phases, self._potentials, strict=True)
        )
        mobility = self._phases[0].mobility + self._phases[1].mobility
        spread = self._solver.spreading.solver(mobility, self._pressure_slope)
        shares = (self._densities + VACUUM) / (self._densities + VACUUM).sum(axis=0)

        def solve(b: Array) -> Array:
            b_s, b_g = b.reshape(2, -1)
            carried = np.array([carry_s(b_s), carry_g(b_g)])
            total = carried[0] + carried[1]
            return (carried + shares * (spread(total) - total)).ravel()

        return solve

    def solve(self, b: Array) -> Array:
        locusts = b[:2].reshape(2, -1).copy()
        if b[2:].any():
            lure = self._convolution(np.zeros(self._shape), b[2] / self._eating)[0].ravel()
            for gain, phase in zip(locusts, self._phases, strict=True):
                add_losses(gain, self._faces.stencil, phase, np.zeros_like(lure), -lure)
        x = self._krylov.solve(self._operator, self._precondition(locusts.ravel()), self._tolerance)
        return self._with_food(x, b)

    def precondition(self, b: Array) -> Array:
        self._solver.iterations += 1
        return self._with_food(self._precondition(b[:2].ravel()), b)

    def _with_food(self, x: Array, b: Array) -> Array:
        s, g = locusts = x.reshape(2, *self._shape)
        return np.concatenate([locusts, b[2:] / self._eating - self._grazing * (s + g)])
