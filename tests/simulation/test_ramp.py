import numpy as np
import pytest
from scipy.integrate import solve_ivp

import locustlib as ll

P = ll.Parameters.preset("alternative", 1)


@pytest.mark.parametrize("hurry", [1, 10_000])
def test_below_the_threshold_a_ramp_follows_the_uniform_equation(hurry):
    p = P.replace(delta1=hurry * P.delta1, delta2=hurry * P.delta2)
    run = ll.ramp(p, [0.5, 1.6, 1], rate=0.01 * hurry)
    schedule = (np.array([0, 110, 170]) / hurry, [0.5, 1.6, 1])
    np.testing.assert_allclose(run.mean_density, np.interp(run.t, *schedule), rtol=1e-12)

    def slope(t, phi):
        f1, f2 = ll.switching_rates(p, np.interp(t, *schedule))
        return f2 * (1 - phi) - f1 * phi

    exact = solve_ivp(slope, (0, run.t[-1]), run.phi_g[:1], t_eval=run.t, rtol=1e-9, atol=1e-12)
    np.testing.assert_allclose(run.phi_g, exact.y[0], atol=1e-3)


def test_a_slow_ramp_jumps_near_the_threshold_and_comes_back_high(tmp_path):
    run = ll.ramp(P, [1.5, 2.2, 1.5], rate=0.001)
    threshold = ll.critical_density(P, length=3)
    assert threshold < run.mean_density[run.index(run.onset)] < 1.06 * threshold
    assert run.phi_g[-1] > run.phi_g[0] + 0.4 and min(run.s.min(), run.g.min()) >= 0
    run.save(tmp_path / "ramp.npz")
    loaded = ll.load(tmp_path / "ramp.npz")
    np.testing.assert_array_equal(ll.ramp(loaded.parameters, **loaded.settings).g, run.g)


@pytest.mark.parametrize(
    ("densities", "rate", "message"),
    [
        ([1], 1, "densities="),
        ([1, 1], 1, "densities="),
        ([1, 0], 1, "densities holds 0"),
        ([1, 2], 1e-9, "rate="),
    ],
)
def test_bad_paths(densities, rate, message):
    with pytest.raises(ValueError, match=message):
        ll.ramp(P, densities, rate=rate)


def test_cells_must_agree_with_an_array():
    options = {"rate": 1, "initial": (np.ones(200), 0), "times": [0]}
    assert len(ll.ramp(P, [1, 2], **options).x) == 200
    with pytest.raises(ValueError, match="cells=512, but initial has 200"):
        ll.ramp(P, [1, 2], cells=512, **options)


def test_a_ramp_can_be_checked_with_explicit_steps_and_goes_on_with_them():
    run, plain = (ll.ramp(P, [1, 1.5], rate=0.01, scheme=s) for s in ("finite-volume", "explicit"))
    assert 0 < np.abs(run.phi_g - plain.phi_g).max() < 1e-3
    assert plain.resume(t_end=51).settings["scheme"] == "explicit"
    with pytest.raises(ValueError, match="scheme='paper' is not known"):
        ll.ramp(P, [1, 2], rate=1, scheme="paper")
