"""Files that isobridge 0.1.0 read and wrote, which every later version must open.

Never write them again to make a test pass: users hold files like these. A new format
gets a folder of its own. The inputs are at the top of ``format_1/``, and each folder
in it is the ``--out`` of a command; ``interrupted`` was stopped after 8 rows of 24.
"""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import isobridge as ib
from isobridge.solver.settings import Analysis
from isobridge.studies import Study, load_result, load_study, tally

DISPLACEMENT = "P1.bearings.displacement"
# What the docs allow between SIMD widths.
AGREEMENT = 1e-5


@pytest.fixture
def stored(tmp_path):
    """A copy, and so in another place than where the files were written."""
    return shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "copy")


def read_json(file):
    return json.loads(file.read_bytes())


def edit(file, old, new):
    assert old.encode() in file.read_bytes()
    file.write_bytes(file.read_bytes().replace(old.encode(), new.encode(), 1))


def files(folder):
    return {f.name: f.read_bytes() for f in folder.iterdir() if f.name != ".lock"}


def assert_same_table(file, old_file):
    """A later version may add columns, and word a note anew."""
    new = pd.read_csv(file)
    old = pd.read_csv(old_file).drop(columns="note", errors="ignore")
    assert_frame_equal(new[old.columns], old, rtol=AGREEMENT, atol=1e-9)


def assert_has_every_key(new, old):
    if isinstance(old, dict):
        for key, value in old.items():
            assert_has_every_key(new[key], value)
    elif isinstance(old, list) and old:
        assert_has_every_key(new[0], old[0])


def rows_kept(study, out):
    seen = []
    study.run(out=out, progress=lambda done, _: seen.append(done))
    return seen[0]


def test_a_model_and_a_suite_mean_what_they_say(stored):
    bridge = ib.load_model(stored / "bridge.yaml")
    lead = bridge.devices["lead"]
    assert (lead.stiffness, lead.yield_force) == pytest.approx((11e6, 200e3))
    assert bridge.supports["P1"].pier.weight == pytest.approx(1e6)
    suite = ib.load_suite(stored / "suite.csv")
    assert list(suite) == ["slow", "swapped", "Düzce-like"]
    expected = 0.8 * 9.80665 * np.loadtxt(stored / "slow_y.txt")
    assert suite["swapped"].x == pytest.approx(expected)
    assert suite["Düzce-like"].time_step == 0.025


def test_a_saved_run_holds_a_model_that_gives_it_again(stored):
    old = read_json(stored / "run/summary.json")
    assert old["format_version"] == 1
    records = stored / "slow_x.txt", stored / "slow_y.txt"
    motion = ib.load_motion(*records, time_step=0.05, units="g")
    ib.run(ib.Bridge(**old["model"]["content"]), motion).save(stored / "again")
    new = read_json(stored / "again/summary.json")
    assert_has_every_key(new, old)
    peaks = {name: new["peaks"][name] for name in old["peaks"]}
    assert peaks == pytest.approx(old["peaks"], rel=AGREEMENT)
    assert old["units"].items() <= new["units"].items()
    assert new["motion"]["sha256"] == old["motion"]["sha256"]
    assert_same_table(stored / "again/histories.csv", stored / "run/histories.csv")


