"""CSV files in which a user's text can never run as a formula."""

import csv
from collections.abc import Iterable, Sequence

from isobridge.inputs.errors import FilePath
from isobridge.storage.atomic import replacing

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(cell: object) -> object:
    """Text that a spreadsheet would evaluate gets the apostrophe that stops it."""
    if isinstance(cell, str) and cell.lstrip("' ").startswith(_FORMULA_STARTS):
        return "'" + cell
    return cell


def from_text(cell: str) -> str:
    """The inverse of `as_text`."""
    guarded = cell.startswith("'") and cell.lstrip("' ").startswith(_FORMULA_STARTS)
    return cell[1:] if guarded else cell


def write_csv(
    path: FilePath, header: Sequence[str], rows: Iterable[Iterable[object]]
) -> None:
    """Write a table atomically."""
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding="utf-8", newline="") as stream,
    ):
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(map(as_text, header))
        writer.writerows(map(as_text, row) for row in rows)
