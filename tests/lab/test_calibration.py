import pickle
import re

import numpy as np
import pytest

from isobridge.devices.registry import device
from isobridge.inputs.errors import InputError
from isobridge.lab import (
    Measurement,
    calibrate,
    cycle,
    load_device,
    load_tests,
    orbit,
    sine_cycles,
)
from isobridge.lab.misfit import Misfit, Target, residual

RUBBER = "high_damping_rubber"
# Grant et al. (2005), Table 5.1: number, orbit, and the strains along x and y.
PROGRAMME = [
    *[(1, 1, 25, 25), (2, 1, 250, 250), (3, 1, 25, 25), (4, 1, 100, 100)],
    *[(5, 1, 200, 200), (6, 2, 25, 25), (7, 3, 25, 25), (8, 4, 25, 25)],
    *[(9, 2, 25, 100), (10, 3, 25, 100), (11, 4, 25, 100), (12, 2, 100, 100)],
    *[(14, 4, 100, 100), (15, 4, 100, 100), (16, 2, 100, 200), (18, 4, 100, 200)],
    *[(19, 4, 100, 200), (20, 2, 200, 200), (22, 4, 200, 200), (23, 4, 200, 200)],
    *[(24, 2, 250, 250), (25, 3, 250, 250), (26, 4, 250, 250), (27, 1, 25, 25)],
    (28, 1, 250, 250),
]


def weights(by_number):
    return [by_number.get(test[0], 0) for test in PROGRAMME]


@pytest.fixture(scope="module")
def programme(rubber, with_noise):
    percent = 1.8 * 0.0254 / 100
    paths = [
        orbit(kind, x * percent, y * percent, cycles=2, points=15)
        for _, kind, x, y in PROGRAMME
    ]
    tests = cycle(rubber, paths).tests
    return [with_noise(test, 0.0005, 0.01, seed) for seed, test in enumerate(tests)]


@pytest.fixture(scope="module")
def loop(bilinear):
    return cycle(bilinear, sine_cycles([0.02, 0.1], cycles=1, points=40)).tests[0]


def test_the_residual_is_the_share_of_the_work_that_is_missed(loop, bilinear):
    assert residual(loop, 0.8 * loop.force) == pytest.approx(0.2)
    assert residual(loop, loop.force + np.array([0, 1e5])) == 0
    stronger = Measurement(loop.displacement, 2 * loop.force)
    misfit = Misfit([Target(loop, 0.25, 0), Target(stronger, 0.75, 0)])
    assert misfit.total(misfit.errors([bilinear._parts()])) == pytest.approx([0.375])


def test_the_programme_of_grant_predicts_the_orbits_that_it_did_not_see(programme):
    result = calibrate(
        programme, RUBBER, weights=weights({2: 0.4, 12: 0.2, 24: 0.2, 28: 0.2})
    )
    predicted = [each.residual for each in result.comparisons if not each.weight]
    assert len(predicted) == 21
    assert max(predicted) < 0.05


def test_the_two_stage_simplex_predicts_them_too(programme):
    result = calibrate(
        programme,
        RUBBER,
        method="simplex",
        first_stage_weights=weights({2: 0.4, 12: 0.2, 24: 0.2, 28: 0.2}),
        weights=weights({2: 0.5, 28: 0.5}),
    )
    assert max(each.residual for each in result.comparisons) < 0.05


@pytest.mark.parametrize("method", ["least_squares", "simplex"])
def test_a_known_bearing_is_recovered_without_doubts(loop, method):
    result = pickle.loads(pickle.dumps(calibrate(loop, "bilinear", method=method)))
    assert result.parameters == pytest.approx(
        {
            "stiffness": 1e7,
            "post_yield_stiffness": 1e6,
            "characteristic_strength": 45e3,
        },
        rel=2e-3,
    )
    assert not result.warnings


def test_fixed_values_hold_and_displace_their_alternatives(loop):
    result = calibrate(loop, "bilinear", fixed={"yield_force": "50 kN"})
    assert result.device.yield_force == 50e3
    assert result.parameters == pytest.approx(
        {"stiffness": 1e7, "post_yield_stiffness": 1e6}, rel=1e-3
    )


def test_a_bound_holds_and_is_reported(loop):
    result = calibrate(loop, "bilinear", bounds={"stiffness": (None, "6 kN/mm")})
    assert result.device.stiffness == pytest.approx(6e6)
    assert "stiffness ended at its upper bound" in result.warnings[0]


def test_a_fixed_value_that_contradicts_the_first_guess_still_gives_a_device(loop):
    result = calibrate(loop, "bilinear", fixed={"stiffness": "0.9 kN/mm"})
    assert result.device.post_yield_stiffness < 0.9e6


