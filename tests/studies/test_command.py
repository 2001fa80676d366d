import json

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import isobridge as ib

DISPLACEMENT = "P1.bearings.displacement"


def test_a_study_file_gives_the_table_and_its_answers(cli, study_file, pier, suite):
    file = study_file(
        "scale: {from: 0.25, to: 1.5, step: 0.25}\n"
        "angle: [0 deg, 45 deg]\n"
        "bound: [lower, upper]\n"
        "answers:\n"
        "  percentiles: [90]\n"
        f"  fragility: {{output: {DISPLACEMENT}, limit: 200 mm}}\n"
    )
    out = file.parent / "out"
    shown = cli("sweep", file, "--out", out)
    assert shown.status == 0 and "enveloped over the bounds" in shown.out
    scales = [0.25 * step for step in range(1, 7)]
    table = ib.sweep(
        pier, suite, scale=scales, angle=[0, "45 deg"], bound=["lower", "upper"]
    )
    assert_frame_equal(pd.read_csv(out / "peaks.csv"), table)
    for name, expected in {
        "statistics": ib.studies.suite_statistics(table, percentiles=[90]),
        "design_values": ib.studies.design_values(table),
        "worst_angles": ib.studies.worst_angles(table),
        "ida_curves": ib.studies.ida_curves(table).reset_index(drop=True),
    }.items():
        assert_frame_equal(pd.read_csv(out / f"{name}.csv"), expected)
    fits = cli("sweep", file, "--out", out, "--json").json["fragility"]
    assert sum(fit["reached"] for fit in fits) == (table[DISPLACEMENT] > 0.2).sum() > 0
    assert list(pd.read_csv(out / "fragility.csv").reached) == [
        f["reached"] for f in fits
    ]


def test_a_row_runs_again_with_its_histories(cli, study_file):
    file = study_file("cases: {a: , b: {deck.weight: 8 MN}}\ncomponents: [x, y]")
    out = file.parent / "out"
    cli("sweep", file, "--out", out)
    peaks = cli("sweep", file, "--out", out, "--row", 9, "--json").json["peaks"]
    assert dict(pd.read_csv(out / "peaks.csv").loc[9, list(peaks)]) == pytest.approx(
        peaks
    )
    assert (out / "row_9/histories.csv").exists()
    assert cli("sweep", file, "--out", out, "--row", 12).status == 2
    assert "changed" in cli("sweep", study_file(""), "--out", out, "--row", 1).err


def test_an_exceeded_capacity_and_warnings_reach_every_outlet(cli, study_file):
    file = study_file(
        "set: {devices.lead.displacement_capacity: 1 mm, devices.lead.bounds: null}\n"
        "bound: upper"
    )
    out = file.parent / "out"
    shown, data = (cli("sweep", file, "--out", out, *f) for f in ([], ["--json"]))
    assert (shown.status, data.status, data.json["exceeded"]) == (1, 1, 3)
    assert "Capacity exceeded" in shown.out and "3 exceeded a" in shown.err
    (warning,) = json.loads((out / "study.json").read_text())["warnings"]
    assert warning in shown.err and data.json["warnings"] == [warning]
    assert list(pd.read_csv(out / "warnings.csv").row) == [0, 1, 2]


