"""The linear methods against the codes' formulas and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import eigh
from scipy.optimize import brentq

import isobridge as ib
from isobridge.design.multimode import correlation

G = 9.80665
EUROCODE = {"type": "eurocode8", "a_g": "0.4 g", "ground": "B", "t_d": 2.5}
AASHTO = {"type": "aashto", "a_s": "0.4 g", "s_ds": "1 g", "s_d1": "0.55 g"}
PENDULUM = {"type": "friction_pendulum", "radius": 2.5, "friction": 0.05}
PIER = {"pier": {"device": "column", "weight": 0}}


def analysed(model, method="displacement_based", spectrum=EUROCODE, **keys):
    return ib.design.solve(model=model, method=method, spectrum=spectrum, **keys)


def bilinear(strength, slope, reach):
    return {
        "type": "bilinear",
        "characteristic_strength": strength,
        "post_yield_stiffness": slope,
        "stiffness": slope + strength / reach,
    }


def elastic(stiffness):
    return {"type": "elastic", "stiffness": stiffness}


@pytest.mark.parametrize(
    ("friction", "expected", "verdict"),
    [
        (0.051, (0.2183, 2.271, 0.191, 6258e3), "pass"),
        (0.09, (0.1365, 1.827, 0.348, 6049e3), "fail"),
    ],
)
def test_en_1998_on_pendulums(bridge_on, checks_of, friction, expected, verdict):
    slider = PENDULUM | {"radius": 1.83, "friction": friction}
    model = bridge_on(slider | {"yield_displacement": 1e-6}, weight=36751e3)
    design = analysed(model, "en1998_fundamental_mode")
    names = "spectral displacement", "effective period", "effective damping"
    assert [design.step(n) for n in (*names, "base shear")] == approx(expected, 2e-3)
    assert checks_of(design)["method: effective damping"].verdict == verdict


@settings(max_examples=10)
@given(st.floats(0.03, 0.08), st.floats(0.6, 2), st.floats(15e6, 500e6))
def test_aashto_simplified_follows_its_formulas(bridge_on, share, per_metre, k_sub):
    weight, d_y = 10e6, 0.005
    q, k_d = share * weight / 2, per_metre * weight / 2

    def state(d):
        alpha = (k_d * d + q) / (k_sub * d - q)
        k_eff = alpha * k_sub / (1 + alpha) + k_d + q / d
        isolated = d / (1 + alpha)
        xi = 2 * q * (isolated + d - 2 * d_y) / (math.pi * k_eff * d**2)
        period = math.tau * math.sqrt(weight / G / k_eff)
        new = G * 0.55 * period / (4 * math.pi**2 * min((xi / 0.05) ** 0.3, 1.7))
        return new, isolated, xi

    d = brentq(lambda d: state(d)[0] - d, 0.05, 2)
    model = bridge_on(
        bilinear(q, k_d, d_y), {}, PIER, devices={"column": elastic(k_sub)}
    )
    design = analysed(model, "aashto_simplified", AASHTO)
    names = "spectral displacement", "S2.bearings displacement", "effective damping"
    assert [design.step(name) for name in names] == approx(state(d), 1e-5)


def test_a_foundation_sways_and_rocks_in_series(bridge_on):
    support = {
        "pier": {"device": "column", "weight": 0, "height": 10},
        "foundation": {"stiffness": 200e6, "rocking_stiffness": 8e9, "damping": 5e6},
    }
    model = bridge_on(elastic(8e6), support, devices={"column": elastic(70e6)})
    design = analysed(model)
    stiffness = 1 / (1 / 8e6 + 1 / 70e6 + 1 / 200e6 + 10**2 / 8e9)
    assert design.step("effective stiffness") == approx(stiffness)
    frequency = math.sqrt(stiffness * G / 10e6)
    soil = 5e6 * frequency / (2 * 200e6) * stiffness / 200e6
    assert design.step("effective damping") == approx(soil)
    code = analysed(model, "aashto_simplified")
    assert code.step("effective damping") == 0
    assert any("foundation dashpots of S1" in line for line in code.warnings)


def test_each_axis_has_its_own_pier(bridge_on):
    pier = {"device": "column", "weight": 0, "across": {"device": "wall"}}
    devices = {"column": elastic(20e6), "wall": elastic(800e6)}
    design = analysed(bridge_on(elastic(8e6), {"pier": pier}, devices=devices))
    for axis, pier in (("along x", 20e6), ("along y", 800e6)):
        series = 1 / (1 / 8e6 + 1 / pier)
        assert design.step("effective stiffness", part=axis) == approx(series)


@pytest.mark.parametrize("kind", ["mass", "stiffness"])
def test_constant_damping_is_corrected_by_lambda_1(bridge_on, kind):
    """Eq. 6.17 and 6.18."""
    initial = 8e6 + 500e3 / 0.02
    period = math.tau * math.sqrt(10e6 / G / initial)
    damping = {"type": kind, "ratio": 0.05, "periods": period, "bearings": True}
    design = analysed(bridge_on(bilinear(500e3, 8e6, 0.02), damping=damping))
    lambda_1 = math.sqrt(initial / design.step("effective stiffness"))
    assert design.step("viscous damping") == approx(0.05 * lambda_1)


def test_tangent_damping_is_corrected_by_eq_6_21(bridge_on):
    initial, r, reach = 20e6, 0.1, 0.04
    device = bilinear((1 - r) * initial * reach, r * initial, reach)
    damping = {
        "type": "stiffness",
        "stiffness": "tangent",
        "ratio": 0.05,
        "periods": math.tau * math.sqrt(10e6 / G / initial),
        "bearings": True,
    }
    design = analysed(bridge_on(device, damping=damping))
    mu = design.step("spectral displacement") / reach
    assert 2 < mu < 6
    assert design.step("viscous damping") == approx(0.05 * (1 - 0.11 * (mu - 1) * 0.9))
    eq_6_12 = 2 * (mu - 1) * (1 - r) / (math.pi * mu * (1 + r * mu - r))
    assert design.step("hysteretic damping") == approx(eq_6_12)


def test_a_linear_damper_adds_its_ratio(bridge_on):
    damper = {"type": "viscous_damper", "force": 1e6, "velocity": 1, "stiffness": 1e11}
    support = {"attachments": {"fluid": {"device": "damper"}}}
    model = bridge_on(elastic(8e6), support, devices={"damper": damper})
    for method in ("displacement_based", "aashto_multimode"):
        design = analysed(model, method)
        ratio = 1e6 / (2 * math.sqrt(8e6 * 10e6 / G))
        assert design.step("effective damping", part="along x") == approx(ratio, 2e-3)
        assert design.step("effective damping", part="along y") == approx(0, abs=1e-9)
        assert any("S1.fluid" in line for line in design.warnings)


def test_two_levels_find_the_rubber_and_the_piers_strength(rubber_pier, checks_of):
    """The result is put back into Eq. 6.15, 6.39 and 6.43."""
    column = ib.device("takeda", stiffness=71.5e6, yield_force=3e6, post_yield_ratio=0)
    design = analysed(
        rubber_pier.replace({"devices.column": column}),
        spectrum=EUROCODE | {"t_d": 10},
        find={
            "devices.rubber.size_factor": [2, 10],
            "devices.column.yield_force": ["0.5 MN", "6 MN"],
        },
        target={"P1.bearings.shear_strain": "150 %"},
        levels={
            "maximum": {
                "intensity": 2,
                "target": {"P1.pier.ductility": 4},
                "limits": {"P1.bearings.shear_strain": "200 %"},
            }
        },
    )
    rubber = design.devices["rubber"]
    strength = design.found["devices.column.yield_force"]
    bearing = brentq(
        lambda u: 4 * rubber.effective_properties(u).stiffness * u - strength, 0.1, 1
    )
    pier = 4 * strength / 71.5e6
    lost = rubber.effective_properties(bearing).damping * bearing + pier * 0.5 / math.pi
    period = math.tau * math.sqrt(10e6 / G * (bearing + pier) / strength)
    velocity = 2.5 * 0.4 * G * 1.2 * 0.5 / math.tau**2
    demand = 2 * velocity * period * math.sqrt(0.1 / (0.05 + lost / (bearing + pier)))
    assert demand == approx(bearing + pier, 1e-3)
    checks = checks_of(design)
    assert checks["P1: pier stays elastic"].verdict == "pass"
    assert checks["maximum, P1.bearings.shear_strain"].verdict == "fail"


@pytest.mark.parametrize("skew", ["0 deg", "35 deg"])
def test_one_mode_gives_the_simplified_method_and_the_30_percent_rule(
    bridge_on, response_of, skew
):
    model = bridge_on(
        PENDULUM, PIER | {"skew": skew}, devices={"column": elastic(70e6)}
    )
    simple, modal = (
        response_of(analysed(model, method, AASHTO), "S1.bearings.force").predicted
        for method in ("aashto_simplified", "aashto_multimode")
    )
    assert modal == approx(math.hypot(1, 0.3) * simple, 1e-4)


def test_multimode_includes_the_piers_mode(bridge_on, response_of):
    bearing = {"type": "viscoelastic", "stiffness": 8e6, "coefficient": 1e6}
    support = {"pier": {"device": "column", "weight": 4e6}}
    model = bridge_on(bearing, support, devices={"column": elastic(70e6)})
    design = analysed(model, "aashto_multimode", AASHTO, direction_share=0)
    masses = np.array([4e6, 10e6]) / G
    squares, shapes = eigh([[78e6, -8e6], [-8e6, 8e6]], np.diag(masses))
    periods = math.tau / np.sqrt(squares)
    xi = 1e6 * np.diff(shapes[:, 0])[0] ** 2 / (2 * math.sqrt(squares[0]))
    accelerations = G * np.array([0.55 / periods[0] * (0.05 / xi) ** 0.3, 1.0])
    forces = 70e6 * shapes[0] * (masses @ shapes) * accelerations / squares
    assert design.step("effective damping") == approx(xi)
    pier = response_of(design, "S1.pier.force").predicted
    assert pier == approx(math.hypot(*forces), 1e-2)


@pytest.mark.parametrize("weight", [0.1e6, 1e6])
def test_one_mode_warns_of_a_piers_own_vibration(bridge_on, response_of, weight):
    """The pier's period is on the plateau, so its own force is 1 g times its mass."""
    support = {"pier": {"device": "column", "weight": weight}}
    model = bridge_on(elastic(4e6), support, devices={"column": elastic(30e6)})
    design = analysed(model, "aashto_simplified", AASHTO)
    share = weight * 30 / 34 / response_of(design, "S1.pier.force").predicted
    said = [line for line in design.warnings if "own vibration" in line]
    assert len(said) == (weight == 1e6) == (share > 0.1)
    assert all(f"up to {share:.0%} to S1.pier.force" in line for line in said)
    assert not analysed(model, "aashto_multimode", AASHTO).warnings