def test_a_test_that_never_yields_does_not_determine_the_strength(bilinear):
    result = calibrate(cycle(bilinear, sine_cycles(0.004, points=20)).tests, "bilinear")
    assert result.residual < 1e-3
    assert "characteristic_strength" in result.undetermined
    assert "do not determine" in result.warnings[0]


def test_noise_that_biases_a_fit_is_reported_and_averaging_cures_it(
    bilinear, with_noise
):
    clean = cycle(bilinear, sine_cycles(0.05, cycles=2, points=1000)).tests[0]
    noisy = with_noise(clean, 0.02, 0.01)
    readings = int(
        re.search(r"--average (\d+)", calibrate(noisy, "bilinear").warnings[0])[1]
    )
    result = calibrate(noisy.averaged(readings), "bilinear")
    assert result.parameters["characteristic_strength"] == pytest.approx(45e3, rel=0.02)
    assert not result.warnings


def test_parameters_without_effect_are_left_out(rubber):
    tests = cycle(rubber, sine_cycles(0.1, cycles=1, points=30)).tests
    result = calibrate(tests, RUBBER, fixed={"degradation": "none"})
    assert list(result.parameters) == ["a1", "a2", "a3", "b1", "b2", "b3"]


def test_separate_specimens_share_no_scragging(rubber):
    paths = [sine_cycles(each, cycles=1, points=30) for each in (0.11, 0.08)]
    tests = [cycle(rubber, path).tests[0] for path in paths]
    fixed = {k: v for k, v in rubber.as_data().items() if k not in ("type", "b1")}
    assert calibrate(tests, RUBBER, fixed=fixed, separate=True).residual < 1e-4
    assert calibrate(tests, RUBBER, fixed=fixed).residual > 0.05


def test_a_fit_that_softens_just_beyond_the_tests_is_reported():
    fixed = {"degradation": "none"}
    softening = device(RUBBER, a1=1e6, a2=0, a3=-1e9, b1=1e4, b2=0, b3=200, **fixed)
    tests = cycle(softening, sine_cycles(0.1, cycles=1, points=30)).tests
    assert "force falls beyond" in calibrate(tests, RUBBER, fixed=fixed).warnings[-1]


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("bilinaer", {}, "Did you mean 'bilinear'"),
        ("bilinear", {"fixed": {"stifness": 1e7}}, "Did you mean 'stiffness'"),
        ("bilinear", {"bounds": {"stiffness": (2e7, 1e7)}}, "no room"),
        ("bilinear", {"bounds": {"stiffness": ("1", None)}}, "needs a unit"),
        ("bilinear", {"bounds": {"stiffness": 1e7}}, "not a pair"),
        ("bilinear", {"weights": [0]}, "not all zero"),
        ("bilinear", {"weights": [1, 1]}, "one for each test"),
        ("dashpot", {}, "depends on the rate"),
        ("friction_pendulum", {}, "load"),
        ("viscous_damper", {}, "--fix velocity="),
    ],
)
def test_an_impossible_request_says_what_to_change(loop, kind, options, message):
    with pytest.raises(InputError, match=message):
        calibrate(loop, kind, **options)


def test_the_real_bearing_fits_and_its_block_gives_that_residual(shared, tmp_path):
    (test,) = load_tests(shared / "lab/hdr_gallardo_2023.csv")
    result = calibrate(test, RUBBER)
    assert result.residual <= 0.09
    assert "no test follows a rest" in result.warnings[-1]
    (tmp_path / "pasted.yaml").write_text(result.block, encoding="utf-8")
    force = load_device(tmp_path / "pasted.yaml").drive(test.displacement)
    assert residual(test, force) == pytest.approx(result.residual, rel=1e-12)


@pytest.mark.parametrize(
    ("file", "kind"),
    [("column_lehman_415", "takeda"), ("brace_pc250", "buckling_restrained_brace")],
)
def test_real_members_fit_their_own_type_better_than_bilinear(shared, file, kind):
    tests = load_tests(shared / f"lab/{file}.csv")
    assert calibrate(tests, kind).residual < calibrate(tests, "bilinear").residual


def test_a_load_cell_that_was_not_zeroed_is_announced(bilinear):
    (test,) = cycle(bilinear, sine_cycles(0.1, points=30)).tests
    shifted = Measurement(test.displacement[:, 0], test.force[:, 0] + 15e3)
    # 15 kN of a peak of 45 + 100 + 15 kN.
    assert any("model's by 9%" in w for w in calibrate(shifted, "bilinear").warnings)
