"""The papers' worked numbers, and the designed systems under time history."""

import math

import numpy as np
import pytest
import yaml
from pytest import approx

import isobridge as ib
from isobridge.design.hazard import Hazard
from isobridge.design.tuned_mass import characteristic, mean_squares, white_noise

TUNED = {"method": "tuned_mass", "modal_mass": 800e3, "period": 0.6}
RUBBER = {
    "method": "rubber_braces",
    "storeys": [
        {"mass": m, "shape": u, "height": h, "bay": 3.8, "braces": 2, "brace_length": s}
        for m, u, h, s in [
            (72e3, 0.0107, 2.9, 4.18),
            (72e3, 0.0359, 3.1, 4.3),
            (72e3, 0.0634, 3.1, 4.3),
            (95.4e3, 0.08, 3.1, 4.3),
        ]
    ],
    "frame": {"base_shear": 432e3, "displacement": 0.236, "ductility": 1.49},
    "rubber": {"shear_modulus": 0.875e6, "damping_ratio": 0.18, "shear_strain": 1.5},
    "damping_ratio": 0.17,
}
STOREY = {"mass": 60e3, "stiffness": 9e6, "height": 3, "bay": 4}
RESTRAINED = {
    "method": "restrained_braces",
    "storeys": [STOREY, STOREY | {"mass": 50e3, "stiffness": 7e6}],
    "yield_stress": 275e6,
    "largest_area": 40e-4,
}


def eurocode(a_g):
    corners = {"soil_factor": 1.25, "t_b": 0.15, "t_c": 0.5, "t_d": 2}
    return {"type": "eurocode8", "a_g": f"{a_g} g", **corners}


def by_storey(design, name):
    return [design.step(name, part=f"storey {number}") for number in (1, 2, 3, 4)]


@pytest.mark.parametrize(
    ("rule", "mu", "beta", "expected"),
    [
        ("den_hartog", 0.02, 0, (0.98039, 0.08575)),
        ("den_hartog", 0.10, 0, (0.90909, 0.18464)),
        ("white_noise", 0.02, 0, (0.97548, 0.07019)),
        ("white_noise", 0.10, 0, (0.88607, 0.15273)),
        ("equal_damping", 0.05, 0, (0.95238, 0.21822, 0.11180)),
        ("equal_damping", 0.02, 0.05, (0.97352, 0.18888, 0.12038)),
        ("equal_damping", 0.05, 0.05, (0.94198, 0.26558, 0.16108)),
        ("equal_damping", 0.10, 0.05, (0.89537, 0.34662, 0.20681)),
    ],
)
def test_the_three_tuning_rules(rule, mu, beta, expected):
    design = ib.design.solve(**TUNED, rule=rule, mass_ratio=mu, damping_ratio=beta)
    names = ("frequency ratio", "damping ratio", "modal damping")[: len(expected)]
    assert [design.step(name) for name in names] == approx(expected, 1e-4)


def test_the_polynomial_and_the_white_noise_integral():
    expected = [1, 0.4948, 1.96538, 0.46436, 0.8836]
    assert characteristic(0.05, 0.05, 0.94, 0.2) == approx(expected)
    assert mean_squares(0.05, 0, *white_noise(0.05, 0))[0] == approx(30.043, 1e-4)
    for beta, ratio in ((0.02, 0.548), (0.05, 0.751)):
        keys = {"rule": "white_noise", "mass_ratio": 0.05, "damping_ratio": beta}
        assert ib.design.solve(**TUNED, **keys).step("RMS ratio") == approx(ratio, 1e-3)


@pytest.mark.parametrize("rule", ["equal_damping", "white_noise", "den_hartog"])
def test_a_time_history_shows_the_predicted_rms_ratio(rule):
    """A short pulse has a white spectrum, so its response has the same integral."""
    design = ib.design.solve(**TUNED, rule=rule, mass_ratio=0.05, damping_ratio=0.02)
    pulse = ib.GroundMotion([0, 100, 0], time_step=0.004)
    tuned = design.model.replace(
        {"analysis": {"time_step": 0.004, "free_vibration": 30}}
    )
    with_mass, without = (
        np.linalg.norm(ib.run(model, pulse).history("deck.displacement"))
        for model in (tuned, tuned.replace({"tuned_masses": None}))
    )
    assert with_mass / without == approx(design.step("RMS ratio"), 2e-3)


