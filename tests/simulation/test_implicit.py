"""Implicit steps on a line: their algebra, the grid that travels, and the work that they save."""

import collections

import numpy as np
import pytest
import sympy as sp

import locustlib as ll
from locustlib.simulation.finite_volume.explicit.line import Line
from locustlib.simulation.finite_volume.implicit import cyclic
from locustlib.simulation.finite_volume.implicit.direct_steps import ImplicitStepper
from locustlib.simulation.finite_volume.implicit.moving_frame import shifted
from locustlib.simulation.finite_volume.scheme import FiniteVolumeScheme
from locustlib.symbolic import R_s, r_s, rho, x


@pytest.fixture
def work(monkeypatch):
    """Count the implicit attempts, and the hours that explicit steps cover."""
    counts, attempt, march = collections.Counter(), ImplicitStepper.attempt, Line.march

    def counted_attempt(*arguments):
        counts["attempts"] += 1
        return attempt(*arguments)

    def counted_march(line, u, start, influx, t, *limits):
        began, ended = march(line, u, start, influx, t, *limits)
        counts["explicit hours"] += ended - t
        return began, ended

    monkeypatch.setattr(ImplicitStepper, "attempt", counted_attempt)
    monkeypatch.setattr(Line, "march", counted_march)
    return counts


def only_explicit(monkeypatch):
    monkeypatch.setattr(FiniteVolumeScheme, "_implicit_step", lambda *_: None)


@pytest.mark.parametrize("seed", range(8))
def test_the_cyclic_solver_agrees_with_a_dense_one(seed):
    random, n, unknowns = np.random.default_rng(seed), 8 + seed, (0, 1, 2, 3)
    matrix, b = random.normal(size=(n, cyclic.PARTS, 4, 4)), random.normal(size=(4, n))
    dense = np.zeros((n, 4, n, 4))
    for i in range(n):
        for j, part in ((i - 1, cyclic.LOWER), (i, cyclic.DIAGONAL), (i + 1, cyclic.UPPER)):
            dense[i, :, j % n] = matrix[i, part]
    dense = dense.reshape(4 * n, 4 * n)
    assert cyclic.factor(matrix, unknowns) == (np.linalg.det(dense) < 0)
    exact = np.linalg.solve(dense, b.T.ravel()).reshape(n, 4).T
    np.testing.assert_allclose(cyclic.solve(matrix, b, unknowns), exact, atol=1e-6)


@pytest.mark.parametrize("boundary", ["periodic", "walls"])
def test_long_steps_stay_stable_with_a_third_range_and_a_pressure(line, boundary, monkeypatch):
    Q_s = R_s * (sp.exp(-x / r_s) + sp.exp(-x / (2 * r_s)) / 3)
    model = ll.Model(line, Q_s=Q_s, pressure=0.1 * rho**2)
    start = (lambda x: 5 + np.sin(2 * np.pi * x), 1)
    options = {"initial": start, "length": 1, "cells": 160, "boundary": boundary, "times": [0.1]}
    mixed = ll.simulate(model, **options)
    only_explicit(monkeypatch)
    explicit = ll.simulate(model, **options)
    assert 0 < np.abs(mixed.g - explicit.g).sum() < 2e-3 * explicit.g.sum()


@pytest.mark.parametrize("cells", [-300.25, -1, 0.5, 7.999])
def test_a_shift_keeps_the_locusts_and_the_shape(cells):
    def averages(shift):
        edges = 2 * np.pi * (np.arange(129) - shift) / 128
        return 1 + np.diff(np.sin(edges)) * 128 / (2 * np.pi)

    state = np.stack([averages(0), np.random.default_rng(0).uniform(-1, 1, 128).clip(0)])
    moved = shifted(state, cells)
    np.testing.assert_allclose(moved[0], averages(cells), atol=4e-4)
    np.testing.assert_allclose(moved.sum(axis=1), state.sum(axis=1), rtol=1e-14)
    assert moved.min() >= 0 and moved[1].max() <= state[1].max()


def test_the_travelling_grid_saves_work_and_lets_the_band_stop(line, work):
    run = ll.simulate(line, cells=512, times=[4, 5.5, 5.5001, 5.6, 6.5, 7, 8])
    assert work["attempts"] < 2000 and work["explicit hours"] < run.t[0]
    # A band held at the wrong place in its cells runs up to three times too fast, and never stops.
    travelled = np.abs(np.diff(np.unwrap(run.centre, period=3)))
    assert travelled[1] / 1e-4 == pytest.approx(21, rel=0.2)  # 4,096 cells give 21 m/hr
    assert travelled[4] < 0.05 and run.phi_g[-1] == pytest.approx(0.7506, abs=0.0015)


def test_the_travelling_grid_agrees_with_the_fixed_one(line, monkeypatch):
    moving = ll.simulate(line, cells=512, times=np.linspace(5.25, 5.5, 101))
    only_explicit(monkeypatch)
    finer = moving.s[0].repeat(2), moving.g[0].repeat(2)
    fixed = ll.simulate(line, initial=finer, times=moving.t - 5.25)
    paths = [np.unwrap(run.centre, period=3) - run.centre[0] for run in (moving, fixed)]
    assert paths[0][-1] == pytest.approx(paths[1][-1], rel=0.06) and abs(paths[0][-1]) > 5
    assert moving.g[-1].max() == pytest.approx(fixed.g[-1].max(), rel=0.02)
    assert np.abs(moving.phi_g - fixed.phi_g).max() < 5e-4


@pytest.mark.parametrize(
    ("boundary", "food"),
    [("periodic", None), ("walls", None), ("walls", ll.Food(lambda x: x / 4, 1, appetite=0.01))],
)
def test_a_pressure_does_not_bound_the_steps(line, work, boundary, food):
    """Explicit steps alone would number some millions."""
    frozen = line.replace(delta1=0, delta2=0)
    attraction = -ll.potential_transforms(frozen, 0).g
    model = ll.Model(frozen, pressure=(3 * attraction / 80) * rho**2 / 2)  # a plateau of 40
    start = (0, lambda x: 30 * (abs(x - 2) < 1.6))
    arena = {"length": 4, "cells": 300, "boundary": boundary, "food": food}
    run = ll.simulate(model, initial=start, **arena, times=[5])
    assert np.quantile(run.g[0], 0.9) == pytest.approx(40, rel=0.02)
    assert work["attempts"] < 3000 and work["explicit hours"] < 0.005, work
