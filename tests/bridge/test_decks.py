"""Decks against limits, invariants and independent models."""

import math

import numpy as np
import pytest
from scipy import signal

import isobridge as ib

G = 9.80665


def bearing_peaks(result):
    return {name: peak for name, peak in result.peaks.items() if ".bearings." in name}


@pytest.mark.parametrize("radius", [None, 40.0])
def test_a_stiff_beam_tends_to_the_rigid_deck(example, quake, radius):
    shape = {"supports.P1.station": 6.0, "supports.A2.skew": "30 deg"}
    rigid = example("configuration_2").replace({**shape, "deck.radius": radius})
    expected = ib.run(rigid, quake, scale=2)
    assert expected.peaks["deck.rotation"] > 1e-3

    def error(factor):
        section = {"EA": 1e9 * factor, "EI": 1e9 * factor}
        flexible = rigid.replace(
            {"deck.section": section, "deck.elements_per_span": 24}
        )
        peaks = ib.run(flexible, quake, scale=2).peaks
        return max(abs(peaks[k] / v - 1) for k, v in bearing_peaks(expected).items())

    assert error(1) > 0.02
    assert error(1e4) < 0.003


def test_configuration_3_agrees_with_the_one_shape_deck(example, quake):
    # Grant et al. (2005), Eq. 7.1 to 7.4, with k = EI (π/2L)⁴ L. The shape is that
    # of a load spread along the deck, so the pier is made soft.
    abutment, bearing, pier, half, ei = 2e7, 1e5, 71.5e6, 10.0, 2e10
    bridge = example("configuration_3").replace(
        {
            "devices": {
                name: {"type": "elastic", "stiffness": value}
                for name, value in (
                    ("rubber", abutment / 2),
                    ("column", pier),
                    ("soft", bearing),
                )
            },
            "supports.P1.bearings": {"device": "soft"},
            "deck.section.EI": ei,
            "deck.elements_per_span": 16,
            "analysis.time_step": 0.001,
        }
    )
    total = 20e6 / G
    mass = total * np.array([[1, 2 / math.pi], [2 / math.pi, 1 / 2]])
    stiffness = (
        np.diag([2 * abutment, ei * (math.pi / (2 * half)) ** 4 * half]) + bearing
    )
    dynamics = np.block(
        [
            [np.zeros((2, 2)), np.eye(2)],
            [-np.linalg.solve(mass, stiffness), np.zeros((2, 2))],
        ]
    )
    system = (dynamics, [[0], [0], [-1], [0]], [[1, 0, 0, 0], [1, 1, 0, 0]], [[0], [0]])
    end, middle = np.abs(signal.lsim(system, quake.y, quake.time)[1]).max(axis=0)
    peaks = ib.run(bridge, quake).peaks
    assert middle > 1.1 * end
    assert peaks["A1.bearings.displacement.across"] == pytest.approx(end, rel=0.02)
    assert peaks["deck.displacement.y"] == pytest.approx(middle, rel=0.02)


@pytest.mark.parametrize("degradation", ["none", "full"])
def test_turning_the_record_of_an_isotropic_pier_changes_nothing(
    example, quake, degradation
):
    changes = {
        "devices.rubber.degradation": degradation,
        "devices.rubber.prescragged_to": 0,
    }
    bridge = example("configuration_1").replace(changes)
    straight, turned = (ib.run(bridge, quake, scale=3, angle=a).peaks for a in (0, 0.7))
    for name in ("P1.bearings.displacement", "P1.bearings.force", "P1.pier.force"):
        assert turned[name] == pytest.approx(straight[name], rel=1e-7)
        assert turned[f"{name}.along"] != pytest.approx(
            straight[f"{name}.along"], rel=1e-2
        )


def test_turning_a_whole_bridge_and_its_record_changes_nothing(example, quake):
    angle = 0.9
    structure = example("curved_viaduct").structure

    def moved(point):
        at = complex(point.x, point.y) * np.exp(1j * angle)
        return {"x": at.real, "y": at.imag}

    changes = {}
    for name, node in structure.nodes.items():
        changes |= {f"nodes.{name}.{k}": v for k, v in moved(node).items()}
    for kind in ("links", "rotational_springs"):
        for name, element in getattr(structure, kind).items():
            changes[f"{kind}.{name}.angle"] = element.angle + angle
            if getattr(element, "at", None):
                changes |= {
                    f"{kind}.{name}.at.{k}": v for k, v in moved(element.at).items()
                }
    straight = ib.run(structure, quake, scale=3).peaks
    turned = ib.run(structure.replace(changes), quake, scale=3, angle=angle).peaks
    assert straight["A1.backfill.force"] + straight["A2.backfill.force"] > 0
    for name, peak in straight.items():
        if not name.endswith((".x", ".y")):
            assert turned[name] == pytest.approx(peak, rel=1e-5), name


