"""A function or an array for the locusts or the food is taken as it was meant."""

import numpy as np
import pytest
import xarray as xr

import locustlib as ll

SQUARE = {"length": 0.2, "times": [0]}


def test_a_norm_without_an_axis_is_read_place_by_place(plane):
    food = ll.Food(lambda x, y: np.linalg.norm([x - 0.8, y - 0.8]) < 0.3)
    cover = ll.simulate(plane, food=food, times=[0]).food.mean()
    assert cover == pytest.approx(np.pi * 0.3**2 / 1.6**2, rel=0.02)


def test_a_sum_without_an_axis_is_read_place_by_place(line):
    def bumps(x):
        return np.sum([np.exp(-((x - c) ** 2) / 0.01) for c in (1, 2)])

    run = ll.simulate(line, initial=(bumps, 0), times=[0])
    assert run.settings["mass"] == pytest.approx(2 * np.sqrt(0.01 * np.pi))


def test_a_sum_hidden_in_a_product_is_pointed_out(line):
    with pytest.warns(UserWarning, match="initial s gives other values.*axis=0"):
        ll.simulate(line, initial=(lambda x: (x < 2) * np.max([x, 1 + 0 * x]), 0), times=[0])


@pytest.mark.parametrize(
    ("function", "mean"),
    [
        (lambda x: 4, 4),
        (lambda x: {1024: 5 + 0 * x}[np.size(x)], 5),
        (lambda x: 2048 / len(x), 2),
        (lambda x: np.random.default_rng().uniform(2.99, 3.01, np.shape(x)), 3),
        (lambda x: np.True_ if x < 1.5 else np.False_, 0.5),
    ],
)
def test_other_habits_are_read_in_silence(line, function, mean):
    run = ll.simulate(line, initial=(function, 0), times=[0])
    assert run.mean_density[0] == pytest.approx(mean, rel=1e-3)


def test_labelled_arrays_follow_their_labels(plane):
    field = np.random.default_rng(0).uniform(1, 2, (12, 12))
    data = xr.DataArray(field, {"x": np.arange(12), "y": np.arange(12)}, ("x", "y"))
    as_a_map = data.T.isel(y=slice(None, None, -1))
    for given in (data, data.T, as_a_map, as_a_map.to_pandas(), data.T.drop_vars(["x", "y"])):
        run = ll.simulate(plane, initial=(given, 0), food=ll.Food(given), **SQUARE)
        np.testing.assert_array_equal([run.s[0], run.food[0]], [field, field])


def test_true_counts_as_one(plane):
    patch = np.eye(12, dtype=bool)
    run = ll.simulate(plane, initial=(patch, 0), food=ll.Food(patch), **SQUARE)
    np.testing.assert_array_equal([run.s[0], run.food[0]], [np.eye(12), np.eye(12)])
