"""Design files, the command, and the designed model's file."""

import pickle
import shutil

import pytest
import yaml
from pytest import approx

import isobridge as ib

DESIGN = """\
model: model.yaml
method: aashto_simplified
spectrum: {type: aashto, a_s: 0.4 g, s_ds: 1 g, s_d1: 0.55 g}
find:
  devices.rubber.size_factor: [2, 10]
target:
  P1.bearings.shear_strain: 100 %
"""
SIZE_LINE = (
    "    size_factor: 5.6          # lengths times 5.6, forces times 5.6 squared\n"
)


@pytest.fixture
def project(root, tmp_path):
    """Write a design file and its model, with some of their text replaced."""
    records = tmp_path / "ground_motions/far_field"
    records.mkdir(parents=True)
    for record in (root / "ground_motions/far_field").glob("RSN1116*"):
        shutil.copy(record, records)
    folder = tmp_path / "models"
    folder.mkdir()

    def write(*changes):
        model = (root / "models/configuration_1.yaml").read_text()
        for name, text in (("model.yaml", model), ("design.yaml", DESIGN)):
            for old, new in changes:
                text = text.replace(old, new)
            (folder / name).write_text(text)
        return folder / "design.yaml"

    return write


def test_the_designed_model_keeps_its_text_and_runs_anywhere(project, cli, tmp_path):
    file, out = project(), tmp_path / "some/other place"
    done = cli("design", file, "--out", out, "--json")
    designed = out / "designed_model.yaml"
    before = file.with_name("model.yaml").read_text().splitlines()
    changed = set(designed.read_text().splitlines()[1:]) - set(before)
    assert sorted(line.split(":")[0].strip() for line in changed) == [
        "size_factor",
        "x",
        "y",
    ]
    size = ib.load_model(designed).devices["rubber"].size_factor
    assert done.json["found"] == {"devices.rubber.size_factor": size}
    assert (out / "design.json").read_text() == done.out
    assert cli("run", designed).status == 0


def test_a_value_that_the_file_lacks_is_added(project, tmp_path):
    design = ib.design.solve(project((SIZE_LINE, "")))
    assert "# as delivered by the maker" in design.model_text
    again = ib.load_model(design.save(tmp_path / "out"))
    assert again.devices == design.model.devices


def test_a_value_shared_by_an_alias_changes_in_one_place_only(project, tmp_path):
    file = project(
        ("  rubber:\n", "  rubber: &shared\n"),
        ("  column:\n", "  spare: *shared\n  column:\n"),
    )
    design = ib.design.solve(file)
    again = ib.load_model(design.save(tmp_path / "out"))
    assert again.devices["spare"].size_factor == 5.6
    assert again.devices["rubber"] == design.devices["rubber"] != again.devices["spare"]


def test_a_value_is_written_in_the_unit_of_its_range(project):
    file = project(
        ("devices.rubber.size_factor: [2, 10]", "deck.weight: [500 kip, 20000 kip]")
    )
    design = ib.design.solve(file)
    kips = design.found["deck.weight"] / 4448.2216152605
    assert f"weight: {kips:.6g} kip " in design.model_text


def test_bare_numbers_take_the_design_files_units(project):
    aim = "P1.bearings.shear_strain: 100 %"
    bare = "P1.bearings.displacement: 200\nunits: {length: mm, force: kN}"
    found = ib.design.solve(project((aim, bare))).found
    assert (
        found
        == ib.design.solve(project((aim, "P1.bearings.displacement: 0.2 m"))).found
    )


def test_the_model_that_it_started_from_is_never_replaced(project, cli):
    file = project(("model: model.yaml", "model: designed_model.yaml"))
    model = file.with_name("model.yaml").rename(file.with_name("designed_model.yaml"))
    before = model.read_text()
    assert cli("design", file, "--out", file.parent).status == 2
    assert model.read_text() == before


def test_nor_is_the_design_file(project, cli):
    file = project()
    file = file.rename(file.with_name("design.json"))
    assert cli("design", file, "--out", file.parent).status == 2
    assert file.read_text() == DESIGN


def test_a_target_out_of_reach_gives_the_nearest_and_status_1(project, cli):
    file = project(("[2, 10]", "[6, 10]"))
    done = cli("design", file, "--json")
    assert (done.status, done.json["verdict"]) == (1, "target not met")
    assert done.json["found"] == approx({"devices.rubber.size_factor": 6})
    assert "against a target of 100.0 %" in done.err


