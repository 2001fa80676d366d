"""Forces on a path, beside those of the same model in OpenSeesPy."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import isobridge as ib

STEP, LOAD = 0.004, 1e6
TIME = STEP * np.arange(1, 2501)
ORBIT = (
    0.25
    * np.sin(TIME / 3.5)
    * np.array([np.sin(2.4 * TIME) + 0.5 * np.sin(7.1 * TIME), np.sin(1.7 * TIME)])
).T
RUBBER = ib.device("high_damping_rubber", preset="kl301", size_factor=3)._at_full_size()
BACKBONE = {"stiffness": 1e7, "post_yield_ratio": 0.1, "yield_force": 3e5}
AXES = ["-orient", 0, 0, 1, 1, 0, 0]
RIGID = ["-P", 9, "-T", 9, "-My", 9, "-Mz", 9]


def springs(material, *arguments, directions=(1, 2)):
    tags = [1] * len(directions)
    return [
        ["uniaxialMaterial", material, 1, *arguments],
        ["element", "zeroLength", 1, 1, 2, "-mat", *tags, "-dir", *directions],
    ]


def kikuchi_aiken(compound):
    ours = {
        "type": "kikuchi_aiken",
        "compound": compound,
        "rubber_area": 0.5,
        "rubber_thickness": 0.11,
    }
    return ours, springs("KikuchiAikenHDR", compound, 0.5, 0.11), 5e-4


# Our device, the commands for theirs, and the tolerance as a share of the peak force.
CASES = {
    "bilinear": (
        {"type": "bilinear", **BACKBONE},
        [
            [
                "element",
                "elastomericBearingPlasticity",
                1,
                1,
                2,
                1e7,
                2.7e5,
                0.1,
                0.0,
                2.0,
                *RIGID,
                *AXES,
            ]
        ],
        1e-9,
    ),
    "uncoupled bilinear": (
        {"type": "bilinear", **BACKBONE, "coupled": False},
        springs("Steel01", 3e5, 1e7, 0.1),
        1e-9,
    ),
    "takeda": (
        {"type": "takeda", **BACKBONE, "alpha": 0.4},
        springs(
            "Hysteretic",
            3e5,
            0.03,
            1.3e6,
            1.03,
            -3e5,
            -0.03,
            -1.3e6,
            -1.03,
            1.0,
            1.0,
            0.0,
            0.0,
            0.4,
        ),
        1e-3,  # they differ only in a step that crosses zero force
    ),
    "high_damping_rubber": (
        RUBBER.as_data(),
        [
            [
                "element",
                "HDR",
                1,
                1,
                2,
                1.0,
                2e9,
                0.0,
                0.6,
                0.003,
                0.01,
                14,
                *(
                    getattr(RUBBER, n)
                    for n in (
                        "a1",
                        "a2",
                        "a3",
                        "b1",
                        "b2",
                        "b3",
                        "c1",
                        "c2",
                        "c3",
                        "c4",
                    )
                ),
                *AXES[1:],
            ]
        ],
        1e-3,
    ),
    "X0.6": kikuchi_aiken("X0.6"),
    "X0.4": kikuchi_aiken("X0.4"),
    "X0.3": kikuchi_aiken("X0.3"),
    "bouc_wen along x": (
        {"type": "bouc_wen", **BACKBONE, "exponent": 3, "beta": 0.7},
        springs(
            "BoucWen", 0.1, 1e7, 3.0, 0.3 / 0.03**3, 0.7 / 0.03**3, 1.0, 0.0, 0.0, 0.0
        ),
        1e-5,
    ),
    "flat_slider": (
        {"type": "flat_slider", "friction": 0.1, "yield_displacement": 1e-3},
        [
            ["frictionModel", "Coulomb", 1, 0.1],
            ["element", "flatSliderBearing", 1, 1, 2, 1, 1e8, *RIGID, *AXES],
        ],
        1e-6,
    ),
}


def path_of(name):
    return ORBIT * [1, 0] if name.endswith("along x") else ORBIT


@pytest.fixture(scope="module")
def their_forces():
    probe = [sys.executable, "-c", "import openseespy.opensees"]
    if subprocess.run(probe, capture_output=True, timeout=120).returncode:
        pytest.skip("needs OpenSeesPy, which is an optional peer")
    cases = {
        name: {
            "commands": commands,
            "path": path_of(name).tolist(),
            "time_step": STEP,
            "load": LOAD * ("slider" in name),
        }
        for name, (_, commands, _) in CASES.items()
    }
    program = [sys.executable, Path(__file__).with_name("opensees_forces.py")]
    done = subprocess.run(
        program, input=json.dumps(cases), capture_output=True, text=True, timeout=120
    )
    assert not done.returncode, done.stderr[-2000:]
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", CASES)
def test_forces_agree(their_forces, name):
    keys, _, tolerance = CASES[name]
    ours = ib.device(**keys).drive(path_of(name), time=TIME, load=LOAD)
    # Their slider has no load yet in its first step, and slips; sliding erases that.
    difference = np.abs(ours - their_forces[name])[50:].max() / np.abs(ours).max()
    assert difference < tolerance
