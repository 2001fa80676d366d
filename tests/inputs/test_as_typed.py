"""Spellings that people type, and what fuzzing the readers has found."""

import zipfile

import pytest

import isobridge as ib
from isobridge.inputs.document import parse_yaml
from isobridge.inputs.quantities import to_si
from isobridge.inputs.tables import parse_table


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("5%", "", 0.05),
        ("180\u02da", "rad", 3.14159265),
        ("24 kN/m³", "N/m^3", 24e3),
        ("3 kN s/m", "N*s/m", 3e3),
        ("3 kN\u2219s/m", "N*s/m", 3e3),
        ("1.5e3kN", "N", 1.5e6),
        ("2.4x10^3 kN", "N", 2.4e6),
        ("2.5 \u00d7 10⁻³", "", 0.0025),
        ("12\u2019000 kN\u200b", "N", 12e6),
        ("20 (degC)", "K", 293.15),
        ("68 ℉", "K", 293.15),
        ("20 K", "K", 20),
    ],
)
def test_a_quantity_as_typed(text, unit, expected):
    assert to_si(text, unit) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["2x10", "2x10^1.5", "2e3x10^3", "2x10^999"])
def test_a_doubtful_power_of_ten_is_refused(text):
    with pytest.raises(ib.InputError):
        to_si(text, "")


def test_curly_quotes_round_a_value_are_quotes():
    data, _ = parse_yaml("“P1”:\t“2 m”\ntitle: “A” and “B”\n")
    assert data == {"P1": "2 m", "title": "“A” and “B”"}


@pytest.mark.parametrize("items", ["1,2,3", "1, 2, 3", "1,2,\n  3"])
def test_a_list_may_be_written_with_or_without_spaces(items):
    assert parse_yaml(f"a: [{items}]")[0] == {"a": ["1", "2", "3"]}


MERGES = "a: &a {" + ", ".join(f"k{i}: 1" for i in range(2000)) + "}\nb:\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("offsets: [-3,5, 3,5]", "line 1: the comma in '-3,5'"),
        ('x: "records\\kobe.AT2"', "single quotes"),
        ("a: " + "x" * 10_001, "limit of 10,000 characters"),
        # The open bracket shows that the merges are refused before the end is read.
        (MERGES + "- {<<: *a}\n" * 300 + "- [", "limit of 500,000 values"),
    ],
    ids=["decimal commas", "backslashes", "long value", "merges"],
)
def test_yaml_is_refused_with_its_cause(text, message):
    with pytest.raises(ib.InputError, match=message):
        parse_yaml(text)


def test_a_cell_that_overflows_in_si_is_refused_at_its_line():
    table = parse_table("force [kN]\n1\n1e308\n", "test.csv")
    with pytest.raises(ib.InputError, match=r"line 3.*too large"):
        table.numbers(0, "N")


@pytest.mark.parametrize(("lines", "width"), [(3_000_000, 2), (100_000, 500)])
def test_a_table_over_the_limit_is_refused(lines, width):
    header = ",".join(["force", *["other"] * (width - 1)])
    with pytest.raises(ib.InputError, match="3,000,000 lines or 40,000,000 cells"):
        parse_table(f"{header}\n" + "1,2\n" * lines, "test.csv", ["force"])


def test_an_archive_member_without_a_name_is_no_record(tmp_path):
    path = tmp_path / "suite.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("kobe", "")
    path.write_bytes(path.read_bytes().replace(b"kobe", b"\0obe"))
    with pytest.raises(ib.InputError, match="holds no"):
        ib.load_suite(path)
