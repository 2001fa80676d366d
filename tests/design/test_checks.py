"""The checks, against the worked examples of Özkaya (2010) and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import isobridge as ib
from isobridge.design.criteria import RubberCriteria
from isobridge.design.rubber_checks import RubberAssessment, overlap_area

G = 9.80665
SPECTRUM = {"type": "eurocode8", "a_g": "0.4 g", "ground": "B"}
PENDULUM = {"type": "friction_pendulum", "radius": 2.5, "friction": 0.05}


def pad(diameter=0.3, hole=0.1, layer=0.015, height=0.075, modulus=0.95e6):
    return ib.device(
        "laminated_rubber",
        diameter=diameter,
        hole_diameter=hole,
        cover=0.005,
        layer_thickness=layer,
        rubber_thickness=height,
        shear_modulus=modulus,
    ).pad


def assessed(rubber, load, displacement, service=0.015, rotation=0.0075, **keys):
    criteria = RubberCriteria(
        **{"overlap": "thesis", **keys},
        thermal_displacement=service,
        creep_displacement=0,
        rotation=rotation,
    )
    checks = RubberAssessment(rubber, load, displacement, criteria).checks()
    return {check.name: check for check in checks}


def test_the_bearing_of_section_3_7():
    checks = assessed(pad(), 120e3, 0.12, shim_yield_stress=240e6, shim_thickness=2e-3)
    expected = {
        "stress": (1.910e6, 5.257e6),
        "compressive strain": (0.0302, 0.07),
        "no uplift under rotation": (1.910e6, 1.781e6),
        "stress with rotation": (1.910e6, 7.026e6),
        "stability at rest": (1.910e6, 10.83e6),
        "shim thickness": (2e-3, 0.358e-3),
        "shear from compression": (1.063, 2.5),
        "shear in service": (1.563, 5.0),
        "shear in earthquake": (2.813, 5.5),
    }
    for name, values in expected.items():
        assert (checks[name].demand, checks[name].limit) == approx(values, 2e-3), name
        assert checks[name].verdict == "pass"


@pytest.mark.parametrize(("load", "verdict"), [(278e3, "pass"), (279e3, "fail")])
def test_its_largest_load_is_set_by_the_compressive_strain(load, verdict):
    checks = assessed(pad(), load, 0.12)
    assert checks["compressive strain"].verdict == verdict
    assert checks["shear from compression"].verdict == "pass"


@pytest.mark.parametrize(
    ("hole", "load", "expected"),
    [(0.15, 500e3, (0.2647, 9.431e6, 5.906)), (0.08, 250e3, (0.0497, 3.808e6, 2.013))],
)
def test_tables_3_2_and_4_10(hole, load, expected):
    checks = assessed(pad(hole=hole), load, 0.12)
    names = "compressive strain", "stress", "shear from compression"
    assert [checks[name].demand for name in names] == approx(expected, 2e-3)


@pytest.mark.parametrize(
    ("rule", "area", "strain"),
    [("thesis", 0.1312, 2.117), ("bonded", 0.1246, 2.23), ("annular", 0.0819, 3.39)],
)
def test_the_design_example_by_each_overlap(rule, area, strain):
    rubber = pad(0.6, 0.2, 0.025, 0.245, 0.45e6)
    checks = assessed(rubber, 500e3, 0.261, 0.05, 0.01, overlap=rule)
    assert checks["overlap area"].demand == approx(area, 2e-3)
    assert checks["shear from compression"].demand == approx(strain, 2e-3)
    assert checks["shear in service"].demand == approx(strain + 0.498, 2e-3)
    assert checks["shear in earthquake"].demand == approx(strain + 1.212, 2e-3)


@settings(max_examples=10)
@given(st.floats(0, 0.25), st.floats(0, 0.35))
def test_the_annular_overlap_equals_a_count_of_points(hole, shift):
    x, y = np.meshgrid(*[np.arange(-0.15, 0.15, 5e-4) + 2.5e-4] * 2)
    here, there = (np.hypot(x - centre, y) for centre in (0, shift))
    inside = (np.maximum(here, there) < 0.145) & (np.minimum(here, there) > hole / 2)
    area = overlap_area(pad(hole=hole), shift, "annular")
    assert area == approx(inside.sum() * 25e-8, abs=1e-4)


def test_a_bearing_that_has_rolled_off_fails():
    checks = assessed(pad(), 120e3, 0.3)
    for name in ("overlap area", "shear from compression", "buckling when displaced"):
        assert checks[name].verdict == "fail"


def analysed(model, method="displacement_based", **checks):
    return ib.design.solve(model=model, method=method, spectrum=SPECTRUM, checks=checks)


def test_a_pendulums_checks_follow_from_its_radius_and_friction(bridge_on, checks_of):
    bounds = {"lower": {"strength": 0.8}, "upper": {"strength": 1.5}}
    model = bridge_on(PENDULUM | {"bounds": bounds}, {}, {})
    design = analysed(model, wind_force="390 kN", braking_force="410 kN")
    checks, reach = (
        checks_of(design),
        design.step("spectral displacement", part="upper"),
    )
    assert checks["restoring force"].demand == approx(10e6 / 2.5 * reach / 2)
    assert checks["restoring force"].limit == approx(10e6 / 80)
    assert checks["tangent period"].demand == approx(math.tau * math.sqrt(2.5 / G))
    assert checks["recentring"].limit == approx(0.5 * 1.5 * 0.05 * 2.5)
    assert checks["wind"].limit == approx(0.8 * 0.05 * 10e6)
    assert (checks["wind"].verdict, checks["braking"].verdict) == ("pass", "fail")
    assert design.verdict == "a check failed"


def test_wind_meets_the_friction_at_low_speed(bridge_on, checks_of):
    slider = PENDULUM | {"slow_friction_ratio": 0.5, "rate_parameter": 30}
    friction = 0.05 * (1 - 0.5 * math.exp(-30 * 1e-3))
    limit = checks_of(analysed(bridge_on(slider)))["wind"].limit
    assert limit == approx(friction * 10e6, 1e-3)


def test_a_dampers_stroke_and_a_piers_sway_are_checked(bridge_on, checks_of):
    damper = {"type": "viscous_damper", "force": 1e5, "velocity": 1, "stiffness": 1e9}
    devices = {
        "damper": damper | {"displacement_capacity": 0.1},
        "column": {"type": "elastic", "stiffness": 7e7, "displacement_capacity": 0.1},
    }
    support = {
        "attachments": {"fluid": {"device": "damper"}},
        "pier": {"device": "column", "weight": 0},
    }
    model = bridge_on(PENDULUM, support, devices=devices)
    design = analysed(model, thermal_displacement=0.02, creep_displacement=0)
    stroke, sway = (
        checks_of(design)[f"S1.{name}: displacement capacity"]
        for name in ("fluid", "pier")
    )
    assert stroke.demand == approx(design.step("S1.fluid displacement") + 0.01)
    assert sway.demand == approx(design.step("base shear", part="along y") / 7e7, 0.05)
    assert (stroke.verdict, sway.verdict) == ("fail", "pass")


def test_flat_sliders_recentre_only_with_a_spring(bridge_on, checks_of):
    flat = {"type": "flat_slider", "friction": 0.05}
    sprung = bridge_on(
        flat,
        {"attachments": {"rubber": {"device": "spring"}}},
        devices={"spring": {"type": "elastic", "stiffness": 5e6}},
    )
    for model, verdict in ((bridge_on(flat), "fail"), (sprung, "pass")):
        checks = checks_of(analysed(model))
        names = "restoring force", "tangent period", "recentring"
        assert {checks[name].verdict for name in names} == {verdict}


def test_en_1998_raises_the_displacement_and_adds_offsets(bridge_on, checks_of):
    model = bridge_on(PENDULUM | {"displacement_capacity": 0.4}, {}, {})
    design = analysed(
        model,
        "en1998_fundamental_mode",
        thermal_displacement=0.04,
        creep_displacement=0.01,
        supports={"S2": {"thermal_displacement": 0.4}},
    )
    seismic, checks = 1.5 * design.step("spectral displacement"), checks_of(design)
    first, second = (checks[f"{name}: displacement capacity"] for name in ("S1", "S2"))
    assert (first.demand, second.demand) == approx((seismic + 0.03, seismic + 0.21))
    assert (first.verdict, second.verdict) == ("pass", "fail")


@pytest.mark.parametrize(("capacity", "verdict"), [(1, "not checked"), (0.05, "fail")])
def test_missing_data_never_passes_a_check(bridge_on, checks_of, capacity, verdict):
    design = analysed(bridge_on(PENDULUM | {"displacement_capacity": capacity}))
    check = checks_of(design)["S1: displacement capacity"]
    assert check.verdict == verdict
    assert "checks.thermal_displacement" in check.note
    assert (design.verdict == "ok") == (verdict == "not checked")


def test_a_stated_geometry_scales_with_its_device(rubber_pier, checks_of):
    outline = {"diameter": "175 mm", "layer_thickness": "2.1875 mm"}
    design = analysed(rubber_pier, geometry={"rubber": outline})
    assert design.step("shape factor") == approx(20)
    area = math.pi * (5.6 * 0.175) ** 2 / 4
    assert checks_of(design)["P1: stress"].demand == approx(2.5e6 / area)
    modulus = design.step("P1.bearings stiffness") / 4 * 5.6 * 0.04572 / area
    assert design.step("shear modulus") == approx(modulus, 1e-5)


def test_checks_take_the_time_history_where_it_is_larger(
    bridge_on, short_suite, checks_of, response_of
):
    design = ib.design.solve(
        model=bridge_on(PENDULUM | {"displacement_capacity": 0.3}),
        method="displacement_based",
        spectrum=SPECTRUM,
        suite=short_suite,
        scale=4,
        checks={"thermal_displacement": 0, "creep_displacement": 0},
    )
    reach = response_of(design, "S1.bearings.displacement")
    assert reach.predicted < 0.3 < reach.nonlinear
    assert checks_of(design)["S1: displacement capacity"].demand == reach.nonlinear


def test_a_mean_that_passes_says_how_many_motions_do_not(
    bridge_on, short_suite, checks_of
):
    def pendulum(**keys):
        return bridge_on(PENDULUM | keys, analysis={"time_step": 0.01})

    runs = [ib.run(pendulum(), each) for each in short_suite.values()]
    peaks = sorted(run.peaks["S1.bearings.displacement"] for run in runs)
    # One motion passes the capacity, and a second does with the creep.
    capacity = (peaks[-1] + peaks[-2]) / 2
    creep = capacity - (peaks[-2] + peaks[-3]) / 2
    keys = {
        "model": pendulum(displacement_capacity=capacity),
        "method": "time_history",
        "suite": short_suite,
        "checks": {"thermal_displacement": 0, "creep_displacement": creep},
    }
    design = ib.design.solve(**keys)
    check = checks_of(design)["S1: displacement capacity"]
    most = design._display.text(peaks[-1] + creep, "m")
    assert design.verdict == "ok"
    assert check.note.endswith(f"2 of 7 motions would fail it, at up to {most}")
    assert "capacity exceeded in 1 of 7 motions" in design.warnings[0]
    assert ib.design.solve(**keys, statistic="maximum").verdict == "a check failed"


@pytest.mark.parametrize(("height", "verdict"), [(0.05, "a check failed"), (20, "ok")])
def test_the_drift_of_a_listed_gravity_column_is_checked(short_suite, height, verdict):
    model = ib.Structure(
        devices={"column": {"type": "elastic", "stiffness": 4e4}},
        nodes={"foot": {"fixed": "all"}, "top": {"z": height, "mass": 1e3}},
        links={"sway": {"nodes": ["foot", "top"], "device": "column"}},
        gravity_columns={"leaning": {"nodes": ["foot", "top"], "load": 100}},
        analysis={"time_step": 0.01},
    )
    statuses = {ib.run(model, each).status for each in short_suite.values()}
    assert statuses == {"ok" if verdict == "ok" else "capacity exceeded: leaning"}
    design = ib.design.solve(model=model, method="time_history", suite=short_suite)
    assert design.verdict == verdict


def test_each_frame_has_to_recentre_itself(bridge_on, checks_of):
    flat = {"type": "flat_slider", "friction": 0.03}
    sliding = {"bearings": {"device": "flat", "count": 2}}
    joint = {"tie": {"device": "tie"}}
    tie = {"type": "elastic", "stiffness": 1e5, "displacement_capacity": 9}
    model = bridge_on(
        PENDULUM,
        *({}, {}, {}, sliding, sliding),
        devices={"flat": flat, "tie": tie},
        deck={"joints": {"S4": joint}},
    )
    design = analysed(
        model,
        "aashto_multimode",
        wind_force="200 kN",
        braking_force="100 kN",
        thermal_displacement=0,
        creep_displacement=0,
        supports={"S4": {"creep_displacement": 9}},
    )
    checks = checks_of(design)
    for frame, weight, verdict in ((1, 7.5e6, "pass"), (2, 2.5e6, "fail")):
        assert checks[f"frame {frame}: restoring force"].limit == approx(weight / 80)
        assert checks[f"frame {frame}: wind"].demand == approx(0.02 * weight)
        for name in ("restoring force", "tangent period", "recentring", "braking"):
            assert checks[f"frame {frame}: {name}"].verdict == verdict
    assert checks["frame 2: braking"].limit == approx(0.03 * 2.5e6)
    assert checks["S4.joint.tie: displacement capacity"].verdict == "fail"


def test_a_square_overlaps_least_along_its_diagonal():
    keys = {"layer_thickness": 0.01, "layers": 20, "shear_modulus": 1e6}
    square = ib.device("laminated_rubber", length=0.6, width=0.6, **keys).pad
    expected = (0.6 - 0.25 / math.sqrt(2)) ** 2
    assert overlap_area(square, 0.25, "bonded") == approx(expected)


def test_a_pier_with_p_delta_has_the_drift_limit_of_an_analysis(bridge_on, checks_of):
    column = {"type": "elastic", "stiffness": 1.1e7}
    pier = {"device": "column", "weight": 0, "height": 1.5, "p_delta": True}
    design = analysed(bridge_on(PENDULUM, {"pier": pier}, devices={"column": column}))
    sway = design.step("base shear") / (1.1e7 - 10e6 / 1.5)
    check = checks_of(design)["S1.pier: drift"]
    assert (check.demand, check.verdict) == (approx(sway / 1.5), "fail")


@pytest.mark.parametrize(
    "part",
    [
        {"tuned_masses": {"part": {"mass": 5e4, "device": "short"}}},
        {"links": {"part": {"nodes": "deck", "device": "short"}}},
    ],
)
def test_every_stated_capacity_is_checked(bridge_on, checks_of, short_suite, part):
    short = {"type": "elastic", "stiffness": 3e5, "displacement_capacity": 0.01}
    keys = {"devices": {"short": short}, "analysis": {"time_step": 0.01}}
    model = bridge_on(PENDULUM, **keys, **part)
    design = ib.design.solve(model=model, method="time_history", suite=short_suite)
    peaks = [
        ib.run(model, each).peaks["part.displacement"] for each in short_suite.values()
    ]
    check = checks_of(design)["part: displacement capacity"]
    assert (check.demand, check.verdict) == (approx(np.mean(peaks)), "fail")


def test_wind_and_recentring_take_the_yielded_bearing(bridge_on, checks_of):
    bearing = {
        "type": "bilinear",
        "stiffness": 1.2e8,
        "post_yield_stiffness": 1.2e7,
        "characteristic_strength": 1.3e6,
    }
    design = ib.design.solve(
        model=bridge_on(bearing),
        method="aashto_simplified",
        spectrum={"type": "aashto", "a_s": "0.05 g", "s_ds": "0.1 g", "s_d1": "0.05 g"},
        checks={"wind_force": "500 kN"},
    )
    checks = checks_of(design)
    assert design.step("spectral displacement") < 0.02
    assert checks["wind"].limit == approx(1.3e6)
    assert checks["recentring"].limit == approx(0.5 * 1.3e6 / 1.2e7)


def test_a_suite_is_compared_with_the_design_spectrum(bridge_on, short_suite):
    design = ib.design.solve(
        model=bridge_on(PENDULUM, analysis={"time_step": 0.01}),
        method="displacement_based",
        spectrum=SPECTRUM,
        suite=short_suite,
        scale=1.5,
    )
    period, damping = design.step("effective period"), design.step("effective damping")
    own = ib.motions.SuiteSpectrum(short_suite, "bidirectional")
    assert design.step("suite over spectrum") == approx(
        1.5 * own.displacement(period, damping) / design.step("spectral displacement")
    )
