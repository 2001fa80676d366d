import math
import pickle
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import isobridge as ib
from isobridge._core import available_widths
from isobridge.studies import Study, StudyWarning, plan

DISPLACEMENT = "P1.bearings.displacement"
STIFFNESS, STRENGTH = "devices.column.stiffness", "devices.lead.yield_force"
pytestmark = pytest.mark.filterwarnings("ignore::isobridge.studies.StudyWarning")


def peaks(table):
    return table.iloc[:, list(table).index("status") + 1 :]


def test_the_table_has_a_row_for_each_combination_in_si(pier, suite):
    table = ib.sweep(pier, suite, scale=[0.5, 1], vary={STIFFNESS: ["40 MN/m", 7e7]})
    assert list(table)[:4] == ["motion", "scale", STIFFNESS, "status"]
    assert set(table.iloc[:, :4].itertuples(index=False, name=None)) == {
        (m, s, k, "ok") for m in "abc" for s in (0.5, 1) for k in (4e7, 7e7)
    }
    assert len(table) == 12


@pytest.mark.parametrize("step", [0.01, None])
def test_each_row_is_what_run_gives(rubber_pier, suite, step):
    model = rubber_pier.replace(
        {"analysis.time_step": step} if step else {"analysis": None}
    )
    size = "devices.rubber.size_factor"
    table = ib.sweep(model, suite, scale=[0.3, 2], angle=[0, 1], vary={size: [5, 6]})
    for _, row in table.iterrows():
        variant = model.replace({size: row[size]})
        alone = ib.run(variant, suite[row.motion], scale=row.scale, angle=row.angle)
        assert dict(row[list(alone.peaks)]) == pytest.approx(alone.peaks, rel=1e-5)


@settings(max_examples=10)
@given(st.lists(st.floats(0, 3), min_size=1, max_size=30), st.integers(2, 5))
def test_rows_depend_on_neither_neighbours_nor_workers(
    rubber_pier, suite, others, workers
):
    alone = ib.sweep(rubber_pier, suite, scale=1.2345, workers=1)
    scales = [*others[::2], 1.2345, *others[1::2]]
    table = ib.sweep(rubber_pier, suite, scale=scales, workers=workers)
    among = table.iloc[len(others[::2]) :: len(scales)].reset_index(drop=True)
    assert_frame_equal(among, alone, check_exact=True)


@pytest.mark.parametrize("width", available_widths()[1:])
def test_lane_widths_agree(rubber_pier, suite, width, monkeypatch):
    tables = []
    for each in (1, width):
        monkeypatch.setenv("ISOBRIDGE_LANES", str(each))
        tables.append(ib.sweep(rubber_pier, suite, scale=np.linspace(0.1, 3, 9)))
    assert_frame_equal(*tables, rtol=1e-5, atol=0)


def test_blocks_and_remade_assemblies_change_nothing(pier, suite, monkeypatch):
    vary = {STRENGTH: {"from": "100 kN", "to": "300 kN", "step": "5 kN"}}
    whole = ib.sweep(pier, suite, vary=vary, workers=2)
    monkeypatch.setattr(plan, "_MOST_IN_A_SHARE", 10)
    monkeypatch.setattr(plan, "_KEPT_CONSTANTS", 500)
    seen = []
    split = ib.sweep(
        pier, suite, vary=vary, workers=2, progress=lambda *n: seen.append(n)
    )
    assert_frame_equal(split, whole, check_exact=True)
    assert len(seen) > 4 and (seen[0], seen[-1]) == ((0, 123), (123, 123))


def test_a_failed_analysis_is_a_row_with_its_cause(rubber_pier, suite):
    with pytest.warns(StudyWarning, match="of 6 analyses, 3 failed;"):
        table = ib.sweep(rubber_pier, suite, scale=[1, 1e30])
    failed = table.scale > 1
    assert table.status[failed].str.match(r"no convergence at [\d.]+ s").all()
    assert peaks(table[failed]).isna().all(axis=None)
    sound = table[~failed].reset_index(drop=True)
    assert_frame_equal(sound, ib.sweep(rubber_pier, suite), check_exact=True)


