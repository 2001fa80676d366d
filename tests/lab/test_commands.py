import json

import pytest

from isobridge.storage.yaml_text import yaml_text

BEARING = """\
units: {length: mm, force: kN}
devices:
  lrb: {type: bilinear, stiffness: 10, post_yield_ratio: 0.1, yield_force: 50}
  pier: {type: elastic, stiffness: 70}
deck: {weight: 10 MN}
"""


@pytest.fixture
def model(tmp_path):
    (tmp_path / "model.yaml").write_text(BEARING)
    return tmp_path / "model.yaml"


def test_what_cycle_writes_is_reduced_and_calibrated(cli, model, tmp_path):
    path = ["--amplitude", "20mm,100mm", "--points", 50, "--cycles", 2]
    assert cli("cycle", model, "lrb", *path, "--out", tmp_path).status == 0
    table = tmp_path / "cycle.csv"

    reduced = cli("loops", table, "--rubber-thickness", "50 mm", "--json").json
    last = reduced["tests"][0]["cycles"][3]
    assert last["effective_stiffness"] == pytest.approx(1.45e6)
    assert last["shear_strain"] == pytest.approx(2)

    out = tmp_path / "fit"
    fit = cli("calibrate", table, "--type", "bilinear", "--out", out, "--json").json
    assert fit["residual"] < 1e-4
    assert fit["parameters"]["characteristic_strength"] == pytest.approx(45e3)
    assert json.loads((out / "calibration.json").read_text()) == fit
    again = cli("cycle", out / "device.yaml", "--path", table, "--json").json
    assert again["tests"][0]["largest_force"] == pytest.approx(145e3)


def test_the_protocol_is_one_file_of_five_tests(cli, rubber, tmp_path):
    model, table = tmp_path / "rubber.yaml", tmp_path / "protocol.csv"
    model.write_text(yaml_text({"devices": {"kl301": rubber.as_data()}}))
    shown = cli("cycle", model, "--protocol", "--points", 20, "--out", table)
    assert "slow 350%: largest displacement 0.1600 m" in shown.out
    known = {k: v for k, v in rubber.as_data().items() if k not in ("type", "a1", "c1")}
    fit = cli(
        *("calibrate", table, "--type", "high_damping_rubber"),
        *("--weights", "1,1,1,1,0"),
        *(f"--fix={name}={value}" for name, value in known.items()),
    )
    assert "(350% strain), with a residual of 0.0000" in fit.out
    assert fit.out.splitlines()[6].split()[-2:] == ["predicted", "0.0000"]


def test_loops_bounds_a_set_of_tests(cli, model, tmp_path):
    files = [tmp_path / f"{force}.csv" for force in (40, 50, 60)]
    for file in files:
        change = f"yield_force={file.stem} kN"
        cli(
            "cycle",
            model,
            "lrb",
            "--amplitude=0.1m",
            "--points=20",
            "--set",
            change,
            "--out",
            file,
        )
    bounds = cli("loops", *files, "--json").json["bounds"]["characteristic_strength"]
    assert (bounds["mean"], bounds["deviation"]) == pytest.approx((45e3, 9e3))
    assert "Lognormal bounds" in cli("loops", *files).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--amplitude", "1 m"], "Use one of: lrb, pier"),
        (["lrb"], "Give one of --amplitude"),
        (["lrb", "--amplitude", "100"], "needs a unit"),
        (["lrb", "--protocol"], "rubber thickness"),
        (["lrb", "--amplitude", "1 m", "--orbit", "boxx"], "Did you mean 'box'"),
        (["lrb", "--amplitude", "1 m", "--set", "stiffness"], "NAME=VALUE"),
        (["lrb", "--amplitude", "1 m", "--cycles", "0"], "--cycles"),
        (["lrb", "--amplitude", "1 m", "--length-unit", "mm"], "need --path"),
    ],
)
def test_cycle_refuses_bad_options(cli, model, arguments, message):
    outcome = cli("cycle", model, *arguments)
    assert outcome.status == 2
    assert message in outcome.err


def test_a_path_takes_its_units_from_options_and_a_change_from_the_file(
    cli, model, tmp_path
):
    path = tmp_path / "path.csv"
    path.write_text("time,disp,stroke\n0,0,0\n1,2,3\n")
    stated = "--length-unit=mm", "--time-unit=s", "--displacement=disp"
    found = cli(
        "cycle", model, "pier", "--path", path, *stated, "--set=stiffness=5", "--json"
    )
    assert found.json["tests"][0]["largest_force"] == pytest.approx(10e3)


def test_a_test_file_is_never_overwritten(cli, model, tmp_path):
    table = tmp_path / "forces.csv"
    cli("cycle", model, "lrb", "--amplitude", "0.1 m", "--out", table)
    before = table.read_bytes()
    assert cli("cycle", model, "pier", "--path", table, "--out", table).status == 2
    assert cli("calibrate", table, "--type", "elastic", "--out", tmp_path).status == 2
    assert table.read_bytes() == before


def test_bounds_are_of_the_direction_with_the_larger_cycles(cli, model, tmp_path):
    path = ["--orbit", "cruciform", "--amplitude", "20mm", "--amplitude-y", "100mm"]
    cli("cycle", model, "lrb", *path, "--points", 50, "--out", tmp_path)
    table = tmp_path / "cycle.csv"
    bounds = cli("loops", table, table, "--json").json["bounds"]
    assert bounds["effective_stiffness"]["mean"] == pytest.approx(1.45e6, rel=1e-3)
