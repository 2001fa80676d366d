import csv
import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobridge.devices.registry import device
from isobridge.inputs.errors import InputError
from isobridge.lab import (
    Measurement,
    cycle,
    load_tests,
    lognormal_bounds,
    orbit,
    reduce_loops,
    sine_cycles,
)
from isobridge.lab.property_bounds import bounds_over


def bilinear_test(strength, force, amplitude, yield_displacement, cycles=3):
    slope = (force - strength) / amplitude
    bearing = device(
        "bilinear",
        stiffness=slope + strength / yield_displacement,
        post_yield_stiffness=slope,
        characteristic_strength=strength,
    )
    return cycle(bearing, sine_cycles(amplitude, cycles=cycles)).tests[0]


def test_every_cycle_of_ozkaya_test_8_has_its_printed_values():
    cycles = reduce_loops(bilinear_test(40e3, 125e3, 0.044, 0.001)).cycles
    assert len(cycles) == 3
    for each in cycles:
        assert each.post_yield_stiffness == pytest.approx(1.932e6, rel=2e-3)
        assert each.characteristic_strength == pytest.approx(40e3)
        assert each.energy == pytest.approx(6880, rel=2e-4)
        assert each.damping == pytest.approx(0.1991, abs=1e-4)
        assert each.yield_displacement == pytest.approx(0.001, rel=0.01)
        assert each.energy_loss == pytest.approx(0, abs=1e-9)


def test_the_ball_rubber_tables_reduce_to_their_printed_damping(shared):
    with (shared / "lab/ball_rubber_tests_cyclic.csv").open(encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream) if row["beta_eq_pct"]]
    assert len(rows) == 207
    for row in rows:
        test = bilinear_test(
            1e3 * float(row["Q_d_pair_kN"]),
            1e3 * float(row["F_max_pair_kN"]),
            1e-3 * float(row["d_max_mm"]),
            1e-3 * float(row["d_y_mm"] or 0) or 1e-9,
            cycles=2,
        )
        damping = 100 * reduce_loops(test).cycles[0].damping
        assert damping == pytest.approx(float(row["beta_eq_pct"]), abs=0.02), row


@given(
    start=st.sampled_from([0, 1, 2, 3]),
    cycles=st.integers(1, 4),
    lead=st.floats(0.05, 0.6),
    offset=st.sampled_from([0.0, 0.1, 3.0]),
)
def test_an_ellipse_has_its_closed_form_wherever_it_starts(start, cycles, lead, offset):
    phase = np.pi / 2 * start + np.linspace(0, 2 * np.pi * cycles, 800 * cycles + 1)
    test = Measurement(offset + np.sin(phase), 7 * np.sin(phase + lead))
    found = reduce_loops(test).cycles
    assert len(found) == cycles
    for each in found:
        assert each.effective_stiffness == pytest.approx(7 * math.cos(lead))
        assert each.damping == pytest.approx(math.tan(lead) / 2, rel=1e-4)


@given(seed=st.integers(0, 1000))
def test_noise_makes_no_cycles_and_little_error(bilinear, with_noise, seed):
    clean = cycle(bilinear, sine_cycles([0.05, 0.1], points=200)).tests[0]
    found = reduce_loops(with_noise(clean, 0.005, 0.01, seed)).cycles
    assert len(found) == 6
    for each, amplitude in zip(found, [0.05] * 3 + [0.1] * 3, strict=True):
        assert each.effective_stiffness == pytest.approx(1e6 + 45e3 / amplitude, 0.03)
        assert each.characteristic_strength == pytest.approx(45e3, rel=0.04)
        assert each.energy == pytest.approx(4 * 45e3 * (amplitude - 0.005), rel=0.03)


def test_loss_is_against_the_first_cycle_of_each_amplitude():
    path = sine_cycles([1.0, 2.0], cycles=2).displacement[:, 0]
    stiffness = np.append(np.repeat([10, 9, 8, 6], 1600), 6)
    found = reduce_loops(Measurement(path, stiffness * path)).cycles
    assert [each.stiffness_loss for each in found] == pytest.approx([0, 0.1, 0, 0.25])


