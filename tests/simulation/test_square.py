import numpy as np
import pytest

import locustlib as ll
from benchmarks.baselines import numpy_square_change
from locustlib.simulation import problem
from locustlib.simulation.finite_volume.explicit.plane import Plane


@pytest.mark.parametrize(
    ("rho0", "m", "n"), [(100, 2, 0), (100, 1, 2), (100, 4, -3), (30, 2, 2), (30, 7, 5)]
)
def test_rates_are_within_three_percent_of_theory(plane, rho0, m, n):
    phase = 2 * np.pi * np.arange(128) / 128
    wave = 1 + 1e-6 * np.cos(m * phase[:, None] + n * phase)
    start = np.multiply.outer(ll.steady_state(plane, rho0), wave)
    run = ll.simulate(plane, initial=start, times=[0, 0.002], noise=0)
    before, after = np.abs(np.fft.fft2(run.rho)[:, m, n])
    theory = ll.growth_rate(plane, rho0, 2 * np.pi / 1.6 * np.hypot(m, n))
    assert np.log(after / before) / 0.002 == pytest.approx(theory, rel=0.03)


def test_the_compiled_fluxes_equal_plain_numpy(plane):
    state = (
        np.random.default_rng(0).exponential(1, (2, 33, 33)) ** 4 * 40
    )  # fast enough to be limited
    square = Plane(problem.pose(plane, initial=state, length=0.5))
    expected = numpy_square_change(plane, state, square.transforms, 0.5 / 33)
    np.testing.assert_allclose(square.change(state), expected, atol=1e-9 * np.abs(expected).max())


def test_a_collapse_is_sound_repeatable_and_flagged(plane, tmp_path):
    with pytest.warns(UserWarning, match="cells wide"):
        run = ll.simulate(plane, length=0.8, cells=48, t_end=0.012)
        again = ll.simulate(plane, length=0.8, cells=48, times=[0.012])
    assert run.g.shape == (41, 48, 48) and run.clump_count[-1] == 1 and run.centre.shape == (41, 2)
    assert np.ptp(run.mean_density) < 1e-10 * 100 and min(run.s.min(), run.g.min()) >= 0
    np.testing.assert_array_equal(again.g[0], run.g[-1])
    run.save(tmp_path / "square.npz")
    np.testing.assert_array_equal(ll.load(tmp_path / "square.npz").g, run.g)


def test_a_clump_collapsing_at_the_speed_limit_stays_round(plane):
    x = (np.arange(160) - 79.5) / 200
    blob = np.exp(-((np.hypot(x[:, None], x) / 0.12) ** 4)) * 3000
    run = ll.simulate(plane, initial=(0 * blob, blob), length=0.8, times=[0.0004])
    position = x[:, None] + 1j * x
    spread = np.average(np.abs(position) ** 4, weights=run.g[0])
    assert spread < 0.3 * np.average(np.abs(position) ** 4, weights=blob)
    assert (
        abs(np.average(position**4, weights=run.g[0])) < 0.02 * spread
    )  # a cross or square shows here
