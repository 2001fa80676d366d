"""Plain text and CSV: one column, a time column, components, or full rows."""

import math
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from isobridge.inputs.errors import InputError
from isobridge.inputs.numbers import NUMBER, Numbers, read_numbers
from isobridge.inputs.quantities import unit_factor
from isobridge.inputs.tables import Heading
from isobridge.motions.formats import header_words
from isobridge.motions.formats.columns import even_step, rises, split_columns
from isobridge.motions.formats.plain_headings import (
    accelerations_among,
    find_headings,
    is_time,
    left_out,
    orientation_of,
    refuse_spectrum,
    unit_of,
)
from isobridge.motions.formats.plain_layout import (
    holds_columns,
    holds_pairs,
    is_integral,
    take_count_and_step,
)
from isobridge.motions.formats.record_text import (
    NotAnAccelerogramError,
    RecordText,
    StatedChannel,
)

_DAMAGED_VALUE = re.compile(
    rf"{NUMBER}|[-+]?\d*\.\d+[^.]*|[-+]?(nan|inf\w*|n/?a|null)|#(n/a|[a-z/0]+[!?])",
    re.IGNORECASE,
)
_TOKEN = r"[^\s,;\"]+"

Column = tuple[Heading, Numbers]


def read(record: RecordText) -> list[StatedChannel]:
    header, data = _split_header(record)
    numbers, count, step = take_count_and_step(data.numbers())
    count = count or header_words.stated_count(header)
    widths = np.diff(numbers.row_starts(), append=len(numbers))
    if not len(widths):
        raise record.error("has fewer than two samples", "Get the file again.")
    width = int(widths.max() if numbers.delimited else np.bincount(widths).argmax())
    labelled = _columns(record, header, numbers, width, count)
    step, labelled = _take_time(
        record, labelled, step or header_words.stated_step(header)
    )
    headings = [heading for heading, _ in labelled]
    if not any(map(unit_of, headings)):
        header_words.check_described_quantity(header)
    kept = accelerations_among(record, headings)
    notes = _doubt_about_title(header, width) + left_out(headings, kept)
    if not (step and all(unit_of(headings[at]) for at in kept)):
        notes += header_words.contradictions(header)
    channels = []
    for heading, column in (labelled[at] for at in kept):
        values, warnings = record.counted(column, count)
        units = unit_of(heading) or header_words.stated_units(header)
        channels.append(
            StatedChannel(
                values,
                step,
                units or _units_of_peak(header, column),
                orientation=orientation_of(heading),
                warnings=warnings + notes,
            )
        )
    return channels if headings[0].text else _without_integrals(channels)


def _columns(
    record: RecordText,
    header: RecordText,
    numbers: Numbers,
    width: int,
    count: float | None,
) -> list[Column]:
    """The columns that hold anything. A series read row by row is one column."""
    headings = find_headings(header, width, numbers.delimited)
    refuse_spectrum(header, headings)
    if holds_pairs(numbers, width):
        columns, headings = [numbers[0::2], numbers[1::2]], []
    elif headings or holds_columns(record, numbers, width, count):
        columns = split_columns(record, numbers, width)
    else:
        columns = [numbers]
    headings = headings or [Heading("", "")] * len(columns)
    return [each for each in zip(headings, columns, strict=True) if len(each[1])]


def _split_header(record: RecordText) -> tuple[RecordText, RecordText]:
    """The lines above the first row of numbers, and the rest."""
    for line in re.finditer(r"^.*\S.*", record.head, re.MULTILINE):
        tokens = re.findall(_TOKEN, line[0])
        # A damaged first row is data to refuse, not a title to skip.
        if tokens and (all(map(_DAMAGED_VALUE.fullmatch, tokens)) or _is_data(line[0])):
            return record.part(0, line.start()), record.part(line.start())
    raise NotAnAccelerogramError(
        "holds no rows of numbers" if record.text.strip() else "is empty",
        "Name an accelerogram. In a table, remove any columns of text or dates.",
        file=record.file,
    )


def _doubt_about_title(header: RecordText, width: int) -> tuple[str, ...]:
    """A warning if the last line of the header could be a row with a stray word."""
    above, _, last = header.text.rstrip().rpartition("\n")
    tokens = re.findall(_TOKEN, last)
    numbers = [each for each in tokens if re.fullmatch(NUMBER, each)]
    if (
        len(tokens) - 1 == len(numbers) >= width - 1
        and "." in "".join(numbers)
        and not re.search("[:=#]|dt", last, re.IGNORECASE)
    ):
        line = header.line_at(len(above) + bool(above))
        return (
            f"line {line}, '{last.strip()[:40]}', is taken as a title, not as data",
        )
    return ()


def _is_data(line: str) -> bool:
    try:
        return len(read_numbers(line, "")) > 0
    except InputError:
        return False


def _take_time(
    record: RecordText, columns: list[Column], stated: float | None
) -> tuple[float | None, list[Column]]:
    """The time step, and the columns other than time and row numbers."""
    step, others, timed_rows = stated, list[Column](), 0
    for heading, column in columns:
        named = is_time(heading)
        could_lead = (
            not others and column is not columns[-1][1] and not unit_of(heading)
        )
        if not (named or (could_lead and rises(column.values))):
            others.append((heading, column))
            continue
        try:
            factor = unit_factor(heading.unit or "s", "s") if named else 1.0
        except InputError as error:
            raise error.at(record.file, address=heading.text) from None
        found = even_step(record, column, stated and stated / factor)
        # Whole steps count rows, or milliseconds: no record is sampled so slowly.
        if found >= 1 and not (named and heading.unit):
            continue
        own = found * factor
        if stated and not math.isclose(own, stated, rel_tol=1e-3):
            raise record.error(
                f"the header states a step of {stated:g} s, but the time column "
                f"has {own:g} s",
                "Correct the one that is wrong.",
            )
        if step and not math.isclose(own, step, rel_tol=1e-3):
            raise record.error(
                f"its time columns have steps of {step:g} s and {own:g} s",
                "Save each record in a file of its own.",
            )
        step, timed_rows = own, max(timed_rows, len(column))
    for _, column in others:
        if 0 < timed_rows < len(column):
            raise record.error(
                "this row has a value, but no time",
                "Add its time, or remove the row if it is a summary.",
                int(column.lines[timed_rows]),
            )
    return step, others


def _units_of_peak(header: RecordText, column: Numbers) -> str | None:
    """The units of a stated peak acceleration, if the data have that peak."""
    found = header.search(
        rf"(?:peak acc\w*|pga) ?[\[(]({header_words.UNIT})[\])][\s\",:=]+({NUMBER})"
    )
    if not found:
        return None
    peak = header.part(found.start(2)).number(f"({NUMBER})") or 0.0
    agrees = math.isclose(abs(peak), np.abs(column.values).max(), rel_tol=0.01)
    return found[1] if agrees else None


def _without_integrals(channels: list[StatedChannel]) -> list[StatedChannel]:
    """Unlabelled columns, less those that are another's velocity or displacement."""
    step = channels[0].time_step
    if not step or len(channels) < 2:
        return channels
    kept = [channels[0]] + [
        channel
        for before, channel in pairwise(channels)
        if not is_integral(channel.values, before.values, step)
    ]
    if len(kept) < len(channels):
        note = "columns that are integrals of the acceleration are left out"
        kept[0] = replace(kept[0], warnings=(*kept[0].warnings, note))
    return kept
