"""A finished study, read back from its output folder."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.kinds import check_kind, check_path
from isobridge.solver.model import Model
from isobridge.solver.structure import Structure
from isobridge.storage.spreadsheet import from_text
from isobridge.studies.description import model_fingerprint
from isobridge.studies.result import StudyResult, result_of
from isobridge.studies.summary_file import (
    PEAKS,
    START_AFRESH,
    SUMMARY,
    UNFINISHED,
    read_summary,
    require_unchanged,
)

_ROWS_IN_A_PIECE = 4096
# Before 3.1, pandas misreads the last bit of some numbers unless it is told not to.
_IS_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT_FLOATS: dict[str, Any] = (
    {"float_precision": "round_trip"} if _IS_OLD_PANDAS else {}
)


def load_result(folder: FilePath, *, model: Model | None = None) -> StudyResult:
    """Read a finished study from its output folder.

    Give the ``model`` if it has a law written in Python, which a file cannot hold.
    """
    check_path(folder)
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
    else:
        check_kind(model, Model, "a model")
        if model_fingerprint(model) != summary["fingerprints"].get("model"):
            summary["warnings"].append("the model given is not the one that was run.")
    return result_of(summary, read_table(path, summary), model)


def _stored_model(stored: Mapping[str, Any], folder: Path) -> Model:
    try:
        model = (Bridge if stored["is_bridge"] else Structure)(**stored["content"])
        display = DisplayUnits(**stored["display"])
    except (KeyError, TypeError):
        raise InputError("is damaged", START_AFRESH, file=folder / SUMMARY) from None
    except InputError as error:
        raise InputError(
            f"its model cannot be rebuilt ({error.problems[0].cause})",
            "Give the model: load_result(folder, model=...).",
            file=folder,
        ) from None
    model._origin = replace(model._origin, display=display)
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