def test_an_exceeded_capacity_keeps_its_peaks(pier, suite):
    model = pier.replace({"devices.lead.displacement_capacity": 0.1})
    result = Study(model, suite, scale=[0.1, 3]).run()
    beyond = result.table[DISPLACEMENT] > 0.1
    assert (result.failed, result.exceeded) == (0, beyond.sum()) and beyond.any()
    assert result.table.status.str.startswith("capacity exceeded").equals(beyond)


def test_components_are_chosen_before_the_record_is_turned(pier, suite):
    motion = suite["a"]
    table = ib.sweep(pier, motion, components=["x", "y"], angle="90 deg")
    for row, series, still in ((0, motion.x, "along"), (1, motion.y, "across")):
        alone = ib.run(pier, ib.GroundMotion(series, time_step=0.01))
        assert table[DISPLACEMENT][row] == pytest.approx(alone.peaks[DISPLACEMENT])
        assert table[f"{DISPLACEMENT}.{still}"][row] < 1e-12


def test_a_bound_is_the_same_as_its_factor(pier, suite):
    bounds = ib.sweep(pier, suite["a"], bound=["lower", "nominal", "upper"])
    assert list(bounds.bound) == ["lower", "nominal", "upper"]
    by_hand = ib.sweep(pier, suite["a"], vary={STRENGTH: [1.6e5, 2e5, 3e5]})
    assert bounds[DISPLACEMENT].is_unique
    assert list(bounds[DISPLACEMENT]) == pytest.approx(
        list(by_hand[DISPLACEMENT]), 0.05
    )


def test_scale_and_angle_replace_the_models_and_vary_by_address(pier, suite):
    model = pier.replace({"ground_motion.scale": 2, "ground_motion.angle": 0.5})
    expected = ib.sweep(pier, suite["a"], scale=[1, 2], angle=0.5)
    assert_frame_equal(ib.sweep(model, suite["a"], scale=[1, 2]), expected)
    assert_frame_equal(ib.sweep(model, suite["a"]), expected[1:].reset_index(drop=True))
    vary = {"ground_motion.scale": [1, 2], "ground_motion.angle": [0.5]}
    assert_frame_equal(ib.sweep(pier, suite["a"], vary=vary)[list(expected)], expected)


def test_cases_may_differ_in_kind_and_any_row_runs_again(pier, suite):
    takeda = {"type": "takeda", "stiffness": 7e7, "yield_force": 5e5}
    cases = {
        "as built": {},
        "yielding": {"devices.column": takeda | {"post_yield_ratio": 0.05}},
    }
    study = Study(pier, suite, cases=cases, scale=[1, 2], components=["y", "both"])
    study = pickle.loads(pickle.dumps(study))
    result = pickle.loads(pickle.dumps(study.run()))
    table = result.table
    assert result.axes == ("scale", "components", "case")
    assert table["P1.pier.ductility"].isna().equals(table.case == "as built")
    for row in (0, 7, 14, 23):
        again = study.rerun(row).peaks
        assert dict(table.loc[row, list(again)]) == pytest.approx(again, rel=1e-5)


def test_forces_on_a_structure_give_the_dynamic_factor_of_a_step():
    structure = ib.Structure(
        devices={"spring": {"type": "elastic", "stiffness": 400.0}},
        nodes={"top": {"mass": 10.0}},
        links={"leg": {"nodes": "top", "device": "spring"}},
    )
    step = ib.ForceHistory({"top.x": np.full(200, 8.0)}, time_step=0.01)
    table = ib.sweep(structure, {"step": step}, scale=[1, 3])
    assert list(table["top.displacement"]) == pytest.approx([0.04, 0.12], rel=1e-3)
    with pytest.raises(ib.InputError, match="cannot be turned"):
        ib.sweep(structure, step, angle=[0, 1])


def test_a_range_includes_its_end_and_has_clean_figures(pier, suite):
    def scales(*ends):
        given = dict(zip(("from", "to", "step"), ends, strict=True))
        return list(ib.sweep(pier, suite["c"], scale=given).scale)

    assert scales(0.1, 2.0, 0.1) == [index / 10 for index in range(1, 21)]
    assert scales(1, 0, -0.4) == [1, 0.6, 0.2, 0]
    assert scales(1, 1, 0.5) == [1]
    counts = {"supports.P1.bearings.count": {"from": 2, "to": 6, "step": 2}}
    assert list(ib.sweep(pier, suite["c"], vary=counts).iloc[:, 2]) == [2, 4, 6]


