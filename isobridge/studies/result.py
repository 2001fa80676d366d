"""The result of a study."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.document import Document
from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.fields import FrozenDict
from isobridge.solver.model import Model
from isobridge.solver.structure import Structure
from isobridge.storage.spreadsheet import from_text
from isobridge.studies.answers import Answers
from isobridge.studies.folder import PEAKS, UNFINISHED, read_summary, require_unchanged

_ROWS_IN_A_PIECE = 4096
# Before 3.1, pandas misreads the last bit of some numbers unless it is told not to.
_IS_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS: dict[str, Any] = (
    {"float_precision": "round_trip"} if _IS_OLD_PANDAS else {}
)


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


def load_result(folder: FilePath, *, model: Model | None = None) -> StudyResult:
    """Read a finished study from its output folder.

    Give the ``model`` if it has a law written in Python, which a file cannot hold.
    """
    path = Path(folder)
    summary = read_summary(path)
    if summary["status"] == UNFINISHED or not (path / PEAKS).exists():
        raise InputError(
            f"has no whole {PEAKS}: the study has not finished",
            "Run it again, and it resumes.",
            file=path,
        )
    require_unchanged(summary, path)
    if model is None:
        model = _stored_model(summary["model"], path)
    return result_of(summary, read_table(path, summary), model)


def _stored_model(stored: Mapping[str, Any], folder: Path) -> Model:
    try:
        model = (Bridge if stored["is_bridge"] else Structure)(**stored["content"])
    except InputError as error:
        raise InputError(
            f"its model cannot be rebuilt ({error.problems[0].cause})",
            "Give the model: load_result(folder, model=...).",
            file=folder,
        ) from None
    model._origin = replace(model._origin, display=DisplayUnits(**stored["display"]))
    return model


def read_table(folder: Path, summary: Mapping[str, Any]) -> pd.DataFrame:
    """Read piece by piece into the final columns, so that nothing is held twice."""
    units = summary["units"]
    texts = [name for name, unit in units.items() if unit is None]
    columns: dict[str, Any] = {}
    with pd.read_csv(
        folder / PEAKS,
        header=0,
        names=list(units),
        dtype=dict.fromkeys(texts, object),
        keep_default_na=False,
        na_values={name: [""] for name in units if name not in texts},
        chunksize=_ROWS_IN_A_PIECE,
        **_EXACT_FLOATS,
    ) as pieces:
        for piece in pieces:
            for name in units:
                values = piece[name].to_numpy()
                if name in texts:
                    values = np.array(list(map(from_text, values)), dtype=object)
                if name not in columns:
                    columns[name] = np.empty(summary["analyses"], values.dtype)
                columns[name][piece.index] = values
    return pd.DataFrame(columns, copy=False)
