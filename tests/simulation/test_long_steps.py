"""Implicit steps on a plane, and on a line with any potential."""

import collections
import weakref

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import cumulative_trapezoid

import locustlib as ll
from locustlib.simulation.finite_volume.explicit.solver import ExplicitScheme
from locustlib.simulation.finite_volume.implicit import ros2
from locustlib.simulation.finite_volume.implicit.faces import Faces
from locustlib.simulation.finite_volume.implicit.fourier_solve import FourierSystem
from locustlib.simulation.finite_volume.implicit.krylov import Krylov
from locustlib.simulation.finite_volume.implicit.krylov_solve import KrylovSolver, KrylovSystem
from locustlib.simulation.finite_volume.implicit.linear_system import Point
from locustlib.simulation.finite_volume.implicit.walking import add_losses
from locustlib.simulation.problem import pose
from locustlib.symbolic import A_g, R_g, R_s, a_g, r_g, r_s, rho, x

pytestmark = pytest.mark.filterwarnings("ignore:At t = ", "ignore:cells=")


@pytest.fixture(scope="module")
def pressed(plane):
    return ll.Model(plane, pressure=0.0012 * rho**2)


@pytest.fixture(scope="module")
def gaussian(line):
    push, elbow, pull = (sp.exp(-((x / reach) ** 2)) for reach in (r_s, r_g, a_g))
    return ll.Model(line, Q_s=R_s * push, Q_g=R_g * elbow - A_g * pull, pressure=0.01 * rho**2)


@pytest.fixture
def hours(monkeypatch):
    """The time covered by implicit steps, and the number attempted."""
    counts, attempt = collections.Counter(), ros2.attempt

    def counted(grid, solver, point, dt, drift):
        new = attempt(grid, solver, point, dt, drift)
        counts.update(attempts=1, implicit=dt * (new.error <= 1))
        return new

    monkeypatch.setattr(ros2, "attempt", counted)
    return counts


def grid_of(problem):
    return ExplicitScheme(problem).grid


def test_krylov_solves_in_turn_and_owns_up_to_failure():
    random = np.random.default_rng(0)
    matrix = np.diag(np.geomspace(1, 1e4, 40)) + random.standard_normal((40, 40)) / 10
    krylov = Krylov(40)
    for b in random.standard_normal((3, 40)):
        solution = krylov.solve(lambda v: (v, matrix @ v), b, 1e-9)
        np.testing.assert_allclose(solution, np.linalg.solve(matrix, b), atol=1e-7)
        np.testing.assert_allclose(
            krylov.overlaps(), krylov.images @ krylov.directions.T, atol=1e-12
        )
    # A rotation leaves the residual as it was until the last direction.
    turned = Krylov(20).solve(lambda v: (v, np.roll(v, 1)), np.eye(20)[0], 0.1)
    np.testing.assert_allclose(turned, np.eye(20)[-1])
    with np.errstate(all="ignore"):
        stuck = Krylov(200).solve(lambda v: (v, np.roll(v, 1)), np.eye(200)[0], 0.1)
    assert np.isnan(stuck).all()


