import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isobridge as ib
from isobridge.devices.driving import Path, drive_parts

TRIPLE = {
    "radius_1": 0.3,
    "friction_1": 0.02,
    "capacity_1": 0.05,
    "radius_2": 2,
    "friction_2": 0.06,
    "capacity_2": 0.35,
    "friction_3": 0.10,
}


def under_load_factors(device, load, path, factors):
    points = np.column_stack([[0, *path], np.zeros(len(path) + 1)])
    steps = Path(points, 0 * points[1:], np.ones(len(path)), np.array(factors, float))
    return drive_parts([device._parts(load)], steps)[0][0, :, 0]


def test_pendulum_has_the_small_angle_force():
    bearing = ib.device("friction_pendulum", radius=2, friction=0.06)
    assert bearing.drive([0.4, 0, -0.2], load=10) == pytest.approx([2.6, -0.6, -1.6])


def test_friction_opposes_the_velocity_in_plan():
    angle = np.linspace(0, 4 * np.pi, 8001)
    path = 0.3 * np.column_stack([np.sin(angle), 1 - np.cos(angle)])
    force = ib.device("flat_slider", friction=0.1).drive(path, load=10)
    heading = np.column_stack([np.cos(angle), np.sin(angle)])
    assert force[100:] == pytest.approx(heading[100:], abs=3e-3)


@pytest.mark.parametrize("speed", [0.001, 0.03, 1.0])
def test_friction_grows_with_speed(speed):
    slider = ib.device(
        "flat_slider", friction=0.1, slow_friction_ratio=0.4, rate_parameter="0.03 s/mm"
    )
    path = np.outer(np.linspace(0, 0.1, 20), [0.6, 0.8])
    force = slider.drive(path, time=np.linspace(0, 0.1 / speed, 20), load=1)[-1]
    assert np.hypot(*force) == pytest.approx(0.1 - 0.06 * np.exp(-30 * speed))


def test_friction_falls_with_pressure_at_rest_and_in_motion():
    slider = ib.device(
        "flat_slider",
        friction=0.1,
        reference_pressure="50 MPa",
        contact_diameter=2 / np.sqrt(np.pi),
    )
    forces = under_load_factors(slider, 100e6, [1, 2, 3], [1, 0.5, 1.5])
    assert forces == pytest.approx([0.07 * 100e6, 0.1 * 50e6, 0.049 * 150e6])


def test_both_forces_of_a_pendulum_follow_the_load_down_to_none():
    bearing = ib.device("friction_pendulum", radius=2, friction=0.06)
    forces = under_load_factors(bearing, 10, [0.2, 0.4, 0.5, 0.6], [1.5, 0.5, 0, 1])
    assert forces == pytest.approx([2.4, 1.3, 0, 3.6])


def test_triple_pendulum_passes_through_its_five_regimes():
    bearing = ib.device("triple_pendulum", **TRIPLE, yield_displacement=1e-6)
    path = [0.012, 0.024, 0.116, 0.386, 0.656, 0.748, 0.8]
    expected = [0.04, 0.06, 0.10, 0.1675, 0.235, 0.275, 0.3617]
    assert bearing.drive(path, load=1) == pytest.approx(expected, abs=5e-5)
    assert bearing.drive([0.8], load=1) == pytest.approx(0.3617, abs=5e-5)
    assert bearing.drive([0.801], load=1) > 1
    assert "end of its travel" in bearing._range_warnings(0.801, 1)[0]


def test_triple_pendulum_follows_the_load_but_its_stops_do_not():
    bearing = ib.device("triple_pendulum", **TRIPLE, yield_displacement=1e-5)
    forces = under_load_factors(bearing, 1, [0.386, 0.656, 0.7, 0.81], [1.5, 0.5, 0, 0])
    assert forces[:3] == pytest.approx([1.5 * 0.1675, 0.5 * 0.235, 0], abs=2e-4)
    assert forces[3] == pytest.approx(bearing.drive([0.81], load=1)[0], rel=0.03)


def test_triple_pendulum_unloads_by_twice_each_friction():
    bearing = ib.device("triple_pendulum", **TRIPLE, yield_displacement=1e-6)
    path = 0.516 - 2 * np.array([0, 1e-6, 0.024, 0.116, 0.516])
    expected = 0.2 - 2 * np.array([0, 0.02, 0.06, 0.10, 0.2])
    assert bearing.drive(path, load=1) == pytest.approx(expected, abs=1e-5)


def test_triple_pendulum_slides_with_friction_along_its_stops():
    """Around a circle, each surface lags until its friction is tangential."""
    bearing = ib.device("triple_pendulum", **TRIPLE)
    angle = np.linspace(0, 6 * np.pi, 6001)
    path = 0.78 * np.column_stack([np.cos(angle), np.sin(angle)])
    force = bearing.drive(path, load=1)
    work = np.trapezoid(force[-2001:], path[-2001:], axis=0).sum()
    # The outer pendulums ride their stops, and the inner one takes the rest.
    outer = 0.35 * (1 - 0.3 / 2)
    slip = (0.06 + 0.10) * outer + 0.02 * (0.78 - 2 * outer)
    assert work == pytest.approx(2 * np.pi * slip, rel=0.02)


@given(
    st.lists(
        st.tuples(st.floats(-0.7, 0.7), st.floats(-0.7, 0.7)), min_size=1, max_size=8
    ),
    st.sampled_from([1, 7, 150]),
    st.sampled_from([1e-5, 2.5e-4, 2e-3]),
)
def test_triple_pendulum_finds_its_force_at_any_step(legs, corners, steps, elastic):
    bearing = ib.device("triple_pendulum", **TRIPLE, yield_displacement=elastic)
    assert np.isfinite(bearing.drive(legs(corners, steps), load=1)).all()
