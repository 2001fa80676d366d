"""Piers, foundations and abutments against statics."""

import math

import pytest

import isobridge as ib

HEIGHT, WEIGHT = 8.0, 1e7
COLUMN = {"height": HEIGHT, "diameter": 2.0, "weight": 0}
ELASTIC = {**COLUMN, "elastic_modulus": 3e10, "cracked_ratio": 0.5}
RIGIDITY = 0.5 * 3e10 * math.pi * 2**4 / 64


def pier_on(pier, bearings="fixed", **support):
    support = {"pier": pier, "bearings": {"device": bearings}, **support}
    return ib.Bridge(deck={"weight": WEIGHT}, supports={"P": support})


def pushed(bridge, axis="x", to=0.01):
    return ib.push(bridge, to, forces={f"P.top.{axis}": 1}, steps=20)


@pytest.mark.parametrize(
    ("fixity", "factor", "arm"),
    [("cantilever", 3, HEIGHT), ("fixed_head", 12, HEIGHT / 2)],
)
def test_a_column_has_the_stiffness_of_beam_theory(fixity, factor, arm):
    result = pushed(pier_on({**ELASTIC, "fixity": fixity, "columns": 2}))
    force = 2 * factor * RIGIDITY / HEIGHT**3 * 0.01
    assert result.force[-1] == pytest.approx(force)
    assert result.peaks["P.base_moment"] == pytest.approx(force * arm)


def test_a_wall_differs_along_and_across():
    wall = {**ELASTIC, "diameter": None, "depth": 1.0, "width": 3.0}
    bridge = pier_on({**wall, "across": {"cracked_ratio": 1}})
    along, across = (pushed(bridge, axis).force[-1] for axis in "xy")
    assert along == pytest.approx(3 * 0.5 * 3e10 * (3 / 12) / HEIGHT**3 * 0.01)
    assert across / along == pytest.approx(18)


def test_a_column_yields_where_its_curvature_says():
    column = {**COLUMN, "yield_moment": 1.6e7, "yield_strain": 0.0025}
    yield_displacement = 2.25 * 0.0025 / 2.0 * HEIGHT**2 / 3
    result = pushed(pier_on(column), to=3 * yield_displacement)
    assert result.peaks["P.pier.ductility"] == pytest.approx(3)
    assert result.peaks["P.base_moment"] == pytest.approx(1.6e7 * (1 + 2 * 0.05))


def test_a_third_of_a_columns_weight_is_at_its_top():
    top = pier_on({**ELASTIC, "unit_weight": 24e3, "weight": 1e5}).structure.nodes[
        "P.top"
    ]
    assert top.weight == pytest.approx(1e5 + 24e3 * math.pi * HEIGHT / 3)


def test_p_delta_softens_the_pier_and_adds_to_its_moment():
    result = pushed(pier_on({**ELASTIC, "p_delta": True}, skew=0.4))
    shear = (3 * RIGIDITY / HEIGHT**3 - WEIGHT / HEIGHT) * 0.01
    assert result.force[-1] == pytest.approx(shear)
    assert result.peaks["P.base_shear"] == pytest.approx(shear)
    assert result.peaks["P.base_moment"] == pytest.approx(
        shear * HEIGHT + WEIGHT * 0.01
    )


@pytest.mark.parametrize(
    ("pier", "support", "arm", "reaches"),
    [
        (ELASTIC, {"skew": 0.4}, HEIGHT, 1),
        (ELASTIC, {"foundation": {"rocking_stiffness": 2e10}}, HEIGHT, 1),
        ({**ELASTIC, "across": {"cracked_ratio": 1}}, {}, HEIGHT, 1),
        ({**ELASTIC, "fixity": "fixed_head"}, {}, HEIGHT / 2, 0),
        (
            {**ELASTIC, "fixity": "fixed_head"},
            {"foundation": {"rocking_stiffness": 1e16}},
            HEIGHT / 2,
            0,
        ),
    ],
)
@pytest.mark.parametrize("axis", "xy")
def test_displaced_bearings_add_their_share_to_the_base_moment(
    pier, support, arm, reaches, axis
):
    bearings = {"device": "pad", "count": 4, "offsets": [-2, 2], "moment_share": 0.5}
    bridge = ib.Bridge(
        devices={"pad": {"type": "elastic", "stiffness": 1e6}},
        deck={"weight": WEIGHT, "width": 10},
        supports={"P": {"pier": pier, "bearings": bearings, **support}},
    )
    result = ib.push(bridge, 0.3, forces={f"deck.{axis}": 1}, steps=3)
    force = result.force[-1]
    assert result.peaks["P.base_moment"] == pytest.approx(
        force * arm + reaches * 0.5 * WEIGHT * force / 4e6
    )


