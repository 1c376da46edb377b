"""What must hold for every model, in every arena."""

import numpy as np
import pytest
import sympy as sp
from numba.core import event

import locustlib as ll
from locustlib.symbolic import R_s, delta2, k2, r_s, rho, x

pytestmark = pytest.mark.filterwarnings("ignore:At t = ", "ignore:cells=")


def arena(seed, dim):
    """Uneven locusts, with or without walls and food."""
    random = np.random.default_rng(seed)
    s, g, c = random.uniform(0, 10**dim, (3, *({1: 63, 2: 20}[dim],) * dim))
    food = ll.Food(c / 10**dim, attraction=10, appetite=seed % 2) if seed % 3 else None
    return {
        "initial": (s, g),
        "length": 0.6,
        "food": food,
        "boundary": ["periodic", "walls"][seed // 4 % 2],
    }


@pytest.mark.parametrize("seed", range(12))
def test_ripples_grow_as_theory_says(invent, seed):
    dim = 1 + seed % 2
    model, rho0, cells = invent(seed, dim), 10.0**dim, {1: 400, 2: 96}[dim]
    wave = 1 + 1e-5 * np.cos(2 * np.pi * np.indices((cells,) * dim).sum(axis=0) / cells)
    s, g = ll.steady_state(model, rho0)
    q = 2 * np.pi / 1.2 * np.sqrt(dim)
    run = ll.simulate(model, initial=(s * wave, g * wave), length=1.2, times=[0, 1e-4], noise=0)
    before, after = run.rho.reshape(2, -1).std(axis=1)
    larger_part = np.abs(ll.growth_rate(model, rho0, q, phi_g=[0, 1])).max()
    assert np.log(after / before) / 1e-4 == pytest.approx(
        ll.growth_rate(model, rho0, q), abs=0.003 * larger_part
    )


@pytest.mark.parametrize("seed", range(16))
def test_runs_are_sound_repeatable_and_saved_whole(invent, seed, tmp_path):
    dim = 2 if seed % 4 == 3 else 1
    model = invent(seed, dim)
    run = ll.simulate(model, **arena(seed, dim), t_end=0.1 if dim == 1 else 0.002, noise=1e-3)
    assert np.ptp(run.mean_density) < 1e-10 * run.mean_density[0]
    assert min(run.s.min(), run.g.min()) >= 0 and run.parameters is model
    assert run.food is None or (run.food.min() >= 0 and np.diff(run.food, axis=0).max() <= 0)

    run.save(tmp_path / "run.npz")
    loaded = ll.load(tmp_path / "run.npz")
    assert loaded.parameters == model
    np.testing.assert_equal(loaded.settings, run.settings)
    for copy in (loaded, ll.simulate(loaded.parameters, **loaded.settings)):
        np.testing.assert_equal([copy.s, copy.g, copy.food], [run.s, run.g, run.food])


@pytest.mark.parametrize("seed", range(16))
def test_a_reflected_start_gives_the_reflected_run(invent, seed):
    dim = 2 if seed % 2 else 1
    model, options = invent(seed, dim), arena(seed, dim) | {"noise": 0, "times": [3e-4]}

    def reflect(field):
        return field[::-1] if dim == 1 else field[::-1, ::-1].T

    run = ll.simulate(model, **options)
    options["initial"] = tuple(map(reflect, options["initial"]))
    if food := options["food"]:
        options["food"] = ll.Food(reflect(food.c), food.attraction, food.reach, food.appetite)
    mirrored = ll.simulate(model, **options)
    assert np.abs(run.rho[0] - reflect(sum(options["initial"]))).max() > 0.1
    for field in ("s", "g"):
        here, there = getattr(run, field)[0], reflect(getattr(mirrored, field)[0])
        np.testing.assert_allclose(here, there, atol=1e-7 * 10**dim)


@pytest.mark.parametrize("seed", range(4))
def test_switching_follows_the_homogeneous_theory(invent, seed):
    model = invent(seed, 1).replace(R_s=0, R_g=0, A_g=0, pressure=None)
    run = ll.simulate(model, initial=(7.3, 0), cells=256, times=[1, 4])
    assert run.phi_g == pytest.approx(ll.homogeneous_fraction(model, 7.3, run.t), abs=2e-4)


def test_the_onset_law_holds_for_another_model(line):
    model = ll.Model(line, f2=delta2 * sp.tanh(rho / k2), pressure=1e-3 * rho**2)
    predicted = ll.predict_onset(model).time
    run = ll.simulate(model, cells=256, times=np.arange(2, predicted + 0.1, 0.01))
    assert run.onset == pytest.approx(predicted, abs=0.1)


def test_implicit_steps_agree_with_explicit_ones_in_an_arena(line):
    model = ll.Model(line, pressure=0.01 * rho**2, f2=delta2 * sp.tanh(rho / k2))
    food = ll.Food(lambda x: x < 0.3, attraction=3, appetite=0.1)
    options = {"initial": (4, 0), "length": 1, "cells": 64, "boundary": "walls", "food": food}
    mixed = ll.simulate(model, **options, t_end=2)
    explicit = ll.simulate(model, **options, t_end=2, scheme="explicit")
    assert 0 < np.abs(mixed.phi_g - explicit.phi_g).max() < 1e-3
    assert np.abs(mixed.food - explicit.food).max() < 2e-3


def test_a_new_model_compiles_nothing(line):
    ll.simulate(line, cells=200, t_end=0.5)
    model = ll.Model(line, Q_s=R_s * sp.exp(-((x / r_s) ** 2)), f1=0.3, pressure=1e-3 * rho**2)
    with event.install_recorder("numba:compile") as compiled:
        ll.simulate(model, cells=200, t_end=0.01, boundary="walls", food=ll.Food(1, appetite=1))
    assert not compiled.buffer


def test_ramps_and_sweeps_take_a_model_and_an_arena(line):
    model = ll.Model(line, pressure=0.01 * rho**2)
    options = {"length": 1, "cells": 64, "boundary": "walls", "food": ll.Food(lambda x: x, 1)}
    run = ll.ramp(model, [1, 2], rate=1, **options)
    assert run.mean_density == pytest.approx(1 + run.t) and run.food[-1] == pytest.approx(run.x)
    (case,) = ll.sweep(model, mass=2, t_end=0.1, **options)
    assert case.parameters == model
    np.testing.assert_array_equal(case.value.g, ll.simulate(model, mass=2, t_end=0.1, **options).g)
