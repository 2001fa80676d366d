import io
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure

import isobridge as ib
from isobridge.reports.plots.canvas import Sheet, prepared, thinned

INCH = 0.0254


@pytest.fixture
def ax():
    return Figure().add_subplot()


def curves(ax):
    return {line.get_label(): line.get_xydata() for line in ax.lines}


@given(st.integers(1, 20_000), st.integers(1, 300), st.integers(0, 99))
def test_thinning_keeps_every_peak_and_both_ends(count, buckets, seed):
    path = np.random.default_rng(seed).standard_cauchy((count, 2))
    kept = thinned(path, buckets)
    assert {0, count - 1, np.hypot(*path.T).argmax()} <= set(kept)
    assert {*path.argmax(axis=0), *path.argmin(axis=0)} <= set(kept)
    assert len(kept) <= 6 * buckets + 2
    assert (np.diff(kept) > 0).all()


def test_thinning_does_not_bridge_a_gap():
    values = np.arange(10_000.0)
    values[1234] = np.nan
    assert 1234 in thinned(values, 10)


@pytest.mark.parametrize("text", [r"$\bad{ $", "a $5 or $6 b", r"\$x$", "<b>&", "橋"])
def test_a_label_is_drawn_as_it_was_written(text):
    svg = Sheet([lambda ax: prepared(ax, title=text)]).svg()
    assert text in list(ElementTree.parse(io.BytesIO(svg)).getroot().itertext())


def test_an_orbit_reaches_the_peak_inside_its_capacity_in_the_models_units(result, ax):
    assert ib.reports.plot_orbit(result, "P1", ax=ax) is ax
    reach = np.hypot(*ax.lines[0].get_xydata().T).max()
    assert reach * INCH == pytest.approx(result.peaks["P1.bearings.displacement"])
    assert ax.patches[0].radius == pytest.approx(20)
    assert ax.get_xlabel() == "Along (in)"


def test_a_loop_encloses_the_work_done_on_its_link(result, ax):
    loops = curves(ib.reports.plot_loop(result, "A1.bearings", ax=ax)).values()
    work = (
        sum(np.trapezoid(each[:, 1], each[:, 0]) for each in loops) * INCH * 4448.2216
    )
    assert work == pytest.approx(result.energy.links["A1.bearings"][-1], rel=1e-6)


def test_a_history_shows_each_component(result, ax):
    drawn = curves(ib.reports.plot_history(result, "deck.acceleration", ax=ax))
    peak = np.abs(drawn["y"][:, 1]).max() * 9.80665
    assert peak == pytest.approx(result.peaks["deck.acceleration.y"])


def test_the_layers_of_energy_reach_the_input(result, ax):
    ib.reports.plot_energy(result, ax=ax)
    top = ax.collections[-1].get_paths()[0].vertices[:, 1].max()
    assert top == pytest.approx(curves(ax)["input"][:, 1].max(), rel=1e-3)


def test_peaks_are_in_order_along_the_bridge(result, ax):
    bars = ib.reports.plot_peaks(result, ax=ax).patches
    expected = [result.peaks[f"{s}.bearings.displacement"] for s in ("A1", "P1", "A2")]
    assert [INCH * bar.get_height() for bar in bars] == pytest.approx(expected)


def test_the_plan_puts_bearings_on_the_skewed_line(bridge, ax):
    bearings = curves(ib.reports.plot_plan(bridge, ax=ax))["bearings"]
    skew = np.radians(30)
    assert bearings[2] == pytest.approx([80 - 10 * np.sin(skew), 10 * np.cos(skew)])


def test_the_mean_of_a_study_is_that_of_its_records(study, ax):
    output = "P1.bearings.displacement"
    ib.reports.plot_study(study, output, "scale", ax=ax, where={"angle": 0.0})
    means = study.table.query("angle == 0").groupby("scale")[output].mean()
    assert curves(ax)["mean of 3"][:, 1] * INCH == pytest.approx(means.to_numpy())
    assert len(ax.collections[0].get_segments()) == 3


def test_a_mean_stops_at_a_failure_which_is_marked(failed_study, ax):
    output = "P1.bearings.displacement"
    drawn = curves(
        ib.reports.plot_study(failed_study, output, ax=ax, where={"angle": 0})
    )
    assert drawn["an analysis failed"][:, 0] == [1]
    assert np.isnan(drawn["mean of 3"][:, 1]).tolist() == [False, True, False, False]


def test_a_fragility_curve_passes_a_half_at_its_median(study, ax):
    state = "P1.bearings.displacement", 0.2
    median = ib.studies.fragility(study.table, *state)["median"][0]
    curve = ib.reports.plot_fragility(study, *state, ax=ax).lines[1].get_xydata()
    assert np.interp(median, *curve.T) == pytest.approx(0.5, abs=1e-3)


def test_unknown_names_are_refused_with_a_suggestion(result, study, ax):
    with pytest.raises(ib.InputError, match=r"P1\.bearings"):
        ib.reports.plot_orbit(result, "P1.bearing.1", ax=ax)
    with pytest.raises(ib.InputError, match="scale"):
        ib.reports.plot_study(study, "deck.displacement", "scales", ax=ax)


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "models/curved_viaduct.yaml"),
        ("modes", "models/curved_viaduct.yaml", "--count", 2),
        ("modes", "models/tohoku_building.yaml"),
        ("spectrum", "ground_motions/far_field/RSN68_PEL090.AT2", "--measure", "x"),
        ("cycle", "models/configuration_1.yaml", "rubber", "--amplitude", "100%"),
    ],
)
def test_commands_plot_and_still_print_json(arguments, cli, root, tmp_path):
    command, file, *rest = arguments
    done = cli(command, root / file, *rest, "--json", "--plot", tmp_path / "a.PNG")
    assert done.json
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_plot_never_replaces_another_kind_of_file(cli, root, tmp_path):
    notes = tmp_path / "model.yaml"
    notes.write_text("mine")
    done = cli("check", root / "models/configuration_1.yaml", "--plot", notes)
    assert (done.status, notes.read_text()) == (2, "mine")


def test_a_notebook_shows_models_and_results(result, study, design, fit, monkeypatch):
    formatters = pytest.importorskip("IPython.core.formatters", reason="needs IPython")
    from isobridge.reports.notebook import register

    shell = type("Shell", (), {"display_formatter": formatters.DisplayFormatter()})
    monkeypatch.setattr(sys.modules["IPython"], "get_ipython", lambda: shell)
    register()
    for thing, words in (
        (result.model, "<img"),
        (result, "P1.bearings.force"),
        (ib.modes(result.model), "Period (s)"),
        (study, "Largest"),
        (design, "Found"),
        (fit, "Residual"),
    ):
        html = shell.display_formatter.format(thing)[0]["text/html"]
        assert words in html
        assert "<script" not in html