def test_a_finished_study_opens_to_the_last_bit(stored):
    result = load_result(stored / "finished")
    with (stored / "finished/peaks.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert list(result.table) == list(rows[0]) and len(rows) == 24
    for name, column in result.table.items():
        kind = str if result.units[name] is None else float
        assert list(column) == [kind(row[name]) for row in rows]
    assert result.title == "Bounds and pier stiffness"
    assert result.axes == ("scale", "bound", "sample", "devices.column.stiffness")
    assert result.exceeded == (result.table[DISPLACEMENT] > 0.45).sum() > 0
    assert result.time_steps == (0.0125, 0.0125)
    assert "'spare'" in result.warnings[0]
    assert result.model.deck.weight == 10e6
    ib.reports.write_report(result, stored / "report.html")
    assert "above 0.2500 m" in (stored / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("file", "folder"), [("study.yaml", "finished"), ("spectrum.yaml", "spectrum")]
)
def test_a_study_file_knows_its_folder_and_gives_it_again(stored, file, folder):
    study = load_study(stored / file)
    study.run(out=stored / "again")
    for old in (stored / folder).glob("*.csv"):
        if old.name != "warnings.csv":
            assert_same_table(stored / "again" / old.name, old)
    assert rows_kept(study, stored / folder) == len(study)


def test_a_later_version_resumes_a_checkpoint_and_says_so(stored, monkeypatch):
    monkeypatch.setattr(tally, "__version__", "99.0")
    out = stored / "interrupted"
    first_rows = (out / "peaks.partial.csv").read_bytes()
    assert rows_kept(load_study(stored / "study.yaml"), out) == 8
    assert (out / "peaks.csv").read_bytes().startswith(first_rows)
    assert_same_table(out / "peaks.csv", stored / "finished/peaks.csv")
    result = load_result(out)
    assert result.exceeded == load_result(stored / "finished").exceeded
    assert "isobridge 0.1.0 computed 8 of the rows" in result.warnings[0]
    assert result.warnings[1].startswith("rows 0, 1, 2 and ")


def test_new_optional_keys_leave_a_checkpoint_valid(stored, monkeypatch):
    class LaterAnalysis(Analysis):
        patience: int = 3

    class LaterBridge(ib.Bridge):
        analysis: LaterAnalysis = LaterAnalysis()
        designer: str = "nobody"

    monkeypatch.setattr("isobridge.bridge.loading.Bridge", LaterBridge)
    study = load_study(stored / "study.yaml")
    assert study.model.analysis.patience == 3
    assert rows_kept(study, stored / "interrupted") == 8


def test_the_last_bits_of_the_inputs_leave_a_checkpoint_valid(stored):
    bridge, suite = ib.load_model(stored / "bridge.yaml"), {}
    Study(bridge, ib.load_suite(stored / "suite.csv")).run(out=stored / "new")
    for name, motion in ib.load_suite(stored / "suite.csv").items():
        suite[name] = motion.replace(x=motion.x * (1 + 3e-16))
    nudged = bridge.replace({"deck.weight": np.nextafter(10e6, 0)})
    assert rows_kept(Study(nudged, suite), stored / "new") == 3


@pytest.mark.parametrize(
    ("file", "old", "new", "part"),
    [
        ("bridge.yaml", "force: 200", "force: 200.001", "model"),
        ("bridge.yaml", "strength: 1.5", "strength: 1.6", "model"),
        ("bridge.yaml", "alpha: -0.05", "alpha: -0.06", "model"),
        ("study.yaml", "0.0125 s", "0.01 s", "model"),
        ("slow_y.txt", "0.0488", "0.0489", "records"),
        ("suite.csv", "g,0.8", "g,0.80001", "records"),
        ("suite.csv", "0.025", "0.05", "records"),
        ("suite.csv", "swapped", "turned", "records"),
        ("study.yaml", "30 deg", "31 deg", "study"),
        ("study.yaml", "components: both", "components: x", "study"),
        ("study.yaml", "11 MN", "12 MN", "study"),
        ("study.yaml", "lower, upper", "upper, lower", "study"),
        ("study.yaml", "[4]", "[5]", "study"),
        ("study.yaml", "seed: 7", "seed: 8", "study"),
        ("study.yaml", "dispersion: 0.2", "dispersion: 0.3", "study"),
    ],
)
def test_a_checkpoint_refuses_other_inputs(stored, file, old, new, part):
    edit(stored / file, old, new)
    before = files(stored / "interrupted")
    with pytest.raises(ib.InputError, match=f"other results: the {part} changed"):
        load_study(stored / "study.yaml").run(out=stored / "interrupted")
    assert files(stored / "interrupted") == before


@pytest.mark.parametrize("folder", ["finished", "interrupted"])
def test_a_newer_format_is_refused_and_left_alone(cli, stored, folder):
    out = stored / folder
    edit(out / "study.json", '"format_version": 1', '"format_version": 1000')
    before = files(out)
    with pytest.raises(ib.InputError, match="has format 1000"):
        load_result(out)
    for options in ([], ["--row", 0]):
        outcome = cli("sweep", stored / "study.yaml", "--out", out, *options)
        assert outcome.status == 2 and "Install a later version" in outcome.err
    assert files(out) == before


@pytest.mark.parametrize("folder", ["finished", "interrupted"])
def test_sorted_keys_never_give_columns_the_wrong_names(stored, folder):
    file = stored / folder / "study.json"
    file.write_text(json.dumps(read_json(file), sort_keys=True))
    with pytest.raises(ib.InputError, match="in their order"):
        load_study(stored / "study.yaml").run(out=file.parent)


def test_a_design_opens_and_its_file_gives_it_again(stored):
    old = read_json(stored / "designed/design.json")
    assert old["format_version"] == 1
    designed = ib.load_model(stored / "designed/designed_model.yaml")
    found = old["found"]["devices.lead.yield_force"]
    assert designed.devices["lead"].yield_force == pytest.approx(found, rel=AGREEMENT)
    new = ib.design.solve(stored / "design.yaml").as_data()
    assert_has_every_key(new, old)
    assert new["found"] == pytest.approx(old["found"], rel=AGREEMENT)


def test_a_calibration_opens_and_its_forces_give_it_again(cli, stored):
    old = read_json(stored / "calibrated/calibration.json")
    assert old["format_version"] == 1
    device = ib.lab.load_device(stored / "calibrated/device.yaml")
    assert device == ib.device(**old["device"])
    measured = ["--force", "force x", "--force", "force y"]
    for tests, options in (("loop.csv", []), ("calibrated/forces.csv", measured)):
        options += ["--type", "bilinear", "--json"]
        new = cli("calibrate", stored / tests, *options).json
        assert_has_every_key(new, old)
        assert new["parameters"] == pytest.approx(old["parameters"], rel=1e-3)