@pytest.mark.parametrize("food", [None, ll.Food(3, appetite=2)], ids=["bare", "eaten"])
@pytest.mark.parametrize("seed", range(4))
def test_about_a_level_state_both_systems_invert_the_true_jacobian(invent, seed, food):
    dim, h, random = 1 + seed % 2, 1e-3, np.random.default_rng(seed)
    state = np.multiply.outer([0.7, 0.3], np.full((15,) * dim, 10.0**dim))
    model = invent(seed, dim).replace(delta1=100, delta2=200)
    problem = pose(model, initial=state, length=0.6, diffusion=seed // 2, food=food)
    grid, state = grid_of(problem), problem.state
    k = random.standard_normal(state.shape)
    b = k - h * (grid.change(state + 1e-4 * k, 5.0) - grid.change(state - 1e-4 * k, 5.0)) / 2e-4
    for system, share in (
        (FourierSystem(grid, Point(state, 5.0), h), 2e-3),
        (KrylovSystem(KrylovSolver(grid), Point(state, 5.0), h), 0.03),
    ):
        assert np.linalg.norm(system.solve(b) - k) < share * np.linalg.norm(k)


@pytest.mark.parametrize("boundary", ["periodic", "walls"])
@pytest.mark.parametrize("dim", [1, 2])
def test_the_sparse_matrices_carry_locusts_as_the_compiled_loops_do(invent, dim, boundary):
    s, g, c = np.random.default_rng(dim).exponential(10**dim, (3, *(21,) * dim))
    model = invent(dim, dim).replace(delta1=0, delta2=0, pressure=0.01 * rho**2)
    food = ll.Food(c / 10**dim)
    problem = pose(model, initial=(s, g), length=1, boundary=boundary, food=food, diffusion=0.3)
    solver = KrylovSolver(grid_of(problem))
    system = KrylovSystem(solver, Point(problem.state), h=1.0)
    changes = grid_of(problem).change(problem.state)
    for phase, density, change in zip(system._phases, (s, g), changes, strict=False):
        # Doubling a density doubles its limited slopes, so the linearised fluxes are the fluxes.
        here = density.ravel()
        walked = np.zeros_like(here)
        add_losses(walked, solver.faces.stencil, phase, here, np.zeros_like(here))
        for loss in (walked, system._carrying(phase) @ here - here):
            np.testing.assert_allclose(-loss, change.ravel(), atol=1e-4 * np.abs(change).max())


@pytest.mark.parametrize(
    ("boundary", "returned"),
    [
        ("periodic", [[0, 7, 0, 0, 0, 0, 0, 21], [6, 3, 5, 0, 0, 0, 0, 3]]),
        ("walls", [[0, 4, 0, 0, 0, 0, 0, 24], [6, 6, 5, 0, 0, 0, 0, 0]]),
    ],
)
def test_neighbours_return_an_overshoot_and_get_the_other_phase(boundary, returned):
    densities = np.array([[-4.0, 8, 0, 0, 0, 0, 0, 24], [10, 2, 6, -1, 0, 0, 0, 0]])
    faces = Faces(dim=1, cells=8, dx=1.0, walls=boundary == "walls")
    np.testing.assert_allclose(densities + faces.backflow(densities), returned, atol=1e-12)


def test_a_step_that_overshoots_at_a_pools_edge_turns_nobody(pressed, monkeypatch):
    pool = np.indices((8, 8))[0] < 4
    state = np.stack([100.0 * ~pool, 101.0 * pool])
    drawn = np.zeros_like(state)
    drawn[0, 3], drawn[0, 4] = -5, 5  # solitarious locusts leave a row that has none
    stages = iter([drawn, -drawn])
    monkeypatch.setattr(KrylovSystem, "solve", lambda *_: next(stages))
    grid = grid_of(pose(pressed, initial=state, length=0.1))
    new = ros2.attempt(grid, KrylovSolver(grid), Point(state), 1.0)
    np.testing.assert_allclose(new.state.sum(axis=(1, 2)), state.sum(axis=(1, 2)))
    np.testing.assert_allclose(new.state.sum(axis=0), (state + drawn).sum(axis=0))
    assert new.state.min() >= 0 and new.error > 1


def test_a_steps_factors_are_freed_at_once(pressed):
    problem = pose(pressed, cells=8, length=0.1)
    system = weakref.ref(KrylovSystem(KrylovSolver(grid_of(problem)), Point(problem.state), 1e-3))
    assert system() is None  # Left to the garbage collector, they pile up to a gigabyte.


def test_a_faint_ripple_breaks_out_when_theory_says(pressed, hours):
    times = np.arange(5, 6.4, 0.002)
    phi_g = ll.homogeneous_fraction(pressed, 150, times)
    growth = ll.growth_rate(pressed, 150, np.pi, phi_g=phi_g)
    turn = np.argmax(growth > 0)
    gain = cumulative_trapezoid(growth[turn:], times[turn:], initial=0)
    due = np.interp(np.log(1e10), gain, times[turn:])

    wave = 150 * (1 + 1e-12 * np.cos(np.pi * np.indices((48, 48))[0] / 24))
    start = np.multiply.outer([1 - phi_g[turn], phi_g[turn]], wave)
    run = ll.simulate(pressed, initial=start, length=2, t_start=times[turn], times=[due], noise=0)
    size = np.ptp(run.rho[0]) / 300
    hours_early = np.log(size / 0.01) / np.interp(due, times, growth)
    assert abs(hours_early) < 0.02 and hours["implicit"] > 0.9 * (due - times[turn])


PATCH = ll.Food(lambda x, y: np.hypot(x - 0.4, y - 0.5) < 0.3, attraction=3, appetite=0.05)


@pytest.mark.parametrize("arena", [{}, {"boundary": "walls", "food": PATCH}], ids=["bare", "pen"])
def test_a_band_forms_as_it_does_under_explicit_steps(pressed, arena, hours, monkeypatch):
    rough = 150 * np.random.default_rng(0).uniform(0.9, 1.1, (12, 12))
    options = {"initial": (0.3 * rough, 0.7 * rough), "length": 1.5, "t_end": 0.03} | arena
    model = pressed.replace(delta1=2.5, delta2=2.5)
    # On so few cells, implicit steps would not be chosen until the band had formed.
    monkeypatch.setattr(KrylovSolver, "cost", lambda *_: 0.1)
    run, plain = ll.simulate(model, **options), ll.simulate(model, **options, scheme="explicit")
    assert hours["implicit"] > 0.027 and plain.rho[-1].max() > 450
    misplaced = np.abs([run.s - plain.s, run.g - plain.g]).sum(axis=(0, 2, 3)) / rough.sum()
    # While the band gathers, a slight lead misplaces a few locusts in a hundred.
    assert misplaced.max() < 0.05 and misplaced[-1] < 0.01
    assert np.abs(run.phi_g - plain.phi_g).max() < 5e-4
    if run.food is not None:  # It is eaten by those locusts, so it can be no better placed.
        eaten = (plain.food[0] - plain.food[-1]).sum()
        assert np.abs(run.food[-1] - plain.food[-1]).sum() < 0.02 * eaten


def test_hours_of_a_band_take_few_steps_and_keep_every_guarantee(pressed, hours):
    def heap(x, y):
        return 500 * (np.hypot(x - 0.7, y - 0.8) < 0.35)

    options = {"initial": (40, heap), "length": 1.5, "cells": 12, "boundary": "walls"}
    run = ll.simulate(pressed, **options, t_end=2)
    assert hours["attempts"] < 1000 and hours["implicit"] > 1.9
    assert np.ptp(run.mean_density) < 1e-10 * run.mean_density[0]
    assert min(run.s.min(), run.g.min()) >= 0
    again = ll.simulate(pressed, **options, times=[0.0123, run.t[2]])
    np.testing.assert_array_equal(again.g[-1], run.g[2])


def test_a_line_with_gaussians_agrees_with_explicit_steps(gaussian, hours, monkeypatch):
    monkeypatch.setattr(KrylovSolver, "cost", lambda *_: 40.0)
    model = gaussian.replace(delta1=1, delta2=1)
    options = {"mass": 25, "length": 1.5, "cells": 96, "t_end": 1.5}
    run, plain = ll.simulate(model, **options), ll.simulate(model, **options, scheme="explicit")
    assert hours["implicit"] > 0.5
    assert run.onset == pytest.approx(plain.onset, abs=0.02)
    assert np.abs(run.phi_g - plain.phi_g).max() < 3e-3
    assert run.g[-1].max() == pytest.approx(plain.g[-1].max(), rel=0.02)