@pytest.mark.parametrize(("strain", "warns"), [("50 %", True), ("250 %", False)])
def test_rubber_that_would_scrag_further_is_warned_of(rubber_pier, strain, warns):
    changes = {"degradation": "scragging", "prescragged_to": strain}
    model = rubber_pier.replace({f"devices.rubber.{k}": v for k, v in changes.items()})
    said = " ".join(analysed(model).warnings)
    assert ("rubber of P1.bearings" in said) == warns


def test_a_level_with_its_own_records_takes_their_spectrum(
    bridge_on, short_suite, response_of
):
    model, suite = bridge_on(elastic(8e6)), dict(list(short_suite.items())[:3])
    level = analysed(model, levels={"rare": {"suite": suite}})
    alone = analysed(model, spectrum=None, suite=suite)
    assert (
        response_of(level, "deck.displacement", "rare").predicted
        == response_of(alone, "deck.displacement").predicted
    )


def test_cqc_coefficients_match_white_noise():
    periods, ratios = np.array([1.0, 0.8]), np.array([0.2, 0.05])
    omega, own = np.linspace(0, 200, 200_001), math.tau / periods[:, None]
    h = 1 / (own**2 - omega**2 + 2j * ratios[:, None] * own * omega)
    h[:, 0] /= math.sqrt(2)
    products = (h @ h.conj().T).real
    expected = products / np.sqrt(np.outer(products.diagonal(), products.diagonal()))
    assert correlation(periods, ratios) == approx(expected, 1e-4)


