import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, signal

import isobridge as ib
from isobridge._core import available_widths
from isobridge.motions import (
    DirectionalPeaks,
    SuiteSpectrum,
    response_spectra,
    suite_spectra,
)
from isobridge.motions.processing import resample

PERIODS = np.geomspace(0.01, 20, 37)


@pytest.fixture(scope="module")
def motion(far_field):
    return far_field["CapeMendocino-RioDell"]


def displacement_history(ground, step, period, damping):
    """By SciPy's state-space solution, which also joins samples with lines."""
    omega = math.tau / period
    system = ([-1.0], [1, 2 * damping * omega, omega**2])
    return signal.lsim(system, ground, np.arange(len(ground)) * step)[1]


@pytest.mark.parametrize(
    ("period", "damping", "inches"),
    [
        (0.5, 0.02, 2.674),
        (1, 0.02, 5.966),
        (2, 0.02, 7.465),
        (2, 0, 9.911),
        (2, 0.05, 5.371),
    ],
)
def test_el_centro_peaks_are_chopras(shared, period, damping, inches):
    path = shared / "records/formats/plain_time_accel/elcentro.dat"
    spectra = response_spectra(ib.load_motion(path, units="g"), period, damping=damping)
    assert spectra["x"].displacement == pytest.approx(inches * 0.0254, rel=5e-4)


def test_the_los_angeles_mean_spectrum_is_that_of_grant(shared):
    spectrum = SuiteSpectrum(ib.load_suite(shared / "records/sac/la.csv"))
    expected = [0.2277, 0.3889, 0.5295, 0.5948]
    assert spectrum.displacement([1, 2, 3, 4]) == pytest.approx(expected, abs=5e-5)
    assert pickle.loads(pickle.dumps(spectrum)).displacement(2) == pytest.approx(
        0.3889, abs=5e-5
    )


@pytest.mark.parametrize("damping", [0, 0.05, 0.6])
def test_a_step_overshoots_by_the_closed_form(damping):
    step = ib.GroundMotion(np.ones(20_001), time_step=1e-4)
    overshoot = math.exp(-math.pi * damping / math.sqrt(1 - damping**2))
    spectrum = response_spectra(step, [0.5, 2], damping=damping)["x"]
    assert spectrum.acceleration == pytest.approx(1 + overshoot, rel=1e-6)
    assert spectrum.velocity == pytest.approx(
        spectrum.displacement * math.tau / [0.5, 2]
    )


@pytest.mark.parametrize(("period", "parts"), [(0.05, 4), (0.11, 2), (0.6, 1), (4, 1)])
def test_every_measure_follows_from_the_response_histories(motion, period, parts):
    step = motion.time_step / parts
    x, y = (
        displacement_history(resample(each, motion.time_step, step), step, period, 0.1)
        for each in (motion.x, motion.y)
    )
    turns = np.radians(np.arange(180))[:, None]
    around = np.abs(np.cos(turns) * x + np.sin(turns) * y).max(axis=1)
    peak_x, peak_y = around[[0, 90]]
    expected = {
        "x": peak_x,
        "y": peak_y,
        "mean": (peak_x + peak_y) / 2,
        "geometric_mean": math.sqrt(peak_x * peak_y),
        "larger": max(peak_x, peak_y),
        "srss": math.hypot(peak_x, peak_y),
        "bidirectional": np.hypot(x, y).max(),
        "rotd50": np.median(around),
        "rotd100": np.hypot(x, y).max(),
    }
    found = response_spectra(motion, period, damping="10 %")
    assert {key: each.displacement[0] for key, each in found.items()} == pytest.approx(
        expected, rel=1e-9
    )


def test_stiff_oscillators_feel_the_pga_and_soft_ones_the_pgd(motion):
    spectrum = response_spectra(motion, [0, 1e-4, 0.005, 1e4])["x"]
    ground = ib.motions.intensity_measures(motion.x, motion.time_step)
    assert spectrum.acceleration[0] == ground.peak_acceleration
    assert spectrum.acceleration[1:3] == pytest.approx(
        ground.peak_acceleration, rel=5e-3
    )
    assert spectrum.displacement[3] == pytest.approx(ground.peak_displacement, rel=5e-3)


