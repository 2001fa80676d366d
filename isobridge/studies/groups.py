"""The rows of a study's table, gathered by the columns that they share."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.fields import Quantity
from isobridge.solver.saving import whole_outputs
from isobridge.solver.verdicts import OK, OVER_CAPACITY
from isobridge.studies.changes import ANGLE_ADDRESS, BOUND_ADDRESS, SCALE_ADDRESS
from isobridge.studies.levels import inside

Names = str | Iterable[str] | None
Flags = NDArray[np.bool_]

# One thing has two columns if it is varied by its address.
_TWINS = {"scale": SCALE_ADDRESS, "angle": ANGLE_ADDRESS, "bound": BOUND_ADDRESS}


def chosen(names: Names, known: Iterable[str], kind: str) -> list[str]:
    choices = list(known)
    is_one = isinstance(names, str) or not isinstance(names, Iterable | None)
    wanted: list[Any] = [names] if is_one else [] if names is None else list(names)
    for name in wanted:
        if name not in choices:
            raise InputError(
                f"there is no {kind} '{name}'", suggest(str(name), choices)
            )
    return wanted


def _halves(table: pd.DataFrame) -> tuple[list[str], list[str]]:
    columns = list(table.columns) if isinstance(table, pd.DataFrame) else []
    if not {"motion", "scale", "status"}.issubset(columns) or table.empty:
        raise InputError(
            "expected rows from a study's table",
            "Keep its columns up to 'status', in their order, and at least one row.",
        )
    status = columns.index("status")
    return columns[:status], columns[status + 1 :]


def outputs_of(table: pd.DataFrame, outputs: Names) -> list[str]:
    """Those named, or else all that are not a component of another."""
    known = _halves(table)[1]
    return chosen(outputs, known, "output") or whole_outputs(known)


def keys_of(table: pd.DataFrame, *, without: Iterable[str] = ()) -> list[str]:
    """The columns that tell analyses apart. Leaving out "sample" pools the samples."""
    keys, dropped = _halves(table)[0], set(without)
    if "sample" in dropped and "sample" in keys:
        dropped.update(keys[keys.index("sample") :])
    for twins in _TWINS.items():
        dropped.update(twins if dropped.intersection(twins) else ())
    return [key for key in keys if key not in dropped]


def verdicts_of(table: pd.DataFrame) -> tuple[Flags, Flags]:
    """Which rows failed, and which exceeded a capacity."""
    status = table["status"]
    exceeded = status.str.startswith(OVER_CAPACITY).to_numpy(bool)
    return (status != OK).to_numpy(bool) & ~exceeded, exceeded


def intensities(table: pd.DataFrame, intensity: Mapping[str, float] | None) -> Floats:
    """Each row's scale, times its motion's intensity at scale 1 if that is given."""
    scales = table["scale"].to_numpy(float)
    if intensity is None:
        return scales
    with inside("intensity"):
        if not isinstance(intensity, Mapping | pd.Series):
            raise InputError("expected a mapping", "Give a value for each motion.")
        motions = chosen(table["motion"].unique(), intensity.keys(), "value for")
        own = {name: Quantity(above=0).read(intensity[name]) for name in motions}
    return np.asarray(scales * table["motion"].map(own).to_numpy(float))


class Groups:
    """In the order of their first rows. ``counts`` has a row for each."""

    def __init__(self, table: pd.DataFrame, keys: list[str]) -> None:
        self.codes = np.zeros(len(table), np.int64)
        for key in keys:
            levels, values = pd.factorize(table[key], use_na_sentinel=False)
            self.codes = pd.factorize(self.codes * len(values) + levels)[0]
        self.sizes = np.bincount(self.codes)
        self.starts = np.cumsum(self.sizes) - self.sizes
        self.lasts = self.starts + self.sizes - 1
        self.order = np.argsort(self.codes, kind="stable")
        self.failed, self.exceeded = verdicts_of(table)
        self.labels = table[keys].iloc[self.order[self.starts]].reset_index(drop=True)
        self.counts = {
            "analyses": self.sizes,
            "failed": self.total(self.failed),
            "exceeded": self.total(self.exceeded),
        }

    def total(self, values: NDArray[Any]) -> NDArray[Any]:
        return np.add.reduceat(values[self.order], self.starts)

    def ranked(self, values: Floats) -> NDArray[np.int64]:
        """Rows by group, then by rising value. A missing value ranks highest."""
        return np.lexsort((values, self.codes))

    def frame(self, **columns: Any) -> pd.DataFrame:
        frame: pd.DataFrame = self.labels.assign(**columns)
        return frame
