"""Tables with named columns, however a spreadsheet or a logger saved them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.numbers import NUMBER, parse_number
from isobridge.inputs.quantities import to_si, unit_factor
from isobridge.inputs.text import read_text
from isobridge.inputs.units import parse_unit

LARGEST_TABLE = 128 * 2**20
MOST_LINES = 3_000_000
MOST_CELLS = 40_000_000

_DELIMITERS = (",", ";", "\t", "|", " ")
_TITLE_ROWS = 200
_BRACKETED = re.compile(r"(.*?)(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))\s*")
_NUMBER = re.compile(NUMBER)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def column_key(name: str) -> str:
    """A column's name without letter case or punctuation: ``time_step``."""
    return re.sub(r"[\W_]+", "_", name.casefold()).strip("_")


@dataclass(frozen=True)
class Heading:
    """The top of a column: its ``text``, and that split into name and unit."""

    text: str
    name: str
    unit: str | None = None

    @classmethod
    def parse(cls, text: str) -> "Heading":
        """Read ``Force [kN]``, ``Force (kN)``, ``force_kN`` or ``Force / kN``."""
        text = text.lstrip("#% ").strip()[:200]
        if found := _BRACKETED.fullmatch(text):
            unit = (found[2] or found[3] or "").strip()
            return cls(text, column_key(found[1]), unit if unit.strip("-") else None)
        for cut in re.finditer(r"\s*[,/]\s*|\s+in\s+|[_\s]+", text):
            # Units that hold a slash cannot be written so in a variable's name.
            unit = re.sub("_(per_)?", "/", text[cut.end() :])
            if cut.start() and _is_unit(unit):
                return cls(text, column_key(text[: cut.start()]), unit)
        return cls(text, column_key(text))

    def is_named(self, *names: str) -> bool:
        """Whether this heading is one of ``names``, with or without its unit."""
        return not {self.name, column_key(self.text)}.isdisjoint(map(column_key, names))


@dataclass(frozen=True)
class Row:
    """The trimmed cells of one row, and the line on which it starts."""

    line: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """The rows under a header. Every row has one cell for each heading."""

    file: str
    header_line: int
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...]
    decimal_comma: bool

    def find(self, *names: str) -> int | None:
        """The index of the column that has one of ``names``, if there is one."""
        found = [at for at, each in enumerate(self.headings) if each.is_named(*names)]
        if len(found) > 1:
            first, second = (self.headings[at].text for at in found[:2])
            raise self.header_error(
                f"the columns '{first}' and '{second}' both give {names[0]}",
                "Remove or rename one.",
            )
        return found[0] if found else None

    def require(self, *names: str) -> int:
        """As `find`, but a missing column is refused."""
        column = self.find(*names)
        if column is None:
            present = ", ".join(each.text for each in self.headings[:30])
            raise self.header_error(
                f"there is no column '{names[0]}'",
                f"Add it to the header, which has: {present}.",
            )
        return column

    def numbers(
        self, column: int, si_unit: str = "", unit: str | None = None
    ) -> NDArray[np.float64]:
        """A column in ``si_unit``. ``unit`` serves where the heading states none."""
        factor = self._factor(self.headings[column], si_unit, unit)
        values = np.empty(len(self.rows))
        for index, row in enumerate(self.rows):
            try:
                values[index] = parse_number(row.cells[column], self.decimal_comma)
            except InputError as error:
                raise self.locate(error, row, column) from None
        with np.errstate(over="ignore"):
            values *= factor
        if (too_large := np.isinf(values)).any():
            refusal = InputError("the number is too large", "Check its exponent.")
            raise self.locate(refusal, self.rows[too_large.argmax()], column)
        return values

    def quantity(self, row: Row, column: int, si_unit: str, unit: str = "") -> float:
        """One cell in ``si_unit``; its unit is its own, its heading's or ``unit``."""
        cell = row.cells[column]
        if self.decimal_comma:
            cell = cell.replace(",", ".")
        if _NUMBER.fullmatch(cell):
            cell = f"{cell} {self.headings[column].unit or unit}"
        try:
            return to_si(cell, si_unit)
        except InputError as error:
            raise self.locate(error, row, column) from None

    def locate(self, error: InputError, row: Row, column: int) -> InputError:
        """``error``, placed at a cell."""
        return error.at(self.file, row.line, self.headings[column].text)

    def header_error(self, cause: str, remedy: str) -> InputError:
        """An error placed at the header."""
        return InputError(cause, remedy, file=self.file, line=self.header_line)

    def _factor(self, heading: Heading, si_unit: str, given: str | None) -> float:
        units = [each for each in (heading.unit, given) if each]
        if si_unit and not units:
            raise self.header_error(
                f"the column '{heading.text}' states no unit",
                f"Add it to the heading, such as '{heading.text} [{si_unit}]'.",
            )
        try:
            factors = [unit_factor(each, si_unit) for each in units] or [1.0]
        except InputError as error:
            raise error.at(self.file, self.header_line, heading.text) from None
        if not np.isclose(factors[0], factors[-1], atol=0):
            raise self.header_error(
                f"the column '{heading.text}' is in {heading.unit}, not {given}",
                "Leave out the unit that you gave, or correct the heading.",
            )
        return factors[0]


def read_table(path: FilePath, names: Iterable[str] = ()) -> Table:
    """The table in a CSV, tab- or space-separated file.

    The header is the row that holds most of the column ``names``. Failing that,
    it is the row above the first row of numbers. Title rows above it, a row of
    units below it, empty rows and ``#`` comments are understood.
    """
    return parse_table(read_text(path, LARGEST_TABLE), path, names)


