"""The record, spectrum and scale commands."""

import csv
import math

import pytest

import isobridge as ib

G = 9.80665


@pytest.fixture
def pair(root):
    folder = root / "ground_motions/far_field"
    return folder / "RSN829_RIO270.AT2", folder / "RSN829_RIO360.AT2"


@pytest.fixture
def suite(tmp_path, pair):
    path = tmp_path / "suite.csv"
    files = ",".join(map(str, pair))
    path.write_text(f"name,x,y,scale\n=one,{files},1\n[b]three,{files},3\n")
    return path


def test_record_gives_the_peaks_that_fema_p695_lists(cli, pair):
    (channel,) = cli("record", pair[1], "--json").json["channels"]
    assert (channel["orientation"], channel["time_step"], channel["points"]) == (
        "360",
        0.02,
        1800,
    )
    assert channel["peak_acceleration"] == pytest.approx(0.55 * G, rel=0.01)
    assert "0.5489" in cli("record", pair[1]).out


def test_record_asks_for_what_a_file_leaves_out(cli, tmp_path):
    path = tmp_path / "a.txt"
    path.write_text("10\n-20\n5\n")
    refused = cli("record", path, "--json")
    assert (refused.status, refused.out) == (2, "")
    assert "--dt" in refused.err
    (channel,) = cli("record", path, "--dt", "0.01", "--units", "gal", "--json").json[
        "channels"
    ]
    assert (channel["peak_acceleration"], channel["time_step"]) == (0.2, 0.01)


def test_record_writes_what_it_was_asked_to_process(cli, pair, tmp_path):
    out = tmp_path / "a.csv"
    options = "--trim", "2:12", "--baseline", "1", "--low-pass", "10"
    (shown,) = cli("record", pair[0], *options, "--out", out, "--json").json["channels"]
    expected = ib.motions.trim(ib.load_motion(pair[0]), 2, 12)
    expected = ib.motions.band_pass(ib.motions.correct_baseline(expected), high=10)
    assert ib.load_motion(out).x.tolist() == expected.x.tolist()
    assert cli("record", out, "--json").json["channels"] == [shown | {"units": "m/s^2"}]


def test_spectrum_of_a_pair_starts_at_its_pga(cli, pair):
    shown = cli("spectrum", *pair, "--quantity", "psa", "--periods", "0").out
    assert shown.split()[-6:-4] == ["0.3854", "0.5489"]


def test_spectrum_of_a_suite_agrees_in_json_and_csv(cli, suite, tmp_path):
    out = tmp_path / "spectra.csv"
    found = cli(
        "spectrum",
        suite,
        "--periods",
        "1:4:3",
        "--damping",
        "10%",
        "--json",
        "--out",
        out,
    ).json
    assert (found["periods"], found["damping"]) == (pytest.approx([1, 2, 4]), 0.1)
    spectra = found["spectra"]["bidirectional"]
    one = spectra["motions"]["=one"]["displacement"]
    assert spectra["mean"]["displacement"] == pytest.approx([2 * each for each in one])
    rows = list(csv.DictReader(out.read_text().splitlines()))
    assert [
        float(row["displacement [m]"]) for row in rows if row["motion"] == "'=one"
    ] == one


def test_scale_writes_a_suite_that_meets_the_target(cli, suite, tmp_path):
    out = tmp_path / "elsewhere/scaled.csv"
    done = cli("scale", suite, "--target", "2m", "--period", "3", "--out", out)
    assert done.status == 0
    assert "[b]three: the scale of" in done.err
    scaled = ib.load_suite(out)
    assert list(scaled) == ["=one", "[b]three"]
    for motion in scaled.values():
        mean = ib.motions.response_spectra(motion, 3)["mean"]
        assert mean.acceleration == pytest.approx(2 * (math.tau / 3) ** 2)


def test_scale_covers_a_code_spectrum(cli, suite, tmp_path):
    site = tmp_path / "site.yaml"
    site.write_text("type: aashto\na_s: 0.2 g\ns_ds: 0.5 g\ns_d1: 0.2 g\n")
    options = "--cover", "1:3", "--multiple", "1", "--uniform", "--json"
    found = cli(
        "scale", suite, "--target", site, "--out", tmp_path / "o.csv", *options
    ).json
    assert found["mean_over_target"]["lowest"] == pytest.approx(1)
    assert found["scales"]["[b]three"] == pytest.approx(3 * found["scales"]["=one"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--target 0.4m", "choose one way"),
        ("--target 0.4m --period 3 --uniform", "choose one way"),
        ("--target 0.4 --period 3", "needs a unit"),
        ("--target 0.4m --periods 2,3", "one period"),
        ("--target 0.4kN --period 3", "not a unit of acceleration"),
        ("--target 0.4m --period 3 --weights 1,2", "weights"),
        ("--target 0.4m --period 3 --damping 5", "5 %"),
        ("--target 0.4m --cover 3:1", "not a range"),
        ("--target site.yaml --cover 1:3", "no such file"),
        ("--target 0.4m --period 3", "is an input"),
    ],
)
def test_scale_refuses_and_leaves_files_alone(cli, suite, options, cause):
    before = suite.read_text()
    out = suite if cause == "is an input" else suite.with_name("new.csv")
    refused = cli("scale", suite, "--out", out, *options.split())
    assert refused.status == 2
    assert cause in refused.err
    assert [each.read_text() for each in suite.parent.iterdir()] == [before]