def test_the_steps_list_alike_bearings_once_and_bounds_side_by_side(cli, tmp_path):
    (tmp_path / "model.yaml").write_text(
        """
        devices:
          rubber:
            type: bilinear
            stiffness: 2000 kN/m
            post_yield_ratio: 0.1
            yield_force: 9 MN
            bounds: {lower: {stiffness: 0.8}, upper: {stiffness: 1.25}}
        deck: {weight: 10 MN, width: 12 m}
        supports:
          P1: {bearings: {device: rubber, count: 4, offsets: [-3 m, -1 m, 1 m, 3 m]}}
        """
    )
    file = tmp_path / "design.yaml"
    file.write_text(DESIGN.partition("find")[0])
    lines = cli("design", file, "--out", tmp_path / "out").out.splitlines()
    (row,) = (line for line in lines if "bearings." in line and "stiffness" in line)
    assert row.split()[:5] == ["P1.bearings.1–4", "stiffness", "1.600", "2.500", "MN/m"]
    assert max(len(line) for line in lines if str(tmp_path) not in line) <= 110
    report = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert report.count("P1.bearings.1–4 stiffness") == 1


def test_a_failed_check_gives_status_1(project, cli):
    done = cli("design", project(("find:", "checks: {wind_force: 5 MN}\nfind:")))
    assert done.status == 1
    assert "FAIL" in done.out
    assert "a check failed: 'wind'" in done.err


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("aashto_simplified", "aashto_simple", 2, "Did you mean 'aashto_simplified'"),
        ("aashto_simplified", "time_history", 2, "needs a 'suite'"),
        ("rubber.size_factor", "rubber.size_facter", 5, "Did you mean 'size_factor'"),
        ("devices.rubber.size_factor", "supports.P1.bearings.count", 5, "smoothly"),
        ("[2, 10]", "[10, 2]", 5, "does not rise"),
        ("[2, 10]", "5", 5, "expected a range"),
        ("[2, 10]", "[0, 10]", 5, "low end"),
        ("[2, 10]", "[2 m, 10 m]", 5, "pure number"),
        ("P1.bearings.shear_strain", "P1.bearing.shear_strain", 7, "Did you mean"),
        ("shear_strain: 100 %", "displacement: 0.2", 7, "needs a unit"),
        ("100 %\n", "100 %\n  P1.pier.force: 1 MN\n", 6, "1 unknowns and 2 targets"),
        ("100 %\n", "100 %\nminimise: P1.pier.force\n", 8, "nothing to minimise"),
        ("100 %\n", "100 %\nscale: 2\n", 8, "only to records"),
        ("100 %\n", "100 %\nchecks: {supports: {P2: {}}}\n", 8, "no 'P2'"),
        ("{type: aashto, a_s: 0.4 g, s_ds: 1 g, s_d1: 0.55 g}", "mean", 3, "suite"),
        ("s_d1: 0.55 g", "s_d1: 0.55", 3, "needs a unit"),
    ],
)
def test_bad_input_names_its_line(project, cli, old, new, line, words):
    done = cli("design", project((old, new)))
    assert done.status == 2
    assert f"design.yaml, line {line}" in done.err
    assert words in done.err


def test_two_motions_have_no_design_value(rubber_pier, short_suite):
    suite = dict(list(short_suite.items())[:2])
    with pytest.raises(ib.InputError, match="at least 3"):
        ib.design.solve(model=rubber_pier, suite=suite, method="time_history")


@pytest.mark.parametrize(
    "name", ["pendulums", "lead_rubber", "ball_rubber", "tuned_mass", "rubber_braces"]
)
def test_an_example_passes_pickles_and_writes_a_model_that_loads(root, tmp_path, name):
    design = ib.design.solve(root / f"models/designs/{name}.yaml")
    assert design.verdict == "ok"
    assert pickle.loads(pickle.dumps(design)) == design
    assert ib.load_model(design.save(tmp_path)).devices == design.model.devices


@pytest.mark.parametrize("name", ["pier", "least_force"])
def test_an_example_meets_its_goal_on_part_of_its_suite(root, short_suite, name):
    folder = root / "models/designs"
    keys = yaml.safe_load((folder / f"{name}.yaml").read_text())
    assert (folder / keys["suite"]).is_file()
    keys["suite"] = dict(list(short_suite.items())[:3])
    model = ib.load_model(folder / keys["model"])
    keys["model"] = model.replace({"analysis.time_step": 0.02})
    design = ib.design.solve(**keys, statistic="mean")
    assert design.verdict == "ok"
    assert design.found.keys() == keys["find"].keys()
