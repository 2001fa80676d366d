"""The check values are from an independent recomputation of Grant et al. (2005)."""

import runpy
import sys

import pandas as pd
import pytest

import isobridge as ib
from isobridge.studies import study_file
from isobridge.studies.plan import Plan


def test_every_variant_of_every_study_is_valid(root, suite, monkeypatch):
    assert len(ib.load_suite(root / "models/studies/design_level.csv")) == 22
    monkeypatch.setattr(study_file, "load_suite", lambda *_, **__: suite)
    files = sorted(root.glob("models/studies/*/*.yaml"))
    assert len(files) == 25
    for file in files:
        study = ib.studies.load_study(file)
        assert not Plan(study._grid, list(suite)).warnings
        assert study.model.title.startswith(f"Configuration {file.parent.name[-1]}")


def test_the_los_angeles_suite_gives_the_check_values(
    root, shared, tmp_path, monkeypatch
):
    folder = root / "models/studies"
    names = ("intensity", "pier_strength")
    arguments = [folder / f"configuration_1/{name}.yaml" for name in names]
    arguments += ["--out", tmp_path, "--suite", shared / "records/sac/la.csv"]
    monkeypatch.setattr(sys, "argv", ["figures.py", *map(str, arguments)])
    assert runpy.run_path(str(folder / "figures.py"))["main"]() == 0
    intensity, strength = (
        pd.read_csv(tmp_path / f"configuration_1/{name}/curves.csv", index_col=[0, 1])
        for name in names
    )
    assert list(intensity.loc["mean", 1.0]) == pytest.approx([1.021, 0.949], abs=1e-3)
    assert list(intensity.loc["mean", 2.0]) == pytest.approx([2.056, 2.395], abs=1e-3)
    ductility = strength["P1.pier.ductility"]
    assert ductility["yields at 2.37 MN", 1.5] == pytest.approx(4.20, rel=0.005)
    assert ductility["yields at 3.232 MN", 2.0] == pytest.approx(4.35, rel=0.005)
    assert (tmp_path / "configuration_1/intensity/figure.png").stat().st_size
