import numpy as np
import pytest

import isobridge as ib

SLIDER = {"type": "flat_slider", "friction": 0.1}
SPRING = {"type": "elastic", "stiffness": 1e6}
BILINEAR = {"stiffness": 10, "post_yield_stiffness": 1}
FACTORS = {"upper": {"strength": 1.5, "stiffness": 1.2}}


def strength_and_slope(device, reach=1.0, load=None):
    """Of the last leg of a loop, where the device has yielded."""
    at_zero, at_end = device.drive([reach, 0, -reach], load=load)[1:]
    return -at_zero, (at_zero - at_end) / reach


def test_a_slider_and_a_spring_make_a_pendulum(legs):
    path = legs([(0.2, 0), (0.1, 0.3), (-0.2, 0)], 50)
    pair = ib.device("parallel", devices=[SLIDER, SPRING])
    pendulum = ib.device("friction_pendulum", radius=2, friction=0.1)
    assert pair.drive(path, load=2e6) == pytest.approx(pendulum.drive(path, load=2e6))
    assert pair.effective_properties(0.2, load=2e6) == pendulum.effective_properties(
        0.2, load=2e6
    )


def test_members_take_their_shares_of_the_load():
    pair = ib.device(
        "parallel",
        devices=[SLIDER, {**SLIDER, "friction": 0.2}],
        load_shares=[0.75, 0.25],
    )
    assert pair.drive([1.0], load=100) == pytest.approx(12.5)


def test_size_factors_and_bounds_of_members_and_whole_multiply():
    member = {"type": "bilinear", **BILINEAR, "characteristic_strength": 0.1}
    pair = ib.device(
        "parallel",
        devices=[{**member, "size_factor": 2, "bounds": FACTORS}, member],
        size_factor=3,
        bounds={"upper": {"strength": 2}},
    )
    assert strength_and_slope(pair) == pytest.approx((0.1 * (36 + 9), 6 + 3))
    upper = strength_and_slope(pair._at_bound("upper"))
    assert upper == pytest.approx((0.2 * (1.5 * 36 + 9), 1.2 * 6 + 3))
    assert strength_and_slope(pair._at_bound("lower")) == strength_and_slope(pair)


def test_a_dashpot_adds_energy_though_it_has_no_stiffness():
    pair = ib.device(
        "parallel", devices=[SPRING, {"type": "dashpot", "coefficient": 1e5}]
    )
    assert pair.effective_properties(0.1, period=np.pi).damping == pytest.approx(0.1)


def test_dampers_in_parallel_still_act_along_a_line():
    stop = {"type": "gap", "gap": 0.1, "stiffness": 1e6}
    assert ib.device("parallel", devices=[stop, stop])._axial
    assert not ib.device("parallel", devices=[stop, SPRING])._axial


@pytest.mark.parametrize(
    "keys",
    [
        {"type": "bilinear", **BILINEAR, "characteristic_strength": 0.1},
        {
            "type": "bilinear",
            "stiffness": 10,
            "post_yield_ratio": 0.1,
            "yield_force": 0.1,
        },
        {"type": "bouc_wen", **BILINEAR, "characteristic_strength": 0.001},
        {
            "type": "tsai",
            "stiffness": 10,
            "post_yield_ratio": 0.1,
            "yield_displacement": 1e-4,
            "gamma": 0.5,
        },
        {
            "type": "lead_rubber",
            "diameter": 0.6,
            "layer_thickness": 0.01,
            "layers": 20,
            "shear_modulus": 6e5,
            "plug_diameter": 0.1,
        },
    ],
    ids=lambda keys: keys["type"],
)
def test_each_factor_scales_its_own_property_alone(keys):
    device = ib.device(**keys, bounds=FACTORS)
    ratios = np.divide(
        strength_and_slope(device._at_bound("upper")), strength_and_slope(device)
    )
    assert ratios == pytest.approx([1.5, 1.2], rel=1e-3)


def test_factors_of_a_viscoelastic_device_scale_its_dashpot_and_its_spring():
    device = ib.device(
        "viscoelastic", stiffness=4, damping_ratio=0.1, period=2, bounds=FACTORS
    )
    nominal, upper = (
        d.effective_properties(1) for d in (device, device._at_bound("upper"))
    )
    assert upper.energy == pytest.approx(1.5 * nominal.energy)
    assert upper.stiffness == pytest.approx(1.2 * nominal.stiffness)


def test_factors_of_one_are_no_bounds():
    assert not ib.device(**SPRING, bounds={"upper": {"stiffness": 1}})._has_bounds()


def test_equation_6_12():
    device = ib.device("bilinear", stiffness=1, yield_force=1, post_yield_ratio=0.1)
    expected = 2 * (5 - 1) * (1 - 0.1) / (np.pi * 5 * (1 + 0.5 - 0.1))
    assert device.effective_properties(5).damping == pytest.approx(expected)
    assert device.effective_properties(0.5) == ib.devices.EffectiveProperties(1, 0, 0)