def test_warnings_of_motions_variants_and_rows_come_once_each(rubber_pier, suite):
    noted = {"a": suite["a"].replace(warnings=["was padded"]), "b": suite["b"]}
    with pytest.warns(StudyWarning) as caught:
        table = ib.sweep(rubber_pier, noted, scale=range(5, 25), bound="upper")
    motion, variant, rows = str(caught[0].message).splitlines()
    assert len(caught) == 1 and table.attrs["warnings"] == (motion, variant, rows)
    assert motion == "a: was padded"
    assert variant.startswith("rows 0, 1, 2 and 37 more: the upper bound changes")
    assert f"to {100 * table['P1.bearings.shear_strain'].max():.0f} %" in rows


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"vary": {STIFFNESS: [7e7, -1]}}, f"vary.{STIFFNESS}: -1 is out of range"),
        ({"vary": {"devices.colum.stiffness": [1]}}, "Did you mean 'column'"),
        ({"vary": {STIFFNESS: []}}, "empty"),
        ({"vary": {"devices.lead.stiffness": [1e7, 1e6]}}, "stiffness = 1000000.0"),
        ({"vary": {"analysis.time_step": [0.01, 1e-9]}}, "over the limit"),
        ({"vary": {"ground_motion.x": ["a"]}}, "only 'scale' and 'angle'"),
        ({"scale": 1, "vary": {"ground_motion.scale": [2]}}, "also set by 'scale'"),
        ({"cases": {"a": {STIFFNESS: 1e7}}, "vary": {STIFFNESS: 1e7}}, "'cases.a'"),
        ({"scale": [1, math.nan]}, "scale.1: the number is not finite"),
        ({"scale": {"from": 1, "to": 2, "step": 0}}, "does not lead"),
        ({"scale": {"from": 0, "to": 2, "step": 1e-12}}, "over the limit"),
        (
            {"vary": {STIFFNESS: range(2000), STRENGTH: range(2000)}},
            "4,000,000 variants",
        ),
        ({"angle": ["30"]}, "needs a unit"),
        ({"bound": "uper"}, "Did you mean 'upper'"),
        ({"workers": 0}, "workers: 0 is out of range"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(pier, suite, given, message):
    with pytest.raises(ib.InputError, match=message):
        ib.sweep(pier, suite, **given, progress=lambda *_: pytest.fail("it started"))


def test_an_interruption_leaves_no_thread_behind(pier, suite, monkeypatch):
    def interrupt(done, _):
        if done:
            raise KeyboardInterrupt

    monkeypatch.setattr(plan, "_MOST_IN_A_SHARE", 16)
    with pytest.raises(KeyboardInterrupt):
        ib.sweep(pier, suite, scale=range(300), workers=2, progress=interrupt)
    assert not [t for t in threading.enumerate() if t.name.startswith("isobridge")]


def test_a_component_that_a_record_lacks_is_announced(pier, suite):
    mixed = suite | {"lone": suite["c"].replace(y=None)}
    with pytest.warns(ib.studies.StudyWarning, match="^lone: there is no y component"):
        ib.sweep(pier, mixed, components=["x", "y"])


def test_a_direction_is_varied_as_an_angle(pier, suite):
    spring = {"device": "column", "direction": "along"}
    tied = pier.replace({"supports.P1.attachments.tie": spring})
    address = "supports.P1.attachments.tie.direction"
    angles = {"from": "0 deg", "to": "90 deg", "step": "45 deg"}
    result = Study(tied, suite["a"], vary={address: angles}).run()
    assert result.units[address] == "rad"
    assert list(result.table[address]) == pytest.approx([0, math.pi / 4, math.pi / 2])
    across = ib.run(tied.replace({address: "across"}), suite["a"])
    assert result.table[DISPLACEMENT][2] == pytest.approx(across.peaks[DISPLACEMENT])
