"""Chapter 7 of Grant, Fenves and Auricchio (2005), on the Los Angeles suite."""

import pytest
from pytest import approx

import isobridge as ib

SIZE, STRENGTH = "devices.rubber.size_factor", "devices.column.yield_force"


def sized(model, suite, support, strain, **keys):
    target = {f"{support}.bearings.shear_strain": strain}
    keys = {"method": "displacement_based", "scale": 1, **keys}
    return ib.design.solve(
        model=model, suite=suite, find={SIZE: [4, 7]}, target=target, **keys
    )


def test_the_design_file_gives_the_reports_design_point(shared, cli):
    done = cli("design", shared / "cases/design_pier_hdr.yaml", "--json")
    assert done.status == 0
    assert done.json["found"] == approx({"devices.kl301.size_factor": 5.567}, 5e-4)
    steps = {step["name"]: step["value"] for step in done.json["steps"]}
    assert steps["effective period"] == approx(2.610, 1e-3)
    assert steps["P1.bearings damping"] == approx(0.1034, 1e-3)
    assert steps["effective damping"] == approx(0.0949, 1e-3)
    assert steps["spectral displacement"] == approx(0.416, 1e-3)


@pytest.mark.parametrize(
    ("keys", "strain", "size"),
    [
        ({"spectrum": "mean"}, "150 %", 4.471),
        ({}, "200 %", 4.515),
        ({"method": "time_history"}, "150 %", 5.681),
    ],
)
def test_size_factors_of_one_pier(rubber_pier, los_angeles, keys, strain, size):
    design = sized(rubber_pier, los_angeles, "P1", strain, **keys)
    assert design.found[SIZE] == approx(size, 1e-3)


@pytest.mark.parametrize(
    ("spectrum", "strain", "size"),
    [("bidirectional", 1.5, 5.8), ("mean", 1.5, 4.6), ("bidirectional", 2.0, 4.7)],
)
def test_size_factors_of_configuration_2(root, los_angeles, spectrum, strain, size):
    model = ib.load_model(root / "models/configuration_2.yaml")
    model = model.replace({"analysis.time_step": 0.01})
    design = sized(model, los_angeles, "A1", strain, spectrum=spectrum)
    assert design.found[SIZE] == approx(size, abs=0.05)


def test_the_nonlinear_response_stands_beside_the_prediction(
    rubber_pier, los_angeles, response_of
):
    design = ib.design.solve(
        model=rubber_pier, suite=los_angeles, method="displacement_based"
    )
    assert response_of(design, "P1.bearings.displacement").nonlinear == approx(
        1.021 * 0.3840, 2e-3
    )
    assert response_of(design, "P1.bearings.force").nonlinear == approx(
        0.949 * 2.489e6, 2e-3
    )
    # The method leaves out the pier's own inertia, and the design says so.
    assert any("P1.pier.force is 1." in line for line in design.warnings)


@pytest.mark.parametrize(
    ("intensity", "ratio", "ductility"), [(1.5, 1.05, 4.20), (2.0, 0.77, 4.35)]
)
def test_time_history_finds_the_published_pier_strengths(
    rubber_pier, los_angeles, intensity, ratio, ductility
):
    column = ib.device(
        "takeda", stiffness=71.5e6, yield_force=3e6, post_yield_ratio=0.05
    )
    level = {"intensity": intensity, "target": {"P1.pier.ductility": ductility}}
    design = ib.design.solve(
        model=rubber_pier.replace({"devices.column": column}),
        suite=los_angeles,
        method="time_history",
        find={STRENGTH: ["1 MN", "6 MN"]},
        levels={"maximum": level},
    )
    assert 2.489e6 / design.found[STRENGTH] == approx(ratio, 3e-3)
