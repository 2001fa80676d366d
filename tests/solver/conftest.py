import math

import pytest

import isobridge as ib


@pytest.fixture(scope="session")
def oscillator():
    """One mass on a link along x, with its damping ratio constant."""

    def build(period=1.0, ratio=0.0, mass=1.0, device=None, node=None, **sections):
        stiffness = mass * (2 * math.pi / period) ** 2
        return ib.Structure(
            devices={
                "k": {"type": "elastic", "stiffness": stiffness, **(device or {})}
            },
            nodes={"m": {"mass": mass, **(node or {})}},
            links={"spring": {"nodes": "m", "device": "k", "direction": "x"}},
            damping={"type": "mass", "ratio": ratio, "periods": period},
            **sections,
        )

    return build
