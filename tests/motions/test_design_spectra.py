import math
import pickle

import numpy as np
import pytest

import isobridge as ib
from isobridge.inputs.schema import Spec
from isobridge.motions import (
    AashtoSpectrum,
    Eurocode8Spectrum,
    SuiteSpectrum,
    TabulatedSpectrum,
    factors_to_cover,
    factors_to_match,
    load_spectrum,
)
from isobridge.motions.design_spectra import AnyDesignSpectrum

G = 9.80665
EUROCODE = Eurocode8Spectrum(a_g="0.4 g", ground="B", t_d=2.5)
AASHTO = AashtoSpectrum(a_s="0.4 g", s_ds="1 g", s_d1="0.6 g")


@pytest.fixture(scope="module")
def suite(far_field):
    names = "Landers-Yermo", "Manjil-Abbar", "CapeMendocino-RioDell"
    return {name: far_field[name] for name in names}


def test_the_branches_of_the_code_spectra():
    found = EUROCODE.acceleration([0, 0.075, 0.15, 0.5, 1, 2.5, 5]) / G
    assert found == pytest.approx([0.48, 0.84, 1.2, 1.2, 0.6, 0.24, 0.06])
    found = AASHTO.acceleration([0, 0.06, 0.12, 0.6, 1, 6]) / G
    assert found == pytest.approx([0.4, 0.7, 1, 1, 0.6, 0.1])


def test_damped_displacements_match_the_codes_own_formulas():
    # A pendulum-isolated bridge by the fundamental mode method of EN 1998-2.
    assert EUROCODE.displacement(2.271, 0.191) == pytest.approx(0.2183, rel=2e-3)
    simplified = G * 0.6 * 2.5 / (4 * math.pi**2 * (0.2 / 0.05) ** 0.3)
    assert AASHTO.displacement(2.5, 0.2) == pytest.approx(simplified)
    assert AASHTO.acceleration(0, 0.2) == 0.4 * G


@pytest.mark.parametrize(
    ("options", "damping", "factor"),
    [
        ({}, 0.35, 0.55),
        ({"least_damping_factor": 0.4}, 0.35, 0.5),
        ({"damping_correction": "aashto"}, 0.5, 1 / 1.7),
        ({"damping_correction": "aashto"}, 0, 2.5**0.3),
        ({"damping_correction": "ASCE7"}, 0.15, 1 / 1.35),
    ],
)
def test_damping_corrections_and_their_limits(options, damping, factor):
    spectrum = Eurocode8Spectrum(a_g=1, ground="A", **options)
    assert spectrum.damping_factor(damping) == pytest.approx(factor)
    assert spectrum.damping_factor(0.05) == pytest.approx(1)


def test_a_table_of_a_codes_corners_is_that_spectrum(save):
    path = save(
        "site.csv", "Site 4\nT;Sa [g]\n0;0,48\n0,15;1,2\n0,5;1,2\n2,5;0,24\n5;0,06\n"
    )
    table, periods = load_spectrum(path), np.linspace(0, 5, 77)
    assert table.acceleration(periods) == pytest.approx(EUROCODE.acceleration(periods))
    assert table.displacement(3, 0.2) == pytest.approx(EUROCODE.displacement(3, 0.2))
    assert pickle.loads(pickle.dumps(table)) == table
    with pytest.raises(ib.InputError, match="from 0 to 5 s, but is needed at 6 s"):
        table.displacement(6)


def test_a_table_of_displacements_at_its_own_damping():
    table = TabulatedSpectrum(
        periods=[0, 4, 8], displacements=[0, "60 cm", 0.6], damping=0.15
    )
    assert table.displacement([0, 1, 6], 0.15) == pytest.approx([0, 0.15, 0.6])
    assert table.displacement(6) == pytest.approx(0.6 * math.sqrt(2))


