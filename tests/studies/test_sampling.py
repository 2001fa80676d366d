import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import isobridge as ib
from isobridge.studies.sampling import quantiles, stratified

STIFFNESS, STRENGTH = "devices.column.stiffness", "devices.lead.yield_force"
UNIFORM = {"distribution": "uniform", "from": "40 MN/m", "to": "80 MN/m"}
NORMAL = {"distribution": "normal", "mean": "200 kN", "standard_deviation": "20 kN"}
LOGNORMAL = {"distribution": "lognormal", "median": "200 kN", "dispersion": 0.3}


@given(st.integers(1, 300), st.integers(0, 2**40))
def test_each_stratum_holds_one_sample(count, seed):
    strata = np.floor(stratified(count, seed, "a") * count)
    assert sorted(strata) == list(range(count))


@pytest.mark.parametrize(
    ("given", "peer"),
    [
        ({"distribution": "uniform", "from": 2, "to": 5}, stats.uniform(2, 3)),
        (NORMAL, stats.norm(2e5, 2e4)),
        (NORMAL | {"from": "180 kN"}, stats.truncnorm(-1, np.inf, 2e5, 2e4)),
        (LOGNORMAL, stats.lognorm(0.3, scale=2e5)),
    ],
)
def test_distributions_match_scipy(given, peer):
    probabilities = np.linspace(0.01, 0.99, 9)
    assert quantiles(given, "N", probabilities) == pytest.approx(
        peer.ppf(probabilities)
    )


def test_a_seed_fixes_the_samples_of_each_address(pier, suite):
    def sampled(seed, vary):
        samples = {"count": 60, "seed": seed, "vary": vary}
        return ib.sweep(pier, suite["c"], samples=samples)

    one = sampled(1, {STIFFNESS: UNIFORM})
    two = sampled(1, {STRENGTH: LOGNORMAL, STIFFNESS: UNIFORM})
    assert one[STIFFNESS].equals(two[STIFFNESS])
    assert not one[STIFFNESS].equals(sampled(2, {STIFFNESS: UNIFORM})[STIFFNESS])
    assert abs(two[STIFFNESS].corr(two[STRENGTH])) < 0.4
    row = two.iloc[17]
    model = pier.replace({key: row[key] for key in (STIFFNESS, STRENGTH)})
    alone = ib.run(model, suite["c"]).peaks
    assert dict(row[list(alone)]) == pytest.approx(alone, rel=1e-5)


@pytest.mark.parametrize(
    ("distribution", "message"),
    [
        (NORMAL | {"standard_deviation": "200 kN"}, "is out of range"),
        (NORMAL | {"sigma": 1}, "unknown key 'sigma'"),
        (NORMAL | {"from": "2 MN"}, "almost none"),
        (UNIFORM, "not a unit of force"),
        ([1, 2], "names no distribution"),
    ],
)
def test_a_bad_distribution_is_refused(pier, suite, distribution, message):
    samples = {"count": 50, "seed": 0, "vary": {STRENGTH: distribution}}
    with pytest.raises(ib.InputError, match=f"samples.vary.{STRENGTH}.*{message}"):
        ib.sweep(pier, suite, samples=samples)


def test_a_spread_of_temperature_is_a_difference():
    given = {
        "distribution": "normal",
        "mean": "10 degC",
        "standard_deviation": "9 degF",
    }
    shares = np.array([0.1, 0.5, 0.8])
    assert quantiles(given, "K", shares) == pytest.approx(
        stats.norm(283.15, 5).ppf(shares)
    )
    given = {"distribution": "lognormal", "median": "10 degC", "dispersion": 0.2}
    with pytest.raises(ib.InputError, match="lognormal temperature"):
        quantiles(given, "K", shares)


def test_a_step_of_temperature_is_a_difference(root, suite):
    model = ib.load_model(root / "models/devices/lead_rubber.yaml")
    address = "devices.bearing.temperature"
    steps = {"from": "-10 degC", "to": "20 degC", "step": "10 degC"}
    table = ib.sweep(model, suite["c"], scale=0.1, vary={address: steps})
    assert list(table[address] - 273.15) == pytest.approx([-10, 0, 10, 20])


def test_samples_within_a_varied_device_are_still_pooled(pier, suite):
    columns = [
        {"type": "elastic", "stiffness": "70 MN/m", "size_factor": size}
        for size in (1, 2)
    ]
    samples = {"count": 4, "seed": 1, "vary": {STIFFNESS: UNIFORM}}
    table = ib.sweep(pier, suite, vary={"devices.column": columns}, samples=samples)
    found = ib.studies.suite_statistics(table, "P1.pier.force")
    means = table["P1.pier.force"].to_numpy().reshape(2, 12).mean(axis=1)
    assert list(found["mean"]) == pytest.approx(means)
