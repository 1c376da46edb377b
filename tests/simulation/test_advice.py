"""When a pressure excuses a grid that is wider than the shortest range."""

import re

import numpy as np
import pytest

import locustlib as ll
from locustlib.symbolic import rho

BRIEF = {"length": 3, "times": [1e-9]}


def advised(model, density, **options):
    with pytest.warns(UserWarning, match="too coarse") as caught:
        ll.simulate(model, initial=(density, 0), cells=16, **BRIEF, **options)
    return int(re.search(r"Give cells=(\d+)", str(caught[0].message))[1])


@pytest.mark.parametrize("density", [2.45, 150, 700])
def test_the_advised_grid_is_the_coarsest_that_passes(plane, density):
    model = ll.Model(plane, pressure=0.0012 * rho**2)
    cells = advised(model, density)
    assert 3 / cells <= plane.a_g / 2 and cells < 64
    ll.simulate(model, initial=(density, 0), cells=cells, **BRIEF)  # A warning is an error here.
    with pytest.warns(UserWarning, match="too coarse"):
        ll.simulate(model, initial=(density, 0), cells=cells - 1, **BRIEF)


@pytest.mark.parametrize("waves", [1, 3])
def test_ripples_on_the_advised_grid_grow_as_theory_says(plane, waves):
    model = ll.Model(plane, pressure=0.0012 * rho**2)
    cells, q = advised(model, 150), 2 * np.pi * waves / 3
    rate = ll.growth_rate(model, 150, q)
    ripple = 1 + 1e-6 * np.cos(q * np.indices((cells, cells))[0] * 3 / cells)
    start = np.multiply.outer(ll.steady_state(model, 150), ripple)
    run = ll.simulate(model, initial=start, length=3, times=[0, 1 / abs(rate)], noise=0)
    sizes = np.ptp(run.rho, axis=(1, 2))
    assert np.log(sizes[1] / sizes[0]) / run.t[1] == pytest.approx(rate, rel=0.05)


def test_a_faint_pressure_excuses_nothing(plane):
    assert advised(ll.Model(plane, pressure=1e-6 * rho**2), 150) == advised(plane, 150) == 150


def test_a_pressure_does_not_excuse_the_food(plane):
    model = ll.Model(plane, pressure=0.0012 * rho**2)
    assert advised(model, 150, food=ll.Food(lambda x, y: x < 1, reach=0.06)) == 100


@pytest.mark.parametrize("changes", [{"delta1": 0, "delta2": 0}, {"A_g": 1}])
def test_a_model_with_no_threshold_is_judged_at_its_mean_density(plane, changes):
    model = ll.Model(plane.replace(**changes), pressure=0.0012 * rho**2)
    assert advised(model, 150) < 64 < advised(model, 2)


def test_a_ramp_is_judged_at_its_sparsest(line):
    model, options = ll.Model(line, pressure=0.02 * rho**2), {"cells": 60, "rate": 1, "times": [0]}
    ll.ramp(model, [400, 300], **options)  # A warning is an error here.
    with pytest.warns(UserWarning, match="cells=60 is too coarse"):
        ll.ramp(model, [400, 1, 300], **options)
