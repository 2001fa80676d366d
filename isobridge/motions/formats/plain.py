"""Plain text and CSV: one column, a time column, components, or full rows."""

import csv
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
from isobridge.motions.formats.plain_layout import (
    holds_columns,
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
_TIME = re.compile(r"t|time.*|secs?|seconds|zeit|temps|tiempo|tempo|zaman")
_SPECTRAL = re.compile(r"periods?|freq\w*|p?s_?[adv]|spectr\w*")
_OTHER_QUANTITY = re.compile(r"(^|_)(vel|dis)")


def read(record: RecordText) -> list[StatedChannel]:
    header, data = _split_header(record)
    numbers, count, step = take_count_and_step(data.numbers())
    count = count or header_words.stated_count(header)
    step = step or header_words.stated_step(header)
    widths = np.diff(numbers.row_starts(), append=len(numbers))
    width = int(np.bincount(widths).argmax() if not numbers.delimited else widths.max())
    headings = _headings(header, width)
    _refuse_spectrum(header, headings)
    if (
        width > 2
        and width % 2 == 0
        and rises(numbers.values[::2])
        and not rises(numbers.values)
    ):
        columns, headings = [numbers[0::2], numbers[1::2]], []
    elif headings or holds_columns(record, numbers, width, count):
        columns = split_columns(record, numbers, width)
    else:
        columns = [numbers]
    labelled = [
        (heading, column)
        for heading, column in zip(
            headings or [Heading("", "")] * len(columns), columns, strict=True
        )
        if len(column)
    ]
    step = _take_time(record, labelled, step)
    if not any(heading.unit for heading, _ in labelled):
        header_words.check_described_quantity(header)
    channels = []
    for heading, column in _accelerations(record, labelled):
        values, warnings = record.counted(column, count)
        units = _unit(heading) or header_words.stated_units(header)
        channels.append(
            StatedChannel(
                values,
                step,
                units or _units_of_peak(header, column),
                orientation=_orientation(heading),
                warnings=warnings + _doubt_about_title(header, width),
            )
        )
    return channels if headings else _without_integrals(channels)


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


def _headings(header: RecordText, width: int) -> list[Heading]:
    """The column headings on the last lines of the header, if it has them."""
    lines = [each for each in header.text.split("\n") if re.search(r"\w", each)]
    rows = [_cells(line.lstrip("#%/ "), width) for line in lines[-2:]]
    if not rows or not rows[-1]:
        return []
    cells = rows[-1]
    unit = rf"[\[(]?({header_words.UNIT}|m?s|sec|-)[\])]?"
    if all(re.fullmatch(unit, cell, re.IGNORECASE) for cell in cells):
        names = rows[0] if len(rows) == 2 and rows[0] else [""] * width
        cells = [f"{a} [{b.strip('[]()')}]" for a, b in zip(names, cells, strict=True)]
    headings = [Heading.parse(cell) for cell in cells]
    # A title can have as many words as the data have columns.
    known = (
        r"(^|_)(t|time|acc\w*|vel\w*|dis\w*|a?[xyz]|h[12]|n_?s|e_?w|f[np]|period)(_|$)"
    )
    recognised = any(re.search(known, each.name) or _unit(each) for each in headings)
    return headings if recognised and not re.search("[:=]", lines[-1]) else []


def _cells(line: str, width: int) -> list[str]:
    glued = re.sub(r"\s+(?=[\[(])", "", line)
    splits = [next(csv.reader([line], delimiter=each)) for each in ";\t,"]
    for cells in (*splits, re.split(r"\s{2,}", glued.strip()), glued.split()):
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) == width:
            return cells
    return []


def _refuse_spectrum(header: RecordText, headings: list[Heading]) -> None:
    last = header.text.rstrip().rpartition("\n")[2]
    if any(_SPECTRAL.fullmatch(each.name) for each in headings) or re.match(
        r"\W*(periods?|freq\w*)(\s*[\[(]\w+[\])][\s,;]+|[\t,;] *)[a-z]",
        last,
        re.IGNORECASE,
    ):
        raise header.holds("a spectrum")


def _take_time(
    record: RecordText, columns: list[tuple[Heading, Numbers]], stated: float | None
) -> float | None:
    """Remove the columns of time and of row numbers; return the time step."""
    step = stated
    for heading, column in [*columns] if len(columns) > 1 else []:
        named = _TIME.fullmatch(heading.name) or heading.unit in ("s", "sec", "ms")
        leading = column is columns[0][1] and len(columns) > 1
        if not (named or (leading and rises(column.values))):
            continue
        columns[:] = [each for each in columns if each[1] is not column]
        try:
            factor = unit_factor(heading.unit or "s", "s") if named else 1.0
        except InputError as error:
            raise error.at(record.file, address=heading.text) from None
        found = even_step(record, column, stated and stated / factor)
        # Whole steps count rows, or milliseconds: no record is sampled so slowly.
        if found >= 1 and not (named and heading.unit):
            continue
        step = found * factor
        if stated and not math.isclose(step, stated, rel_tol=1e-3):
            raise record.error(
                f"the header states a step of {stated:g} s, but the time column "
                f"has {step:g} s",
                "Correct the one that is wrong.",
            )
    return step


def _accelerations(
    record: RecordText, columns: list[tuple[Heading, Numbers]]
) -> list[tuple[Heading, Numbers]]:
    kept = [each for each in columns if not _OTHER_QUANTITY.search(each[0].name)]
    if not kept:
        names = " ".join(heading.name for heading, _ in columns)
        raise record.holds(
            "velocity" if "vel" in names else "displacement" if names else "only times"
        )
    # Beside accelerations, a column in m/s or m is their integral.
    integral = re.compile(r"(mm|cm|m|in|ft)(/s|/sec)?", re.IGNORECASE)
    return [each for each in kept if not integral.fullmatch(each[0].unit or "")] or kept


def _unit(heading: Heading) -> str | None:
    """A heading's unit. In ``acc (N)`` or ``acc_N`` the letter is a direction."""
    unit = heading.unit or ""
    return unit if re.fullmatch(header_words.UNIT, unit, re.IGNORECASE) else None


def _orientation(heading: Heading) -> str:
    label = heading.text
    if _unit(heading):
        label = heading.name.upper()
    label = re.sub(r"(?i)(ground.)?acc[a-z]*|^a(?=_?[xyz]$|$)", "", label)
    return label.strip("_-.()[] ").replace("_", "-")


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
