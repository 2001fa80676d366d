"""A study's peaks against what it varies."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.kinds import check_kind
from isobridge.reports.columns import column_measure, variant_axes, variant_name
from isobridge.reports.plots.canvas import (
    COLOURS,
    PALE,
    RED,
    plain,
    prepared,
    thinned,
)
from isobridge.reports.plots.drawing import label_stride
from isobridge.studies.groups import Flags, Groups, chosen, keys_of
from isobridge.studies.result import StudyResult

MOST_VARIANTS = 4
MOST_CURVES = 60
_BUCKETS = 60
_MOST_MARKS = 300


def plot_study(
    study: StudyResult,
    output: str,
    against: str | None = None,
    *,
    ax: Axes | None = None,
    where: Mapping[str, Any] | None = None,
) -> Axes:
    """Each record's peaks and their mean, against the scale or another column.

    Each variant has a colour; of more than four, that with the largest mean is drawn
    over the range of all. ``where`` keeps the rows with these values, in SI. A mean
    stops where an analysis failed.
    """
    check_kind(study, StudyResult, "a StudyResult, as Study.run() returns")
    table, keys = _rows_where(study, where or {}), keys_of(study.table)
    against = chosen(against or (*study.axes, "motion")[0], keys, "column")[0]
    chosen(output, study.outputs, "output")
    across, up = column_measure(study, against), column_measure(study, output)
    ax = prepared(ax, across.titled(against), up.unit, output)
    peaks = up.factor * table[output].to_numpy(float)
    is_number = pd.api.types.is_numeric_dtype(table[against])
    places, levels = pd.factorize(table[against], sort=is_number, use_na_sentinel=False)
    x = across.factor * levels.to_numpy(float) if is_number else np.arange(len(levels))
    is_sampled = "sample" in keys and against not in keys_of(table, without=["sample"])
    axes = [a for a in variant_axes(study, against) if a not in (where or {})]
    variants = Groups(table, axes)
    pooled = {"motion", "sample"} - {against, "sample" if is_sampled else ""}
    records = Groups(table, [key for key in keys if key in pooled]).codes
    drawn = _variants_to_draw(variants, peaks)
    crowded = len(drawn) < len(variants.sizes)
    most = MOST_CURVES // len(drawn)
    if crowded or records.max() >= most:
        _draw_range(ax, x, places, peaks)
    for colour, variant in zip(COLOURS, drawn, strict=False):
        rows = variants.codes == variant
        grid = np.full((records.max() + 1, len(x)), np.nan)
        grid[records[rows], places[rows]] = peaks[rows]
        name = variant_name(study, variants.labels.iloc[variant].to_dict(), axes)
        name = f"{name} (largest of {len(variants.sizes):,})" if crowded else name
        _draw_variant(ax, x, grid, colour, name, is_number and not is_sampled, most)
    exceeded = variants.exceeded & np.isin(variants.codes, drawn)
    _mark_faults(ax, x[places], peaks, exceeded, variants.failed)
    if not is_number:
        stride = label_stride(len(x) // 2) or 1
        names = [plain(each) for each in levels[::stride]]
        slanted: Any = {"rotation": 40, "ha": "right"} if len(x) > 4 else {}
        ax.set_xticks(x[::stride], names, **slanted)
        ax.set_xlim(-0.5, len(x) - 0.5)
    ax.set_ylim(bottom=0)
    _legend_in_headroom(ax)
    return ax


def _legend_in_headroom(ax: Axes) -> None:
    """Names of variants are long, so they go over the curves, in a band kept clear."""
    if labels := ax.get_legend_handles_labels()[1]:
        columns = 1 if max(map(len, labels)) > 48 else 2
        rows = -(-len(labels) // columns)
        ax.set_ylim(top=ax.get_ylim()[1] / (0.96 - 0.075 * rows))
        ax.legend(loc="upper left", ncols=columns, frameon=False, labelspacing=0.3)


def _rows_where(study: StudyResult, where: Mapping[str, Any]) -> pd.DataFrame:
    table = study.table
    for name in chosen(where, keys_of(table), "column"):
        column, value = table[name], where[name]
        is_number = column.dtype.kind == "f" and isinstance(value, int | float)
        table = table[
            np.isclose(column, value, atol=0) if is_number else column == value
        ]
        if table.empty:
            raise InputError(f"no row has {name} = {value!r}", "Give a value in SI.")
    return table


def _variants_to_draw(variants: Groups, peaks: Floats) -> list[int]:
    if len(variants.sizes) <= MOST_VARIANTS:
        return list(range(len(variants.sizes)))
    known = np.isfinite(peaks)
    means = variants.total(np.where(known, peaks, 0)) / variants.total(known).clip(1)
    return [int(means.argmax())]


def _draw_range(ax: Axes, x: Any, places: Any, peaks: Floats) -> None:
    ends = pd.Series(peaks).groupby(places).agg(["min", "max"]).to_numpy(float)
    rows = thinned(ends, _BUCKETS)
    if len(x) == 1:
        ax.vlines(x, *ends.T, color=PALE, linewidth=12, label="range of all")
    else:
        ax.fill_between(x[rows], *ends[rows].T, color=PALE, lw=0, label="range of all")


def _draw_variant(
    ax: Axes, x: Any, grid: Floats, colour: str, name: str, joined: bool, most: int
) -> None:
    """``grid`` has a row for each record. Of too many, the highest are always kept."""
    if len(grid) > 1:
        ranked = np.argsort(-np.nan_to_num(grid).max(axis=1))
        picks = np.unique(np.linspace(0, len(grid) - 1, most).round().astype(int))
        curves = [
            np.column_stack([x, each])[thinned(each, _BUCKETS)]
            for each in grid[ranked[picks]]
        ]
        if joined and len(x) > 1:
            ax.add_collection(LineCollection(curves, colors=colour, lw=0.5, alpha=0.4))
        else:
            points = np.concatenate(curves)
            points = points[thinned(points, 4 * _BUCKETS)]
            ax.plot(*points.T, ".", color=colour, markersize=3, alpha=0.5)
    mean = grid.mean(axis=0)
    rows = thinned(mean, _BUCKETS)
    label = name or (f"mean of {len(grid):,}" if len(grid) > 1 else "")
    ax.plot(
        x[rows],
        mean[rows],
        color=colour,
        linestyle="-" if joined else "none",
        linewidth=2,
        marker="o" if len(x) <= 12 or not joined else "none",
        markersize=4,
        label=plain(label),
    )


def _mark_faults(
    ax: Axes, x: Any, peaks: Floats, exceeded: Flags, failed: Flags
) -> None:
    over = np.unique(np.column_stack([x, peaks])[exceeded], axis=0)
    if len(over):
        over = over[thinned(over, _MOST_MARKS // 4)]
        ax.plot(*over.T, ".", color=RED, markersize=2.5, label="a capacity exceeded")
    if len(lost := np.unique(x[failed])):
        lost = lost[thinned(lost, _MOST_MARKS // 4)]
        ax.plot(
            lost, 0 * lost, "x", color=RED, clip_on=False, label="an analysis failed"
        )