def parse_table(text: str, file: FilePath, names: Iterable[str] = ()) -> Table:
    """As `read_table`, from text."""
    delimiter, header = _find_header(text, file, tuple(names))
    _check_size(text.count("\n"), len(header.cells), file)
    headings = [Heading.parse(cell) for cell in header.cells]
    rows = [
        row
        for row in _rows(text, delimiter, file)
        if row.line > header.line and not _is_comment(row)
    ]
    if rows and _holds_units(rows[0]):
        headings = _with_units(headings, rows.pop(0), file)
    width = len(headings)
    unbalanced = text.count('"') % 2
    for row in rows:
        if unbalanced and "\n" in row.cells[-1]:
            raise InputError(
                "a quotation mark is not closed, and hides the rows below",
                "Close it, or remove it.",
                file=file,
                line=row.line,
            )
        if len(row.cells) > width:
            raise InputError(
                f"this row has {len(row.cells)} cells, but the header has {width}",
                "Name every column, and quote a cell that holds the separator.",
                file=file,
                line=row.line,
            )
    rows = [Row(row.line, row.cells + ("",) * (width - len(row.cells))) for row in rows]
    decimal_comma = _has_decimal_commas(rows, delimiter)
    return Table(str(file), header.line, tuple(headings), tuple(rows), decimal_comma)


def _check_size(lines: int, width: int, file: FilePath) -> None:
    if lines > MOST_LINES or lines * width > MOST_CELLS:
        raise InputError(
            f"has {lines:,} lines of {width:,} cells, and the limit is "
            f"{MOST_LINES:,} lines or {MOST_CELLS:,} cells",
            "Keep only the rows and columns that you need.",
            file=file,
        )


def _with_units(headings: list[Heading], units: Row, file: FilePath) -> list[Heading]:
    """The headings, completed by the row of units below them."""
    completed = [*headings]
    for at, (heading, cell) in enumerate(zip(headings, units.cells, strict=False)):
        if not cell.strip("[]()- "):
            continue
        if heading.unit not in (None, _bare(cell)):
            raise InputError(
                f"the unit {cell} stands under the heading '{heading.text}'",
                "State the column's unit once.",
                file=file,
                line=units.line,
            )
        completed[at] = Heading(heading.text, heading.name, _bare(cell))
    return completed


def _rows(text: str, delimiter: str, file: FilePath) -> Iterator[Row]:
    """The rows that hold anything, without their trailing empty cells."""
    lines: Iterable[str] = io.StringIO(text)
    if delimiter == " ":
        # A unit in brackets, or a comment mark, is no cell of its own.
        lines = (
            re.sub(r" (?=[\[(])|(?<=^#) ", "", " ".join(each.split())) for each in lines
        )
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for read in reader:
            cells = [cell.strip() for cell in read]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, tuple(cells))
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "a cell is too long", "Close its quotation marks.", file=file, line=line
        ) from None


def _find_header(text: str, file: FilePath, names: Sequence[str]) -> tuple[str, Row]:
    candidates, keys = [], tuple(map(column_key, names))
    for delimiter in _DELIMITERS:
        rows = list(islice(_rows(text[: 2**16], delimiter, file), _TITLE_ROWS))
        above_numbers = _above_numbers(rows)
        for row in rows:
            if _is_numeric(row):
                continue
            likely = (cell for cell in row.cells if column_key(cell).startswith(keys))
            headings = [Heading.parse(cell) for cell in likely]
            known = len({each.name for each in headings if each.is_named(*names)})
            # Any sentence splits at blanks, so that needs numbers below as proof.
            if row is above_numbers or (known and delimiter != " "):
                rank = (known, row is above_numbers, delimiter != " ", len(row.cells))
                candidates.append((rank, delimiter, row))
    if not candidates:
        wanted = f", such as {', '.join(names[:6])}" if names else ""
        raise InputError(
            "has no header row" if text.strip() else "is empty",
            f"Start the table with a row of column names{wanted}.",
            file=file,
        )
    return max(candidates, key=lambda candidate: candidate[0])[1:]


def _above_numbers(rows: Sequence[Row]) -> Row | None:
    """The last row of names before the first full row of numbers."""
    header = None
    for row in rows:
        if not _is_numeric(row):
            has_names = any(map(str.isalpha, "".join(row.cells)))
            if not header or (has_names and not _holds_units(row)):
                header = row
        elif header and len(row.cells) == len(header.cells):
            return header
    return None


def _is_numeric(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in filled) > len(filled)


def _is_comment(row: Row) -> bool:
    """A code fence is one. A spreadsheet's #N/A, or a name such as #1, is none."""
    return bool(re.match(r"```|#(?!\d|N/A|[A-Z/0]+[!?])", row.cells[0]))


def _holds_units(row: Row) -> bool:
    units = [_bare(cell) for cell in row.cells if cell.strip("[]()- ")]
    return all(map(_is_unit, units))


def _bare(unit: str) -> str:
    return unit[1:-1].strip() if unit[0] + unit[-1] in ("[]", "()") else unit


def _is_unit(text: str) -> bool:
    try:
        parse_unit(text)
    except InputError:
        return False
    return bool(text)


def _has_decimal_commas(rows: Sequence[Row], delimiter: str) -> bool:
    """Whether commas mark decimals, when one in ``1,250`` might mark thousands."""
    starts = (_NUMBER.match(cell) for row in rows for cell in row.cells)
    numbers = [found[0] for found in starts if found]
    if any("," in each and not _THOUSANDS.fullmatch(each) for each in numbers):
        return True
    return delimiter == ";" and not any("." in each for each in numbers)