def test_records_show_the_predicted_peak_and_stroke(short_suite):
    keys = {"mass_ratio": 0.05, "damping_ratio": 0.02, "suite": short_suite}
    alone, deck, stroke = ib.design.solve(**TUNED, **keys).responses
    assert deck.nonlinear < 0.85 * alone.nonlinear
    assert [deck.ratio, stroke.ratio] == approx([1, 1], abs=0.1)


def test_motions_that_pass_the_stroke_are_counted(short_suite):
    keys = TUNED | {"mass_ratio": 0.05, "damping_ratio": 0.02, "suite": short_suite}
    model = ib.design.solve(**keys).model
    runs = [ib.run(model, each) for each in short_suite.values()]
    *_, second, largest = sorted(run.peaks["tuned.displacement"] for run in runs)
    design = ib.design.solve(**keys, stroke=(second + largest) / 2)
    assert design.verdict == "ok"
    assert "capacity exceeded in 1 of 7 motions" in design.warnings[0]


def test_the_tables_of_dallasta_ragni_and_tubaldi():
    keys = {"spectrum": eurocode(0.3), "added_stiffness": 1750e3}
    design = ib.design.solve(**RUBBER, **keys, distribution="uniform")
    names = "modal mass", "participation", "frame stiffness", "frame damping"
    names += "steel over rubber", "rubber over whole"
    expected = 194.4e3, 1.2429, 1830.5e3, 0.1058, 19.2032, 1.0457
    assert [design.step(name) for name in names] == approx(expected, 5e-4)
    # The paper rounds its shape and its shears, which moves these by up to 0.6 %.
    printed = {
        "storey stiffness": [13095.5e3, 4261.2e3, 2746.1e3, 2576.6e3],
        "brace stiffness": [10361.2e3, 3548.5e3, 2286.8e3, 2145.7e3],
        "brace viscosity": [820.9e3, 281.1e3, 181.1e3, 170.0e3],
        "layer thickness": [0.0167, 0.0385, 0.0418, 0.0254],
        "layer area": [0.1036, 0.0817, 0.0571, 0.0325],
        "steel area": [4141.6e-6, 1460.4e-6, 941.1e-6, 883.1e-6],
    }
    for name, values in printed.items():
        assert by_storey(design, name) == approx(values, 6e-3), name


def test_eq_3_6_keeps_the_mode_shape_and_the_braces_have_their_properties():
    design = ib.design.solve(**RUBBER, spectrum=eurocode(0.3), added_stiffness=1750e3)
    expected = [13103e3, 5288e3, 3998e3, 4145e3]
    assert by_storey(design, "storey stiffness") == approx(expected, 3e-3)
    for number, stiffness in enumerate(by_storey(design, "brace stiffness"), 1):
        brace = design.devices[f"brace_{number}"]
        cycle = brace.effective_properties(0.03, period=design.step("period"))
        assert (cycle.stiffness, cycle.damping) == approx((stiffness, 0.17))


def test_the_frame_needs_braces_only_at_the_collapse_level():
    assert ib.design.solve(**RUBBER, spectrum=eurocode(0.3)).found == {}
    frame = {"base_shear": 432e3, "displacement": 0.237, "damping_ratio": 0.109}
    design = ib.design.solve(**RUBBER | {"frame": frame}, spectrum=eurocode(0.45))
    assert design.verdict == "ok"
    assert design.step("added stiffness") == approx(1614e3, 5e-3)


def test_a_time_history_confirms_the_rubber_braces(short_suite):
    bare, braced, *_ = ib.design.solve(**RUBBER, suite=short_suite, scale=3).responses
    assert bare.nonlinear > 1.3 * 0.236
    assert braced.nonlinear == approx(0.236, 0.03)


def test_records_stronger_than_the_spectrum_can_buckle_a_brace(short_suite, checks_of):
    storey = {"mass": 500e3, "height": 6, "bay": 8, "braces": 2}
    keys = RUBBER | {"spectrum": eurocode(0.3), "storeys": [storey]}
    keys["frame"] = {"base_shear": 1.5e6, "displacement": 0.06, "ductility": 1.5}
    euler = 1.2 * ib.design.solve(**keys).step("peak force")
    storey["brace_inertia"] = euler * 10**2 / (math.pi**2 * 210e9)
    assert ib.design.solve(**keys).verdict == "ok"
    design = ib.design.solve(**keys, suite=short_suite, scale=2)
    along = {name: motion.replace(y=None) for name, motion in short_suite.items()}
    peaks = ib.sweep(design.model, along, scale=2)
    check = checks_of(design)["brace 1: buckling"]
    assert check.demand == approx(peaks["brace_1.force"].mean() / 2)
    # The force of one brace is about its stiffness times its stroke.
    stroke = 0.8 * peaks["floor_1.displacement"].mean()
    assert check.demand == approx(design.step("brace stiffness") * stroke, rel=0.1)
    assert (check.limit, check.verdict) == (approx(euler), "fail")
    assert any("over its limit" in line for line in design.warnings)


