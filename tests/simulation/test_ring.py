import numpy as np
import pytest
from scipy.integrate import solve_ivp

import locustlib as ll
from locustlib.simulation import problem
from locustlib.simulation.finite_volume.explicit.line import Line

HOURS = [3, 4, 5, 6.5, 8, 10, 20, 40, 80]
# From two unrelated schemes, computed apart from this package.
REFERENCE = {
    "default": ((3.30, 3.50), [0.4288, 0.535, 0.633, 0.709, 0.750, 0.787, 0.86, 0.89, 0.92]),
    "alternative": ((3.05, 3.22), [0.4554, 0.568, 0.659, 0.720, 0.763]),
}


def assert_sound(run):
    assert np.ptp(run.mean_density) < 1e-10 * run.mean_density[0]
    assert run.s.min() >= 0 and run.g.min() >= 0


@pytest.mark.parametrize("name", REFERENCE)
# On 256 cells, about one seed in sixty leaves the new band stuck to the grid.
@pytest.mark.parametrize(("cells", "seed"), [(512, 0), (512, 1), (555, 3), (1024, 4)])
def test_the_papers_runs(name, cells, seed):
    (earliest, latest), fractions = REFERENCE[name]
    hours = HOURS[: len(fractions)]
    times = np.union1d(hours, np.arange(301, 360) / 100)
    run = ll.simulate(ll.Parameters.preset(name, 1), cells=cells, seed=seed, times=times)
    assert earliest < run.onset < latest
    np.testing.assert_allclose(np.interp(hours, run.t, run.phi_g), fractions, atol=0.01)
    assert_sound(run)


@pytest.mark.filterwarnings("ignore:At t = ", "ignore:cells=")
@pytest.mark.parametrize("seed", range(10))
def test_any_parameters_stay_sound_and_start_on_theory(vary, seed):
    p = vary(seed, 1)
    options = {"diffusion": [0, 0.05][seed % 2], "speed_limit": [216, None, 40][seed % 3]}
    run = ll.simulate(p, cells=200, mass=40, t_end=15, seed=seed, **options)
    assert_sound(run)
    assert run.phi_g[20] == pytest.approx(ll.homogeneous_fraction(p, 40 / 3, run.t[20]), abs=2e-4)


@pytest.mark.parametrize("scheme", ["finite-volume", "explicit", "paper"])
@pytest.mark.parametrize(("seed", "mode"), [(0, 1), (1, 3), (2, 6), (3, 2)])
def test_ripples_grow_at_the_predicted_rate(vary, scheme, seed, mode):
    p, q = vary(seed, 1), 2 * np.pi * mode / 3
    wave = 1 + 1e-7 * np.cos(2 * np.pi * mode * np.arange(512) / 512)
    start = np.outer(ll.steady_state(p, 12), wave)
    run = ll.simulate(p, initial=start, times=[0, 0.004], noise=0, diffusion=0.2, scheme=scheme)
    before, after = np.abs(np.fft.rfft(run.rho)[:, mode])
    assert np.log(after / before) / 0.004 == pytest.approx(
        ll.growth_rate(p, 12, q) - 0.2 * q**2, rel=0.01
    )


def test_second_order_against_an_exact_solution(line):
    """With no forces and a uniform total, each phase diffuses and relaxes linearly."""
    p, errors = line.replace(R_s=0, R_g=0, A_g=0), []
    for cells in (250, 500, 1000):
        wave = np.cos(2 * np.pi * (np.arange(cells) + 0.5) / cells)
        run = ll.simulate(
            p, initial=(4 - wave, 4 + wave), diffusion=1e-3, times=[0.5], noise=0, length=0.5
        )
        exact = 4 + wave * np.exp(-(0.25 + 1e-3 * (4 * np.pi) ** 2) * 0.5)
        errors.append(np.abs(run.g[0] - exact).max())
    assert errors[0] > 3.5 * errors[1] > 3.5**2 * errors[2]


@pytest.mark.parametrize(
    ("dim", "options"),
    [
        (1, {"cells": 200, "diffusion": 0.02}),
        (1, {"cells": 200, "diffusion": 0.2}),
        (2, {"cells": 24, "diffusion": 0.5}),
        (1, {"cells": 200, "food": ll.Food(1000, reach=0.04, appetite=1)}),
    ],
)
def test_explicit_steps_raise_no_ripple_on_a_stable_crowd(dim, options):
    """Diffusion or food, with the repulsion, can make a zigzag decay faster than either alone."""
    p = ll.Parameters.preset("default", dim)
    options |= {"initial": (0.8 * p.k2, 0), "length": 0.45 if dim == 2 else 2, "t_end": 0.5}
    run = ll.simulate(p, **options, scheme="explicit")
    assert np.ptp(run.rho.reshape(len(run.t), -1), axis=1).max() < 1e-9


