"""The exported script, run in OpenSeesPy, against our own analysis."""

import ast
import importlib.util
import json
import subprocess
import sys

import numpy as np
import pytest

import isobridge as ib

needs_opensees = pytest.mark.skipif(
    not importlib.util.find_spec("openseespy"),
    reason="needs OpenSeesPy: pip install openseespy",
)

LEAD = {
    "type": "bilinear",
    "stiffness": 14e6,
    "post_yield_stiffness": 1.4e6,
    "yield_force": 220e3,
}
RUBBER = {
    "type": "high_damping_rubber",
    **{"a1": 1.2e6, "a2": -7e5, "a3": 1e6, "b1": 1e5, "b2": 8e5, "b3": 13.0},
    **{"c1": 0.6, "c2": 2.0, "c3": 0.9, "c4": 0.1, "rubber_thickness": 0.25},
}
COLUMN = {"height": 9.0, "diameter": 2.0, "elastic_modulus": 30e9, "cracked_ratio": 0.5}
GAP = {"type": "gap", "gap": 0.02, "stiffness": 2e8}
SECTION = {"EA": 2.4e11, "EI": 1.9e12}
BEAM = {"deck.section": SECTION, "deck.elements_per_span": 2}
FOOTING = {"weight": 2e6, "stiffness": 1.5e9, "damping": 1e7}
ROCKING = {"rocking_stiffness": 2e10, "rocking_damping": 2e8}
RAYLEIGH = {"type": "rayleigh", "ratio": 0.05, "periods": [2.0, 0.3]}


def two_spans(changes=None):
    def support(station, count, **keys):
        bearings = {"device": "bearing", "count": count}
        return {"station": station, "bearings": bearings, **keys}

    return ib.Bridge(
        devices={"bearing": LEAD},
        deck={"weight": 15e6, "width": 12.0},
        supports={
            "A1": support(0, 2),
            "P1": support(25, 4, pier={**COLUMN, "weight": 1e6}),
            "A2": support(65, 2),
        },
        analysis={"time_step": 0.005},
    ).replace(changes or {})


def attached(device, **keys):
    return {
        "devices.extra": device,
        "supports.A1.attachments": {"extra": {"device": "extra", **keys}},
    }


FEATURES = {
    "rigid deck": {},
    "curved and skewed, with offsets": {
        "deck.radius": -120.0,
        "supports.A1.skew": 0.5,
        "supports.P1.skew": -0.3,
        "supports.P1.bearings.offsets": [-4.0, 2.0],
        "supports.P1.pier.across": {"fixity": "fixed_head"},
    },
    "curved beam that deforms in shear": {
        **BEAM,
        "deck.section": {**SECTION, "shear_stiffness": 2e10},
        "deck.radius": 150.0,
        "supports.A2.bearings.offsets": [-3.0, 3.0],
        "damping": RAYLEIGH,
    },
    "swaying footing and P-delta": {
        "supports.P1.foundation": FOOTING,
        "supports.P1.pier.p_delta": True,
        "supports.P1.skew": 0.3,
    },
    "rocking footing under a portal": {
        "supports.P1.foundation": FOOTING | ROCKING,
        "supports.P1.pier.p_delta": True,
        "supports.P1.pier.across": {"fixity": "fixed_head"},
        "supports.P1.skew": 0.3,
    },
    "pounding at a joint": {
        "devices.gap": GAP | {"gap": 0.002},
        "devices.soft": LEAD | {"post_yield_stiffness": 2e5},
        "supports.A2.bearings.device": "soft",
        "deck.joints": {"P1": {"pounding": {"device": "gap", "offsets": [-5, 5]}}},
    },
    "tuned masses": {
        "tuned_masses": {
            "T": {"station": 10, "mass": 5e4, "period": 1.5, "damping_ratio": 0.1},
            "U": {
                "station": 60,
                "mass": 5e4,
                "device": "bearing",
                "direction": "across",
            },
        }
    },
    "guided and free bearings": {
        "supports.A1.bearings.device": "guided",
        "supports.A2.bearings.device": "free",
    },
    "friction pendulums": {
        "devices.bearing": {"type": "friction_pendulum", "radius": 2, "friction": 0.06}
    },
    "damped, degrading rubber": {
        "devices.bearing": RUBBER,
        "damping": RAYLEIGH | {"bearings": True},
    },
    "tangent damping": {
        "devices.bearing.coupled": False,
        "damping": RAYLEIGH | {"bearings": True, "stiffness": "tangent"},
    },
    "damped, coupled bearings": {"damping": RAYLEIGH | {"bearings": True}},
    "stop both ways": attached(GAP | {"closes_in": "both"}, direction=0.7),
    "backfill": attached(
        {"type": "backfill", "gap": 0.01, "stiffness": 2e8, "ultimate_force": 2e6}
    ),
    "fluid damper": attached(
        {
            "type": "viscous_damper",
            **{"force": 6e5, "velocity": 1, "exponent": 0.4, "stiffness": 5e7},
        }
    ),
    "damper of rubber on a brace": attached(
        {
            "type": "rubber_brace",
            **{"shear_modulus": 9e5, "rubber_area": 0.6, "rubber_thickness": 0.16},
            **{"damping_ratio": 0.18, "period": 2, "brace_stiffness": 6e7},
        }
    ),
    "dashpot, a chosen step and free vibration": {
        **attached({"type": "dashpot", "coefficient": 1e6}),
        "analysis": {"free_vibration": 0.5},
    },
}