def test_a_twisting_deck_is_warned_of_and_multimode_sees_it(bridge_on, response_of):
    model = bridge_on(elastic(3e6), {}, {"bearings": {"device": "bearing", "count": 2}})
    rigid, modal = (
        analysed(model, m) for m in ("aashto_simplified", "aashto_multimode")
    )
    # Half the load on a third of the stiffness.
    assert any("twist and bending, which add 50%" in line for line in rigid.warnings)
    ends = [response_of(modal, f"{s}.bearings.displacement") for s in ("S1", "S2")]
    assert ends[0].predicted > 1.2 * ends[1].predicted


@pytest.mark.parametrize(("gap", "verdict"), [(0.6, "pass"), (0.05, "fail")])
def test_a_gap_is_left_out_only_while_it_stays_open(bridge_on, checks_of, gap, verdict):
    stop = {"type": "gap", "gap": gap, "stiffness": 1e9}
    support = {"attachments": {"key": {"device": "stop"}}}
    design = analysed(bridge_on(PENDULUM, support, devices={"stop": stop}))
    assert checks_of(design)["method: S1.key stays open"].verdict == verdict
    assert any("leaves out S1.key" in line for line in design.warnings)


def test_what_is_approximated_is_named(bridge_on):
    column = {"type": "takeda", "stiffness": 7e7, "yield_force": 1e5}
    support = {"pier": {"device": "column", "weight": 3e6}}
    model = bridge_on(
        PENDULUM,
        {},
        support,
        devices={"column": column | {"post_yield_ratio": 0.05}},
        deck={"radius": 200},
        damping={"type": "mass", "ratio": 0.02, "periods": 2},
    )
    said = " ".join(analysed(model, "aashto_simplified").warnings)
    for words in ("curved", "pier of S2 as elastic", "'damping'", "30% of the deck's"):
        assert words in said


