"""Each type under earthquakes, through the compiled time loop."""

import numpy as np
import pytest

import isobridge as ib

pytestmark = pytest.mark.filterwarnings("ignore::isobridge.studies.StudyWarning")


@pytest.fixture(scope="module")
def example(root):
    def load(kind, time_step=0.01):
        model = ib.load_model(root / "models" / "devices" / f"{kind}.yaml")
        return model.replace({"analysis.time_step": time_step})

    return load


@pytest.fixture(scope="module")
def los_angeles(shared):
    return ib.load_suite(shared / "records" / "sac" / "la.csv")


@pytest.mark.parametrize("kind", ib.devices.device_types())
def test_each_example_runs_and_balances_its_energy(example, kind):
    result = ib.run(example(kind))
    assert result.status == "ok"
    assert 0.1 < result.peaks["P1.bearings.displacement"] < 2.5
    assert abs(result.energy_error) < 1e-6


def test_the_pier_comes_through_the_los_angeles_suite(specimen, example, los_angeles):
    model = example(specimen.type, time_step=0.02)
    name = next(n for n, each in model.devices.items() if each.type == specimen.type)
    model = model.replace({f"devices.{name}": specimen.device()})
    table = ib.sweep(model, los_angeles, scale=[0.5, 1.25, 2], workers=1)
    assert list(table["status"].unique()) == ["ok"]


def test_the_bounds_bracket_displacement_and_reach_the_solver(example):
    model = example("bilinear")
    lower, nominal, upper = (
        ib.run(model.replace({"analysis.bound": bound})).peaks[
            "P1.bearings.displacement"
        ]
        for bound in ("lower", "nominal", "upper")
    )
    assert lower > nominal > upper
    by_hand = {
        "devices.bearing.stiffness": "14.4 MN/m",
        "devices.bearing.post_yield_stiffness": "1.44 MN/m",
        "devices.bearing.characteristic_strength": "252 kN",
    }
    expected = ib.run(model.replace(by_hand)).peaks["P1.bearings.displacement"]
    assert upper == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "kind", ["flat_slider", "friction_pendulum", "triple_pendulum"]
)
def test_a_vertical_record_varies_the_load_and_can_lift_the_deck(example, kind):
    model, time = example(kind).replace({"ground_motion": None}), np.arange(600) * 0.01
    x = 3 * np.cos(4 * time)

    def shaken(gravities):
        z = np.full_like(x, gravities * 9.80665)
        return ib.run(model, ib.GroundMotion(x, time_step=0.01, z=z))

    # Half a g upwards is a bearing that carries half as much again.
    heavier = model.replace({"supports.P1.bearings.load": "15 MN"})
    expected = ib.run(heavier, ib.GroundMotion(x, time_step=0.01))
    force = "P1.bearings.force"
    assert shaken(0.5).peaks[force] == pytest.approx(expected.peaks[force], rel=0.01)
    assert "contact" not in " ".join(shaken(-0.9).warnings)
    lifted = shaken(-1.1)
    assert lifted.peaks[force] < 1e-3 * expected.peaks[
        force
    ] and "loss of contact" in " ".join(lifted.warnings)


def test_use_beyond_the_calibration_reaches_the_results(example):
    result = ib.run(example("high_damping_rubber"), scale=6)
    assert any("P1.bearings" in w and "beyond 250 %" in w for w in result.warnings)


@pytest.mark.parametrize("degradation", ["none", "full"])
def test_rubber_comes_through_the_faint_start_of_a_record(far_field, degradation):
    """On a damped footing, the first steps move a bearing by less than a nanometre."""
    rubber = {"preset": "kl301", "size_factor": 5, "degradation": degradation}
    support = {
        "bearings": {"device": "rubber", "count": 4, "offsets": [-3, 3]},
        "pier": {"device": "column", "weight": 6e5},
        "foundation": {"weight": 1.5e6, "stiffness": 6e8, "damping": 3e6},
    }
    bridge = ib.Bridge(
        devices={
            "rubber": ib.device("high_damping_rubber", **rubber),
            "column": ib.device("elastic", stiffness=7e7),
        },
        deck={"weight_per_length": 2e5, "width": 12, "joints": {"P1": None}},
        supports={
            name: {"station": 30 * index, **support}
            for index, name in enumerate(["A1", "P1", "A2"])
        },
        analysis={"time_step": 0.005},
    )
    starts = {name: ib.motions.trim(each, 0, 0.3) for name, each in far_field.items()}
    table = ib.sweep(bridge, starts, scale=np.logspace(-5, 0, 21), workers=1)
    assert list(table["status"].unique()) == ["ok"]
