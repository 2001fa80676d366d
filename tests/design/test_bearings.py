"""The designs of one bearing, against their papers."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import isobridge as ib
from isobridge.design.ball_rubber_spectrum import damping_coefficient

G = 9.80665
LEAD = {
    "method": "lead_rubber",
    "weight": 1500e3,
    "strength_ratio": 0.08,
    "stiffness_per_weight": 1.1,
    "shear_modulus": 0.7e6,
    "layer_thickness": 0.01,
    "layers": 11,
    "shim_thickness": 0.003,
}
BALL = {
    "method": "ball_rubber",
    "weight": 1000e3,
    "diameter": 0.6,
    "shear_modulus": 0.45e6,
    "layer_thickness": 0.025,
    "cover": 0.005,
    "spectrum": {"type": "aashto", "a_s": "1 g", "s_ds": "1 g", "s_d1": "0.6 g"},
}
PIER = {
    "method": "rubber_thickness",
    "weight": 10e6,
    "area": 3.0,
    "shear_strain": 1.5,
    "shear_modulus": 0.55e6,
    "damping_ratio": 0.1,
    "spectral_displacement": 0.75,
    "corner_period": 4,
    "pier_yield_displacement": 0.04,
}


@pytest.mark.parametrize(
    ("strength", "stiffness", "plug", "reach"),
    [
        (238.33e3, 1.75e6, 0.170, 15.132e-3),
        (90.92e3, 1.70e6, 0.105, 5.942e-3),
        (46.39e3, 0.55e6, 0.075, 9.371e-3),
    ],
)
def test_the_plugs_of_robinsons_table_1(strength, stiffness, plug, reach):
    weight = stiffness / 1.1
    keys = {"weight": weight, "strength_ratio": strength / weight}
    design = ib.design.solve(**LEAD | keys)
    assert design.found["devices.bearing.plug_diameter"] == approx(plug, 1e-3)
    assert design.step("yield displacement") == approx(reach, 1e-3)
    assert design.step("post-yield period") == approx(1.913, 1e-3)
    block = ib.device(**design.as_data()["devices"]["bearing"])
    forces = block.drive([0.05, 0.1], load=weight)
    assert forces == approx([strength + stiffness * x for x in (0.05, 0.1)], 1e-3)


def test_the_lead_creeps_at_a_millimetre_an_hour(checks_of):
    design = ib.design.solve(**LEAD, checks={"thermal_displacement": "30 mm"})
    assert design.step("plug height") == approx(0.14)
    assert design.step("lead stress") == approx(3.724e6, 1e-3)
    force = 3.724 / 10.5 * 120e3 + 1.65e6 * 0.03
    assert design.step("thermal force") == approx(force, 1e-3)
    assert checks_of(design)["plug"].verdict == "fail"
    small = ib.design.solve(**LEAD, checks={"thermal_displacement": "0.2 mm"})
    assert small.step("thermal force") == approx(16.5e6 * 0.2e-3, 1e-3)


def test_the_damping_divisor_of_eq_5_14():
    assert damping_coefficient(0.165) == approx(1.4276, 1e-4)
    assert damping_coefficient(0.351) == 1.7


@pytest.mark.parametrize(
    ("factor", "bound", "expected"),
    [
        (1.2, "lower", (1.2, 0.2137, 176.1e3, 2.210, 0.203)),
        (1.2, "upper", (1.2, 0.1491, 207.6e3, 1.700, 0.369)),
        (None, "lower", (1.234, 0.2129, 179.0e3, 2.188, 0.200)),
        (None, "upper", (1.505, 0.1395, 221.9e3, 1.591, 0.344)),
    ],
)
def test_ozkayas_example_iterated_to_the_end(factor, bound, expected):
    design = ib.design.solve(**BALL, rubber_thickness=0.245, stiffness_factor=factor)
    names = "stiffness factor", "spectral displacement", "base shear"
    names += "effective period", "effective damping"
    assert [design.step(name, part=bound) for name in names] == approx(expected, 3e-3)
    assert design.step("rubber stiffness") == approx(461.6e3, 1e-3)
    strength = {"lower": 57.68e3, "upper": 124.97e3}[bound]
    assert design.step("characteristic strength", part=bound) == approx(strength, 1e-3)


def test_the_period_gives_back_that_thickness():
    design = ib.design.solve(**BALL, period=2.188)
    assert design.found["devices.bearing.rubber_thickness"] == approx(0.245, 3e-3)
    assert ib.design.solve(**BALL, period=9).verdict == "target not met"


def spectral_miss(design, part, intensity=1):
    """Eq. 6.25 or 6.39 over the displacement, with Eq. 6.34 to 6.36 for T and ξ."""
    force = design.step("force", part=part)
    bearing, pier = (
        design.step(f"{n} displacement", part=part) for n in ("bearing", "pier")
    )
    k_b, k_p = force / bearing, force / pier
    mu = max(pier / 0.04, 1)
    xi = (0.1 * k_p + (1 - mu**-0.5) / math.pi * k_b) / (k_b + k_p)
    period = math.tau * math.sqrt(10e6 / G * (k_b + k_p) / (k_b * k_p))
    demand = intensity * 0.75 * math.sqrt(0.1 / (0.05 + xi)) * period / 4
    return demand / (bearing + pier)


@settings(max_examples=15)
@given(st.floats(1, 2.5), st.floats(0.5, 1))
def test_eq_6_38_meets_the_spectrum_when_put_back(strain, ratio):
    design = ib.design.solve(**PIER | {"shear_strain": strain}, force_ratio=ratio)
    assert spectral_miss(design, "design") == approx(1)
    assert design.step("pier displacement") == approx(ratio * 0.04)


def test_its_model_gives_the_same_strain_by_the_general_method(response_of):
    table = {"type": "table", "periods": [1, 4], "displacements": [0.1875, 0.75]}
    closed = ib.design.solve(**PIER)
    general = ib.design.solve(
        model=closed.model, method="displacement_based", spectrum=table
    )
    assert response_of(general, "P1.bearings.shear_strain").predicted == approx(1.5)


def test_a_pier_that_the_records_yield_does_not_pass_as_elastic(short_suite, checks_of):
    design = ib.design.solve(**PIER, suite=short_suite, scale=5)
    ductility = ib.sweep(design.model, short_suite, scale=5)["P1.pier.ductility"].mean()
    check = checks_of(design)["pier stays elastic"]
    assert (check.demand, check.verdict) == (approx(ductility), "fail")
    assert checks_of(ib.design.solve(**PIER))[check.name].demand == approx(0.85)


def test_two_levels_satisfy_eq_6_44(checks_of):
    maximum = {"intensity": 2, "ductility": 4, "most_shear_strain": "250 %"}
    design = ib.design.solve(**PIER, maximum=maximum)
    thickness, strength = design.found.values()
    k_b = 0.55e6 * 3 / thickness
    supplied = 0.15 * strength**2 + (0.05 + 0.5 / math.pi) * k_b * 4 * 0.04 * strength
    assert supplied == approx(0.1 * 10e6 / G * k_b * (math.tau * 1.5 / 4) ** 2, 1e-4)
    assert spectral_miss(design, "design") == approx(1)
    strain = checks_of(design)["maximum, shear strain"].demand
    assert strain == approx(strength / (k_b * thickness))


def test_a_stiffening_rubber_is_read_from_its_table():
    table = {
        "strains": [1, 1.5, 3],
        "shear_modulus": [0.6e6, 0.55e6, 0.8e6],
        "damping_ratio": [0.1] * 3,
    }
    keys = PIER | table | {"maximum": {"intensity": 2, "ductility": 4}}
    design = ib.design.solve(**keys)
    assert spectral_miss(design, "maximum", 2) == approx(1, 1e-4)
    keys["maximum"] = {"intensity": 6, "ductility": 4}
    assert ib.design.solve(**keys).verdict == "target not met"


def test_a_ball_rubber_design_checks_the_methods_range(checks_of):
    keys = {**BALL, "rubber_thickness": 0.245}
    checks = checks_of(ib.design.solve(**keys, checks={"most_damping": 0.1}))
    assert checks["method: effective damping"].verdict == "fail"
    assert checks["method: effective period"].limit == approx(0.6)


def test_a_ball_rubber_design_keeps_a_stated_floor():
    spectrum = BALL["spectrum"] | {"least_damping_factor": 0.8}
    design = ib.design.solve(**BALL | {"spectrum": spectrum}, rubber_thickness=0.245)
    period = design.step("effective period", part="upper")
    expected = 0.8 * 0.6 * G * period / math.tau**2
    assert design.step("spectral displacement", part="upper") == approx(expected)