def test_what_cannot_be_represented_is_refused(bridge_on):
    tuned = {"mass": 1e4, "period": 2, "damping_ratio": 0.1}
    with pytest.raises(ib.InputError, match="tuned mass 'T'"):
        analysed(bridge_on(PENDULUM, tuned_masses={"T": tuned}), "aashto_multimode")
    stopped = [PENDULUM, {"type": "gap", "gap": 0.1, "stiffness": 1e9}]
    with pytest.raises(ib.InputError, match="cannot linearise 'bearing'"):
        analysed(bridge_on({"type": "parallel", "devices": stopped}))
    middle = {"bearings": {"device": "bearing", "count": 2}}
    jointed = bridge_on(PENDULUM, {}, middle, {}, deck={"joints": {"S2": None}})
    with pytest.raises(ib.InputError, match="joint at S2"):
        analysed(jointed)
    assert analysed(jointed, "aashto_multimode").step("effective period") > 2


def test_a_limit_that_the_method_cannot_judge_is_refused(bridge_on):
    with pytest.raises(ib.InputError, match=r"does not give deck\.rotation"):
        analysed(bridge_on(PENDULUM, {}, {}), limits={"deck.rotation": 0.001})


def test_a_table_is_never_extrapolated(bridge_on):
    table = {"type": "table", "periods": [0.5, 2], "accelerations": ["1 g", "0.3 g"]}
    with pytest.raises(ib.InputError, match=r"runs from 0\.5 to 2 s"):
        analysed(bridge_on(PENDULUM), spectrum=table)


