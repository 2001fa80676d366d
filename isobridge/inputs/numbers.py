"""Long runs of numbers, as Fortran programs, loggers and spreadsheets write them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from isobridge.inputs.errors import FilePath, InputError

# A pattern for one number in a header, whose decimal mark may be a comma.
NUMBER = r"[-+]?(?:\d{1,60}(?:\.\d{0,60}|,\d{1,60})?|[.,]\d{1,60})(?:[eEdD][-+]?\d+)?"

_CHUNK = 2**20
_PLAIN = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_NARROW_BLANKS = "\u00a0\u2009\u202f"
_SPELLINGS = str.maketrans(f"dD−–{_NARROW_BLANKS}\f\v", "eE--     ")
_COMMENT = re.compile(r"^[ \t]*(?:#(?!#|N/A|[A-Z/0]+[!?])|%|//).*", re.MULTILINE)
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+]\d*\.)")
# Fortran drops the E to make room for an exponent of three digits.
_BARE_EXPONENT = re.compile(r"(\.\d+)(-\d{3})(?![\d.])")
_QUOTED = re.compile(r'"([^"\n]*)"')
_EMPTY_CELL = "\0"


@dataclass(frozen=True)
class Numbers:
    """Values in reading order, and the line of each.

    Where commas, semicolons or tabs mark the cells, ``delimited`` is true and an
    empty cell before the last value of its row is NaN.
    """

    values: NDArray[np.float64]
    lines: NDArray[np.int32]
    delimited: bool = False

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, part: slice | NDArray[np.bool_]) -> "Numbers":
        return Numbers(self.values[part], self.lines[part], self.delimited)

    def row_starts(self) -> NDArray[np.intp]:
        """The index of the first value of each row."""
        return np.flatnonzero(np.diff(self.lines, prepend=-1))


def parse_number(text: str, decimal_comma: bool = False) -> float:
    """One finite number, such as ``-1.5D-3``."""
    plain = text.translate(_SPELLINGS).strip()
    if decimal_comma:
        plain = plain.replace(",", ".")
    if not (_PLAIN.fullmatch(plain) and math.isfinite(float(plain))):
        shown = f"'{text.strip()[:40]}'" if plain else "an empty cell"
        raise InputError(
            f"{shown} is not a finite number",
            "Correct it: write a number like -0.0125, without thousands separators.",
        )
    return float(plain)


def read_numbers(
    text: str,
    file: FilePath,
    first_line: int = 1,
    width: int | None = None,
    most: float = math.inf,
) -> Numbers:
    """Every number in ``text``; anything else but a comment line is refused.

    ``width`` is that of a fixed-format field, for values that fill theirs and so
    touch the one before. More than ``most`` values are refused. The cost is in
    proportion to the length of the text.
    """
    if "#" in text or "%" in text or "//" in text:
        text = _COMMENT.sub("", text)
    delimiter, decimal_comma = _dialect(text)
    values, lines = [np.zeros(0)], [np.zeros(0, np.int32)]
    for chunk in _chunks(text, delimiter or " "):
        spaced = _spaced(chunk, delimiter, decimal_comma, file, first_line)
        parsed = _parse(spaced)
        if parsed is None:
            spaced, parsed = _parse_by_line(spaced, width, file, first_line)
        values.append(parsed)
        lines.append(_line_of_each(spaced) + np.int32(first_line))
        most -= len(parsed)
        if most < 0:
            raise InputError(
                "holds too many values to read",
                "Cut the file to the part that you need.",
                file=file,
                line=first_line,
            )
        first_line += chunk.count("\n")
    return Numbers(np.concatenate(values), np.concatenate(lines), bool(delimiter))


def _dialect(text: str) -> tuple[str, bool]:
    """The cell delimiter ("" for blanks), and whether commas mark decimals."""
    sample = text[:_CHUNK]
    unquoted = _QUOTED.sub("0", sample) if '"' in sample else sample
    if ";" in sample:
        return ";", "." not in text
    comma_is_decimal = "." not in text and not re.search(r",(?!\d)|,\d+,", unquoted)
    if "," in unquoted and (unquoted is not sample or not comma_is_decimal):
        return ",", "." not in text and '"' in sample
    if "\t" in sample and not re.search(r"\S +\S", sample):
        # Tabs that only line up columns vary in number from row to row.
        rows = sample.split("\n")[:-1]
        if len({row.count("\t") for row in rows if row.strip()}) == 1:
            return "\t", comma_is_decimal
    return "", comma_is_decimal


def _chunks(text: str, separator: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK, start + 2 * _CHUNK) + 1
        # A whole record may stand on one line.
        end = end or text.find(separator, start + 2 * _CHUNK) + 1 or len(text)
        yield text[start:end]
        start = end


def _spaced(
    chunk: str, delimiter: str, decimal_comma: bool, file: FilePath, first_line: int
) -> str:
    """The chunk with blanks between its values, and points for decimal marks."""
    if '"' in chunk:
        # A comma inside quotes is no delimiter; "٬" makes a bad token of it.
        mark = "." if decimal_comma else "٬"
        chunk = _QUOTED.sub(lambda cell: cell[1].replace(",", mark), chunk)
    if decimal_comma and delimiter != ",":
        chunk = chunk.replace(",", ".")
    if not delimiter:
        return chunk
    blank = " " if delimiter == "\t" else " \t"
    if split := re.search(rf"\d[{blank}{_NARROW_BLANKS}]+[-+]?\.?\d", chunk):
        raise InputError(
            "this row separates its numbers in two different ways",
            "Use one separator between values, and none between thousands.",
            file=file,
            line=first_line + chunk.count("\n", 0, split.start()),
        )
    ends = blank + delimiter
    chunk = "\n".join([row.rstrip(ends) for row in chunk.split("\n")])
    empty = re.compile(rf"(^|{delimiter})(?=[{blank}]*{delimiter})", re.MULTILINE)
    return empty.sub(rf"\1{_EMPTY_CELL}", chunk).replace(delimiter, " ")


def _parse(spaced: str) -> NDArray[np.float64] | None:
    """The values, or None if some token needs a closer look."""
    if spaced.encode(errors="replace").translate(None, b"0123456789+-.eE \t\n\0"):
        return None
    try:
        values = np.array(spaced.replace(_EMPTY_CELL, "nan").split(), dtype=float)
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def _parse_by_line(
    spaced: str, width: int | None, file: FilePath, first_line: int
) -> tuple[str, NDArray[np.float64]]:
    mended = _mended(spaced)
    if (values := _parse(mended)) is not None:
        return mended, values
    rows, parts = mended.split("\n"), []
    for index, row in enumerate(spaced.split("\n")):
        values = _parse(rows[index])
        if values is None and width:
            fields = (row[at : at + width] for at in range(0, len(row), width))
            rows[index] = " ".join(fields).translate(_SPELLINGS)
            values = _parse(rows[index])
        if values is None:
            raise _bad_token(row).at(file, first_line + index)
        parts.append(values)
    return "\n".join(rows), np.concatenate(parts)


def _mended(text: str) -> str:
    return _TOUCHING.sub(" ", _BARE_EXPONENT.sub(r"\1E\2", text.translate(_SPELLINGS)))


def _bad_token(row: str) -> InputError:
    bad = (token for token in row.split() if _parse(_mended(token)) is None)
    token = next(bad, row).replace("٬", ",")
    return InputError(
        f"'{token[:40]}' is not a finite number",
        "Use one decimal mark throughout the file, and no thousands separators."
        if "," in token
        else "Correct this line, or get the file again.",
    )


def _line_of_each(spaced: str) -> NDArray[np.int32]:
    """For each token of ASCII text, the number of line ends before it."""
    codes = np.frombuffer(b" " + spaced.encode("ascii"), np.uint8)
    blank = (codes <= ord(" ")) & (codes != ord(_EMPTY_CELL))
    starts = np.flatnonzero(blank[:-1] & ~blank[1:]) + 1
    return np.searchsorted(np.flatnonzero(codes == ord("\n")), starts).astype(np.int32)
