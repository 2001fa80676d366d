"""The columns of a study's table, as people read them."""

from collections.abc import Iterable, Mapping
from typing import Any

from isobridge.reports.wording import DEGREES, Measure, measure
from isobridge.studies.groups import keys_of
from isobridge.studies.result import StudyResult


def column_measure(study: StudyResult, name: str) -> Measure:
    unit = study.units[name]
    if unit == "rad" and name not in study.outputs:
        return DEGREES
    return measure(study.model._display(), unit)


def variant_axes(study: StudyResult, *without: str) -> list[str]:
    """The axes that tell variants apart. Motions and samples are pooled."""
    keys = keys_of(study.table, without=("motion", "sample", *without))
    return [key for key in keys if key in study.axes]


def variant_name(
    study: StudyResult, row: Mapping[Any, Any], axes: Iterable[str]
) -> str:
    """Each value with the last part of its address, if that is enough to tell."""
    endings = [axis.rpartition(".")[2] for axis in study.axes]
    parts = []
    for axis in axes:
        shown, ending = column_measure(study, axis), axis.rpartition(".")[2]
        name = ending if endings.count(ending) == 1 else axis.removeprefix("devices.")
        name = "" if axis == "case" else name
        parts.append(f"{name} {shown.level(row[axis])} {shown.unit}".strip())
    return ", ".join(parts)


def limit_state(study: StudyResult, output: str | None, limit: float | None) -> str:
    if output is None:
        return "a capacity exceeded"
    return f"{output} above {column_measure(study, output).text(limit)}"
