"""Whole walks, against exact solutions, the equations and symmetry."""

import numpy as np
import pytest
from scipy.spatial import KDTree

import locustlib as ll
from locustlib.simulation.individuals import walkers


def share_left_of(places, x):
    return np.searchsorted(np.sort(x), places) / len(x)


def nearest_distances(group):
    box = group.length if group.boundary == "periodic" else None
    frames = group.x.reshape(*group.gregarious.shape, -1)
    return np.array([KDTree(x, boxsize=box).query(x, 2)[0][:, 1] for x in frames])


@pytest.mark.parametrize("boundary", ["periodic", "walls"])
@pytest.mark.parametrize(("dim", "count", "density"), [(1, 4000, 10), (2, 900, 80)])
@pytest.mark.parametrize("seed", [None, 1])
def test_switching_follows_the_homogeneous_theory(invent, seed, dim, count, density, boundary):
    p = ll.Parameters.preset("default", dim) if seed is None else invent(seed, dim)
    p = ll.Model(p).replace(Q_s=0, Q_g=0, pressure=None, delta1=2, delta2=3)
    options = {"count": count, "initial": (density, 0), "sensing": 0.7, "boundary": boundary}
    group = ll.simulate_individuals(p, times=[0.2, 0.6], dt=0.1, **options)
    expected = ll.homogeneous_fraction(p, density, group.t)
    np.testing.assert_allclose(group.phi_g, expected, atol=1.8 / np.sqrt(count))


@pytest.mark.parametrize("start", [10, lambda x: 100 * (x < 0.1)])
def test_between_walls_they_rest_flat_with_a_heap_at_each(line, start):
    group = ll.simulate_individuals(
        line.replace(delta2=0), count=300, initial=(start, 0), length=1, boundary="walls", t_end=0.1
    )
    places = np.linspace(0.01, 0.99, 50)
    exact = (places + line.r_s) / (1 + 2 * line.r_s)
    np.testing.assert_allclose(share_left_of(places, group.x[-1]), exact, atol=0.005)
    assert group.x.min() >= 0 and group.x.max() <= 1 and group.boundary == "walls"