def test_an_unfinished_loop_is_reported():
    phase = np.linspace(0, 1.5 * np.pi, 200)
    loops = reduce_loops(Measurement(np.sin(phase), np.sin(phase + 0.2)))
    assert not loops.cycles
    assert "does not close" in loops.warnings[0]


@pytest.mark.parametrize(
    ("mean", "deviation", "lower", "upper"),
    [(2.64, 1.58, 0.909, 5.644), (21.90, 5.36, 14.29, 31.67)],
)
def test_lognormal_bounds_of_ozkaya(mean, deviation, lower, upper):
    bounds = lognormal_bounds([mean - deviation, mean, mean + deviation])
    assert (bounds.lower, bounds.upper) == pytest.approx((lower, upper), rel=1e-3)
    with pytest.raises(InputError, match="positive"):
        lognormal_bounds([mean, 0])


def test_tests_at_different_amplitudes_bound_only_the_backbone():
    tests = [bilinear_test(q, 125e3, d, 0.002) for q, d in ((3e4, 0.04), (5e4, 0.08))]
    bounds = bounds_over([reduce_loops(each) for each in tests])
    assert bounds["characteristic_strength"].mean == pytest.approx(4e4)
    assert "damping" not in bounds


def test_a_real_bearing_has_seven_cycles_at_each_of_four_strains(shared):
    (test,) = load_tests(shared / "lab/hdr_gallardo_2023.csv")
    strains = [each.amplitude / 0.156 for each in reduce_loops(test).cycles]
    assert strains == pytest.approx(np.repeat([0.25, 0.5, 1.0, 1.5], 7), rel=0.03)


def ramps(*corners):
    """Straight legs between displacements in mm, in steps of 0.5 mm."""
    legs = [np.arange(a, b, math.copysign(0.5, b - a)) for a, b in pairwise(corners)]
    return np.concatenate([*legs, corners[-1:]]) / 1000


@pytest.mark.parametrize(
    "start", [(0, 100, -100, 100, -100, 100), (0, 4, -100, 100, -100, 100)]
)
def test_an_odd_half_cycle_makes_no_loop_of_two_amplitudes(bilinear, start):
    path = ramps(*start, -200, 200, -200, 200, 0)
    loops = reduce_loops(Measurement(path, bilinear.drive(path)))
    assert [each.amplitude for each in loops.cycles] == [0.1, 0.1, 0.2, 0.2]
    assert len(loops.warnings) == 1


def test_a_loop_to_one_side_does_not_turn_at_its_start_from_rest(bilinear):
    path = ramps(0, 100, 0, 100, 0)
    cycles = reduce_loops(Measurement(path, bilinear.drive(path))).cycles
    assert [each.post_yield_stiffness for each in cycles] == pytest.approx([1e6] * 2)


def test_a_cruciform_has_its_strength_from_the_first_cycle(bilinear):
    (test,) = cycle(bilinear, orbit("cruciform", 0.1, cycles=2, points=100)).tests
    for axis in "xy":
        found = [
            each.characteristic_strength for each in reduce_loops(test, axis).cycles
        ]
        assert found == pytest.approx([45e3] * 2, rel=1e-3)


@pytest.mark.parametrize("noise", [0, 0.001])
@pytest.mark.parametrize("place", [0, 0.1])
def test_force_that_relaxes_in_a_pause_is_read_on_arrival(
    bilinear, with_noise, place, noise
):
    path = ramps(0, 100, -100, 100, -100, 0)
    holds = np.where(abs(path) == place, 100, 1)
    relaxed = np.concatenate([0.7 + 0.3 * np.exp(-np.arange(n) / 50) for n in holds])
    force = np.repeat(bilinear.drive(path), holds) * relaxed
    test = with_noise(Measurement(np.repeat(path, holds), force), noise, 0)
    cycles = reduce_loops(test).cycles
    assert [each.force for each in cycles] == pytest.approx([145e3] * 2, rel=0.02)
    strengths = [each.characteristic_strength for each in cycles]
    assert strengths == pytest.approx([45e3] * 2, rel=0.02)
