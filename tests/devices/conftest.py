"""A specimen of every device type, and of every option that has a law of its own."""

from dataclasses import dataclass, field

import numpy as np
import pytest
import yaml

import isobridge as ib

SLIDING = {
    "slow_friction_ratio": 0.5,
    "rate_parameter": "30 s/m",
    "reference_pressure": "40 MPa",
    "contact_diameter": "250 mm",
}
MAXWELL = [{"stiffness": "0.3 kip/in", "viscosity": "0.1 kip*s/in"}]
# The name of an example in models/devices, and what a variant changes in its device.
VARIANTS = {
    "bilinear": {"uncoupled": {"coupled": False}},
    "bouc_wen": {"sharp": {"exponent": 4.5, "beta": 0.8}, "soft": {"exponent": 1}},
    "takeda": {"fat": {"alpha": 0.2, "beta": 0.5}},
    "lead_rubber": {
        "creeping": {"rate_dependent": True},
        "heating": {"heating": True},
        "both": {"rate_dependent": True, "heating": True},
    },
    "high_damping_rubber": {
        "steady": {"degradation": "none"},
        "virgin": {"prescragged_to": 0},
        "maxwell": {"maxwell": MAXWELL},
    },
    "kikuchi_aiken": {"x0.3": {"compound": "x0.3", "rubber_thickness": "120 mm"}},
    "stiffening_surface": {"mixed": {"kinematic_share": 0.7, "eta1": 1.5, "eta2": 2}},
    "flat_slider": {"varying": SLIDING},
    "friction_pendulum": {"varying": SLIDING},
    "triple_pendulum": {
        "varying": SLIDING,
        "stopped": {"capacity_2": "120 mm", "capacity_3": "150 mm"},
    },
    "viscous_damper": {"steep": {"exponent": 0.15}, "square": {"exponent": 2}},
}
SPECIMENS = [
    f"{kind}/{variant}".rstrip("/")
    for kind in ib.devices.device_types()
    for variant in ("", *VARIANTS.get(kind, ()))
]


@dataclass
class Specimen:
    name: str
    keys: dict = field(repr=False)
    load = 2.5e6
    amplitude = 0.35

    @property
    def type(self):
        return self.keys["type"]

    def device(self, **changes):
        return ib.device(**{**self.keys, **changes})

    def orbit(self, points, duration=8):
        """A wandering path in plan that starts from rest, and its times."""
        time = np.linspace(0, duration, points)
        x = 0.7 * np.sin(2.4 * time) + 0.3 * np.sin(7.1 * time)
        y = 0.6 * np.sin(1.7 * time) + 0.25 * np.sin(5.3 * time)
        growth = self.amplitude * np.sin(np.pi * time / 9)
        return np.column_stack([x, y]) * growth[:, None], time


@pytest.fixture(scope="session")
def example_keys(root):
    """The keys of the device that each type's example shows."""
    files = (root / "models" / "devices").glob("*.yaml")
    models = {file.stem: yaml.safe_load(file.read_text("utf-8")) for file in files}
    return {
        kind: next(each for each in model["devices"].values() if each["type"] == kind)
        for kind, model in models.items()
    }


@pytest.fixture(params=SPECIMENS)
def specimen(request, example_keys):
    kind, _, variant = request.param.partition("/")
    changes = VARIANTS[kind][variant] if variant else {}
    return Specimen(request.param, {**example_keys[kind], **changes})


@pytest.fixture(scope="session")
def legs():
    """Straight legs from the origin through some corners, of equal steps each."""

    def path(corners, steps=400):
        corners = np.asarray(corners, dtype=float)
        starts = np.concatenate([0 * corners[:1], corners[:-1]])
        pairs = zip(starts, corners, strict=True)
        return np.concatenate([np.linspace(a, b, steps + 1)[1:] for a, b in pairs])

    return path