def test_explicit_steps_agree_with_scipy_on_the_same_equations(line):
    x = np.arange(256) / 256
    start = np.stack([6 + 2 * np.sin(2 * np.pi * x), 9 + np.cos(4 * np.pi * x)])
    ring = Line(problem.pose(line, initial=start))
    reference = solve_ivp(
        lambda _, u: ring.change(u.reshape(2, -1)).ravel(), (0, 0.004), start.ravel(), rtol=1e-8
    )
    run = ll.simulate(line, initial=start, times=[0.004], noise=0)
    assert np.abs(np.append(run.s, run.g) - reference.y[:, -1]).mean() < 2e-3


def test_implicit_steps_agree_with_explicit_ones(outbreak):
    options = {"initial": (outbreak.s[800], outbreak.g[800]), "t_end": 8}
    mixed = ll.simulate(outbreak.parameters, **options)
    explicit = ll.simulate(outbreak.parameters, **options, scheme="explicit")
    assert 0 < np.abs(mixed.phi_g - explicit.phi_g).max() < 1e-3


def test_implicit_steps_do_not_step_over_a_clumps_instability():
    """A light clump at rest must start to walk and regrow. Long damped steps let it die."""
    p = ll.Parameters.preset("alternative", 1)
    x = (np.arange(256) + 0.5) * 3 / 256
    s, g = 1.0 * (abs(x - 1.5) > 0.5), ll.resting_clump(p)(x - 1.503)
    run = ll.simulate(p, initial=(0.28 * s / s.mean(), 0.52 * g / g.mean()), t_end=1000)
    assert run.phi_g[700:].max() > 0.6 and run.phi_g.min() > 0.18


def test_the_two_schemes_agree_on_a_travelling_band(line):
    start = ll.simulate(line, cells=512, times=[4])
    options = {"initial": (start.s[0], start.g[0]), "times": [0, 0.03], "diffusion": 0.1}
    ours, papers = (
        ll.simulate(line, scheme=name, **options) for name in ("finite-volume", "paper")
    )
    assert np.diff(papers.phi_g) == pytest.approx(np.diff(ours.phi_g), rel=0.02)
    apart = (papers.centre[1] - ours.centre[1] + 1.5) % 3 - 1.5  # the seam may lie between them
    assert abs(apart) < 0.01 * 216 * 0.03  # 1% of its run
    assert np.ptp(papers.mean_density) < 1e-10


def test_the_seed_fixes_the_run_whatever_is_stored(line, outbreak):
    sparse = ll.simulate(
        line, cells=256, times=[0.0012345, outbreak.t[400], 5.4321, outbreak.t[900]]
    )
    np.testing.assert_array_equal(sparse.g[[1, 3]], outbreak.g[[400, 900]])
    assert not np.allclose(ll.simulate(line, cells=256, times=[4], seed=1).g[0], outbreak.g[400])


def test_noise_has_the_same_effect_on_every_grid_and_scheme(line):
    still = line.replace(R_s=0, R_g=0, A_g=0)
    for cells in (300, 2400):
        run = ll.simulate(
            still, initial=(np.ones(cells), np.zeros(cells)), noise=1e-3, times=[0.255]
        )
        per_centimetre = run.rho[0].reshape(300, -1).mean(axis=1)
        assert per_centimetre.std() == pytest.approx(1e-3 * np.sqrt(25), rel=0.15)
    options = {"cells": 64, "noise": 1e-3, "times": [0.035], "diffusion": 0}
    papers = ll.simulate(still, scheme="paper", dt=0.003, **options)
    np.testing.assert_allclose(papers.rho, ll.simulate(still, **options).rho, rtol=1e-12)


def test_measurements_of_a_known_frame(line):
    s, g = np.zeros((2, 300))
    s[50:200], g[:4], g[-6:], g[240:245] = 2, 100, 100, 100
    run = ll.simulate(line, initial=(s, g), times=[0])
    assert run.clump_count[0] == 2 and np.isnan(run.onset)
    assert run.areas(0) == pytest.approx((1.5, 0.15))
    assert run.phi_g[0] == pytest.approx(1500 / 1800)


def test_an_onset_that_was_not_stored_is_not_guessed(line):
    assert np.isnan(ll.simulate(line, cells=256, times=[4, 5]).onset)
