import re

import numpy as np
import pytest

import locustlib as ll


@pytest.mark.parametrize(("periodic", "furthest"), [(False, 1), (True, 0.5)])
def test_random_points_give_one_at_every_distance(periodic, furthest):
    frames = np.random.default_rng(0).uniform(0, (2, 1), (40, 400, 2))
    edges = np.linspace(0, furthest, 6)
    g = [ll.pair_correlation(points, edges, size=(2, 1), periodic=periodic) for points in frames]
    np.testing.assert_allclose(np.mean(g, axis=0), 1, atol=0.015)


def test_a_periodic_lattice_has_four_neighbours_in_each_of_two_shells():
    lattice = np.indices((10, 10)).reshape(2, -1).T
    edges = np.array([0, 1, 1.2, 1.5, 1.9])
    g = ll.pair_correlation(lattice, edges, size=(10, 10), periodic=True)
    assert g * 0.99 * np.pi * np.diff(edges**2) == pytest.approx([0, 4, 4, 0])


def test_two_insects_in_one_place_are_a_pair():
    g = ll.pair_correlation([[1, 1], [1, 1]], [0, 0.5, 1], size=(2, 2), periodic=True)
    assert g == pytest.approx([16 / np.pi, 0])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"points": [[0, 0]]}, "points has shape (1, 2)"),
        ({"points": [[0, 0], [50, 20]]}, "points holds [50.0, 20.0], outside size"),
        ({"points": [[0, 0], [np.nan, 0]]}, "points holds nan"),
        ({"edges": 10}, "edges=10 is not an increasing list"),
        ({"edges": [0, 0.8], "periodic": True}, "Give at most 0.5"),
        ({"size": 1}, "size=1 is not a pair"),
        ({"periodic": "walls"}, "periodic='walls'"),
    ],
)
def test_bad_input_is_named(changes, message):
    arguments = {"points": [[0, 0], [1, 1]], "edges": [0, 0.5], "size": (2, 1)} | changes
    with pytest.raises((TypeError, ValueError), match=re.escape(message)):
        ll.pair_correlation(**arguments)


def test_points_in_other_units_than_the_frame_are_pointed_out():
    points = np.random.default_rng(0).uniform(0, (105, 59), (160, 2))
    with pytest.warns(UserWarning, match=r"fill only 0.\d+% of size=.1920"):
        ll.pair_correlation(points, [0, 5], size=(1920, 1080))
