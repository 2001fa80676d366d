"""Mistakes that a newcomer makes, and what is said of each."""

import shutil
import subprocess
import sys
import sysconfig
import warnings

import pytest

import isobridge as ib

IN_INCHES = """
units: {length: in, force: kip}
devices:
  pendulum: {type: friction_pendulum, radius: 88, friction: 0.05}
deck: {weight: 2000}
supports:
  A1: {station: 0, bearings: {device: pendulum}}
  P1: {station: 1200, bearings: {device: pendulum}, pier: PIER}
  A2: {station: 2400, bearings: {device: pendulum}}
analysis: {time_step: 0.01}
""".replace(
    "PIER",
    "{height: 22 ft, diameter: 48, elastic_modulus: 3600, cracked_ratio: 0.5, "
    "weight: 80, yield_moment: 12000}",
)
RADIUS = "devices.pendulum.radius"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "bridge.yaml").write_text(IN_INCHES)
    return tmp_path / "bridge.yaml"


@pytest.mark.parametrize(
    ("change", "remedy"),
    [
        ("supports.P1.pier.mass=40 t", "Did you mean 'weight'?"),
        ("deck.weight=40 t", "That is a mass"),
        (
            "devices.pendulum={type: laminated_rubber, diameter: 30, layers: 20, "
            "layer_thickness: 0.4, shear_modulus: 65 ksi}",
            "at most 14.5 ksi",
        ),
    ],
)
def test_the_remedy_fits_the_mistake(cli, file, change, remedy):
    outcome = cli("check", file, "--set", change)
    assert outcome.status == 2
    assert remedy in outcome.err


@pytest.mark.parametrize(
    ("content", "command"),
    [("suite: a.csv", "sweep"), ("method: time_history", "design")],
)
def test_a_file_for_another_command_is_named(cli, file, content, command):
    file.write_text(f"model: other.yaml\n{content}")
    assert f"Use 'isobridge {command}'" in cli("run", file).err


def test_dt_is_not_the_step_of_the_analysis(cli, root):
    outcome = cli("run", root / "models/configuration_1.yaml", "--dt", 0.001)
    assert (outcome.status, "analysis.time_step" in outcome.err) == (2, True)


def test_a_suite_is_not_one_motion(file, far_field):
    with pytest.raises(ib.InputError, match="one motion"):
        ib.run(ib.load_model(file), far_field)


def test_check_shows_what_was_understood(cli, file):
    said = " ".join(cli("check", file).out.split())
    assert "P1 100.0 ft 22.00 ft" in said
    assert "friction 0.05" in said
    # The first support carries 500 kip: W/R + μW/d.
    assert f"{500 / 88 + 0.05 * 500 / 8:.3f} kip/in" in said


def test_a_station_out_of_order_warns(cli, file):
    assert not cli("check", file).err
    slipped = cli("check", file, "--set", "supports.A2.station=240")
    assert "A1, A2, P1" in slipped.err


def test_setting_a_section_warns_of_what_it_drops(cli, file):
    outcome = cli("check", file, "--set", "analysis={integrator: hht, alpha: -0.1}")
    assert "drops analysis.time_step" in outcome.err


def test_a_plain_number_that_looks_like_inches_warns(file, quake):
    bridge = ib.load_model(file)
    with pytest.warns(UserWarning, match="radius is set to 120 m"):
        assert bridge.replace({RADIUS: 120}).devices["pendulum"].radius == 120
    for given in ([88, 120], {"from": 88, "to": 120, "step": 32}):
        study = ib.studies.Study(bridge, quake, vary={RADIUS: given}).run()
        assert any("radius is set to 88 m" in each for each in study.warnings)


@pytest.mark.parametrize("radius", [3.0, "120", "120 in"])
def test_metres_and_text_do_not_warn(file, quake, radius):
    bridge = ib.load_model(file)
    with warnings.catch_warnings(action="error"):
        bridge.replace({RADIUS: radius})
    study = ib.studies.Study(bridge, quake, vary={RADIUS: [radius]}).run()
    assert not any("plain number" in each for each in study.warnings)


def test_units_never_cover_an_acceleration(cli, file):
    design = file.with_name("design.yaml")
    design.write_text(
        "model: bridge.yaml\nmethod: aashto_simplified\nunits: {length: m, force: kN}\n"
        "spectrum: {type: aashto, a_s: 0.5 g, s_ds: 1.2 g, s_d1: 0.6}"
    )
    outcome = cli("design", design)
    assert outcome.status == 2
    assert "s_d1: an acceleration needs a unit" in outcome.err


def test_a_run_names_the_suites_factor_and_a_pier_that_yields(cli, file, root):
    suite, out = file.with_name("suite.csv"), file.with_name("out")
    record = root / "ground_motions/far_field/RSN960_LOS000.AT2"
    suite.write_text(f"name,x,scale\nLOS,{record},2.5")
    outcome = cli("run", file, "--suite", suite, "--out", out)
    assert "LOS at scale 1 times its own 2.5" in outcome.out
    assert "Piers yield at P1" in (out / "report.html").read_text()


def test_export_writes_a_file_but_not_over_its_model(cli, file, root):
    arguments = (
        "export",
        file,
        "--x",
        root / "ground_motions/far_field/RSN68_PEL090.AT2",
    )
    script = file.with_name("check.py")
    assert cli(*arguments, "--out", script).status == 0
    assert script.read_text("utf-8") == cli(*arguments).out
    assert cli(*arguments, "--out", file).status == 2
    assert file.read_text() == IN_INCHES


def test_an_uncompiled_clone_says_so(root, tmp_path):
    compiled = shutil.ignore_patterns("lanes*", "__pycache__")
    shutil.copytree(root / "isobridge", tmp_path / "isobridge", ignore=compiled)
    # -S skips the hooks by which an editable install would lend its own core.
    program = (
        f"import sys; sys.path.append({sysconfig.get_path('purelib')!r})\n"
        "from isobridge._core import kernel; kernel()"
    )
    outcome = subprocess.run(
        [sys.executable, "-S", "-c", program], cwd=tmp_path, capture_output=True
    )
    assert b"has not been compiled" in outcome.stderr


def test_a_plain_acceleration_that_looks_like_g_warns():
    with pytest.warns(UserWarning, match="only 0.031 g"):
        assert ib.motions.Eurocode8Spectrum(a_g=0.3, ground="B").a_g == 0.3
    with warnings.catch_warnings(action="error"):
        ib.motions.Eurocode8Spectrum(a_g=2.9, ground="B")
