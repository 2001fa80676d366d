import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isobridge as ib

MODEL = """\
title: Pont de l'Été
devices:
  lrb:
    type: bilinear
    stiffness: 11 kN/mm
    post_yield_stiffness: 1.1 kN/mm
    yield_force: 200 kN
  column: {type: elastic, stiffness: 71.5 MN/m}
deck:
  weight: 10 MN
supports:
  P1:
    pier: {device: column, weight: 1 MN}
    bearings: {device: lrb, count: 4}
"""


@pytest.fixture
def load(tmp_path):
    def read(content):
        file = tmp_path / "pier.yaml"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return ib.load_model(file)

    return read


def test_a_file_and_python_give_the_same_model(load):
    lrb = ib.device(
        "bilinear", stiffness=11e6, post_yield_stiffness="1.1 kN/mm", yield_force=2e5
    )
    assert load(MODEL) == ib.Bridge(
        title="Pont de l'Été",
        devices={"lrb": lrb, "column": {"type": "elastic", "stiffness": 71.5e6}},
        deck={"weight": 1e7},
        supports={
            "P1": {
                "pier": {"device": "column", "weight": 1e6},
                "bearings": {"device": "lrb", "count": 4},
            }
        },
    )


@pytest.mark.parametrize(
    "saved",
    [
        MODEL.encode("utf-8-sig"),
        MODEL.encode("utf-16"),
        MODEL.encode("utf-16-le"),
        MODEL.encode("cp1252"),
        MODEL.replace("\n", "\r\n"),
        MODEL.replace("\n", "\r"),
        MODEL.replace("  ", "\u00a0\u00a0"),
        MODEL.replace("bilinear", "Bilinear").replace("count: 4", "count: 4.0"),
        f"---\n{MODEL}\n\ndamping:\nanalysis:\n...\n",
    ],
    ids=range(9),
)
def test_a_file_as_people_save_it_is_the_same_model(load, saved):
    assert load(saved) == load(MODEL)


def test_bare_numbers_follow_the_files_units(load):
    bare = MODEL.replace("200 kN", "200").replace("11 kN/mm", "11")
    model = load("units: {length: mm, force: kN}\n" + bare)
    assert model.devices == load(MODEL).devices
    assert model.replace({"deck.weight": "5"}).deck.weight == 5e3
    with pytest.warns(UserWarning, match="set to 5 N"):
        assert model.replace({"deck.weight": 5}).deck.weight == 5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "yield_force",
            "yeild_force",
            r"line 7: devices.lrb.yeild_force: unknown key.*\n.*'yield_force'",
        ),
        ("    yield_force", "    stiffness", "line 7: duplicate key"),
        ("200 kN", "200 kN/m", "line 7: .* not a unit of force"),
        ("200 kN", "200", r"line 7: .*needs a unit.*\n.*kN or kip"),
        ("10 MN", "-10 MN", r"line 10: deck.weight: .*\n.*greater than 0"),
        ("10 MN", ".nan", "line 10: .*not a number"),
        ("71.5 MN/m", "71,5 MN/m", "(?s)line 8: .*decimal point"),
        ("count: 4", "count:4", "(?s)line 14: .*space after the colon"),
        ("count: 4", "count: 2.5", "(?s)line 14: .*whole number"),
        ("bilinear", "bilinaer", "(?s)line 4: .*'bilinear'"),
        ("device: lrb", "device: lbr", "(?s)line 14: .*no device 'lbr'.*'lrb'"),
        ("1.1 kN/mm", "12 kN/mm", "line 6: .*not below the initial"),
        ("device: lrb", "device: free", "pier.yaml: .*mechanism"),
        (
            "deck:",
            "damping: {type: mass, ratio: 5, periods: 1 s}\ndeck:",
            "(?s)line 9: .*add '%'",
        ),
        ("deck:", "analysis: {alpha: -0.1}\ndeck:", "line 9: analysis.alpha"),
    ],
)
def test_a_fault_is_located_and_has_a_remedy(load, old, new, message):
    with pytest.raises(ib.InputError, match=message) as caught:
        load(MODEL.replace(old, new))
    assert all(problem.remedy for problem in caught.value.problems)


def test_all_faults_are_reported_at_once(load):
    with pytest.raises(ib.InputError) as caught:
        load(MODEL.replace("200 kN", "200").replace("weight: 1 MN", "wieght: 1 MN"))
    assert [problem.line for problem in caught.value.problems] == [7, 13]


def test_replace_validates_and_leaves_the_original(load):
    model = load(MODEL)
    softer = model.replace({"devices.column.stiffness": "40 MN/m"})
    assert (model.devices["column"].stiffness, softer.devices["column"].stiffness) == (
        71.5e6,
        4e7,
    )
    for address, message in (
        ("devices.colum.stiffness", "Did you mean 'column'"),
        ("devices.column.stifness", "Did you mean 'stiffness'"),
        ("deck.weight.x", "inside a single value"),
    ):
        with pytest.raises(ib.InputError, match=message):
            model.replace({address: 1.0})
    with pytest.raises(TypeError, match="replace"):
        model.devices["column"] = softer.devices["column"]


@given(st.data())
def test_a_damaged_file_loads_or_raises_input_error(load, root, data):
    text = (root / "models/curved_viaduct.yaml").read_text()
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        patch = data.draw(st.text(":-{}[],&*#\n 0e9.x", max_size=3))
        text = text[:at] + patch + text[at + data.draw(st.integers(0, 12)) :]
    try:
        model = load(text)
    except ib.InputError as error:
        assert all(problem.file for problem in error.problems)
    else:
        assert ib.modes(model).periods.min() > 0


def test_a_fault_found_in_assembly_is_placed_on_its_support(load, root):
    text = (root / "models/devices/laminated_rubber.yaml").read_text()
    crushed = re.sub(r"(deck:\s+weight: )[^\n#]*", r"\g<1>1e4 MN", text)
    with pytest.raises(ib.InputError, match=r"line \d+: supports.P1.bearings: .*buckl"):
        load(crushed)


def test_a_key_of_a_section_that_was_not_given_can_be_removed(example):
    bridge = example("configuration_1").replace({"analysis": None})
    assert bridge.replace({"analysis.time_step": None}).analysis == bridge.analysis