def test_a_moment_share_needs_a_base_moment(example):
    with pytest.raises(ib.InputError, match="needs a pier with a height"):
        example("configuration_1").replace({"supports.P1.bearings.moment_share": 0.5})


def test_bearings_of_one_support_warn_once_with_the_largest_strain(example, quake):
    bridge = example("configuration_3").replace(
        {"supports.P1.bearings.offsets": [-4, 4], "supports.P1.pier.weight": "3 MN"}
    )
    result = ib.run(bridge, quake, scale=8)
    (warning,) = (each for each in result.warnings if each.startswith("P1.bearings"))
    strain = 100 * result.peaks["P1.bearings.shear_strain"]
    assert f"in several places: the shear strain of {strain:.0f} %" in warning


def test_a_pier_that_buckles_is_refused_and_one_that_collapses_is_reported(quake):
    with pytest.raises(ib.InputError, match="buckles"):
        ib.modes(pier_on({**ELASTIC, "p_delta": True, "height": 70.0}))
    weak = {**ELASTIC, "p_delta": True, "yield_moment": 5e5, "post_yield_ratio": 0}
    bridge = pier_on(weak).replace({"analysis.time_step": 0.005})
    assert ib.run(bridge, quake, scale=2).status == "capacity exceeded: P.p_delta"


@pytest.mark.parametrize(
    ("axis", "sway", "rocking"), [("x", 5e8, 2e10), ("y", 3e8, 4e10)]
)
def test_foundation_flexibilities_add_to_the_piers(axis, sway, rocking):
    foundation = {
        "stiffness": 5e8,
        "rocking_stiffness": 2e10,
        "across": {"stiffness": 3e8, "rocking_stiffness": 4e10},
    }
    result = pushed(pier_on(ELASTIC, foundation=foundation), axis)
    force = 0.01 / (HEIGHT**3 / (3 * RIGIDITY) + 1 / sway + HEIGHT**2 / rocking)
    component = "along" if axis == "x" else "across"
    assert result.force[-1] == pytest.approx(force)
    assert result.history(f"P.base_shear.{component}")[-1] == pytest.approx(force)
    assert result.history(f"P.base_moment.{component}")[-1] == pytest.approx(
        force * HEIGHT
    )


def test_a_fixed_head_on_a_rocking_footing_follows_slope_deflection():
    spring, flexural = 1e9, RIGIDITY / HEIGHT
    bridge = pier_on(
        {**ELASTIC, "fixity": "fixed_head"}, foundation={"rocking_stiffness": spring}
    )
    tilt = 6 * flexural * 0.01 / HEIGHT / (spring + 4 * flexural)
    result = pushed(bridge)
    assert result.peaks["P.foundation.rotation"] == pytest.approx(tilt)
    assert result.force[-1] == pytest.approx(
        flexural / HEIGHT * (0.12 / HEIGHT - 6 * tilt)
    )


def test_fixed_bearings_give_the_bridge_without_isolation(example):
    bridge = example("configuration_1").replace(
        {"supports.P1.bearings.device": "fixed"}
    )
    period = 2 * math.pi * math.sqrt(11e6 / 9.80665 / 71.5e6)
    assert ib.modes(bridge).periods[0] == pytest.approx(period, rel=1e-5)


@pytest.mark.parametrize(
    ("kind", "holds"), [("guided", (0, 1)), ("guided_across", (1, 0)), ("free", (0, 0))]
)
def test_plain_bearings_hold_only_what_they_should(example, quake, kind, holds):
    bridge = example("configuration_2").replace({"supports.P1.bearings.device": kind})
    peaks = ib.run(bridge, quake).peaks
    for axis, held in zip(("along", "across"), holds, strict=True):
        assert (peaks[f"P1.bearings.force.{axis}"] > 0) == held
        assert (peaks[f"P1.bearings.displacement.{axis}"] < 1e-5) == held


