"""Answers drawn from a study's table, in its own SI units.

Each counts the analyses that ``failed`` and, apart from those, the ones that
``exceeded`` a capacity. The latter have peaks, which are used. A failed analysis has
none: it ranks above every peak, and a figure that would need its value is NaN.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.studies.changes import BOUND_ADDRESS
from isobridge.studies.design_rule import design_statistic
from isobridge.studies.groups import (
    Groups,
    Names,
    chosen,
    intensities,
    keys_of,
    outputs_of,
)
from isobridge.studies.levels import inside, is_percentage

_PERCENTILE = Quantity(at_least=0, at_most=100)


def read_percentiles(given: Any) -> tuple[float, ...]:
    """From 0 to 100, with or without the sign."""
    asked = tuple(
        _PERCENTILE.read(each.rstrip()[:-1] if is_percentage(each) else each)
        for each in np.ravel(np.array(given, dtype=object)).tolist()
    )
    if all(each <= 1 for each in asked) and any(0 < each < 1 for each in asked):
        raise InputError(
            "all are 1 or less, as fractions would be",
            "Give them from 0 to 100, like [16, 84].",
        )
    return asked


def suite_statistics(
    table: pd.DataFrame,
    outputs: Names = None,
    *,
    percentiles: float | Sequence[float] = (16, 84),
    by: Names = None,
) -> pd.DataFrame:
    """The mean, median, maximum and percentiles (``p16``, ...) of each output.

    Rows are pooled over motions and samples, or else over all but the columns ``by``.
    Percentiles interpolate linearly between ranks.
    """
    keys = keys_of(table, without=("motion", "sample"))
    groups = Groups(table, keys if by is None else chosen(by, keys_of(table), "column"))
    with inside("percentiles"):
        asked = read_percentiles(percentiles)
    ranks = {"median": 50.0, "maximum": 100.0} | {f"p{each:g}": each for each in asked}
    frames = []
    for output in outputs_of(table, outputs):
        peaks = table[output].to_numpy(float)
        ordered = peaks[groups.ranked(peaks)]
        # A variant without this output is not a failure, and has no rank.
        lacking = groups.total(np.isnan(peaks) & ~groups.failed) > 0
        figures = {
            name: np.where(lacking, np.nan, _percentile(groups, ordered, rank))
            for name, rank in ranks.items()
        }
        mean = groups.total(peaks) / groups.sizes
        frames.append(
            groups.frame(output=output, **groups.counts, mean=mean, **figures)
        )
    return pd.concat(frames, ignore_index=True)


def _percentile(groups: Groups, ordered: Floats, percent: float) -> Floats:
    rank = np.round((groups.sizes - 1) * percent / 100, 9)
    below = ordered[groups.starts + np.floor(rank).astype(int)]
    above = ordered[groups.starts + np.ceil(rank).astype(int)]
    return np.asarray(below + (above - below) * (rank % 1))


def design_values(table: pd.DataFrame, outputs: Names = None) -> pd.DataFrame:
    """The maximum over three to six pairs, or the mean over seven or more.

    Fewer than three give NaN. The rule is that of AASHTO (1999), as given by Grant et
    al. (2005), §6.1.5. It is applied to each bound, and the largest is kept;
    ``governing_bound`` names it.
    """
    each = Groups(table, keys_of(table, without=["motion"]))
    pairs = table["motion"].groupby(each.codes).nunique().to_numpy()
    if (each.sizes != pairs).any():
        _require_one_analysis_in_each_place(table)
    rules = np.array(
        [design_statistic(count) or "too few pairs" for count in pairs.tolist()]
    )
    envelope = Groups(table, keys_of(table, without=["motion", "bound"]))
    bounds = table.get("bound", table.get(BOUND_ADDRESS))
    frames = []
    for output in outputs_of(table, outputs):
        peaks = table[output].to_numpy(float)
        values = np.select(
            [rules == "mean", rules == "maximum"],
            [each.total(peaks) / each.sizes, peaks[each.ranked(peaks)[each.lasts]]],
            np.nan,
        )
        rows = envelope.ranked(values[each.codes])[envelope.lasts]
        governing = each.codes[rows]
        frame = envelope.frame(
            output=output,
            **envelope.counts,
            pairs=pairs[governing],
            rule=rules[governing],
            design_value=values[governing],
        )
        if bounds is not None:
            known = frame["design_value"].notna()
            frame["governing_bound"] = np.where(known, bounds.to_numpy()[rows], "")
        frames.append(frame)
    return pd.concat(frames, ignore_index=True)


def _require_one_analysis_in_each_place(table: pd.DataFrame) -> None:
    """A mean over two joined studies would be the design value of neither."""
    if table.drop_duplicates().duplicated(keys_of(table)).any():
        raise InputError(
            "a motion has different peaks in rows that nothing tells apart",
            "Keep every column before 'status'. To join tables, first give each a "
            "label there: table.insert(0, 'design', 'A').",
        )


def worst_angles(table: pd.DataFrame, outputs: Names = None) -> pd.DataFrame:
    """For each motion, the ``angle`` (rad) with the largest ``peak``, and its ``row``.

    ``least`` is the peak at the mildest angle. If an analysis failed, its angle is
    the worst, and ``peak`` is NaN.
    """
    if "angle" not in keys_of(table):
        raise InputError("the study does not vary the angle", "Give it 'angle'.")
    groups = Groups(table, keys_of(table, without=["angle"]))
    frames: list[pd.DataFrame] = []
    for output in outputs_of(table, outputs):
        peaks = table[output].to_numpy(float)
        ranked = groups.ranked(peaks)
        worst = ranked[groups.lasts]
        frame = groups.frame(
            output=output,
            **groups.counts,
            angle=table["angle"].to_numpy()[worst],
            peak=peaks[worst],
            least=peaks[ranked[groups.starts]],
            row=table.index[worst],
        )
        frames.append(frame[~np.isnan(peaks[worst]) | groups.failed[worst]])
    return pd.concat(frames, ignore_index=True)


def ida_curves(
    table: pd.DataFrame,
    outputs: Names = None,
    *,
    intensity: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Incremental dynamic analysis, point by point.

    Each motion and variant is a numbered ``curve``, whose points rise in ``intensity``.
    That is the scale, times the motion's value in the mapping ``intensity`` if given.
    """
    keys = keys_of(table, without=["scale"])
    groups, levels = Groups(table, keys), intensities(table, intensity)
    rows = groups.ranked(levels)
    columns = [*keys, "scale", "status", *outputs_of(table, outputs)]
    curves = pd.DataFrame({k: table[k].iloc[rows] for k in columns}, copy=False)
    curves.insert(0, "curve", groups.codes[rows])
    curves.insert(len(keys) + 2, "intensity", levels[rows])
    return curves
