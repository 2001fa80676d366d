import numpy as np
import pytest

from isobridge.devices.driving import drive_parts, path_from_rest
from isobridge.devices.registry import device
from isobridge.inputs.errors import InputError
from isobridge.lab import (
    calibrate,
    cycle,
    orbit,
    reduce_loops,
    rubber_protocol,
    sine_cycles,
)

KIP, INCH = 4448.2216152605, 0.0254


@pytest.mark.parametrize(
    ("name", "forces"),
    [
        (
            "cruciform",
            {1: (10.4202, 0), 3: (-7.8583, 0), 5: (0, 7.7656), 7: (0, -7.5879)},
        ),
        (2, {2: (7.3546, 16.2862), 6: (-7.2564, -15.8821), 9: (5.4431, 4.6866)}),
    ],
)
def test_the_orbits_give_the_check_forces_of_the_rubber_model(rubber, name, forces):
    (test,) = cycle(rubber, orbit(name, "4.5 in")).tests
    for leg, force in forces.items():
        assert test.force[400 * leg] / KIP == pytest.approx(force, rel=1e-3, abs=1e-9)


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_an_orbit_is_continuous_closed_and_of_its_size(number):
    path = orbit(number, 0.1, 0.3, cycles=2, period="8 s", points=50)
    assert path.displacement.max(axis=0) == pytest.approx([0.1, 0.3])
    assert path.displacement.min(axis=0) == pytest.approx([-0.1, -0.3])
    assert path.displacement[[0, -1]] == pytest.approx(np.zeros((2, 2)))
    assert np.abs(np.diff(path.displacement, axis=0)).max() < 0.01
    assert path.time[-1] == pytest.approx(18 if number == 2 else 16)


def test_the_protocol_has_three_cycles_at_each_strain_and_a_rapid_test():
    tests = rubber_protocol("1.8 in", points=20)
    assert [each.largest_displacement / INCH for each in tests] == pytest.approx(
        [1.8, 3.6, 4.5, 6.3, 3.6]
    )
    assert [each.time[-1] for each in tests] == pytest.approx([300] * 4 + [6])


def test_a_rest_keeps_scragging_and_recovers_mullins_effect(rubber):
    first, second = orbit("box", 0.08), sine_cycles(0.1)
    _, ((law,),) = drive_parts([rubber._parts()], path_from_rest(first.displacement))
    recovered = law.with_state(
        {"mullins": 0, "rubber.hysteretic_force.x": 0, "rubber.hysteretic_force.y": 0}
    )
    expected, _ = drive_parts([[recovered]], path_from_rest(second.displacement))
    force = cycle(rubber, [first, second]).tests[1].force
    assert force == pytest.approx(expected[0], rel=1e-9, abs=1e-6)
    assert force.max() < 0.9 * cycle(rubber, second).tests[0].force.max()


def test_a_dashpot_dissipates_its_closed_form_and_needs_times():
    dashpot = device("dashpot", coefficient=3e5)
    (test,) = cycle(dashpot, sine_cycles(0.1, period=2)).tests
    energy = np.pi * 3e5 * np.pi * 0.1**2
    assert reduce_loops(test).cycles[1].energy == pytest.approx(energy, rel=1e-4)
    with pytest.raises(InputError, match="depends on the rate"):
        cycle(dashpot, sine_cycles(0.1))


def test_a_path_beyond_the_capacity_is_reported():
    pad = device("elastic", stiffness=1e6, displacement_capacity=0.08)
    assert not cycle(pad, sine_cycles(0.08, points=5)).warnings
    assert "125% of the" in cycle(pad, sine_cycles(0.1, points=5)).warnings[0]


def test_an_axial_device_refuses_an_orbit():
    with pytest.raises(InputError, match="along one line"):
        cycle(device("gap", gap=0.01, stiffness=1e6), orbit("box", 0.1))


def test_a_path_beyond_the_limit_is_refused_at_once():
    with pytest.raises(InputError, match="more than"):
        orbit("box", 0.1, cycles=10**6, points=10**6)


def test_arguments_of_the_wrong_kind_are_refused(bilinear):
    loading = sine_cycles(0.1, points=5)
    for call in (
        lambda: cycle("bilinear", loading),
        lambda: cycle(bilinear, [0, 0.1]),
        lambda: cycle(bilinear, []),
        lambda: reduce_loops(cycle(bilinear, loading).tests),
        lambda: calibrate("test.csv", "bilinear"),
        lambda: calibrate(loading, "bilinear"),
    ):
        with pytest.raises(InputError, match="expected"):
            call()
