"""The uniform theory for models other than the paper's."""

import numpy as np
import pytest
import sympy as sp

import locustlib as ll
from locustlib import symbolic
from locustlib.symbolic import A_g, R_g, R_s, a_g, delta1, delta2, k2, r_g, r_s, rho, x


def disguised(p):
    """The paper's model, in forms that the package must treat numerically."""
    one = sp.cos(x) ** 2 + sp.sin(x) ** 2
    parts = {name: getattr(symbolic, name) * one for name in ("Q_s", "Q_g")}
    parts |= {name: getattr(symbolic, name) * one.subs(x, rho) for name in ("f1", "f2")}
    return ll.Model(p, **parts)


@pytest.mark.parametrize("dim", [1, 2])
@pytest.mark.parametrize("name", ["default", "alternative"])
def test_the_general_methods_agree_with_the_closed_forms(name, dim):
    p = ll.Parameters.preset(name, dim)
    model = disguised(p)
    calls = [
        ll.critical_density,
        ll.critical_fraction,
        ll.balance_distance,
        lambda m: ll.critical_density(m, length=3),
        lambda m: ll.fastest_wavenumber(m, [1, 100]),
        lambda m: ll.band_fraction(m, 70 ** (dim / 2), areas=(2, 0.07)),
        lambda m: ll.Ensemble(m, draws=2).critical_density(),
    ]
    calls += [lambda m: ll.predict_onset(m).time] if dim == 1 else []
    for call in calls:
        np.testing.assert_allclose(call(model), call(p), rtol=1e-5)
    assert model.clumping_failures() == ()
    assert len(model.replace(R_g=1).clumping_failures()) == 1


@pytest.mark.parametrize(
    ("b", "lower", "upper"),
    [(0.001193, 65.6, 1327), (0.002385, 69.5, 654), (0.004770, 80.4, 305)],
)
def test_a_pressure_turns_the_threshold_into_a_window(plane, b, lower, upper):
    """The edges were computed apart from this package."""
    model = ll.Model(plane, pressure=b * rho**2 / 2)
    assert ll.critical_density(model) == pytest.approx(lower, abs=0.06)
    inside, beyond = ll.fastest_wavenumber(model, [0.995 * upper, 1.005 * upper])
    assert inside > 0 and np.isnan(beyond)

    # The longest waves go first, so the critical fraction has a formula.
    Q_s, Q_g = ll.potential_transforms(plane, 0)
    densities = np.array([50, ll.critical_density(model), 200])
    exact = (Q_s + b * densities) / (Q_s - Q_g)
    assert ll.critical_fraction(model, rho0=densities) == pytest.approx(exact)
    assert ll.critical_fraction(model) == pytest.approx(exact[1])


def test_enough_pressure_closes_the_window(plane):
    model = ll.Model(plane, pressure=0.00954 * rho**2 / 2)
    assert ll.critical_density(model) == ll.critical_fraction(model) == np.inf


def test_a_window_narrower_than_the_scan_is_found(plane):
    Q_s, Q_g = ll.potential_transforms(plane, 0)
    densities = np.linspace(60, 300, 100_000)
    closing = np.max(((Q_s - Q_g) * densities**2 / (65**2 + densities**2) - Q_s) / densities)
    narrow, shut = (ll.Model(plane, pressure=f * closing * rho**2 / 2) for f in (0.99999, 1.00001))
    assert 100 < ll.critical_density(narrow) < 200 and ll.critical_density(shut) == np.inf


def test_gaussians_and_linear_switching_by_hand(line):
    def bell(r):
        return sp.exp(-((x / r) ** 2))

    model = ll.Model(
        line,
        Q_s=R_s * bell(r_s),
        Q_g=R_g * bell(r_g) - A_g * bell(a_g),
        f1=delta1,
        f2=delta2 * rho / k2,
    )
    odds = 6.83 * 0.14 / (12.9 * 0.14 - 6.04 * 0.04)
    assert ll.critical_density(model) == pytest.approx(8 * odds)
    assert ll.steady_state(model, 24) == pytest.approx((6, 18))


def test_a_sharp_horizon_makes_even_solitarious_locusts_unstable(line):
    model = ll.Model(line, Q_s=R_s * sp.Heaviside(r_s - x))
    assert ll.critical_density(model) == ll.critical_fraction(model) == 0
    with pytest.raises(ValueError, match="unstable by themselves"):
        ll.predict_onset(model)


def test_a_range_of_densities_with_no_switching(line):
    model = ll.Model(line, f1=delta1 * sp.Heaviside(3 - rho), f2=delta2 * sp.Heaviside(rho - k2))
    assert ll.critical_density(model) == pytest.approx(8)
    with pytest.raises(ValueError, match="rho0=5 both rates are 0"):
        ll.steady_state(model, [1, 5])


@pytest.mark.parametrize("seed", range(8))
def test_any_threshold_against_a_brute_force_scan(invent, seed):
    dim = 1 + seed % 2
    model, q = invent(seed, dim), np.geomspace(1e-2, 3e3, 800)
    threshold = ll.critical_density(model)
    if threshold > 0:
        below = np.geomspace(1e-3, 0.995, 40)[:, None] * min(threshold, 1e4)
        assert (ll.growth_rate(model, below, q) / below).max() < 1e-3
    if threshold < np.inf:
        above = max(1.02 * threshold, 1e-3)
        rates = ll.growth_rate(model, above, q)
        fastest = ll.fastest_wavenumber(model, above)
        assert rates.max() > 0
        assert fastest == np.inf or ll.growth_rate(model, above, fastest) >= 0.999 * rates.max()


CLIPPED = R_s * sp.Max(0, 1 - (x / r_s) ** 2)  # Solitarious locusts alone are unstable.


@pytest.mark.parametrize(
    "changes",
    [{"f1": 0.25, "f2": 0.25}, {"f1": 0.25, "f2": 0.25, "pressure": 1e-3 * rho**2}, {"delta1": 0}],
)
def test_a_sparse_crowd_need_not_be_solitarious(line, changes):
    model = ll.Model(line.replace(A_g=0), Q_s=CLIPPED).replace(**changes)
    assert ll.growth_rate(model, 1, np.linspace(0, 100, 1000), phi_g=0).max() > 0
    assert ll.critical_density(model) == ll.critical_density(model, length=3) == np.inf


def test_a_crowd_can_turn_unstable_by_turning_solitarious(line):
    model = ll.Model(line.replace(A_g=0), Q_s=CLIPPED, f1=rho, f2=1)
    Q_s, Q_g = ll.potential_transforms(model, np.linspace(1, 100, 20_000))
    assert ll.critical_density(model) == pytest.approx(1 / (-Q_s / Q_g).max(), rel=1e-5)
    assert ll.critical_density(model.replace(f1=1, f2=rho)) == 0
