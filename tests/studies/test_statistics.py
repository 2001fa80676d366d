import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import isobridge as ib
from isobridge import studies

FAILED, EXCEEDED = "no convergence at 1 s in P1", "capacity exceeded: P1"


def table(peaks, status="ok", **labels):
    labels = {"motion": [f"m{i}" for i in range(len(peaks))], "scale": 1.0} | labels
    return pd.DataFrame({**labels, "status": status, "u": np.array(peaks, float)})


@given(st.lists(st.floats(0, 1e6), min_size=2, max_size=30), st.integers(0, 100))
def test_statistics_match_numpy(peaks, percent):
    scales = np.arange(len(peaks)) % 2
    found = studies.suite_statistics(table(peaks, scale=scales), percentiles=[percent])
    for scale, row in found.set_index("scale").iterrows():
        own = peaks[scale::2]
        expected = np.mean(own), np.median(own), max(own), np.percentile(own, percent)
        figures = row[["mean", "median", "maximum", f"p{percent}"]]
        assert tuple(figures) == pytest.approx(expected)


def test_a_failure_ranks_highest_and_is_counted_apart():
    rows = table([1, np.nan, 3, 2, 9], ["ok", FAILED, "ok", "ok", EXCEEDED])
    found = studies.suite_statistics(rows, percentiles=[75, 76]).iloc[0]
    assert (found.analyses, found.failed, found.exceeded) == (5, 1, 1)
    assert (found["median"], found.p75) == (3, 9)
    assert found[["mean", "maximum", "p76"]].isna().all()
    assert np.isnan(studies.design_values(rows).design_value[0])


def test_samples_are_pooled_unless_asked_for():
    rows = table([1, 2, 3, 6], motion=list("abab"), sample=[0, 0, 1, 1], k=[5, 5, 7, 7])
    assert list(studies.suite_statistics(rows)["mean"]) == [3]
    assert list(studies.suite_statistics(rows, by="sample")["mean"]) == [1.5, 4.5]


@pytest.mark.parametrize(
    ("pairs", "expected"), [(2, np.nan), (3, 3), (6, 6), (7, 4), (10, 5.5)]
)
def test_the_design_value_follows_the_number_of_pairs(pairs, expected):
    found = studies.design_values(table(range(1, pairs + 1))).iloc[0]
    assert found.design_value == pytest.approx(expected, nan_ok=True)
    assert found.pairs == pairs


def test_joined_studies_need_a_label_to_have_design_values():
    weak, strong = table([4] * 7), table([2] * 7)
    late_labels = pd.concat([weak.assign(design="A"), strong.assign(design="B")])
    with pytest.raises(ib.InputError, match="nothing tells apart"):
        studies.design_values(late_labels, "u")
    assert list(studies.design_values(pd.concat([weak, weak])).design_value) == [4]
    weak.insert(0, "design", "A")
    strong.insert(0, "design", "B")
    assert list(studies.design_values(pd.concat([weak, strong])).design_value) == [4, 2]


@pytest.mark.parametrize("column", ["bound", "analysis.bound"])
def test_the_envelope_is_of_each_bounds_own_mean(column):
    lower = table([9, 1, 1, 1, 1, 1, 0], **{column: "lower"})
    upper = table([3] * 7, **{column: "upper"})
    found = studies.design_values(pd.concat([lower, upper]))
    assert found[["design_value", "governing_bound"]].to_numpy().tolist() == [
        [3, "upper"]
    ]


def test_the_worst_angle_lines_the_record_up_with_the_output(pier, suite):
    turned = ib.GroundMotion(suite["a"].x, time_step=0.01).rotated("-30 deg")
    angles = {"from": "0 deg", "to": "165 deg", "step": "15 deg"}
    rows = ib.sweep(pier, turned, angle=angles)
    worst = studies.worst_angles(rows, "P1.bearings.displacement.along").iloc[0]
    assert (np.degrees(worst.angle), worst.row) == pytest.approx((30, 2))
    assert worst.least == pytest.approx(0, abs=1e-9)