@given(st.integers(0, 359))
def test_turning_a_pair_leaves_its_rotd_spectra(motion, degrees):
    before = response_spectra(motion, PERIODS)
    after = response_spectra(motion.rotated(f"{degrees} deg"), PERIODS)
    for key in ("rotd50", "rotd100"):
        assert after[key].acceleration == pytest.approx(
            before[key].acceleration, rel=1e-9
        )


@pytest.mark.parametrize("degrees", [0, 20, 45, 90])
def test_shaking_along_one_line_has_a_median_of_cos_45(motion, degrees):
    line = motion.replace(y=None).rotated(f"{degrees} deg")
    spectra = response_spectra(line, PERIODS)
    ratio = spectra["rotd50"].acceleration / spectra["rotd100"].acceleration
    assert ratio == pytest.approx(math.sqrt(0.5), rel=1e-9)


def test_a_missing_component_does_not_lower_the_means(motion):
    spectra = response_spectra(motion.replace(y=None), PERIODS)
    for key in ("mean", "geometric_mean"):
        assert spectra[key].acceleration == pytest.approx(spectra["x"].acceleration)


def test_ordinates_depend_on_neither_lane_width_nor_neighbours(motion, monkeypatch):
    def rotd50(periods):
        return response_spectra(motion, periods)["rotd50"].acceleration

    alone = np.concatenate([rotd50(period) for period in PERIODS])
    order = np.random.default_rng(0).permutation(len(PERIODS))
    for width in available_widths():
        monkeypatch.setenv("ISOBRIDGE_LANES", str(width))
        assert rotd50(PERIODS[order]) == pytest.approx(alone[order], rel=1e-10)


def test_a_suites_statistics(motion):
    one = response_spectra(motion, PERIODS)["srss"].displacement
    suite = {str(factor): motion.scaled(factor) for factor in (1, 2, 3)}
    found = suite_spectra(suite, PERIODS)["srss"]
    parts = found.lowest, found.mean, found.highest, found.deviation, found.motions["3"]
    for part, factor in zip(parts, (1, 2, 3, 1, 3), strict=True):
        assert part.displacement == pytest.approx(factor * one)


@pytest.mark.parametrize(
    "bad",
    [
        {"periods": [-1]},
        {"periods": []},
        {"periods": [np.nan]},
        {"damping": 5},
        {"measures": ["rotd"]},
        {"measures": ["z"]},
    ],
)
def test_unusable_requests_are_refused(motion, bad):
    with pytest.raises(ib.InputError):
        response_spectra(motion, **bad)


def test_the_simple_combination_rules():
    peaks = DirectionalPeaks(3, -12, 4)
    assert (peaks.percentage(), peaks.percentage(0.4), peaks.srss()) == pytest.approx(
        (14.1, 14.8, 13)
    )
    assert peaks.cqc3(1) == pytest.approx(13)


@given(st.floats(0.1, 5), st.floats(0.1, 5), st.floats(-1, 1), st.floats(0, 1))
def test_cqc3_and_its_mean_agree_with_the_printed_equation(x, y, correlation, ratio):
    cross, z = correlation * x * y, 0.5

    def printed(angle):
        cos, sin = np.cos(angle), np.sin(angle)
        return np.sqrt(
            (x**2 + (ratio * y) ** 2) * cos**2
            + ((ratio * x) ** 2 + y**2) * sin**2
            + 2 * (1 - ratio**2) * cross * sin * cos
            + z**2
        )

    peaks = DirectionalPeaks(x, y, z, cross)
    assert peaks.cqc3(ratio, 0.7) == pytest.approx(printed(0.7))
    assert peaks.cqc3(ratio) == pytest.approx(
        printed(np.linspace(0, np.pi, 5000)).max()
    )
    assert peaks.expected(ratio) == pytest.approx(
        integrate.quad(printed, 0, np.pi)[0] / np.pi
    )


def test_arguments_of_the_wrong_kind_are_refused(motion):
    for call in (
        lambda: response_spectra({"a": motion}),
        lambda: response_spectra(motion, measures=[]),
        lambda: suite_spectra({"a": motion.x}),
        lambda: ib.motions.factors_to_match({"a": motion}, 0.4, 3),
        lambda: ib.motions.save_motion("a.csv", motion),
        lambda: ib.load_suite(None),
    ):
        with pytest.raises(ib.InputError, match="expected"):
            call()