def test_a_spectrum_nests_in_another_description():
    class Design(Spec):
        spectrum: AnyDesignSpectrum

    assert Design(**Design(spectrum=AASHTO).as_data()).spectrum == AASHTO


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("type: eurocode\na_g: 0.4 g", "line 1: type: unknown spectrum"),
        ("type: eurocode8\na_g: 0.4\nground: B", "line 2: a_g: .* needs a unit"),
        ("type: eurocode8\na_g: 0.4 g", "soil_factor: is missing"),
        ("type: eurocode8\na_g: 0.4 g\nground: B\nt_c: 3 s", "out of order"),
        ("type: table\nperiods: [2 s, 1 s]\naccelerations: [1 g, 2 g]", "do not rise"),
        ("type: table\nperiods: [1 s]\naccelerations: [1 g, 2 g]", "1 periods and 2"),
        ("type: table\nperiods: [1 s]\ndisplacements: [0 m]", "not above zero"),
    ],
)
def test_faults_in_a_spectrum_file(save, text, message):
    with pytest.raises(ib.InputError, match=message):
        load_spectrum(save("site.yaml", text))


def test_the_second_scale_factors_of_grant(shared):
    suite = ib.load_suite(shared / "records/sac/la.csv")
    factors = factors_to_match(
        suite, TabulatedSpectrum(periods=3, displacements=0.41), 3
    )
    published = [0.781, 0.504, 0.553, 0.734, 0.847, 1.102, 1.077, 1.050, 0.616, 1.269]
    totals = [factors[name] * motion.scale for name, motion in suite.items()]
    assert totals == pytest.approx(published, abs=5e-4)


@pytest.mark.parametrize("logarithmic", [True, False])
def test_no_nearby_factor_fits_better(suite, logarithmic):
    periods, weights = [0.3, 1, 2, 4], [1, 3, 3, 3]
    factors = factors_to_match(
        suite, AASHTO, periods, weights=weights, logarithmic=logarithmic
    )
    axis = np.log if logarithmic else np.asarray
    for name, factor in factors.items():
        own = SuiteSpectrum({name: suite[name]}, "mean").acceleration(periods)
        trials = factor * np.array([[0.999], [1], [1.001]])
        errors = (
            axis(trials * own) - axis(AASHTO.acceleration(periods))
        ) ** 2 @ weights
        assert errors.argmin() == 1


@pytest.mark.parametrize("uniform", [True, False])
def test_the_mean_just_covers_the_target(suite, uniform):
    factors = factors_to_cover(suite, EUROCODE, 0.4, 3, uniform=uniform)
    scaled = {name: suite[name].scaled(factor) for name, factor in factors.items()}
    periods = np.linspace(0.4, 3, 2601)
    mean = SuiteSpectrum(scaled, "srss").acceleration(periods)
    assert (mean / EUROCODE.acceleration(periods)).min() == pytest.approx(1.3, rel=2e-3)
    assert len(set(factors.values())) == (1 if uniform else 3)


def test_a_still_record_cannot_be_scaled():
    with pytest.raises(ib.InputError, match="'still' is zero"):
        factors_to_match({"still": ib.GroundMotion([0, 0], time_step=0.01)}, AASHTO, 1)


def test_a_type_is_read_in_any_letter_case(save):
    text = "type: AASHTO\na_s: 0.4 g\ns_ds: 1 g\ns_d1: 0.6 g"
    site = load_spectrum(save("site.yaml", text))
    assert site.acceleration(2) == pytest.approx(0.3 * G)


def test_a_damped_table_runs_from_its_peak_ground_acceleration_without_a_jump():
    table = TabulatedSpectrum(periods=[0, 0.2, 0.6], accelerations=[4, 10, 10])
    plateau = 10 * math.sqrt(0.1 / 0.25)
    found = table.acceleration([0, 0.02, 0.2], damping=0.2)
    assert found == pytest.approx([4, 0.9 * 4 + 0.1 * plateau, plateau])


def test_a_table_of_other_damping_is_not_taken_for_five_percent(tmp_path):
    file = tmp_path / "damped.csv"
    file.write_text("damping,period [s],acceleration [g]\n0.2,1,0.4\n0.2,2,0.2\n")
    with pytest.raises(ib.InputError, match="says otherwise"):
        load_spectrum(file)
    table = TabulatedSpectrum(file=str(file), damping=0.2)
    assert table.acceleration(1, damping=0.2) == pytest.approx(0.4 * G)
