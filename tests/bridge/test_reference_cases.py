"""The reference models against OpenSeesPy, on the Los Angeles suite."""

import csv
from functools import cache

import numpy as np
import pytest

import isobridge as ib

PIERS = ["pier_bilinear", "pier_friction", "pier_hdr", "pier_hdr_virgin", "pier_takeda"]


@pytest.fixture(scope="module")
def suite(shared):
    return ib.load_suite(shared / "records/sac/la.csv")


@pytest.mark.parametrize("name", [*PIERS, "two_span_rigid", "viaduct"])
def test_peaks_match_opensees(shared, suite, name):
    model = ib.load_model(shared / f"cases/{name}.yaml")
    peaks = cache(lambda motion, scale: ib.run(model, suite[motion], scale=scale).peaks)
    with (shared / "cases/expected_peaks.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["model"] == f"{name}.yaml"]
    assert rows
    for row in rows:
        found = peaks(row["motion"], float(row["scale"]))[row["output"]]
        assert found == pytest.approx(float(row["peak"]), rel=0.01), row


@pytest.mark.parametrize("name", PIERS)
def test_no_analysis_fails_even_at_the_records_own_step(shared, suite, name):
    model = ib.load_model(shared / f"cases/{name}.yaml")
    steps = {"analysis.time_step": [0.02, model.analysis.time_step]}
    table = ib.sweep(model, suite, scale=np.arange(1, 31) / 10, vary=steps)
    assert set(table["status"]) == {"ok"}


@pytest.mark.parametrize("name", PIERS)
def test_the_chosen_step_is_within_two_percent(shared, suite, name):
    model = ib.load_model(shared / f"cases/{name}.yaml")
    chosen, fine = (
        ib.sweep(model.replace({"analysis.time_step": step}), suite, scale=[0.5, 1, 2])
        for step in (None, 0.00025)
    )
    outputs = [column for column in fine if column.startswith(("P1.", "deck."))]
    assert (chosen[outputs] / fine[outputs] - 1).abs().max().max() < 0.02
