"""Özkaya (2010), chapter 5."""

import numpy as np
import pytest

import isobridge as ib
from isobridge.devices.ball_rubber import stiffness_factor_at

EXAMPLE = {
    "diameter": "600 mm",
    "hole_diameter": "200 mm",
    "cover": "5 mm",
    "layer_thickness": "25 mm",
    "rubber_thickness": "245 mm",
    "shear_modulus": "0.45 MPa",
}


def bearing(**keys):
    return ib.device("ball_rubber", **{**EXAMPLE, "stiffness_factor": 1.2, **keys})


@pytest.mark.parametrize(
    ("bound", "reach", "strength", "stiffness", "damping"),
    [("lower", 0.261, 57.68, 774.9, 0.1776), ("upper", 0.170, 124.97, 1289.1, 0.3510)],
)
def test_the_design_example(bound, reach, strength, stiffness, damping):
    device = bearing()._at_bound(bound)
    effective = device.effective_properties(reach, load="1000 kN")
    assert device.drive([reach, 0])[1] == pytest.approx(-1e3 * strength, abs=5)
    assert effective.stiffness == pytest.approx(1e3 * stiffness, rel=2e-4)
    assert effective.damping == pytest.approx(damping, abs=1e-4)


@pytest.mark.parametrize(
    ("ratio", "at_half", "floor"),
    [
        (3.75, 1.2735, 1.1),
        (3, 1.5678, 1.2),
        (2.5, 1.5678, 1.2),
        (2, 1.7619, 1.25),
        (2.25, 1.6648, 1.225),
    ],
)
def test_stiffness_factor(ratio, at_half, floor):
    assert stiffness_factor_at(ratio, 0.5) == pytest.approx(at_half, abs=1e-4)
    assert stiffness_factor_at(ratio, 1.0) == pytest.approx(floor)


def test_design_displacement_gives_the_stiffness_factor():
    device = bearing(stiffness_factor=None, design_displacement="139.5 mm")
    assert device._at_bound("upper").drive([0.1395]) == pytest.approx(221.9e3, abs=50)


def test_factors_multiply_its_own_bounds_and_a_fixed_ratio_removes_them():
    def strength(device):
        return -device._at_bound("upper").drive([0.2, 0])[1]

    aged = bearing(bounds={"upper": {"strength": 1.1}})
    assert strength(aged) == pytest.approx(1.1 * strength(bearing()))
    fixed = bearing(strength_ratio=0.1)
    assert strength(fixed) == pytest.approx(0.1 * 3.4e6 * np.pi * 0.3**2)
    assert bearing()._has_bounds() and not fixed._has_bounds()


@pytest.mark.parametrize(
    ("keys", "reach", "load", "words"),
    [
        ({}, 0.1, 1e6, "below 50 %"),
        ({}, 0.3, 5e5, "beyond 110 %"),
        ({}, 0.15, 3e5, "pressure of 1.1 MPa"),
        ({"hole_diameter": 0.3}, 0.15, 1e6, "1.7 to 2.8 MPa"),
        ({"hole_diameter": 0.12}, 0.15, 1e6, "D/d is 5"),
        ({"layer_thickness": 0.025}, 0.15, 1e6, "9.80 layers"),
    ],
)
def test_use_outside_the_tests_is_reported(keys, reach, load, words):
    whole = {"layer_thickness": 0.0245}
    assert not bearing(**whole)._range_warnings(0.15, 1e6)
    warnings = bearing(**{**whole, **keys})._range_warnings(reach, load)
    assert words in " ".join(warnings)
