import json

import pytest

import isobridge as ib


@pytest.fixture
def model(root):
    return root / "models/configuration_1.yaml"


@pytest.fixture
def suite(root):
    return root / "ground_motions/far_field.csv"


def test_json_holds_the_peaks_of_the_library(cli, model, suite, far_field):
    name = "Friuli-Tolmezzo"
    outcome = cli(
        *("run", model, "--suite", suite, "--motion", name, "--scale", 1.5, "--json"),
        *("--set", "devices.column.stiffness=40 MN/m"),
    )
    softer = ib.load_model(model).replace({"devices.column.stiffness": 4e7})
    expected = ib.run(softer, far_field[name], scale=1.5)
    assert (outcome.status, outcome.json["status"]) == (0, "ok")
    assert outcome.json["peaks"] == expected.peaks
    assert outcome.json["time_step"] == expected.time_step


def test_the_table_is_in_the_models_units(cli, model):
    force = ib.run(ib.load_model(model)).peaks["P1.pier.force"]
    outcome = cli("run", model, "--at-peak", "P1.pier.force")
    row = next(line for line in outcome.out.splitlines() if "P1.pier.force" in line)
    assert row.split()[1:3] == ["MN", f"{force / 1e6:.3f}"]
    assert "when P1.pier.force peaks" in outcome.out


def test_plain_records_need_their_step_and_units(cli, model, tmp_path):
    record = tmp_path / "pulse.txt"
    record.write_text("0\n" + "0.1\n" * 200)
    assert cli("run", model, "--x", record).status == 2
    options = ("--dt", 0.01, "--units", "g", "--out", tmp_path / "out", "--no-report")
    assert cli("run", model, "--x", record, *options).status == 0
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary["motion"]["files"] == [str(record)]
    assert summary["duration"] == pytest.approx(2)


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ("devices.rubber.displacement_capacity=1 cm", "capacity exceeded"),
        ("devices.rubber.a3=-0.5 kip/in^5", "no convergence"),
    ],
)
def test_a_failed_analysis_or_check_exits_1(cli, model, change, status):
    outcome = cli("run", model, "--set", change, "--json")
    assert outcome.status == 1
    assert outcome.json["status"].startswith(status)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--x", "nowhere.AT2"], "no such file"),
        (["--y", "a.AT2"], "--y needs --x"),
        (["--set", "deck.weight=10"], "needs a unit"),
        (["--set", "deck.weight"], "gives no value"),
        (["--set", "ground_motion=null"], "no motion"),
        (["--scale", "nan"], "not finite"),
        (["--angle", "30"], "needs a unit"),
        (["--at-peak", "P1.peir.force"], "Did you mean"),
    ],
)
def test_bad_input_exits_2(cli, model, options, message):
    outcome = cli("run", model, *options, "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_check_says_what_it_understood(cli, root):
    outcome = cli("check", root / "models/configuration_3.yaml")
    assert "a beam, 20000 kN, spans of 10 + 10 m" in outcome.out
    understood = cli("check", root / "models/configuration_3.yaml", "--json").json
    assert understood["weight"] == pytest.approx(21e6)
    assert understood["links"]["P1.bearings"]["load"] == pytest.approx(1e7)


def test_modes_lists_periods(cli, root):
    periods = cli("modes", root / "models/tohoku_building.yaml", "--json").json[
        "periods"
    ]
    assert periods == pytest.approx([1.636, 1.636], abs=5e-4)


def test_init_copies_examples_that_run_and_overwrites_nothing(cli, tmp_path):
    assert cli("init", tmp_path).status == 0
    for file in (tmp_path / "models").glob("*.yaml"):
        assert cli("run", file, "--json").json["status"] == "ok"
    edited = tmp_path / "models/configuration_1.yaml"
    edited.write_text("mine")
    assert cli("init", tmp_path).status == 2
    assert edited.read_text() == "mine"


def test_an_unknown_command_suggests_the_nearest(cli):
    assert "Did you mean 'sweep'" in cli("swep").err
    assert "calibrate" in cli("--help").out
