"""Beams, links, pushes and modes against closed forms."""

import math
from itertools import pairwise

import numpy as np
import pytest

import isobridge as ib


def beam(count, length=10.0, ends=("all", ()), mass=1.0, **section):
    nodes = {
        f"n{i}": {
            "x": length * i / count,
            "mass": mass / count / (1 + (i in (0, count))),
        }
        for i in range(count + 1)
    }
    nodes["n0"]["fixed"], nodes[f"n{count}"]["fixed"] = ends
    section = {"EA": 1e7, "EI": 1e3, **section}
    beams = {
        f"b{i}": {"nodes": n, "section": section} for i, n in enumerate(pairwise(nodes))
    }
    return ib.Structure(nodes=nodes, beams=beams)


def test_a_cantilever_bends_and_shears_as_timoshenko_says():
    pushed = ib.push(beam(3, shear_stiffness=50), 0.1, forces={"n3.y": 1}, steps=2)
    force = 0.1 / (10**3 / 3e3 + 10 / 50)
    assert pushed.force[-1] == pytest.approx(force)
    assert pushed.peaks["b0.moment"] == pytest.approx(10 * force)
    assert pushed.peaks["b2.shear"] == pytest.approx(force)
    assert pushed.peaks["n3.rotation"] == pytest.approx(force * 100 / 2e3)


@pytest.mark.parametrize("count", [40, 600])
def test_a_simple_beam_has_its_periods_and_participation(count):
    found = ib.modes(beam(count, ends=(["x", "y"], ["x", "y"])), count=3)
    first = 2 / math.pi * math.sqrt(0.1 * 10**4 / 1e3)
    assert found.periods == pytest.approx([first, first / 4, first / 9], rel=1e-4)
    assert found.participation[:, 1] ** 2 == pytest.approx(
        [8 / math.pi**2, 0, 8 / (3 * math.pi) ** 2], abs=2e-3
    )


def test_a_displaced_beam_starts_with_its_rotations_in_balance():
    model = beam(1).replace(
        {
            "nodes.n1.initial_displacement.y": 0.1,
            "analysis": {"free_vibration": 3, "time_step": 0.001},
        }
    )
    result = ib.run(model)
    swing = 0.1 * np.cos(math.sqrt(3 / 0.5) * result.time)
    assert result.history("n1.rotation") == pytest.approx(1.5 * swing / 10, abs=1e-6)


def test_a_truss_of_axial_links_has_its_stiffness():
    truss = ib.Structure(
        devices={"bar": {"type": "elastic", "stiffness": 100}},
        nodes={
            "left": {"x": -3, "fixed": "all"},
            "right": {"x": 3, "fixed": "all"},
            "apex": {"z": 4, "mass": 1},
        },
        links={
            "a": {"nodes": ["left", "apex"], "device": "bar", "direction": "axial"},
            "b": {"nodes": ["right", "apex"], "device": "bar", "direction": [-3, 0, 4]},
        },
    )
    assert ib.Structure(**truss.as_data()) == truss
    assert ib.push(truss, 1, forces={"apex.x": 1}).force[-1] == pytest.approx(72)
    assert ib.push(truss, 1, forces={"apex.z": 1}).force[-1] == pytest.approx(128)


def test_a_cyclic_push_traces_the_loop_of_springs_in_series(example):
    lead = {
        "type": "bilinear",
        "stiffness": 1e7,
        "post_yield_ratio": 0,
        "yield_force": 2e5,
    }
    bridge = example("configuration_1").replace({"devices.rubber": lead})
    pushed = ib.push(bridge, [0.2, 0.18, -0.2], forces={"deck.y": 1}, steps=5)
    series = 1 / (1 / 4e7 + 1 / 71.5e6)
    assert pushed.force[5::5] == pytest.approx([8e5, 8e5 - 0.02 * series, -8e5])
    assert pushed.history("P1.pier.force")[-1] == pytest.approx([0, -8e5])


