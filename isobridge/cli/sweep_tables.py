"""A study's result on the terminal, in the model's units."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from isobridge.cli.output import print_table
from isobridge.inputs.display import figures
from isobridge.studies.answers import Answers
from isobridge.studies.groups import outputs_of
from isobridge.studies.result import StudyResult
from isobridge.studies.statistics import design_values, suite_statistics

MOST_LINES = 40
_MOST_FAULTS = 10


def print_result(result: StudyResult, answers: Answers) -> None:
    table = result.table
    motions = table["motion"].nunique()
    steps = " to ".join(dict.fromkeys(f"{step:g}" for step in result.time_steps))
    if result.title:
        print(result.title)
    print(
        f"Analyses: {len(table):,} ({result.failed:,} failed, {result.exceeded:,} "
        f"exceeded a capacity). Motions: {motions}. Time step: {steps} s.\n"
    )
    outputs = outputs_of(table, answers.outputs)
    _print_largest(result, outputs)
    if motions > 1 or "sample" in table:
        for output in answers.outputs or _main_output(outputs):
            _print_statistics(result, output)
    for fit in answers.fragilities(result):
        _print_fragility(result, fit)
    faults = table.loc[table["status"] != "ok"]
    if len(faults):
        print(f"\nNot ok (the first {min(len(faults), _MOST_FAULTS)}):\n")
        first = faults.head(_MOST_FAULTS)
        first = first.assign(row=first.index)
        _print_frame(result, first, ["row", "motion", *result.axes, "status"], "")


def _main_output(outputs: Sequence[str]) -> Sequence[str]:
    return [n for n in outputs if n.endswith("bearings.displacement")][:1] or outputs[
        :1
    ]


def _print_largest(result: StudyResult, outputs: Sequence[str]) -> None:
    rows = []
    for name in outputs:
        peaks, unit = result.table[name], result.units[name] or ""
        if peaks.notna().any():
            row = int(peaks.argmax())
            motion = result.table["motion"][row]
            largest = _cell(result, peaks[row], unit)
            rows.append([name, _unit(result, unit), motion, str(row), largest])
    title = "Largest that converged" if result.failed else "Largest"
    print_table(["Output", "Unit", "Motion", "Row", title], rows, left=3)


def _print_statistics(result: StudyResult, output: str) -> None:
    table, unit = result.table, result.units[output] or ""
    pooled = suite_statistics(table, output, percentiles=[])
    keys = _keys(result, pooled)
    columns = [*keys, *_counts(result), "mean", "median", "maximum"]
    if len(pooled) > MOST_LINES:
        return
    design = None if "sample" in table else design_values(table, output)
    if design is not None and "governing_bound" not in design:
        pooled["design"] = design["design_value"]
        columns.append("design")
    print(f"\n{_titled(result, output, unit)} over the suite:\n")
    _print_frame(result, pooled, columns, unit)
    if design is not None and "governing_bound" in design:
        print("\nIts design value, enveloped over the bounds:\n")
        shown = [*_keys(result, design), "rule", "governing_bound", "design_value"]
        _print_frame(result, design, shown, unit)


def _print_fragility(result: StudyResult, fit: pd.DataFrame) -> None:
    output, limit = fit["output"][0], fit["limit"][0]
    state = "a capacity exceeded"
    if output in result.units:
        unit = result.units[output] or ""
        state = f"{output} above {result.model._display().text(limit, unit)}"
    if len(fit) <= MOST_LINES:
        print(f"\nFragility in terms of the scale, for {state}:\n")
        figured = ["analyses", "reached", "median", "dispersion", "note"]
        _print_frame(result, fit, [*_keys(result, fit), *_counts(result), *figured], "")


def _keys(result: StudyResult, frame: pd.DataFrame) -> list[str]:
    return [name for name in result.axes if name in frame]


def _counts(result: StudyResult) -> list[str]:
    return ["failed", "exceeded"] if result.failed or result.exceeded else []


def _print_frame(
    result: StudyResult, frame: pd.DataFrame, columns: Iterable[str], unit: str
) -> None:
    """``unit`` is that of the columns which are not the study's own."""
    header, cells = [], []
    for name in columns:
        own = result.units.get(name, unit) or ""
        is_label = name in result.units
        header.append(
            _titled(result, name, own) if is_label else name.replace("_", " ")
        )
        cells.append([_cell(result, v, own, is_label) for v in frame[name].tolist()])
    print_table(header, zip(*cells, strict=True), left=0)


def _unit(result: StudyResult, unit: str) -> str:
    return "deg" if unit == "rad" else result.model._display().unit(unit)


def _titled(result: StudyResult, name: str, unit: str) -> str:
    return f"{name} ({_unit(result, unit)})" if unit else name


def _cell(result: StudyResult, value: Any, unit: str, is_label: bool = False) -> str:
    if not isinstance(value, float):
        return str(value)
    if math.isnan(value):
        return "-"
    shown = value * result.model._display().factor(_unit(result, unit))
    return f"{shown:.6g}" if is_label else figures(shown)
