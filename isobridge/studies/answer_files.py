"""The tables of answers in a study's folder."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from isobridge.storage.spreadsheet import write_csv
from isobridge.studies import statistics
from isobridge.studies.design_rule import FEWEST_PAIRS
from isobridge.studies.fragility_fit import fragility
from isobridge.studies.groups import keys_of, outputs_of
from isobridge.studies.result import StudyResult


def fragilities(result: StudyResult) -> Iterator[pd.DataFrame]:
    """A fit for each limit state that was asked for."""
    for output, limit in result._answers.limits(result.model, result.units):
        fit = fragility(result.table, output, limit)
        place = list(fit.columns).index("analyses")
        fit.insert(place, "limit", np.nan if limit is None else limit)
        fit.insert(place, "output", output or "capacity")
        yield fit


def save_answers(result: StudyResult, folder: Path) -> None:
    """Write each table that has a meaning for this study, and remove the others."""
    table, asked = result.table, result._answers
    outputs = outputs_of(table, asked.outputs)
    motions = table["motion"].nunique()

    def each(answer: Callable[..., pd.DataFrame], **settings: Any) -> Any:
        # An output at a time, which keeps memory level.
        return (answer(table, output, **settings) for output in outputs)

    def varies(name: str) -> bool:
        unsampled = keys_of(table, without=["sample"])
        return name in unsampled and table[name].nunique() > 1

    def curves() -> Iterator[pd.DataFrame]:
        yield statistics.ida_curves(table, outputs)

    pooled = each(statistics.suite_statistics, percentiles=asked.percentiles)
    for name, wanted, frames in (
        ("statistics", motions > 1 or "sample" in table, pooled),
        ("design_values", motions >= FEWEST_PAIRS, each(statistics.design_values)),
        ("worst_angles", varies("angle"), each(statistics.worst_angles)),
        ("ida_curves", varies("scale"), curves()),
        ("fragility", bool(asked.fragility), fragilities(result)),
    ):
        if wanted:
            _write(folder / f"{name}.csv", frames)
        else:
            (folder / f"{name}.csv").unlink(missing_ok=True)


def _write(path: Path, frames: Iterable[pd.DataFrame]) -> None:
    others = iter(frames)
    first = next(others)
    rows = (
        [cell if cell == cell else "" for cell in row]
        for frame in chain([first], others)
        for row in frame.itertuples(index=False, name=None)
    )
    write_csv(path, list(first.columns), rows)
