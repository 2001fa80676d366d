"""The result of a study."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from isobridge.inputs.document import Document
from isobridge.inputs.fields import FrozenDict
from isobridge.solver.model import Model
from isobridge.studies.answers import Answers


@dataclass(frozen=True, eq=False, repr=False)
class StudyResult:
    """A study's table, in SI units, and what is needed to read it.

    The columns of ``table`` before "status" say which analysis a row is, and those
    after it are the ``outputs``. ``axes`` names those of the first kind that take
    several values, apart from "motion". ``units`` has each column's SI unit: "" for a
    pure number, "%" for a ratio that people read as a percentage, None for text.
    ``model`` is the model before any variation. ``time_steps`` holds the shortest
    and the longest step used, in s. ``failed`` and ``exceeded`` count analyses, and
    ``unchecked`` those with a bearing, or a whole model, that states no capacity.
    """

    title: str
    table: pd.DataFrame
    model: Model
    axes: tuple[str, ...]
    outputs: tuple[str, ...]
    units: Mapping[str, str | None]
    failed: int
    exceeded: int
    unchecked: int
    time_steps: tuple[float, float]
    warnings: tuple[str, ...]
    _answers: Answers
    _motions: Mapping[str, Mapping[str, Any]] | None
    _document: Document | None = None

    def __repr__(self) -> str:
        return (
            f"StudyResult({len(self.table)} analyses, {self.failed} failed, "
            f"{self.exceeded} over capacity)"
        )


def result_of(
    summary: Mapping[str, Any], table: pd.DataFrame, model: Model
) -> StudyResult:
    columns = list(summary["units"])
    return StudyResult(
        title=summary["title"],
        table=table,
        model=model,
        axes=tuple(summary["axes"]),
        outputs=tuple(columns[columns.index("status") + 1 :]),
        units=FrozenDict(summary["units"]),
        failed=summary["failed"],
        exceeded=summary["exceeded"],
        unchecked=summary["unchecked"],
        time_steps=tuple(summary["time_steps"]),
        warnings=tuple(summary["warnings"]),
        _answers=Answers(**summary["answers"]),
        _motions=summary.get("motions"),
    )


def fault_count(result: StudyResult) -> str:
    """In words, for a study that has a failure or an exceeded capacity."""
    counts = {"failed": result.failed, "exceeded a capacity": result.exceeded}
    faults = " and ".join(f"{n:,} {what}" for what, n in counts.items() if n)
    total = len(result.table)
    return f"of {total:,} {'analysis' if total == 1 else 'analyses'}, {faults}"