def test_ida_curves_rise_in_intensity_and_keep_failures():
    status = [FAILED, "ok", "ok", "ok"]
    rows = table([np.nan, 5, 1, 2], status, motion=list("abab"), scale=[2, 2, 1, 1])
    curves = studies.ida_curves(rows, "u", intensity={"a": 0.3, "b": 0.5})
    assert list(curves.curve) == [0, 0, 1, 1]
    assert list(curves.intensity) == [0.3, 0.6, 0.5, 1.0]
    assert list(curves.status) == ["ok", FAILED, "ok", "ok"]


def stripes(levels, reached, count):
    peaks = [2.0 * (i < each) for each in reached for i in range(count)]
    return table(peaks, scale=np.repeat(levels, count))


def test_two_stripes_are_fitted_exactly():
    fit = studies.fragility(stripes([1, 2], [4, 15], 20), "u", 1).iloc[0]
    fitted = stats.lognorm(fit.dispersion, scale=fit["median"])
    assert fitted.cdf([1, 2]) == pytest.approx([0.2, 0.75])


def test_fragility_maximises_the_binomial_likelihood():
    levels, reached = [0.2, 0.3, 0.4, 0.6, 0.8, 1.0], [0, 1, 3, 11, 19, 33]

    def misfit(p):
        chances = stats.lognorm(p[1], scale=p[0]).cdf(levels)
        return -stats.binom.logpmf(reached, 40, chances).sum()

    best = optimize.minimize(misfit, [0.7, 0.5], method="Nelder-Mead", tol=1e-9).x
    fit = studies.fragility(stripes(levels, reached, 40), "u", 1).iloc[0]
    assert (fit["median"], fit.dispersion) == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize(
    ("reached", "note"),
    [
        ([0, 0, 0], "never reached"),
        ([4, 4, 4], "always reached"),
        ([0, 2, 4], "the outcomes are mixed only at 2"),
        ([0, 0, 4], "none reach it up to 2, and all do from 3"),
        ([3, 2, 1], "not reached more often at higher intensity"),
    ],
)
def test_data_that_fix_no_curve_give_none(reached, note):
    fit = studies.fragility(stripes([1, 2, 3], reached, 4), "u", 1).iloc[0]
    assert np.isnan(fit["median"]) and fit.note == note


def test_a_failure_reaches_every_limit_state():
    rows = table([0, np.nan, 0], ["ok", FAILED, EXCEEDED])
    assert studies.fragility(rows, "u", 1).reached[0] == 1
    assert studies.fragility(rows).reached[0] == 2


def test_a_weak_isolator_has_the_elastic_spectrum(suite):
    motion, periods = suite["a"], np.array([1.0, 2.5])
    found = studies.nonlinear_spectrum(motion, periods, 1e-7)
    time = np.arange(0, motion.duration + 1e-9, 1e-4)
    ground = np.interp(time, motion.time, motion.x + 1j * motion.y)
    for period, peak in zip(periods, found.displacement, strict=True):
        # Duhamel's integral, with x and y as the parts of one complex number.
        w = 2 * np.pi / period
        c, s = (np.cumsum(ground * f(w * time)) * 1e-4 for f in (np.cos, np.sin))
        exact = np.abs(c * np.sin(w * time) - s * np.cos(w * time)).max() / w
        assert peak == pytest.approx(exact, rel=2e-3)


def test_the_spectrums_force_is_strength_plus_restoring_force(suite):
    found = studies.nonlinear_spectrum(suite, [2, 3], [0.03, 0.06], components="x")
    restoring = (2 * np.pi / found.period) ** 2 * found.displacement / 9.80665
    expected = list(found.strength + restoring)
    assert list(found.force_over_weight) == pytest.approx(expected, rel=1e-6)
