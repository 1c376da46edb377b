"""Setting up, measuring and exporting runs with walls and food."""

import json
import math
import re

import numpy as np
import pytest
import xarray

import locustlib as ll
from locustlib.symbolic import rho


def test_a_start_may_be_numbers_arrays_or_functions(line, plane):
    run = ll.simulate(line, initial=(lambda x: math.exp(x) if x < 1 else 0, 2), times=[0])
    assert run.s[0] == pytest.approx(np.exp(run.x) * (run.x < 1)) and np.all(run.g == 2)
    food = ll.Food(lambda x, y: y > 1)
    run = ll.simulate(plane, initial=(np.ones((80, 80)), lambda x, y: x), food=food, times=[0])
    assert run.g[0, :, 5] == pytest.approx(run.x) and run.food[0, 5].tolist() == list(run.x > 1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"boundary": "wall"}, "boundary='wall' is not known"),
        ({"boundary": "walls", "scheme": "paper"}, "neither walls nor food"),
        ({"food": np.ones(64)}, "is not Food"),
        ({"food": ll.Food(np.ones(64)), "cells": 256}, "cells=256, but food has 64"),
        ({"food": ll.Food(np.ones(64)), "initial": (np.ones(32), 0)}, "c of shape (64,)"),
        ({"food": ll.Food(np.cos)}, "food c holds -"),
        ({"initial": (lambda x, y: x, 0)}, "Give a function of x."),
        ({"initial": (lambda x: x[:5], 0)}, "initial s returned the shape (5,)"),
        ({"initial": (lambda x: None, 0)}, "initial s=None does not hold real numbers"),
    ],
)
def test_a_bad_arena_is_named(line, options, message):
    with pytest.raises((TypeError, ValueError), match=re.escape(message)):
        ll.simulate(line, **options)


@pytest.mark.parametrize("name", ["c", "attraction", "reach", "appetite"])
def test_bad_food_is_named(name):
    with pytest.raises(ValueError, match=f"{name}=-1"):
        ll.Food(**{"c": 1, name: -1})


def test_clumps_at_opposite_walls_are_two(line):
    start = (1, lambda x: 90 * (x < 0.1) + 30 * (x > 2.9))
    walled, ring = (
        ll.simulate(line, initial=start, cells=300, boundary=boundary, times=[0])
        for boundary in ("walls", "periodic")
    )
    assert (walled.clump_count[0], ring.clump_count[0]) == (2, 1)
    assert (walled.centre[0], ring.centre[0]) == pytest.approx((0.775, 0.025), abs=1e-3)


@pytest.mark.filterwarnings("ignore:At t = ")
@pytest.mark.parametrize(
    "options",
    [{"boundary": "walls", "mass": 50}, {"food": ll.Food(lambda x: abs(x - 1.5) < 0.3), "mass": 9}],
)
def test_a_heap_is_not_an_outbreak(line, options):
    run = ll.simulate(line, cells=160, times=np.arange(0, 1.8, 0.05), **options)
    assert run.rho[2].max() > 3 * run.mean_density[2] and not run.clump_count[:10].any()
    assert 0.5 < run.onset < 1.7 and run.clump_count[run.index(run.onset)] > 0


def test_resuming_keeps_the_walls_and_what_is_left_of_the_food(line):
    food = ll.Food(1, attraction=2, appetite=0.1)
    options = {"initial": (3, 0), "length": 1, "cells": 64, "boundary": "walls", "food": food}
    whole, first = (ll.simulate(line, **options, t_end=t_end) for t_end in (2, 1))
    second = first.resume(t_end=2)
    np.testing.assert_allclose(second.food[-1], whole.food[-1], atol=1e-3)
    np.testing.assert_allclose(second.s[-1], whole.s[-1], rtol=1e-3)
    assert first.resume(t_end=1.1, initial=(1, 0)).s.shape[1] == 64


def test_a_dataset_has_coordinates_units_and_the_model(plane, tmp_path):
    model, food = ll.Model(plane, pressure=1e-3 * rho**2), ll.Food(lambda x, y: x)
    run = ll.simulate(model, length=0.3, cells=16, food=food, times=[0, 1e-5])
    data = run.to_xarray()
    assert data.g.dims == ("t", "x", "y") and (data.g.units, data.t.units) == ("m-2", "hr")
    np.testing.assert_array_equal(data.food.isel(t=0, y=3), data.x)
    np.testing.assert_array_equal(data.s, run.s)
    assert (data.k1, data.pressure, data.boundary) == (65, "0.001*rho**2", "periodic")
    data.to_netcdf(tmp_path / "run.nc", engine="scipy")


@pytest.mark.parametrize("seed", [2**31 - 1, 3_000_000_000, 2**128 - 1])
def test_any_seed_survives_both_kinds_of_file(line, tmp_path, seed):
    run = ll.simulate(line, seed=seed, times=[0, 0.02])
    run.to_xarray().to_netcdf(tmp_path / "run.nc", engine="scipy")
    assert int(xarray.load_dataset(tmp_path / "run.nc", engine="scipy").seed) == seed
    run.save(tmp_path / "run.npz")
    assert ll.load(tmp_path / "run.npz").settings["seed"] == seed


@pytest.mark.parametrize(
    "formula", ["rho**2", ["sympify", "rho"], ["exp", "rho", "rho"], {"a": 1}, ["Mul", -1, "rho"]]
)
def test_a_file_cannot_hold_anything_but_a_sound_formula(line, tmp_path, formula):
    path = tmp_path / "run.npz"
    ll.simulate(ll.Model(line), times=[0]).save(path)
    with np.load(path) as archive:
        members = dict(archive)
    header = json.loads(members["header"].item()) | {"formulas": {"pressure": formula}}
    np.savez(path, **members | {"header": json.dumps(header)})
    with pytest.raises(ValueError, match="damaged.*(part of a formula|falls with density)"):
        ll.load(path)
