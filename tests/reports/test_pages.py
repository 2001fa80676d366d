import math
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import isobridge as ib
from isobridge.reports.demands import demands, isolated_periods
from isobridge.reports.pages.run import run_page, run_verdict
from isobridge.reports.pages.study import study_page
from isobridge.reports.study_tables import largest_table


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="pip install playwright")
    programs = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    if not (program := next(filter(None, programs), None)):
        pytest.skip("needs Chromium on the PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.mark.parametrize(
    ("kind", "verdict"),
    [
        ("result", "within every stated capacity"),
        ("failed_study", "Of 24 analyses, 1 failed"),
        ("design", "meets its target"),
        ("fit", "residual of 0.000"),
    ],
)
def test_a_report_opens_alone_and_prints(
    kind, verdict, request, browser, title, tmp_path
):
    file = tmp_path / "report.html"
    ib.reports.write_report(request.getfixturevalue(kind), file)
    page = browser.new_page(viewport={"width": 700, "height": 900})
    requests, complaints = [], []
    page.on("request", lambda each: requests.append(each.url))
    page.on("console", lambda each: complaints.append(each.text))
    page.on("pageerror", complaints.append)
    page.goto(file.as_uri())

    assert [url for url in requests if not url.startswith("data:")] == [file.as_uri()]
    assert complaints == []
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert min(widths) > 0
    assert verdict in page.inner_text("main > :first-child")
    assert title in page.inner_text("body")
    assert page.locator("script").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 700
    assert ib.__version__ in page.inner_text("footer")
    assert page.pdf(format="A4").startswith(b"%PDF")


def test_the_verdict_says_what_was_not_checked_and_what_failed(bridge, kobe, result):
    def verdict(result):
        return run_verdict(result, demands(result))

    capacity = "devices.lead.displacement_capacity"
    assert verdict(result).tone == "good"
    unrated = verdict(ib.run(bridge.replace({capacity: None}), kobe))
    assert (unrated.tone, "none was checked" in unrated.detail) == ("caution", True)
    over = verdict(ib.run(bridge.replace({capacity: "1 in"}), kobe))
    assert (over.tone, over.headline) == ("bad", "Capacity exceeded in 4 links")
    failed = verdict(replace(result, status="no convergence at 1 s in A1.bearings"))
    assert (failed.tone, "A1.bearings" in failed.headline) == ("bad", True)


def test_the_isolated_period_is_that_of_the_secant_stiffness(kobe):
    slider = {"type": "friction_pendulum", "radius": 2.0, "friction": 0.05}
    bridge = ib.Bridge(
        devices={"slider": slider},
        deck={"weight": 1e6},
        supports={"P": {"bearings": {"device": "slider"}}},
    )
    result = ib.run(bridge, kobe)
    per_weight = 1 / 2.0 + 0.05 / result.peaks["P.bearings.displacement"]
    expected = math.tau / math.sqrt(9.80665 * per_weight)
    found = isolated_periods(result, demands(result))
    assert found == pytest.approx({"x": expected, "y": expected})


@pytest.mark.parametrize("steps", [1, 40])
def test_a_run_that_stopped_at_once_or_never_moved_has_a_report(steps):
    mass = ib.Structure(
        devices={"slider": {"type": "flat_slider", "friction": 0.1}},
        nodes={"a": {"mass": 1.0}, "b": {"x": 1, "fixed": "all"}},
        links={"seat": {"nodes": ["b", "a"], "device": "slider", "load": 10.0}},
    )
    result = ib.run(mass, ib.ForceHistory({"a.x": np.zeros(50)}, time_step=0.01))
    html = run_page(replace(result, _states=result._states[:steps])).html()
    assert "seat.force" in html


def test_a_large_study_gives_a_small_report_that_keeps_its_peak(study):
    output, address = "P1.bearings.displacement", "deck.weight"
    table = pd.concat([study.table.assign(**{address: 1.0 + n}) for n in range(1000)])
    table.insert(0, address, table.pop(address))
    table = table.reset_index(drop=True)
    table.loc[12_345, output] = 777 * 0.0254
    units = {address: "N", **study.units}
    large = replace(study, table=table, axes=(address, "scale", "angle"), units=units)
    html = study_page(large).html()
    assert "777.0" in html
    assert len(html) < 1e6