def test_solitarious_walkers_copy_the_food(line):
    food = ll.Food(np.arange(300) // 100 % 2, attraction=15, reach=line.r_s)
    group = ll.simulate_individuals(
        line.replace(delta2=0), count=400, mass=30, food=food, times=[0.15]
    )
    rho = 10 + 15 * (food.c - 1 / 3) / ll.potential_transforms(line, 0).s
    counted = share_left_of(np.arange(1, 301) / 100, group.x[0])
    np.testing.assert_allclose(counted, rho.cumsum() / rho.sum(), atol=0.005)
    np.testing.assert_array_equal(group.food, [food.c])


@pytest.mark.parametrize("dim", [1, 2])
def test_each_cell_is_eaten_by_those_who_stand_in_it(dim):
    p = ll.Parameters.preset("default", dim).replace(R_s=0, R_g=0, A_g=0)
    food = ll.Food(np.full((8,) * dim, 3.0), attraction=0, appetite=0.02)
    group = ll.simulate_individuals(p, count=99, mass=20, length=2, food=food, times=[1], dt=0.01)
    standing = np.histogramdd(group.x[0], 8, [(0, 2)] * dim)[0]
    np.testing.assert_allclose(group.food[0], 3 * np.exp(-0.02 * 20 / 99 * standing * 4**dim))


@pytest.mark.parametrize("boundary", ["periodic", "walls"])
def test_many_walkers_feed_as_the_equations_do(line, boundary):
    food = ll.Food(lambda x: x < 0.4, attraction=30, appetite=10)
    options = {"initial": (np.full(128, 8), 0), "length": 1, "food": food, "times": [0.008]}
    fluid = ll.simulate(line, boundary=boundary, **options)
    group = ll.simulate_individuals(line, count=3000, boundary=boundary, **options)
    assert fluid.food[0, :50].mean() < 0.5
    assert np.abs(group.food - fluid.food).mean() < 0.005
    counted = share_left_of(np.arange(1, 129) / 128, group.x[0])
    np.testing.assert_allclose(counted, fluid.rho[0].cumsum() / fluid.rho.sum(), atol=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_a_reflected_start_gives_the_reflected_walk(vary, invent, seed, monkeypatch):
    dim, boundary = 1 + seed % 2, ["periodic", "walls"][seed // 2 % 2]
    p = invent(seed, dim).replace(pressure=None) if seed % 3 else vary(seed, dim)
    c = np.random.default_rng(seed).random((41,) * dim)

    def walk(c):
        options = {"count": 60, "length": 2.5, "boundary": boundary, "body": 0.01 * (seed > 3)}
        food = ll.Food(c, appetite=20)
        return ll.simulate_individuals(p, food=food, times=[0, 1e-4], dt=1e-5, **options)

    def mirrored_scatter(*arguments, scatter=walkers.scatter):
        x, gregarious = scatter(*arguments)
        x[:, 0] = 2.5 - x[:, 0]
        return x, gregarious

    group = walk(c)
    monkeypatch.setattr(walkers, "scatter", mirrored_scatter)
    mirrored = walk(c[::-1])
    x = mirrored.x.reshape(2, 60, dim)
    x[..., 0] = 2.5 - x[..., 0]
    assert np.abs(group.x[1] - group.x[0]).max() > 0.005
    np.testing.assert_allclose(x.reshape(group.x.shape), group.x, atol=1e-8)
    np.testing.assert_allclose(mirrored.food[:, ::-1], group.food, atol=1e-8)


def test_nobody_speeds_even_towards_food(plane):
    food = ll.Food(lambda x, y: x > 1, attraction=1000)
    group = ll.simulate_individuals(plane, food=food, boundary="walls", times=[0, 5e-4], dt=1e-5)
    strides = np.linalg.norm(group.x[1] - group.x[0], axis=1)
    assert strides.max() == pytest.approx(216 * 5e-4, rel=1e-3)


@pytest.mark.parametrize("boundary", ["periodic", "walls"])
@pytest.mark.parametrize(("dim", "count"), [(1, 30), (2, 250)])
def test_bodies_never_overlap_and_still_pack(dim, count, boundary):
    p = ll.Parameters.preset("default", dim).replace(delta1=0)
    options = {"length": 1.2, "initial": (0, count / 1.2**dim), "boundary": boundary, "t_end": 0.01}
    solid, points = (
        nearest_distances(ll.simulate_individuals(p, body=body, **options)) for body in (0.015, 0)
    )
    assert solid.min() >= 0.015 * (1 - 1e-9)
    assert np.median(points[-1]) < 0.005 and np.median(solid[-1]) < 0.018


def test_bodies_slide_past_each_other_into_a_compact_clump(plane):
    patch = (0, lambda x, y: 700 * (np.hypot(x - 0.8, y - 0.8) < 0.3))
    group = ll.simulate_individuals(
        plane.replace(delta1=0), initial=patch, body=0.015, times=[0.01]
    )
    x = group.x[0]
    radius = np.sqrt(2 * x.var(axis=0).sum())  # of an even disc with this spread
    assert 0.6 < len(x) * (0.0075 / radius) ** 2 < np.pi / np.sqrt(12)


@pytest.mark.parametrize("dt", [None, 2e-4, 2e-3])
def test_bodies_on_a_line_never_pass_however_long_the_step(line, dt):
    options = {"initial": (8, 8), "boundary": "walls", "times": np.linspace(0, 0.05, 11)}
    group = ll.simulate_individuals(line, body=0.005, dt=dt, **options)
    assert (np.argsort(group.x) == np.argsort(group.x[0])).all()
    assert np.abs(group.x[-1] - group.x[0]).max() > 0.05
