"""What the numbers of a plain file show about their layout, with no headings."""

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.numbers import Numbers
from isobridge.inputs.units import GRAVITY
from isobridge.motions.formats.columns import rises
from isobridge.motions.formats.record_text import RecordText

# Velocity per (acceleration × time), for the usual pairs of units.
_UNIT_RATIOS = (
    1.0,
    0.01,
    100.0,
    *(GRAVITY / each for each in (1, 0.01, 0.001, 0.0254)),
)
_CLEARLY_SMOOTHER = 0.7
_LONGEST_ROW = 50


def take_count_and_step(numbers: Numbers) -> tuple[Numbers, float | None, float | None]:
    """Split off a leading ``npts dt``, which looks like a row of data."""
    if len(numbers) < 12:
        return numbers, None, None
    first, second = map(float, numbers.values[:2])
    rest = numbers[2:]
    starts = rest.row_starts()
    own_row = numbers.lines[0] == numbers.lines[1]
    if numbers.lines[1] != numbers.lines[2]:
        for count, step in ((first, second), (second, first)):
            if not (count >= 10 and count.is_integer() and 0 < step <= 1):
                continue
            # The count proves nothing in a file that is cut short; the shape does.
            stands_apart = own_row and (
                len(starts) < 2
                or starts[1] != 2
                or (
                    rises(rest.values[starts])
                    and count > rest.values[0]
                    and count == first
                )
            )
            if stands_apart or count in (len(rest), len(starts)):
                return rest, count, step
    if not own_row and first in (len(numbers) - 1, len(numbers[1:].row_starts())):
        return numbers[1:], first, None
    return numbers, None, None


def holds_pairs(numbers: Numbers, width: int) -> bool:
    """Whether each row holds several pairs of a time and a value."""
    times = numbers.values[::2]
    if width < 4 or width % 2 or not rises(times) or rises(numbers.values):
        return False
    # Two records side by side repeat each time; pairs never do.
    return bool((np.diff(times) > 0).all())


def holds_columns(
    record: RecordText, numbers: Numbers, width: int, count: float | None
) -> bool:
    """Whether the rows are instants, and not one series that is read row by row."""
    starts = numbers.row_starts()
    widths = np.diff(starts, append=len(numbers))
    if width == 1:
        return True
    if 1 < len(starts) <= 4 and widths.min() == width > _LONGEST_ROW:
        raise record.error(
            f"has {len(starts)} rows of {width} values, which look like columns",
            "Transpose the table, so that each sample has its own row.",
        )
    if len(starts) < 3:
        return False
    if np.isnan(numbers.values).any() or count == len(starts):
        return True
    if rises(numbers.values[starts]) and not rises(numbers.values):
        return True
    if (widths[:-1] != width).any():
        # Splitting into columns reports the odd row, unless the count vouches for it.
        return count != len(numbers)
    if count:
        return False
    rows = numbers.values[: (len(starts) - 1) * width].reshape(-1, width)
    rows = rows / (np.abs(rows).max() or 1)
    # Successive samples of an accelerogram are closer than any others.
    along, down = (np.mean(np.diff(rows, axis=axis) ** 2) for axis in (1, 0))
    if down < _CLEARLY_SMOOTHER * along:
        return True
    if width > 3 or widths[-1] < width or along < _CLEARLY_SMOOTHER * down:
        return False
    raise record.error(
        f"the {width} columns could be components, or one series read row by row",
        "Put headings such as 'x y' above components, or write a series in one column.",
    )


def is_integral(values: Floats, rate: Floats, time_step: float) -> bool:
    """Whether ``values`` is the integral of ``rate`` over time, in any usual unit."""
    if (
        len(values) != len(rate)
        or max(np.abs(values).max(), np.abs(rate).max()) > 1e100
    ):
        return False
    slope, mean_rate = np.diff(values) / time_step, (rate[1:] + rate[:-1]) / 2
    if not (size := mean_rate @ mean_rate):
        return False
    ratio = slope @ mean_rate / size
    misfit = np.linalg.norm(slope - ratio * mean_rate)
    is_usual = np.isclose(ratio, _UNIT_RATIOS, rtol=0.02, atol=0).any()
    return bool(is_usual and misfit < 0.3 * np.linalg.norm(slope))