def test_a_push_reports_an_exceeded_capacity_and_range():
    pendulum = ib.device(
        "friction_pendulum", radius=1.0, friction=0.05, displacement_capacity=0.2
    )
    bridge = ib.Bridge(
        devices={"pendulum": pendulum},
        deck={"weight": "1 MN"},
        supports={"P1": {"bearings": {"device": "pendulum"}}},
    )
    within, beyond = ib.push(bridge, 0.19, steps=4), ib.push(bridge, [0.5, 0], steps=4)
    assert (within.status, within.warnings) == ("ok", ())
    assert beyond.status == "capacity exceeded: P1.bearings"
    assert "radius" in beyond.warnings[0]


def test_the_tohoku_building_has_its_period(example):
    found = ib.modes(example("tohoku_building"))
    assert found.periods == pytest.approx([1.636, 1.636], abs=5e-4)
    assert found.mass_ratios == pytest.approx(np.eye(2))


def test_effective_modes_use_the_secant_stiffness(example):
    lead = {"type": "bilinear", "stiffness": 1e7, "post_yield_stiffness": 1e6}
    bridge = example("configuration_1").replace(
        {
            "devices.rubber": {**lead, "characteristic_strength": 1e5},
            "supports.P1.pier": None,
        }
    )
    mass = 1e7 / 9.80665
    for amplitude, stiffness in ((None, 4e7), ("0.2 m", 6e6), ({"P1": 0.1}, 8e6)):
        found = ib.modes(bridge, amplitude)
        assert found.periods[0] == pytest.approx(
            2 * math.pi * math.sqrt(mass / stiffness)
        )
    force = found.response("P1.bearings.force")[0, 0] * found.participation[0, 0]
    assert force == pytest.approx([8e6, 0])


def test_a_mechanism_names_its_node_and_direction():
    with pytest.raises(
        ib.InputError, match=r"mechanism.*node 'n\d' tries to (move|rot)"
    ):
        ib.modes(beam(4, ends=(["x", "y"], [])))
    loose = beam(1).replace({"nodes.ball": {"mass": 1, "fixed": "x"}})
    with pytest.raises(ib.InputError, match="node 'ball' tries to move along y"):
        ib.modes(loose)


@pytest.mark.parametrize("elements", [4, 20])
def test_a_stiff_beam_moves_as_a_block_until_rounding_refuses_it(elements):
    def deck(rigidity):
        return ib.Bridge(
            devices={"pad": {"type": "elastic", "stiffness": 1e7}},
            deck={
                "weight": 9.80665e6,
                "section": {"EA": rigidity, "EI": rigidity},
                "elements_per_span": elements,
            },
            supports={
                name: {"station": station, "bearings": {"device": "pad"}}
                for name, station in (("A1", 0), ("A2", 40))
            },
        )

    period = 2 * math.pi * math.sqrt(1e6 / 2e7)
    assert ib.modes(deck(1e17)).periods[:2] == pytest.approx([period] * 2, rel=1e-4)
    for power in range(21, 30):
        with pytest.raises(ib.InputError, match="stiffnesses differ too widely"):
            ib.push(deck(10.0**power), 0.1)


def test_a_yielded_link_cannot_start_on_a_node_without_mass():
    lead = {"stiffness": 4e7, "post_yield_stiffness": 4e6, "yield_force": 5e5}
    model = ib.Structure(
        devices={
            "column": {"type": "elastic", "stiffness": 7e7},
            "lead": {"type": "bilinear", **lead},
        },
        nodes={"top": {}, "deck": {"mass": 1e6, "initial_displacement": {"x": 0.2}}},
        links={
            "pier": {"nodes": "top", "device": "column"},
            "bearing": {"nodes": ["top", "deck"], "device": "lead"},
        },
        analysis={"free_vibration": 1},
    )
    with pytest.raises(ib.InputError, match=r"links\.bearing.*cannot start displaced"):
        ib.run(model)
    linear = ib.run(
        model.replace({"devices.lead": {"type": "elastic", "stiffness": 7e7}})
    )
    assert linear.peaks["pier.force"] == pytest.approx(0.1 * 7e7)
