"""Long steps must not move an event: the test of stability, and runs against explicit steps."""

import itertools

import numpy as np
import pytest

import locustlib as ll
from benchmarks import cases
from locustlib.simulation.finite_volume.implicit import arnoldi, ros2
from locustlib.simulation.finite_volume.implicit.linear_system import Point
from locustlib.simulation.finite_volume.scheme import FiniteVolumeScheme
from locustlib.simulation.problem import pose
from locustlib.symbolic import rho

pytestmark = pytest.mark.filterwarnings("ignore:At t = ", "ignore:cells=")

GRAZED = {"length": 2, "food": ll.Food(100, reach=0.04, appetite=0.01)}


@pytest.fixture(scope="module")
def fading(line):
    """A band that loses its members until they drive it off."""
    p = line.replace(delta1=0.1, delta2=0, k1=1e6)
    clump = ll.resting_clump(p, 10.0)
    return p, {"initial": (0, lambda x: clump(x - 1)), "length": 2, "cells": 256, "diffusion": 0.1}


def setting_off(run):
    return run.t[np.argmax(np.abs(run.centre - 1) > 0.05)]


def search(problem, h):
    scheme = FiniteVolumeScheme(problem)
    shifted = arnoldi.ShiftedSearch(scheme.grid, scheme._solver, Point(problem.state), h)
    return shifted.growing_rate(least_growth=0.1)


def dense_eigenvalues(problem):
    grid, state = FiniteVolumeScheme(problem).grid, problem.state
    nudges = np.diag(1e-7 * state.ravel() + 1e-12).reshape(-1, *state.shape)
    columns = [(grid.change(state + v) - grid.change(state - v)) / (2 * v.max()) for v in nudges]
    return np.linalg.eigvals(np.reshape(columns, (state.size, -1)))


@pytest.mark.parametrize("dim", [1, 2])
def test_the_search_finds_the_rate_that_theory_gives_and_no_other(dim):
    p = ll.Parameters.preset("default", dim)
    model, density = ll.Model(p, pressure=0.0012 * rho**2), 2.3 * p.k2
    turn = ll.critical_fraction(model, length=1.5, rho0=density)
    for phi_g in (turn - 0.02, turn + 0.02):
        state = np.multiply.outer([1 - phi_g, phi_g], np.full({1: 200, 2: (32, 32)}[dim], density))
        rate = ll.growth_rate(model, density, 2 * np.pi / 1.5, phi_g=phi_g)
        for h in np.array([0.3, 0.9, 3]) / abs(rate):
            found = search(pose(model, initial=state, length=1.5), h)
            assert found == pytest.approx(max(rate, 0), rel=0.15)


def test_the_search_sees_what_only_the_true_limiter_makes_unstable(fading):
    p, options = fading
    run = ll.simulate(p, **options, times=[6, 7.3], scheme="explicit")
    for s, g, is_stable in zip(run.s, run.g, (True, False), strict=True):
        problem = pose(p, **options | {"initial": (s, g)})
        rate = dense_eigenvalues(problem).real.max()
        assert (rate < 1e-3) == is_stable
        assert search(problem, 0.02) == pytest.approx(rate, rel=0.05, abs=1e-3)


def test_the_search_sees_an_oscillation_with_the_food(line):
    problem = pose(ll.Model(line, pressure=0.002 * rho**2), initial=(4.6, 3.4), cells=96, **GRAZED)
    rates = dense_eigenvalues(problem)
    growing = rates[rates.real > 0.1]
    assert np.abs(growing.imag).min() > 2 * growing.real.max()
    assert search(problem, 0.02) == pytest.approx(np.abs(growing).max(), rel=0.05)


def test_a_resting_band_sets_off_on_time(fading):
    p, options = fading
    for scheme in ("finite-volume", "explicit"):
        run = ll.simulate(p, **options, t_end=8, scheme=scheme)
        assert setting_off(run) == pytest.approx(7.54, rel=0.02)


def test_food_that_is_being_eaten_raises_no_ripples(line):
    model = ll.Model(line, pressure=0.002 * rho**2)
    ripples = []
    for scheme in ("finite-volume", "explicit"):
        run = ll.simulate(model, initial=(8, 0), cells=256, **GRAZED, t_end=10.1, scheme=scheme)
        assert run.onset == pytest.approx(9.84, rel=0.02)
        ripples.append(np.ptp(run.rho[run.t < 6], axis=1).max())
    assert ripples[0] < 10 * ripples[1] < 1e-8


def test_a_search_in_doubt_leaves_the_run_to_short_steps(fading, monkeypatch):
    p, options = fading
    monkeypatch.setattr(arnoldi.ShiftedSearch, "growing_rate", lambda *_, **__: np.nan)
    assert setting_off(ll.simulate(p, **options, t_end=8)) == pytest.approx(7.54, rel=0.02)


# Quick ones of the benchmark's cases, which between them have every feature.
SAMPLE = [3, 6, 14, 23, 25, 34, 44, 57, 63, 74, 78, 83, 86, 107]


@pytest.mark.parametrize("number", SAMPLE)
def test_both_schemes_give_the_same_time_for_an_event(number, monkeypatch):
    case, attempts, attempt = cases.draw_case(number), [], ros2.attempt
    monkeypatch.setattr(ros2, "attempt", lambda *given: attempts.append(1) or attempt(*given))
    plain = case.event("explicit")
    assert 1 < plain < np.inf and not attempts
    assert case.event("finite-volume") == pytest.approx(plain, rel=0.02) and attempts


@pytest.mark.parametrize(("numbers", "together"), [(SAMPLE, 1), (range(cases.COUNT), 2)])
def test_the_cases_have_every_feature_and_pair_of_features(numbers, together):
    drawn = [cases.draw_features(number).items() for number in numbers]
    for names in itertools.combinations(cases.FEATURES, together):
        for values in itertools.product(*(cases.FEATURES[name] for name in names)):
            wanted = dict(zip(names, values, strict=True))
            assert any(wanted.items() <= case for case in drawn) != (wanted in cases.IMPOSSIBLE)
