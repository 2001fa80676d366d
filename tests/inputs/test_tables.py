import pytest

from isobridge import InputError
from isobridge.inputs.tables import Heading, parse_table

NAMES = ("displacement", "force")


@pytest.mark.parametrize("names", [NAMES, ()])
@pytest.mark.parametrize(
    "text",
    [
        "displacement (mm),force (kN)\n1.5,-2\n3,4\n",
        "Force[kN] , Displacement[mm],,\n-2,1.5,,\n,,,\n4,3,,\n",
        "Test 4, bearing B\n\ndisplacement_mm,force_kN\n1.5,-2\n# pause\n3,4",
        "```csv\ndisplacement (mm),force (kN)\n1.5,-2\n3,4\n```\n",
        "displacement (mm),force (kN)\n-,-\n1.5,-2\n3,4\n",
        "sep=;\nDISPLACEMENT / mm;FORCE / kN\n1,5;-2\n3;4",
        "displacement\tforce\n[mm]\t[kN]\n1,5\t-2\n3\t4",
        "# displacement (mm)   force (kN)\n 1.5   -2\n 3   4",
        '"displacement, mm","force, kN"\n"1,5",-2\n3,4',
    ],
)
def test_columns_are_found_by_name_and_converted(text, names):
    table = parse_table(text, "f.csv", names)
    displacement = table.numbers(table.require("displacement"), "m")
    assert displacement == pytest.approx([0.0015, 0.003])
    assert table.numbers(table.require("force"), "N") == pytest.approx([-2000, 4000])


@pytest.mark.parametrize(
    ("text", "name", "unit"),
    [
        ("K_eff_kN_per_m", "k_eff", "kN/m"),
        ("Time Step", "time_step", None),
        ("Stiffness (kN/(m))", "stiffness", "kN/(m)"),
        ("force in kips", "force", "kips"),
        ("force_x", "force_x", None),
    ],
)
def test_a_heading_splits_into_name_and_unit(text, name, unit):
    assert Heading.parse(text) == Heading(text, name, unit)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("force,time\n1,2", "line 1: the column 'force' states no unit"),
        ("force [mm]\n1", "not a unit of force"),
        ("force [N],time\n1,2\n\nn/a,3", r"line 4: force \[N\]: 'n/a'"),
        ("force [N],time\n1,2\n,3", "line 3: .* an empty cell"),
        ('force [N],time\n"1,250",2', "line 2: .* '1,250'"),
        ("force [N],time\n1,2\n1,250,3", "line 3: this row has 3 cells"),
        ("force [N],Force [kN]\n1,2", "both give force"),
        ("load [N],time\n1,2", "no column 'force'"),
        ('force [N],note\n1,"soft\n2,hard', "line 2: a quotation mark"),
        ("force [N],time\nkN,s\n1,2", "line 2: the unit kN stands under"),
        ("1,2\n3,4", "no header"),
        ("\n", "is empty"),
    ],
)
def test_a_fault_is_located(text, message):
    with pytest.raises(InputError, match=message):
        table = parse_table(text, "f.csv", NAMES)
        table.numbers(table.require("force"), "N")


def test_a_given_unit_fills_a_gap_but_never_overrides():
    table = parse_table("displacement,force [kN]\n1,2", "f.csv", NAMES)
    assert table.numbers(0, "m", "in") == pytest.approx([0.0254])
    with pytest.raises(InputError, match="is in kN, not kip"):
        table.numbers(1, "N", "kip")
