"""Grant, Fenves and Auricchio (2005): chapter 4, and Eq. 6.13 and 6.14."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isobridge as ib
from isobridge.devices.driving import drive_parts, path_from_rest
from isobridge.devices.parts import state_names
from isobridge.inputs.addresses import with_changes

INCH, KIP = 0.0254, 4448.2216152605
# Corners in units of 4.5 in, and the forces there in kip, computed independently.
CRUCIFORM = [
    ((1, 0), (10.4202, 0)),
    ((-1, 0), (-7.8583, 0)),
    ((0, 0), (0.7426, 0)),
    ((0, 1), (0, 7.7656)),
    ((0, -1), (0, -7.5879)),
    ((0, 0), (0, 0.7426)),
]
BOX = [
    ((1, 0), (10.4202, 0)),
    ((1, 1), (7.3546, 16.2862)),
    ((-1, 1), (-15.8934, 7.2677)),
    ((-1, -1), (-7.2564, -15.8821)),
    ((1, -1), (15.8522, -7.2265)),
    ((1, 0), (5.4431, 4.6866)),
]


def rubber(**keys):
    return ib.device("high_damping_rubber", **{"preset": "kl301", **keys})


def damage_after(device, path):
    (law,) = drive_parts([device._parts()], path_from_rest(path))[1][0]
    return dict(zip(state_names(law.name), law.state, strict=True))


@pytest.mark.parametrize("orbit", [CRUCIFORM, BOX], ids=["cruciform", "box"])
def test_forces_on_the_test_orbits(orbit, legs):
    corners, expected = zip(*orbit, strict=True)
    forces = rubber().drive(4.5 * INCH * legs(corners, 2000))[1999::2000] / KIP
    errors = np.linalg.norm(forces - expected, axis=1)
    assert (errors < 1e-3 * np.linalg.norm(expected, axis=1)).all()


def test_design_values_of_configuration_1():
    bearing = rubber(size_factor=5.6, prescragged_to="250 %", degradation="none")
    displacement = 1.5 * 1.8 * INCH * 5.6
    effective = bearing.effective_properties(displacement)
    assert 4 * effective.stiffness * displacement == pytest.approx(2.489e6, abs=500)
    assert effective.damping == pytest.approx(0.1034, abs=5e-5)
    # The report's period is that of the unrounded size factor.
    stiffness = 1 / (1 / (4 * effective.stiffness * 5.567 / 5.6) + 1 / 71.5e6)
    period = 2 * np.pi * np.sqrt(10e6 / 9.80665 / stiffness)
    assert period == pytest.approx(2.61, abs=5e-3)


def test_effective_stiffness_with_mullins_effect_is_that_of_a_much_cycled_bearing():
    bearing, amplitude = rubber(prescragged_to=2.5), 2.7 * INCH
    path = amplitude * np.sin(np.linspace(0, 20.25 * 2 * np.pi, 8101))
    secant = bearing.drive(path)[-1] / amplitude
    stiffness = bearing.effective_properties(amplitude).stiffness
    assert stiffness == pytest.approx(secant, rel=1e-3)


def test_prescragging_equals_a_cycle_to_that_strain(legs):
    cycle, test = legs([3.6, -3.6, 0]) * INCH, legs([2, -4, 4]) * INCH
    cycled = rubber(degradation="scragging").drive(np.concatenate([cycle, test]))
    given = rubber(degradation="scragging", prescragged_to=2).drive(test)
    assert given[399::400] == pytest.approx(cycled[1599::400], rel=1e-2)
    assert given[799::400] == pytest.approx(cycled[1999::400], rel=1e-5)


@given(st.lists(st.floats(-0.2, 0.2), min_size=2, max_size=6))
def test_damage_does_not_depend_on_the_steps_even_through_the_origin(legs, corners):
    coarse, fine = (damage_after(rubber(), legs(corners, n)) for n in (1, 37))
    for name in ("scragging", "largest", "mullins"):
        assert coarse[name] == pytest.approx(fine[name], abs=1e-12)


def test_a_maxwell_term_follows_its_differential_equation():
    terms = [{"stiffness": 2e5, "viscosity": 1e5}, {"stiffness": 1e5, "viscosity": 1e3}]
    time = np.linspace(0, 2, 41)
    path = 0.05 * time
    added = rubber(maxwell=terms).drive(path, time=time) - rubber().drive(path)
    expected = 0.05 * (1e5 * (1 - np.exp(-2 * time)) + 1e3 * (1 - np.exp(-100 * time)))
    assert added == pytest.approx(expected, rel=1e-9, abs=1e-9)


def test_a_preset_gives_way_to_values_and_can_itself_be_changed():
    stiffer = rubber(a1="2 kip/in")
    other = with_changes(stiffer, {"preset": "kl301_unidirectional"})
    assert other.a1 == stiffer.a1 == pytest.approx(2 * KIP / INCH)
    assert (stiffer.c3, other.c3) == (0.8847, 0.8652)
    assert other.as_data().keys() == {"type", "preset", "a1"}


def test_use_beyond_the_calibration_is_reported():
    assert not rubber()._range_warnings(4.4 * INCH, None)
    assert "278 % is beyond 250 %" in rubber()._range_warnings(5 * INCH, None)[0]
    assert not rubber(calibrated_to=3)._range_warnings(5 * INCH, None)
    assert "fall" in rubber(a3="-0.01 kip/in^5")._range_warnings(4 * INCH, None)[0]


@pytest.mark.parametrize("move", [1e-9, 1e-12, 1e-15, 1e-30])
def test_a_tiny_first_step_keeps_the_precision_of_its_force(move):
    """From rest, Eq. 4.11 and 4.23 to 4.28 give (a1 + b1 b3 / (1 + b3 u)) u."""
    bearing = rubber(degradation="none")
    slope = bearing.a1 + bearing.b1 * bearing.b3 / (1 + bearing.b3 * move)
    assert bearing.drive([move])[0] / move == pytest.approx(slope, rel=1e-7)
