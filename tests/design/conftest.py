import pytest

import isobridge as ib


@pytest.fixture(scope="session")
def los_angeles(shared):
    return ib.load_suite(shared / "records/sac/la.csv")


@pytest.fixture(scope="session")
def rubber_pier(root):
    """Configuration 1 of Grant et al. (2005), as their chapter 7 runs it."""
    model = ib.load_model(root / "models/configuration_1.yaml")
    return model.replace({"ground_motion": None, "analysis.time_step": 0.005})


@pytest.fixture(scope="session")
def short_suite(root):
    """The seven shortest of the shipped pairs."""
    suite = ib.load_suite(root / "ground_motions/far_field.csv")
    names = sorted(suite, key=lambda name: len(suite[name].x) * suite[name].time_step)
    return {name: suite[name] for name in names[:7]}


@pytest.fixture(scope="session")
def bridge_on():
    """One support, or several 40 m apart, on the device called ``bearing``."""

    def build(bearing, *supports, weight=10e6, devices=None, **keys):
        return ib.Bridge(
            devices={"bearing": bearing, **(devices or {})},
            deck={"weight": weight, **keys.pop("deck", {})},
            supports={
                f"S{n + 1}": {"station": 40 * n, "bearings": {"device": "bearing"}}
                | own
                for n, own in enumerate(supports or [{}])
            },
            **keys,
        )

    return build


@pytest.fixture(scope="session")
def checks_of():
    return lambda design: {check.name: check for check in design.checks}


@pytest.fixture(scope="session")
def response_of():
    def find(design, output, case=""):
        (found,) = (
            each
            for each in design.responses
            if each.output == output and case in each.case
        )
        return found

    return find