def test_a_deck_that_nothing_holds_is_a_mechanism(example):
    changes = {
        f"supports.{name}.bearings.device": "guided" for name in ("A1", "P1", "A2")
    }
    with pytest.raises(ib.InputError, match="node 'deck' tries to move along x"):
        ib.modes(example("configuration_2").replace(changes))


@pytest.mark.parametrize(
    ("to", "hit", "clear"), [(0.15, "A2", "A1"), (-0.15, "A1", "A2")]
)
def test_backfill_resists_the_deck_that_moves_into_it(example, to, hit, clear):
    soil = {"type": "backfill", "gap": 0.1, "stiffness": 2e8, "ultimate_force": 4e6}
    bridge = example("configuration_2").replace(
        {"devices.soil": soil}
        | {
            f"supports.{end}.attachments.fill": {"device": "soil"}
            for end in (hit, clear)
        }
    )
    peaks = ib.push(bridge, to, forces={"deck.x": 1}, steps=10).peaks
    assert peaks[f"{hit}.fill.force"] == pytest.approx(0.05 / (1 / 2e8 + 0.05 / 4e6))
    assert peaks[f"{clear}.fill.force"] == 0
    assert peaks[f"{hit}.base_shear"] == pytest.approx(
        peaks[f"{hit}.fill.force"] + peaks[f"{hit}.bearings.force"]
    )


def test_a_pendulum_carries_half_of_each_span_unless_told(example):
    slider = {"type": "friction_pendulum", "radius": 2.0, "friction": 0.05}
    bridge = example("configuration_2").replace({"devices.rubber": slider})
    for changes, load in (({}, 5e6), ({"supports.A1.bearings.load": 3e6}, 3e6)):
        peaks = ib.push(
            bridge.replace(changes), 0.2, forces={"deck.x": 1}, steps=10
        ).peaks
        assert peaks["A1.bearings.force"] == pytest.approx(load * (0.05 + 0.2 / 2))


def test_the_tilt_of_a_fixed_head_meets_the_piers_bound():
    spring, flexural = 1e9, 2 * 1e8 * HEIGHT**2 / 12
    bounds = {"upper": {"stiffness": 2}}
    pier = {"device": "column", "height": HEIGHT, "weight": 0, "fixity": "fixed_head"}
    bridge = pier_on(ELASTIC, foundation={"rocking_stiffness": spring}).replace(
        {
            "devices.column": {"type": "elastic", "stiffness": 1e8, "bounds": bounds},
            "supports.P.pier": pier,
            "analysis.bound": "upper",
        }
    )
    tilt = 6 * flexural * 0.01 / HEIGHT / (spring + 4 * flexural)
    assert pushed(bridge).peaks["P.foundation.rotation"] == pytest.approx(tilt)


def test_a_portal_on_a_rocking_footing_warns_that_its_cap_is_held():
    portal = {**ELASTIC, "columns": 2, "across": {"fixity": "fixed_head"}}
    footing = {"rocking_stiffness": 2e10}
    held = pushed(pier_on(portal, foundation=footing), "y")
    assert held.peaks["P.base_moment"] < held.force[-1] * HEIGHT / 2
    assert "share one footing" in held.warnings[0]
    assert not pushed(pier_on(portal)).warnings
    assert not pushed(pier_on({**portal, "columns": 1}, foundation=footing)).warnings


@pytest.mark.parametrize("use", ["bearings", "attachments.wall"])
def test_a_one_sided_member_cannot_face_away_from_the_last_abutment(example, use):
    pad = {"type": "elastic", "stiffness": 1e6}
    stop = {"type": "gap", "gap": 0.1, "stiffness": 1e8}
    bridge = example("configuration_2").replace(
        {"devices.both": {"type": "parallel", "devices": [pad, stop]}}
    )
    with pytest.raises(ib.InputError, match="moves away from A2"):
        bridge.replace({f"supports.A2.{use}.device": "both"})
    for changes in (
        {f"supports.A1.{use}.device": "both"},
        {
            f"supports.A2.{use}.device": "both",
            "devices.both.devices.1.closes_in": "both",
        },
        {"supports.A2.attachments.wall": {"device": "both", "direction": "along"}},
    ):
        bridge.replace(changes)