def opensees_peaks(script, folder):
    (folder / "model.py").write_text(script, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-I", "model.py"],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["peaks"]


def assert_same_peaks(folder, tolerance, *arguments, **keys):
    theirs = opensees_peaks(ib.reports.opensees_script(*arguments, **keys), folder)
    ours = ib.run(*arguments, **keys).peaks
    assert theirs == pytest.approx(ours, rel=tolerance, abs=1e-6)
    return ours


@needs_opensees
@pytest.mark.parametrize("feature", FEATURES)
def test_every_peak_of_a_bridge_agrees(feature, kobe, tmp_path):
    # Only dampers are integrated differently: OpenSees subdivides its steps.
    tolerance = 5e-3 if "damper" in feature else 1e-4
    bridge = two_spans(FEATURES[feature])
    peaks = assert_same_peaks(tmp_path, tolerance, bridge, kobe, scale=1.5, angle=0.4)
    for name in peaks.keys() & {"A1.extra.force", "P1.joint.pounding.force"}:
        assert peaks[name] > 1e4


@needs_opensees
@pytest.mark.parametrize(
    "case",
    [
        *("pier_bilinear", "pier_friction", "pier_hdr", "pier_hdr_virgin"),
        *("pier_takeda", "two_span_rigid", "viaduct"),
    ],
)
def test_the_reference_cases_agree(case, shared, tmp_path):
    whole = ib.load_suite(shared / "records/sac/la.csv")["LA15-16"]
    points = int(6 / whole.time_step)
    motion = whole.replace(x=whole.x[:points], y=whole.y[:points])
    model = ib.load_model(shared / f"cases/{case}.yaml")
    tolerance = 0.03 if case == "pier_takeda" else 0.01
    assert_same_peaks(tmp_path, tolerance, model, motion, scale=2)


@needs_opensees
def test_hht_agrees(kobe, tmp_path):
    # From rest, because HHT_TP takes its first step differently under a sudden load.
    motion = kobe.replace(x=np.append(0, kobe.x), y=np.append(0, kobe.y))
    changes = {"analysis.integrator": "hht", "analysis.alpha": -0.3}
    assert_same_peaks(
        tmp_path, 1e-5, two_spans(changes | {"damping": RAYLEIGH}), motion
    )


def braced_frame(**top):
    return ib.Structure(
        devices={"spring": {"type": "elastic", "stiffness": 4e5}, "fuse": LEAD},
        nodes={"base": {"mass": 1e4}, "top": {"x": 3, "z": 4, "mass": 2e4, **top}},
        links={
            "soil": {"nodes": "base", "device": "fuse"},
            "pile": {"nodes": "base", "device": "fuse", "direction": "z"},
            "sway": {"nodes": ["base", "top"], "device": "spring"},
            "prop": {"nodes": "top", "device": "spring", "direction": "z"},
            "brace": {"nodes": ["base", "top"], "device": "fuse", "direction": "axial"},
        },
        analysis={"time_step": 0.005, "free_vibration": 1},
    )


@needs_opensees
def test_a_vertical_record_agrees(kobe, tmp_path):
    assert_same_peaks(tmp_path, 1e-4, braced_frame(), kobe.replace(z=kobe.y[::-1]))


@needs_opensees
def test_forces_on_nodes_agree(tmp_path):
    wave = 3e5 * np.cos(np.linspace(0, 9, 100))
    forces = ib.ForceHistory({"top.z": wave, "top.y": wave[:50]}, time_step=0.01)
    assert_same_peaks(tmp_path, 1e-4, braced_frame(), forces, scale=0.5)


@needs_opensees
def test_initial_conditions_agree(tmp_path):
    frame = braced_frame(initial_displacement={"x": 0.05}, initial_velocity={"y": 0.3})
    assert_same_peaks(tmp_path, 1e-4, frame)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (attached(GAP | {"restitution": 0.6}), "devices.extra.*gap.*restitution"),
        ({"devices.bearing": RUBBER | {"prescragged_to": 2}}, "bearing.*prescragged"),
        ({"devices.bearing": LEAD | {"type": "bouc_wen"}}, "bearing.*bouc_wen"),
        ({"devices.bearing": LEAD | {"type": "takeda", "beta": 0.3}}, "takeda.*beta"),
    ],
)
def test_what_opensees_lacks_is_refused_by_name(changes, words, kobe):
    with pytest.raises(ib.InputError, match=words):
        ib.reports.opensees_script(two_spans(changes), kobe)


def test_text_cannot_become_code(kobe):
    def statements(text):
        bridge = two_spans({"title": text})
        tree = ast.parse(ib.reports.opensees_script(bridge, kobe.replace(name=text)))
        assert text in [getattr(node, "value", None) for node in ast.walk(tree)]
        return [type(node) for node in ast.walk(tree)]

    assert statements("'''\"\"\"\nimport os\r{{ 1 }} \\ 橋 \u2028'") == statements("A")


def test_the_command_prints_the_script_and_warns_of_a_different_rule(cli, root):
    model = root / "models/curved_viaduct.yaml"
    done = cli("export", model, "--to", "opensees", "--scale", 0.5)
    assert done.out == ib.reports.opensees_script(ib.load_model(model), scale=0.5)
    assert "Hysteretic" in done.err
    assert "# Caution" in done.out
    assert cli("export", model, "--to", "sap").status == 2


def test_the_script_warns_that_opensees_can_lose_its_backfill(cli, root):
    done = cli("export", root / "models/devices/backfill.yaml")
    assert "HyperbolicGapMaterial now and then" in " ".join(done.err.split())