@pytest.mark.parametrize(
    "method", ["displacement_based", "aashto_simplified", "aashto_multimode"]
)
def test_a_dashpot_inside_a_yielding_device_counts_once(bridge_on, method):
    strength, slope, reach, viscosity = 2e5, 4e6, 0.005, 4e5
    members = [
        bilinear(strength, slope, reach),
        {"type": "dashpot", "coefficient": viscosity},
    ]
    design = analysed(bridge_on({"type": "parallel", "devices": members}), method)
    d, period = design.step("spectral displacement"), design.step("effective period")
    area = 4 * strength * (d - reach) + math.pi * viscosity * math.tau / period * d**2
    expected = area / (math.tau * (slope + strength / d) * d**2)
    assert design.step("effective damping") == approx(expected, 1e-5)


def test_an_estimate_is_not_made_beyond_the_end_of_a_table(bridge_on, short_suite):
    table = {"type": "table", "periods": [0.1, 1], "accelerations": [9, 5]}
    model = bridge_on(PENDULUM, analysis={"time_step": 0.01})
    design = analysed(model, "time_history", table, suite=short_suite)
    assert {each.predicted for each in design.responses} == {None}
    assert any("'spectrum' is not used" in line for line in design.warnings)


@pytest.mark.parametrize("weight", [3e6, 9.4e6])
def test_modes_take_a_viscous_stiffness_at_the_effective_period(bridge_on, weight):
    rubber = {
        "type": "high_damping_rubber",
        "preset": "kl301",
        "size_factor": 12,
        "degradation": "none",
        "maxwell": [{"stiffness": 3e5, "viscosity": 9e4}],
    }
    model = bridge_on(rubber, weight=weight)
    one, several = (
        analysed(model, method) for method in ("aashto_simplified", "aashto_multimode")
    )
    assert several.step("effective period") == approx(one.step("effective period"))


@pytest.mark.parametrize("output", ["S1.oil.force", "S1.oil.force.along"])
def test_a_limit_on_a_dampers_force_needs_a_time_history(bridge_on, output):
    model = bridge_on(
        PENDULUM,
        {"attachments": {"oil": {"device": "oil"}}},
        devices={"oil": {"type": "dashpot", "coefficient": 4e5}},
    )
    assert analysed(model, limits={"S1.oil.displacement": 1}).found == {}
    with pytest.raises(ib.InputError, match=r"viscous part of S1\.oil\.force"):
        analysed(model, limits={output: 1e3})


@pytest.mark.parametrize("skew", ["20 deg", "45 deg"])
def test_a_skewed_stop_sees_the_whole_displacement(bridge_on, checks_of, skew):
    model = bridge_on(
        elastic(10e6 / G * math.pi**2),
        {"skew": skew, "attachments": {"stop": {"device": "stop"}}},
        devices={"stop": {"type": "gap", "gap": 0.4, "stiffness": 1e8}},
    )
    check = checks_of(analysed(model))["method: S1.stop stays open"]
    # At 2 s and no damping: a_g S × 2.5 η T_C/T, over ω².
    expected = 0.4 * G * 1.2 * 2.5 * math.sqrt(2) * 0.5 / 2 / math.pi**2
    assert (check.demand, check.verdict) == (approx(expected), "fail")


