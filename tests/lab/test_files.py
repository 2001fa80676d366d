import pickle

import numpy as np
import pytest

from isobridge.inputs.errors import InputError
from isobridge.lab import Measurement, load_path, load_tests
from isobridge.lab.files import write_tests

PHASE = np.linspace(0, 2 * np.pi, 41)
MM = 50 * np.sin(PHASE)
KN = 80 * np.sin(PHASE + 0.3)
ZERO = np.zeros_like(PHASE)


@pytest.fixture
def saved(tmp_path):
    def save(header, *columns, separator=",", mark="."):
        rows = [
            separator.join(str(cell).replace(".", mark) for cell in row)
            for row in zip(*columns, strict=True)
        ]
        path = tmp_path / "prototype.csv"
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        return path

    return save


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("displacement (mm),force (kN)", (MM, KN)),
        ("Force[N],Deformation[in]", (KN * 1000, MM / 25.4)),
        ("load_kN,disp_mm", (KN, MM)),
        ("Weg [mm],Kraft [kN]", (MM, KN)),
        ("Stroke,Axial force\nmm,kN", (MM, KN)),
        ("Test of 3 May\n\nShear displacement (cm),Shear (kN)", (MM / 10, KN)),
        (
            "Vertical load [kN],Lateral load [kN],Vert disp [mm],Disp [mm],Strain %",
            (ZERO + 900, KN, ZERO + 1, MM, MM),
        ),
    ],
)
def test_columns_are_found_by_name_or_unit_in_any_order(saved, header, columns):
    (test,) = load_tests(saved(header, *columns))
    assert test.displacement == pytest.approx(np.c_[MM / 1000, ZERO])
    assert test.force == pytest.approx(np.c_[KN * 1000, ZERO])


def test_two_directions_time_and_decimal_commas(saved):
    header = "Fy [kN];t [ms];DispX [mm];Fx [kN];DispY [mm]"
    path = saved(header, KN / 2, PHASE, MM, KN, MM / 2, separator=";", mark=",")
    (test,) = load_tests(path)
    assert test.displacement == pytest.approx(np.c_[MM, MM / 2] / 1000)
    assert test.force == pytest.approx(np.c_[KN, KN / 2] * 1000)
    assert test.time == pytest.approx(PHASE / 1000)


def test_units_by_option_and_bearings_tested_together(saved):
    path = saved("displacement,force", MM, KN)
    with pytest.raises(InputError, match=r"line 1.*no unit\n.*--length-unit"):
        load_tests(path)
    (test,) = load_tests(path, length_unit="mm", force_unit="kN", bearings=2)
    assert test.force[:, 0] == pytest.approx(KN * 500)


def test_two_load_cells_need_a_choice(saved):
    path = saved("disp [mm],Force 1 [kN],Force 2 [kN]", MM, KN, 2 * KN)
    with pytest.raises(InputError, match=r"'Force 1 \[kN\]', 'Force 2.*\n.*--force"):
        load_tests(path)
    assert load_tests(path, force="Force 2")[0].force[:, 0] == pytest.approx(KN * 2000)


@pytest.mark.parametrize(
    ("header", "columns", "message"),
    [
        ("ux [mm],uy [mm],Fx [kN]", (MM, MM, KN), "do not pair up"),
        ("ux [mm],Fy [kN]", (MM, KN), "do not pair up"),
        ("disp [mm],vertical load [kN]", (MM, KN), "do not pair up"),
        ("disp [mm],force [t]", (MM, KN), "not a unit of force"),
        ("disp [mm],channel 7", (MM, KN), "named as the force"),
        ("disp [mm],force [kN]", (MM, ZERO), "force never changes"),
        ("disp [mm],force [kN]", (ZERO, KN), "displacement never changes"),
        ("disp [mm],force [kN]", (MM, [*KN[:-1], "#N/A"]), "line 42"),
        ("disp [mm],force [kN]", (MM, KN * 1e200), "out of range"),
    ],
)
def test_doubtful_files_are_refused_with_the_cause(saved, header, columns, message):
    with pytest.raises(InputError, match=message):
        load_tests(saved(header, *columns))


def test_a_reaction_is_refused_until_its_sign_is_reversed(saved):
    path = saved("disp [mm],force [kN]", MM, -KN)
    with pytest.raises(InputError, match="--reverse-force"):
        load_tests(path)
    (test,) = load_tests(path, reverse_force=True)
    assert test.force[:, 0] == pytest.approx(KN * 1000)


def test_unusable_times_and_an_offset_are_reported(saved):
    path = saved("time [s],disp [mm],force [kN]", PHASE.round(), MM + 20, KN)
    (test,) = load_tests(path)
    assert test.time is None
    assert "line 3" in test.warnings[0]
    assert "zeroed" in test.warnings[1]
    with pytest.raises(InputError, match="does not rise"):
        load_tests(path, time="time")


def test_a_written_series_reads_back_exactly(tmp_path):
    tests = [
        Measurement(MM * size, KN, PHASE, name=name)
        for size, name in ((1e-3, "=first"), (2e-3, "second, 2"), (1e-3, "second, 2"))
    ]
    write_tests(tmp_path / "series.csv", tests)
    assert "\n=" not in (tmp_path / "series.csv").read_text()
    read = pickle.loads(pickle.dumps(load_tests(tmp_path / "series.csv")))
    assert [each.name for each in read] == ["=first", "second, 2", "second, 2 (2)"]
    for before, after in zip(tests, read, strict=True):
        assert np.array_equal(before.displacement, after.displacement)
        assert np.array_equal(before.force, after.force)
        assert np.array_equal(before.time, after.time)


def test_a_path_needs_no_force(saved):
    (path,) = load_path(saved("x [mm],y [mm]", MM, KN))
    assert path.displacement == pytest.approx(np.c_[MM, KN] / 1000)


@pytest.mark.parametrize("times", [(-1e308, 1, 2), (0, 5e-324, 1)])
def test_times_whose_rates_would_overflow_are_refused(tmp_path, times):
    path = tmp_path / "path.csv"
    rows = "".join(f"{time},{index}\n" for index, time in enumerate(times))
    path.write_text("time [s],displacement [mm]\n" + rows)
    with pytest.raises(InputError, match=r"too large|does not rise"):
        load_path(path)


@pytest.mark.parametrize(("place", "line"), [(0, 2), (len(MM), len(MM) + 2)])
def test_a_row_of_maxima_is_not_taken_for_a_reading(saved, place, line):
    rows = list(zip(PHASE, MM, KN, strict=True))
    rows.insert(place, ("Max:", 50, 80))
    path = saved("time [s],displacement [mm],force [kN]", *zip(*rows, strict=True))
    with pytest.raises(InputError, match=f"line {line}.*'Max:' is a summary"):
        load_tests(path)


@pytest.mark.parametrize(
    "header",
    [
        "Disp [mm],Shear force [ton],Axial load [kN]",
        "Lateral drift [%],Lateral force [kN],Axial displacement [mm]",
    ],
)
def test_an_axial_column_does_not_stand_in_for_a_lateral_one(saved, header):
    with pytest.raises(InputError, match="do not pair up"):
        load_tests(saved(header, MM, KN, 1000 + MM))
