"""Rows of numbers taken apart into columns, one of which may be time."""

import math

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.numbers import Numbers
from isobridge.motions.formats.record_text import RecordText

MOST_COLUMNS = 200


def split_columns(record: RecordText, numbers: Numbers, width: int) -> list[Numbers]:
    """The columns of rows of ``width`` values.

    Where delimiters show which cells are empty, a column may end before the rest.
    """
    starts = numbers.row_starts()
    widths = np.diff(starts, append=len(numbers))
    odd = widths != width
    may_end_early = numbers.delimited and odd.sum() > 1 and widths.max() <= width
    if odd.any() and not may_end_early:
        raise record.error(
            f"this row has {widths[odd.argmax()]} values, but should have {width}",
            "Complete the row, or get the file again.",
            int(numbers.lines[starts[odd.argmax()]]),
        )
    if width > MOST_COLUMNS:
        raise record.error(
            f"has {width} columns, and the limit is {MOST_COLUMNS}",
            "Give each sample its own row.",
        )
    lines, columns = numbers.lines[starts], []
    for place in range(width):
        values = np.full(len(starts), np.nan)
        values[widths > place] = numbers.values[starts[widths > place] + place]
        filled = np.flatnonzero(~np.isnan(values))
        columns.append(Numbers(values, lines)[: filled[-1] + 1 if len(filled) else 0])
    return columns


def rises(values: Floats) -> bool:
    """Whether a column looks like time, evenly spaced or not."""
    steps = np.diff(values[~np.isnan(values)])
    if len(steps) < 2:
        return False
    # Time that is printed too coarsely repeats, and must be refused, not analysed.
    return bool((steps >= 0).mean() > 0.95 and (steps > 0).mean() > 0.15)


def even_step(record: RecordText, time: Numbers, stated: float | None = None) -> float:
    """The step of a time column, whose only unevenness may be its rounding."""
    values, _ = record.counted(time, None)
    if len(values) < 2:
        raise record.error("has fewer than two samples", "Get the file again.")
    if np.abs(values).max() > 1e15:
        raise record.error("the time column is out of range", "Give time in seconds.")
    index = np.arange(len(values)) - (len(values) - 1) / 2
    centred = values - values.mean()
    step = float(centred @ index / (index @ index))
    allowed = min(0.55 * _resolution(values) + 0.01 * step, 0.3 * step)
    if not (step > 0 and np.abs(centred - step * index).max() <= allowed):
        steps = np.diff(values)
        usual = np.median(steps)
        worst = np.abs(steps - usual).argmax()
        raise record.error(
            f"time is uneven: it goes from {values[worst]:g} to {values[worst + 1]:g}"
            f" here, but the usual step is {usual:g}",
            "Restore the missing rows or digits, or resample at a constant step.",
            int(time.lines[worst + 1]),
        )
    # Prefer the round step that the times allow to the fitted one.
    rounded = (float(f"{step:.{digits}g}") for digits in range(1, 13))
    for candidate in (stated, *rounded):
        if candidate and abs(candidate - step) * index[-1] <= 0.1 * allowed:
            return candidate
    return step


def _resolution(values: Floats) -> float:
    """The last decimal place that the values use."""
    for decimals in range(10):
        if np.allclose(values, values.round(decimals), rtol=1e-13, atol=1e-13):
            return math.pow(10, -decimals)
    return 0.0
