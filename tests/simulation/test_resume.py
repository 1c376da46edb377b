import numpy as np
import pytest

import locustlib as ll


@pytest.fixture(scope="module")
def short(line):
    return ll.simulate(line, mass=20, length=1, cells=64, t_end=1, speed_limit=100, diffusion=0.01)


def test_the_domain_the_settings_and_the_clock_go_on(line, short):
    later = short.resume(t_end=2)
    assert later.t[[0, -1]].tolist() == [1, 2] and np.array_equal(later.x, short.x)
    assert later.mean_density == pytest.approx(20, rel=1e-12)
    assert (later.settings["speed_limit"], later.settings["diffusion"]) == (100, 0.01)
    np.testing.assert_array_equal(later.g[0], short.g[-1])
    assert later.phi_g == pytest.approx(ll.homogeneous_fraction(line, 20, later.t), abs=2e-4)


def test_a_resumed_run_can_be_saved_repeated_and_resumed(short, tmp_path):
    later = short.resume(times=[1.5, 1.75])
    later.save(tmp_path / "later.npz")
    loaded = ll.load(tmp_path / "later.npz")
    np.testing.assert_array_equal(ll.simulate(loaded.parameters, **loaded.settings).g, later.g)
    assert loaded.resume(2).t[0] == 1.75


def test_resuming_from_an_earlier_frame_retraces_the_run(short):
    again = short.resume(at=0.5, times=[1])
    np.testing.assert_allclose(again.g[0], short.g[-1], rtol=1e-3)


def test_spraying_removes_locusts(short):
    sprayed = short.resume(t_end=1.1, initial=(short.s[-1], 0.1 * short.g[-1]))
    assert sprayed.mean_density == pytest.approx(20 * (1 - 0.9 * short.phi_g[-1]))


def test_a_ramp_goes_on_at_its_last_density(line):
    later = ll.ramp(line, [1, 2], rate=1, length=1, cells=64).resume(t_end=3)
    assert later.mean_density == pytest.approx(2)


def test_the_noise_is_not_replayed(line):
    still = line.replace(R_s=0, R_g=0, A_g=0)
    first = ll.simulate(still, initial=np.ones((2, 512)), noise=1e-3, t_end=0.1)
    second = first.resume(t_end=0.2)
    kicks = [np.log(run.rho[-1] / run.rho[0]) for run in (first, second)]
    assert abs(np.corrcoef(kicks)[0, 1]) < 0.2


@pytest.mark.parametrize(
    ("options", "message"),
    [({"t_end": 0.5}, "t_end=0.5 is not after.*give 1.5"), ({"times": [0, 2]}, "add 1 to them")],
)
def test_a_duration_in_place_of_a_clock_reading_is_explained(short, options, message):
    with pytest.raises(ValueError, match=message):
        short.resume(**options)


@pytest.mark.parametrize("start", [0, 9.8])
@pytest.mark.parametrize("piece", [0.005, 0.015, 0.02, 0.3])
def test_short_pieces_get_the_kicks_of_a_whole_run(line, piece, start):
    still, ends = line.replace(R_s=0, R_g=0, A_g=0), start + np.arange(piece, 0.6001, piece)
    options = {"initial": (np.ones(300), 0), "noise": 0.01, "t_start": start}
    whole, run = (ll.simulate(still, **options, times=[end]) for end in ends[[-1, 0]])
    for end in ends[1:]:
        run = run.resume(times=[end])
    np.testing.assert_allclose(run.rho, whole.rho, rtol=1e-9)
    assert np.log(run.rho).var() / 0.01**2 == pytest.approx(60, rel=0.2)


def test_a_resumed_run_breaks_out_with_the_whole_one(line):
    options = {"initial": (16, 0), "cells": 256, "noise": 1e-8, "times": np.arange(3500) / 1000}
    whole = ll.simulate(line, **options)
    later = whole.resume(at=1.234, times=whole.t[1234:])
    assert later.onset == whole.onset
    just_before = whole.onset - 0.03
    ripples = [run.rho[run.index(just_before)] - 16 for run in (whole, later)]
    np.testing.assert_allclose(*ripples, atol=0.01 * np.ptp(ripples[0]))


def test_a_setting_cannot_be_changed_and_the_way_is_named(short):
    with pytest.raises(TypeError, match="seed=3 is not for resume.*call simulate with initial="):
        short.resume(t_end=2, seed=3)


@pytest.mark.parametrize("dim", [1, 2])
@pytest.mark.parametrize("cells", [40, 30])
def test_the_food_moves_to_a_finer_grid_with_the_locusts(dim, cells):
    food = ll.Food(lambda x, *y: 2 * (x < 0.1))
    p = ll.Parameters.preset("default", dim)
    run = ll.simulate(p, initial=(5, 0), length=0.3, cells=21, food=food, times=[0])
    finer = run.resume(initial=np.ones((2, *(cells,) * dim)), times=[0])
    covered = np.clip(cells / 3 - np.arange(cells), 0, 1)
    np.testing.assert_allclose(finer.food[0].T, 2 * covered + 0 * finer.s[0], atol=1e-12)