@pytest.fixture
def run_into(cli, root, kobe, tmp_path):
    record = tmp_path / "record.txt"
    np.savetxt(record, kobe.x)
    shaking = "--x", record, "--dt", 0.01, "--units", "m/s^2", "--scale", 1
    arguments = ["run", root / "models/tohoku_building.yaml", *shaking]
    return [*map(str, arguments), "--out", str(tmp_path)]


def test_run_writes_a_report_and_never_leaves_a_stale_one(cli, run_into, tmp_path):
    report = tmp_path / "report.html"
    assert cli(*run_into, "--json").json["status"] == "ok"
    assert "Tohoku" in report.read_text(encoding="utf-8")
    cli(*run_into, "--no-report")
    assert not report.exists()
    report.write_text("my own notes")
    cli(*run_into, "--no-report")
    assert report.read_text() == "my own notes"


def test_a_report_that_fails_costs_no_results(cli, run_into, tmp_path):
    (tmp_path / "report.html").mkdir()
    done = cli(*run_into)
    assert (done.status, "report.html is not" in done.err) == (0, True)
    assert (tmp_path / "histories.csv").exists()


def test_a_run_without_a_report_does_not_load_matplotlib(run_into, root):
    command = [sys.executable, "-X", "importtime", "-m", "isobridge", *run_into]
    done = subprocess.run([*command, "--no-report"], capture_output=True, cwd=root)
    assert done.returncode == 0
    assert b"matplotlib" not in done.stderr


def test_calibrate_writes_a_report_with_its_inputs(cli, fit, tmp_path):
    test, file = fit.comparisons[0].test, tmp_path / "loops.csv"
    rows = np.column_stack([test.displacement[:, 0], test.force[:, 0]])
    header = "displacement [m],force [N]"
    np.savetxt(file, rows, delimiter=",", header=header, comments="")
    assert cli("calibrate", file, "--type", "bilinear", "--out", tmp_path).status == 0
    assert str(file) in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_sweep_writes_a_report_with_its_study_file(cli, root, tmp_path):
    file = tmp_path / "study.yaml"
    file.write_text(
        f"model: '{root / 'models/tohoku_building.yaml'}'\n"
        "cases: {as built: {}, heavier: {nodes.building.mass: 321 t}}\n"
    )
    assert cli("sweep", file, "--out", tmp_path / "out").status == 0
    html = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "2 analyses, all converged" in html
    assert "321 t" in html


def test_design_writes_a_report_with_its_design_file(cli, root, tmp_path):
    file = root / "models/designs/tuned_mass.yaml"
    assert cli("design", file, "--out", tmp_path).status == 0
    assert "method: tuned_mass" in (tmp_path / "report.html").read_text(
        encoding="utf-8"
    )


def test_a_study_in_which_everything_failed_has_a_report(study):
    table = study.table.assign(status="no convergence at 1 s in A1.bearings")
    table[list(study.outputs)] = np.nan
    lost = replace(study, table=table, failed=24, exceeded=0)
    assert "Of 24 analyses, 24 failed" in study_page(lost).html()


def test_one_design_lists_the_design_value_of_every_output(study):
    assert "Design value" not in largest_table(study).header
    rows = study.table.query("scale == 1 and angle == 0").reset_index(drop=True)
    # Nine pairs, whose design value is their mean.
    pairs = pd.concat([rows] * 3, ignore_index=True).assign(motion=list("abcdefghi"))
    table = largest_table(replace(study, table=pairs, axes=()))
    shown = {row[0]: float(row[-1]) for row in table.rows}
    inches = rows["P1.bearings.displacement"].mean() / 0.0254
    assert shown["P1.bearings.displacement"] == pytest.approx(inches, rel=1e-3)
    assert "the mean of the 9 pairs" in table.caption


def test_a_run_that_ran_away_still_has_a_report(example, kobe):
    with pytest.raises(ib.ConvergenceError) as caught:
        ib.run(example("configuration_1"), kobe.scaled(1e10), scale=1e30)
    html = run_page(caught.value.result).html()
    assert "The analysis failed" in html and "Isolated period" not in html
