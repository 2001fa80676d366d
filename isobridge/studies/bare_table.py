"""A study in one call, for those who want only its table."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from isobridge.inputs.errors import FilePath
from isobridge.solver.model import Model
from isobridge.studies.execution import Progress
from isobridge.studies.result import StudyResult, fault_count
from isobridge.studies.study import Study, Suite


class StudyWarning(UserWarning):
    """Something to know about the rows of a sweep."""


def sweep(
    model: Model,
    suite: Suite = None,
    *,
    scale: Any = None,
    angle: Any = None,
    components: str | Sequence[str] | None = None,
    bound: str | Sequence[str] | None = None,
    vary: Mapping[str, Any] | None = None,
    cases: Mapping[str, Mapping[str, Any] | None] | None = None,
    samples: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    out: FilePath | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """The peaks of many analyses, in SI: a row for each, with its ``status``.

    The arguments are those of `Study` and `Study.run`. Warnings, failures and
    exceeded capacities are announced together, in one `StudyWarning`.
    """
    study = Study(
        model,
        suite,
        scale=scale,
        angle=angle,
        components=components,
        bound=bound,
        vary=vary,
        cases=cases,
        samples=samples,
    )
    return announced_table(
        study.run(
            workers=workers,
            scheduler=scheduler,
            out=out,
            overwrite=overwrite,
            progress=progress,
        )
    )


def announced_table(result: StudyResult) -> pd.DataFrame:
    """The table alone, once the caller's caller has been told the rest."""
    lines = list(result.warnings)
    if result.failed or result.exceeded:
        lines.append(f"{fault_count(result)}; see the column 'status'.")
    if lines:
        warnings.warn("\n".join(lines), StudyWarning, stacklevel=3)
    result.table.attrs.update(warnings=result.warnings, time_steps=result.time_steps)
    return result.table