def test_a_spectrum_runs_on_another_suite(cli, study_file, suite):
    file = study_file("spectrum: {periods: [2 s, 3 s], strengths: 5 %}", heading="")
    out = file.parent / "out"
    assert cli("sweep", file, "--out", out).status == 2
    assert (
        cli("sweep", file, "--out", out, "--suite", out.parent / "suite.csv").status
        == 0
    )
    expected = ib.studies.nonlinear_spectrum(suite, [2, 3], 0.05)
    found = pd.read_csv(out / "peaks.csv")["isolator.bearings.displacement"]
    assert list(found) == pytest.approx(list(expected.displacement))


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("scales: [1]", 3, "Did you mean 'scale'"),
        ("scale:\n  - 1\n  - -2", 5, "out of range"),
        ("scale: 0,5", 3, "comma"),
        ("vary:\n  deck.weight: [10 MN, 12]", 4, "needs a unit"),
        ("vary:\n  deck.weight: [9 MN]\n  deck.wieght: [1 MN]", 5, "mean 'weight'"),
        ("vary:\n  deck.weight: {from: 1 MN, to: 2 MN}", 4, "step: is missing"),
        ("vary: [1, 2]", 3, "expected addresses"),
        ("cases:\n  a: {}\n  b:\n    deck.weight: 3 m", 6, "not a unit of force"),
        ("set:\n  deck.weight: -1 MN", 4, "out of range"),
        ("samples: {count: 5, vary: {}}", 3, "seed: is missing"),
        ("answers:\n  outputs: [P1.bearing.force]", 4, "mean 'P1.bearings.force'"),
        ("answers:\n  fragility: {output: P1.pier.force, limit: 1}", 4, "needs a unit"),
        ("answers:\n  fragility: {limit: 1 m}", 4, "go together"),
        ("answers:\n  percentiles: [0.16, 0.84]", 4, "from 0 to 100"),
        ("scale: 0.5, 1.0", 3, "Write [0.5, 1.0]"),
        ("vary:\n  devices.lead.size_factor:", 4, "has no values"),
        ("scale: 1\nset:\n  ground_motion.scale: 2", 5, "'scale' takes its place"),
        ("set:\n  ground_motion.units: g", 4, "the suite takes its place"),
        ("set:\n  deck.weight: 1 MN\n  deck: {weight: 2 MN}", 5, "replaces the change"),
        (
            "samples:\n  count: 2\n  seed: 1\n  vary:\n    devices.lead.size_factor:\n"
            "      {distribution: normal, mean: 2, standard_deviation: 10 %}",
            8,
            "not a share of the mean",
        ),
        (
            "set: {devices.lead: {type: laminated_rubber, diameter: 0.8 m, layers: 20, "
            "layer_thickness: 10 mm, shear_modulus: 0.6 MPa}}\nanswers:\n"
            "  fragility: {output: P1.bearings.shear_strain, limit: 200}",
            5,
            "add '%'",
        ),
    ],
)
def test_a_fault_is_placed_on_its_line(cli, study_file, text, line, message):
    file = study_file(text)
    outcome = cli("sweep", file, "--out", file.parent / "out")
    assert outcome.status == 2 and not (file.parent / "out").exists()
    assert f"study.yaml, line {line}" in outcome.err and message in outcome.err


def test_a_percentile_may_carry_its_sign(study_file):
    file = study_file("answers: {percentiles: [50 %, 100%]}")
    ib.studies.load_study(file).run(out=file.parent / "out")
    found = pd.read_csv(file.parent / "out/statistics.csv")
    assert found.p50.equals(found["median"]) and found.p100.equals(found.maximum)


@pytest.mark.parametrize(
    ("text", "dropped"),
    [
        ("set: {analysis: {bound: upper}}", "analysis.time_step"),
        (
            "cases: {a: {supports: {P1: {bearings: {device: lead}}}}}",
            "supports.P1.bearings.count, supports.P1.pier",
        ),
        ("set: {analysis: {bound: upper, time_step: 0.01 s}}", None),
        ("set: {devices.lead: {type: elastic, stiffness: 1 MN/m}}", None),
    ],
)
def test_a_change_that_drops_other_keys_is_announced(study_file, text, dropped):
    warnings = ib.studies.load_study(study_file(text)).run().warnings
    found = [each.partition("drops ")[2] for each in warnings if "drops " in each]
    assert [each.partition(". To")[0] for each in found] == [dropped] * bool(dropped)


def test_a_missing_model_is_traced_to_the_study(cli, study_file):
    file = study_file("", heading="suite: suite.csv\nmodel: absent.yaml")
    assert "study.yaml, line 2" in cli("sweep", file, "--out", file.parent / "out").err


def test_the_terminal_shows_a_scale_that_comes_from_the_model(cli, study_file):
    file = study_file("set: {ground_motion.scale: 0.5}")
    assert (
        "scaled by 0.5" in cli("sweep", file, "--out", file.parent, "--no-report").out
    )