def test_modes_take_a_rubber_brace_at_the_effective_period(bridge_on):
    rubber, steel, viscosity = 4e6, 5e6, 2e6
    brace = {"rubber_stiffness": rubber, "brace_stiffness": steel}
    model = bridge_on(
        elastic(5e6),
        {"attachments": {"brace": {"device": "brace"}}},
        devices={"brace": {"type": "rubber_brace", "coefficient": viscosity, **brace}},
    )
    period = analysed(model, "aashto_multimode").step("effective period")
    frequency = math.tau / period
    series = 1 / (1 / steel + 1 / complex(rubber, frequency * viscosity))
    assert 10e6 / G * frequency**2 == approx(5e6 + series.real, 1e-5)


@pytest.mark.parametrize("method", ["displacement_based", "aashto_multimode"])
@pytest.mark.parametrize(
    ("directions", "warns"),
    [
        (["45 deg"], True),
        (["20 deg"], True),
        (["along"], False),
        (["45 deg", "-45 deg"], False),
    ],
)
def test_a_direction_that_dampers_miss_is_named(bridge_on, method, directions, warns):
    groups = {
        f"oil{n}": {"device": "oil", "direction": each}
        for n, each in enumerate(directions)
    }
    oil = {"force": 5e5, "velocity": 1, "exponent": 0.5, "stiffness": 1e9}
    model = bridge_on(
        elastic(6e6),
        {"attachments": groups},
        devices={"oil": {"type": "viscous_damper", **oil}},
    )
    assert any("oblique" in line for line in analysed(model, method).warnings) == warns


@pytest.mark.parametrize(
    ("method", "springs", "warns"),
    [
        ("displacement_based", {"stiffness": 1e9}, True),
        ("aashto_multimode", {"stiffness": 1e9}, False),
        ("aashto_multimode", {"rocking_stiffness": 1e11}, True),
    ],
)
def test_a_footings_missing_inertia_is_named(bridge_on, method, springs, warns):
    support = {
        "pier": {"device": "column", "weight": 0, "height": 8},
        "foundation": {"weight": 1.5e6, **springs},
    }
    model = bridge_on(PENDULUM, support, devices={"column": elastic(2e8)})
    lines = analysed(model, method).warnings
    assert any("footing's inertia at S1" in line for line in lines) == warns


def test_the_models_own_warnings_need_no_suite(bridge_on):
    model = bridge_on(
        PENDULUM,
        {"bearings": {"device": "bearing", "load": 4e6}},
        damping={"type": "mass", "ratio": 0.05, "periods": [0.5]},
    )
    lines = " ".join(analysed(model).warnings)
    assert "mass damping puts" in lines and "deck's weight" in lines


@pytest.mark.parametrize("columns", [1, 2])
def test_a_takeda_pier_takes_eq_6_22_however_it_is_written(bridge_on, columns):
    column = {"type": "takeda", "stiffness": 60e6 / columns, "post_yield_ratio": 0.05}
    column["yield_force"] = 2e6 / columns
    if columns > 1:
        column = {"type": "parallel", "devices": [column] * columns}
    damping = {"type": "stiffness", "ratio": 0.05, "periods": 0.8}
    model = bridge_on(
        elastic(20e6),
        PIER,
        devices={"column": column},
        damping=damping | {"stiffness": "tangent", "bearings": False},
    )
    design = analysed(model, levels={"rare": {"intensity": 1}})
    sway, secant, reach, period = (
        design.step(name, part="rare")
        for name in (
            "S1.pier displacement",
            "S1.pier stiffness",
            "spectral displacement",
            "effective period",
        )
    )
    ductility = sway * 60e6 / 2e6
    assert 2 < ductility < 6
    both = 1 - 0.095 * (ductility - 1) * 0.95
    coefficient = 0.05 * 0.8 / math.pi * 60e6 * both * math.sqrt(secant / 60e6)
    critical = 2 * 10e6 / G * math.tau / period
    expected = coefficient * (sway / reach) ** 2 / critical
    assert design.step("viscous damping", part="rare") == approx(expected)