def test_a_skew_turns_a_supports_own_axes(example, quake):
    column = {
        "type": "takeda",
        "stiffness": 7e7,
        "yield_force": 1e6,
        "post_yield_ratio": 0.05,
    }
    bridge = example("configuration_1").replace({"devices.column": column})
    square = ib.run(bridge, quake, scale=3).peaks
    skewed = ib.run(
        bridge.replace({"supports.P1.skew": 0.5}), quake, scale=3, angle=0.5
    ).peaks
    assert square["P1.pier.ductility"] > 1.5
    for name in (name for name in square if name.startswith("P1.")):
        assert skewed[name] == pytest.approx(square[name], rel=1e-6)


def test_a_curved_alignment_lies_on_its_circle(example):
    bridge = example("configuration_3").replace({"deck.radius": "20 m"})
    nodes = bridge.structure.nodes
    centre = complex(20 * math.sin(0.5), 20 * math.cos(0.5))
    for name in ("deck.A1", "deck.A1.3", "deck.P1", "deck.A2"):
        assert abs(complex(nodes[name].x, nodes[name].y) - centre) == pytest.approx(20)
    assert bridge.structure.links["A2.bearings"].angle == pytest.approx(0.5)


def test_twist_loads_the_outer_bearings():
    bridge = ib.Bridge(
        devices={"pad": {"type": "elastic", "stiffness": 1e6}},
        deck={"weight": 1e6, "width": 12},
        supports={"P": {"bearings": {"device": "pad", "count": 4, "offsets": [0, 4]}}},
    )
    # Pushed on the line of one pair, the deck turns until the other carries nothing.
    peaks = ib.push(bridge, 0.1, steps=1).peaks
    assert peaks["deck.rotation"] == pytest.approx(0.1 / 4)
    assert peaks["P.bearings.force"] == pytest.approx(2e5)
    assert peaks["P.single_bearing.force"] == pytest.approx(1e5)


def test_a_beam_deck_has_the_moment_and_shear_of_statics():
    pad = {"device": "pad"}
    bridge = ib.Bridge(
        devices={"pad": {"type": "elastic", "stiffness": 1e6}},
        deck={"weight": 1e6, "section": {"EA": 1e10, "EI": 1e9}},
        supports={
            "A": {"station": 0, "bearings": pad},
            "B": {"station": 40, "bearings": pad},
        },
    )
    pushed = ib.push(bridge, 0.1, angle="90 deg", steps=1)
    assert pushed.peaks["deck.moment"] == pytest.approx(pushed.force[-1] * 40 / 8)
    assert pushed.peaks["deck.A-B.shear"] == pytest.approx(pushed.force[-1] * 3 / 8)


@pytest.fixture(scope="module", params=["configuration_2", "configuration_3"])
def two_frames(request, example):
    return example(request.param).replace(
        {
            "devices.impact": {
                "type": "gap",
                "gap": 0.02,
                "stiffness": 1e9,
                "restitution": 0.65,
            },
            "deck.joints.P1": {"contact": {"device": "impact", "offsets": [-5, 5]}},
            "supports.A2.station": 40.0,
            "analysis.time_step": 0.001,
        }
    )


def test_pounding_closes_the_energy_balance(two_frames, quake):
    result = ib.run(two_frames, quake, scale=2)
    lost = sum(result.energy.links[f"P1.joint.contact.{n}"][-1] for n in (1, 2))
    assert result.history("P1.joint.contact.force").max() == 0
    assert lost > 0.01 * result.energy.input[-1]
    assert result.energy_error < 1e-5


def test_frames_at_a_joint_share_its_bearings_by_their_spans(two_frames):
    links = two_frames.structure.links
    back, ahead = links["P1.bearings.1"], links["P1.bearings.2"]
    assert (back.count, ahead.count) == (2, 2)
    assert (back.load, ahead.load) == pytest.approx((2.5e6, 7.5e6))


@pytest.mark.parametrize("direction", [None, "across"])
def test_a_tuned_mass_splits_the_mode_as_theory_says(example, direction):
    host = example("configuration_1").replace(
        {
            "devices.rubber": {"type": "elastic", "stiffness": 1e7 / G / 4},
            "supports.P1.pier": None,
        }
    )
    tuned = {"weight": 5e5, "period": 2 * math.pi, "damping_ratio": 0.1}
    found = ib.modes(
        host.replace({"tuned_masses.tmd": {**tuned, "direction": direction}})
    )
    across = found.periods[found.mass_ratios[:, 1] > 0.01]
    assert (2 * math.pi / across) ** 2 == pytest.approx(sorted(np.roots([1, -2.05, 1])))
    along = found.periods[found.mass_ratios[:, 0] > 0.01]
    assert along == pytest.approx(
        [2 * math.pi * math.sqrt(1.05)] if direction else across
    )


def test_listed_nodes_and_links_join_a_bridge(example, quake):
    bridge = example("configuration_1").replace(
        {"devices.k": {"type": "elastic", "stiffness": 3e5}}
    )
    listed = {
        "nodes.hung": {"mass": 5e4},
        "links.rod": {"nodes": ["deck", "hung"], "device": "k"},
    }
    by_hand = ib.run(bridge.replace(listed), quake).peaks
    built_in = ib.run(
        bridge.replace({"tuned_masses.t": {"mass": 5e4, "device": "k"}}), quake
    ).peaks
    assert by_hand["rod.force"] == pytest.approx(built_in["t.force"])