@pytest.mark.parametrize("scale", [0.5, 2])
def test_a_drift_that_the_records_take_past_its_limit_is_warned_of(short_suite, scale):
    keys = RESTRAINED | {"storeys": [STOREY], "spectrum": eurocode(0.3)}
    design = ib.design.solve(
        **keys, levels={"one": {"drift": 0.01}}, suite=short_suite, scale=scale
    )
    along = {name: motion.replace(y=None) for name, motion in short_suite.items()}
    drift = ib.sweep(design.model, along, scale=scale)["storey_1.displacement"].mean()
    warned = [line for line in design.warnings if "over its limit" in line]
    assert len(warned) == (drift > 0.03) == (scale == 2)
    assert all(f"{drift / 0.03 - 1:.1%}" in line for line in warned)


def test_one_restrained_brace_by_hand():
    """At the limit μ is 2.75: K_eff/K₁ is 0.3357 and ξ is 0.3658 (Eq. 4-3 to 4-7)."""
    drift = 2.75 * 275e6 * 5 / 210e9 / 0.8
    keys = {"storeys": [STOREY], "damping_ratio": 0, "spectrum": eurocode(0.4)}
    design = ib.design.solve(**RESTRAINED | keys, levels={"one": {"drift": drift / 3}})
    added = 0.3357 * 0.64 * 210e9 * design.step("core area 1") / 5
    period = math.tau * math.sqrt(60e3 / (9e6 + added))
    spectrum = ib.motions.Eurocode8Spectrum(**eurocode(0.4))
    demand = spectrum.displacement(period, 0.3658 * added / (9e6 + added))
    assert demand == approx(drift, 1e-3)


def test_a_storey_that_needs_no_brace_gets_none():
    storeys = [STOREY, STOREY | {"stiffness": 90e6}]
    keys = RESTRAINED | {"storeys": storeys, "spectrum": eurocode(0.25)}
    design = ib.design.solve(**keys, levels={"one": {"drift": 0.01}})
    assert (design.verdict, list(design.devices)) == ("ok", ["brace_1"])
    keys["largest_area"] = 1e-5
    small = ib.design.solve(**keys, levels={"one": {"drift": 0.01}})
    assert small.verdict == "target not met"


def test_the_cheapest_cores_do_not_depend_on_the_range():
    keys = RESTRAINED | {"spectrum": eurocode(0.3), "levels": {"one": {"drift": 0.01}}}
    keys["storeys"] = [STOREY]
    narrow, wide = (ib.design.solve(**keys | {"largest_area": a}) for a in (2e-3, 2))
    assert wide.step("cost") == approx(narrow.step("cost"), 2e-3)


def test_a_time_history_confirms_the_restrained_braces(root, short_suite):
    keys = yaml.safe_load((root / "models/designs/restrained_braces.yaml").read_text())
    design = ib.design.solve(**keys | {"suite": short_suite})
    assert design.verdict == "ok"
    assert not any("along y" in line for line in design.warnings)
    safety = [each for each in design.responses if each.case != "operational"]
    assert [each.ratio for each in safety] == approx([1] * 4, abs=0.2)
    braces = [name for name in design.model.links if name.startswith("brace")]
    bare = design.model.replace({f"links.{name}": None for name in braces})
    along = {name: motion.replace(y=None) for name, motion in short_suite.items()}
    unbraced = ib.sweep(bare, along)["storey_1.displacement"].mean()
    assert unbraced > 1.5 * safety[0].nonlinear


def test_records_that_no_level_would_use_are_refused(short_suite):
    levels = {"one": {"drift": 0.01, "spectrum": eurocode(0.3)}}
    with pytest.raises(ib.InputError, match="suite: is not used"):
        ib.design.solve(**RESTRAINED, levels=levels, suite=short_suite)


def test_a_tabulated_suite_keeps_its_ordinates(short_suite):
    exact, periods = Hazard.of("x", short_suite, 2.0), np.geomspace(0.2, 3, 9)
    for damping in (0.02, 0.13):
        assert exact.tabulated().displacements(periods, damping) == approx(
            exact.displacements(periods, damping), 1e-2
        )
