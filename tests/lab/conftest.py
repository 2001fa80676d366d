import numpy as np
import pytest

from isobridge.devices.registry import device
from isobridge.lab import Measurement

# Grant et al. (2005), Table 5.2.
KL301 = {
    "a1": "1.3387 kip/in",
    "a2": "-0.0170 kip/in^3",
    "a3": "0.0006 kip/in^5",
    "b1": "0.7436 kip",
    "b2": "0.2022 kip/in^2",
    "b3": "1.9431 /in",
    "c1": "0.0018 /in^3",
    "c2": "0.0059 /in^3",
    "c3": 0.8847,
    "c4": "0.0003 /in^3",
    "rubber_thickness": "1.8 in",
}


@pytest.fixture(scope="session")
def rubber():
    return device("high_damping_rubber", **KL301)


@pytest.fixture(scope="session")
def bilinear():
    return device(
        "bilinear",
        stiffness="10 kN/mm",
        post_yield_stiffness="1 kN/mm",
        characteristic_strength="45 kN",
    )


@pytest.fixture(scope="session")
def with_noise():
    """Adds white noise, as shares of a test's largest displacement and force."""

    def noisy(test, on_displacement, on_force, seed=0):
        random = np.random.default_rng(seed)
        moves = test.displacement.any(axis=0)
        displacement, force = (
            each + share * np.abs(each).max() * moves * random.normal(size=each.shape)
            for each, share in (
                (test.displacement, on_displacement),
                (test.force, on_force),
            )
        )
        return Measurement(displacement, force, test.time, name=test.name)

    return noisy
