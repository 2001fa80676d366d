"""Every option of a bridge changes a result, and none can be added without a case."""

import pytest

import isobridge as ib
from isobridge.bridge.connections import Attachment, Bearings
from isobridge.bridge.deck import Deck, Span, TunedMass
from isobridge.bridge.piers import Foundation, FoundationDirection, Pier, PierDirection
from isobridge.bridge.supports import Support
from isobridge.solver.elements import Section
from isobridge.solver.settings import Analysis, Damping

SPRING = {"type": "elastic", "stiffness": 5e7}
BY_DEVICE = {"supports.P1.pier": {"device": "spring", "weight": 1e6, "height": 9.0}}
WALL = {
    f"supports.P1.pier.{k}": v
    for k, v in {"diameter": None, "depth": 2, "width": 3}.items()
}
WEAK = {"supports.P2.pier.yield_moment": 3e6, "supports.P2.pier.yield_strain": 0.0003}
RIGID = {"deck.section": None}
JOINT = {
    "deck.joints.P1": {},
    "supports.P1.attachments.d": {"device": "damper", "frame": "back"},
}
BY_MASS = {"tuned_masses.t.weight": None, "tuned_masses.t.mass": 2e4}
ON_DEVICE = {"tuned_masses.t": {"station": 35, "weight": 2e5, "device": "spring"}}
BY_TOTAL = {"deck.spans": None, "deck.weight_per_length": None, "deck.weight": 2e7}
HHT = {"analysis.integrator": "hht", "analysis.alpha": -0.1}
SECTION = {"EA": 1e11, "EI": 5e11}

# The class, where it sits, and for each field its new value and what that needs.
OPTIONS = {
    (Deck, "deck"): {
        "weight": (3e7, BY_TOTAL),
        "weight_per_length": 1.5e5,
        "section": None,
        "radius": -350,
        "width": (20, RIGID),
        "elements_per_span": 2,
        "spans": None,
        "joints": {"P1": None},
    },
    (Span, "deck.spans.P2"): {
        "weight": 9e6,
        "weight_per_length": 3e5,
        "section": SECTION,
        "radius": 100,
    },
    (Section, "deck.section"): {"EA": 1e9, "EI": 1e11, "shear_stiffness": 1e9},
    (Support, "supports.A1"): {
        "station": -5,
        "skew": 0,
        "bearings": {"device": "fixed"},
        "pier": {"device": "spring", "weight": 1e6},
        "foundation": {"stiffness": 1e8},
        "attachments": None,
    },
    (Bearings, "supports.P1.bearings"): {
        "device": "spring",
        "count": 6,
        "offsets": [0, 6],
        "load": 2e7,
        "moment_share": 0.5,
    },
    (Attachment, "supports.P1.attachments.d"): {
        name: (value, JOINT)
        for name, value in {
            "device": "spring",
            "count": 3,
            "offsets": 5,
            "direction": "45 deg",
            "frame": "ahead",
        }.items()
    },
    (Pier, "supports.P1.pier"): {
        "device": ("isolator", BY_DEVICE),
        "fixity": "fixed_head",
        "cracked_ratio": 0.3,
        "yield_moment": 2e6,
        "weight": 2e6,
        "height": 12,
        "columns": 2,
        "diameter": 2,
        "depth": (1.5, WALL),
        "width": (2, WALL),
        "elastic_modulus": 2e10,
        "unit_weight": 5e4,
        "yield_strain": (
            0.003,
            {
                "supports.P1.pier": {
                    "height": 9,
                    "diameter": 2,
                    "weight": 1e6,
                    "yield_moment": 2e7,
                    "yield_strain": 0.002,
                }
            },
        ),
        "post_yield_ratio": (0.2, {"supports.P1.pier.yield_moment": 2e6}),
        "p_delta": False,
        "across": {"cracked_ratio": 1},
    },
    (PierDirection, "supports.P1.pier.across"): {
        "device": ("isolator", BY_DEVICE),
        "fixity": "fixed_head",
        "cracked_ratio": 0.2,
        "yield_moment": 2e6,
    },
    (Foundation, "supports.P1.foundation"): {
        "stiffness": 3e8,
        "damping": 0,
        "rocking_stiffness": 5e9,
        "rocking_damping": 0,
        "weight": 9e6,
        "across": {"stiffness": 3e8},
    },
    (FoundationDirection, "supports.P1.foundation.across"): {
        "stiffness": 3e8,
        "damping": 0,
        "rocking_stiffness": 5e9,
        "rocking_damping": 0,
    },
    (TunedMass, "tuned_masses.t"): {
        "station": 80,
        "mass": (6e4, BY_MASS),
        "weight": 6e5,
        "period": 1,
        "damping_ratio": 0.3,
        "device": ("isolator", ON_DEVICE),
        "direction": "across",
    },
    (Damping, "damping"): {
        "type": "mass",
        "ratio": 0.05,
        "periods": 2,
        "stiffness": ("tangent", WEAK),
        "bearings": True,
    },
    (Analysis, "analysis"): {
        "integrator": ("hht", {}, {"analysis.alpha": -0.3}),
        "beta": 0.5,
        "gamma": 0.6,
        "alpha": (-0.3, HHT),
        "time_step": 0.002,
        "free_vibration": 2,
        "bound": ("upper", {"devices.isolator.bounds": {"upper": {"strength": 1.4}}}),
    },
}


@pytest.fixture(scope="module")
def bridge(example):
    tuned = {"station": 35, "weight": 2e5, "period": 2, "damping_ratio": 0.1}
    return example("curved_viaduct").replace(
        {"deck.spans.P2": {}, "devices.spring": SPRING, "tuned_masses.t": tuned}
    )


@pytest.mark.parametrize(
    ("kind", "place"), OPTIONS, ids=lambda each: getattr(each, "__name__", "")
)
def test_every_option_changes_a_result(bridge, quake, kind, place):
    opening = ib.GroundMotion(quake.x[:250], quake.y[:250], time_step=0.01)
    options = OPTIONS[kind, place]
    assert options.keys() == kind.model_fields.keys()
    for name, case in options.items():
        value, setting, together = (
            (*case, {})[:3] if isinstance(case, tuple) else (case, {}, {})
        )
        before = bridge.replace(setting)
        after = before.replace({f"{place}.{name}": value, **together})
        old, new = (ib.run(model, opening, scale=2).peaks for model in (before, after))
        change = max(
            abs(new[k] / old[k] - 1) for k in old.keys() & new.keys() if old[k]
        )
        assert change > 1e-4, name
