"""What would otherwise be ignored or misread without a word."""

import math

import pytest

import isobridge as ib

STOP = {"type": "gap", "gap": 0.02, "stiffness": 1e8}
WITH_STOP = {"devices.stop": STOP, "supports.A2.attachments.wall": {"device": "stop"}}


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"supports.P1.bearings.load": 1e6}, "add up to 55% of the deck's weight"),
        ({"supports.P1.pier.weight": 100}, "P1.bearings is tiny and undamped"),
        ({"devices.spare": STOP}, "'spare' has no effect"),
        ({"analysis.bound": "upper"}, "upper bound changes nothing"),
        (
            {
                "damping": {"type": "stiffness", "ratio": 0.05, "periods": 1},
                "supports.P1.pier": None,
            },
            "stiffness damping has no effect",
        ),
        # Against the deck's 2040 t, the impact lasts π √(m/k) = 0.014 s.
        (WITH_STOP | {"devices.stop.stiffness": 1e11}, "A2.wall lasts about 0.014 s"),
        (
            WITH_STOP
            | {
                "devices.stop.stiffness": 1e11 / 16,
                "supports.A2.attachments.wall.offsets": [0] * 16,
            },
            "A2.wall lasts about 0.014 s",
        ),
    ],
)
def test_a_doubtful_model_warns(example, quake, changes, warning):
    bridge = example("configuration_2")
    assert not ib.run(bridge.replace(WITH_STOP), quake).warnings
    (found,) = ib.run(bridge.replace(changes), quake).warnings
    assert warning in found


def test_shaking_that_nothing_feels_warns(example, quake):
    planar = example("tohoku_building").replace({"links.isolators.direction": "x"})
    along = ib.GroundMotion(quake.x, time_step=quake.time_step)
    assert not ib.run(planar, along).warnings
    assert "shaking along y" in ib.run(planar, along, angle="90 deg").warnings[0]


def test_an_angle_closes_a_gap_as_along_does(example, quake):
    bridge = example("configuration_2").replace(WITH_STOP)
    turned = bridge.replace({"supports.A2.attachments.wall.direction": "0 deg"})
    assert ib.run(turned, quake).peaks == ib.run(bridge, quake).peaks


def test_a_footing_that_only_rocks_has_its_inertia_in_the_base_shear(example, quake):
    footing = {"weight": 5e6, "rocking_stiffness": 3e10}
    bridge = example("configuration_1").replace(
        {"supports.P1.pier.height": 8, "supports.P1.skew": 0.4}
    )
    rigid, stiff = (
        ib.run(bridge.replace({"supports.P1.foundation": footing | sway}), quake).peaks
        for sway in ({}, {"stiffness": 1e13, "damping": 1e9})
    )
    assert rigid["P1.base_shear"] == pytest.approx(stiff["P1.base_shear"], rel=0.01)


def test_a_copy_shares_no_results_with_its_original(example, quake):
    bridge = example("curved_viaduct")
    ib.run(bridge, quake)
    undamped = ib.run(bridge.replace({"damping": None}), quake).peaks
    assert ib.run(bridge.model_copy(update={"damping": None}), quake).peaks == undamped


def test_plain_numbers_that_cannot_be_si_are_refused(example, quake):
    bridge = example("configuration_1")
    with pytest.raises(ib.InputError, match="radians"):
        ib.run(bridge, quake, angle=30)
    with pytest.raises(ib.InputError, match="radians"):
        ib.sweep(bridge, quake, angle=[0, 30])
    data = bridge.as_data() | {"units": {"length": "ft", "force": "kip"}}
    assert ib.Bridge(**data).deck == bridge.deck
    with pytest.raises(ib.InputError, match=r"deck\.weight: is a plain number"):
        ib.Bridge(**data | {"deck": {"weight": 1000}})


def test_a_support_without_isolators_keeps_its_pier_stiff(example):
    bridge = example("curved_viaduct").replace(
        {"supports.P2.bearings.device": "fixed", "supports.P2.pier.yield_moment": 2e6}
    )
    each = ib.modes(bridge, dict.fromkeys(bridge.supports, 0.3)).periods
    assert each == pytest.approx(ib.modes(bridge, 0.3).periods)


def test_any_span_can_be_changed_by_address(example):
    changes = {f"deck.spans.{name}.weight": 5e6 for name in ("A1", "P2")}
    assert example("curved_viaduct").replace(changes).deck.spans.keys() == {
        "A1",
        "P1",
        "P2",
    }


def test_a_listed_part_cannot_take_a_bridges_output(example):
    link = {"links": {"A1.bearings": {"nodes": "deck.A1", "device": "isolator"}}}
    with pytest.raises(ib.InputError, match="output of both"):
        ib.modes(example("curved_viaduct").replace(link))


@pytest.mark.parametrize("name", ["along", "1"])
def test_a_supports_amplitude_leaves_its_pier_whatever_else_is_named(example, name):
    changes = {
        "devices.column": {
            "type": "takeda",
            "stiffness": 4e7,
            "yield_force": 1e6,
            "post_yield_ratio": 0.05,
        },
        "devices.rubber": {"type": "elastic", "stiffness": 1e7},
        "devices.stop": STOP,
        "supports.P1.pier.weight": 0,
        f"supports.P1.attachments.{name}": {"device": "stop"},
    }
    found = ib.modes(example("configuration_1").replace(changes), {"P1": 0.3})
    period = 2 * math.pi * math.sqrt(1e7 / 9.80665 / 2e7)
    assert found.periods == pytest.approx([period, period])


def test_a_push_and_the_modes_command_warn_of_the_model_too(example, cli, root):
    address, warning = "supports.P1.bearings.load", "add up to 55% of the deck's weight"
    bridge = example("configuration_2").replace({address: 1e6})
    assert warning in ib.push(bridge, 0.01, steps=1).warnings[0]
    command = "modes", root / "models/configuration_2.yaml", "--set", f"{address}=1 MN"
    assert warning in cli(*command).err
    assert warning in cli(*command, "--json").json["warnings"][0]
