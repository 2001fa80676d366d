"""The records and scale factors in the search results of a PEER download."""

import re
from collections.abc import Sequence
from pathlib import Path

from isobridge.inputs.errors import InputError, Problem
from isobridge.inputs.tables import parse_table
from isobridge.motions.loading import motion_name
from isobridge.motions.suite_file import SuiteEntry

TABLE_TITLE = "Summary of Metadata of Selected Records"

_FILES = ("Horizontal-1 Acc. Filename", "Horizontal-2 Acc. Filename")
_SCALE = "Scale Factor"


def parse_search_results(
    text: str, path: Path, files: Sequence[Path]
) -> list[SuiteEntry]:
    """The horizontal pairs in ``_SearchResults.csv``, found among ``files``.

    PEER does not apply its scale factors to the AT2 files, so they apply here.
    """
    table = parse_table(_records_table(text), path, (_SCALE, *_FILES))
    scale_column = table.require(_SCALE)
    file_columns = [table.require(name) for name in _FILES]
    # Where a name occurs twice, the file beside the search results wins.
    nearest_last = sorted(files, key=lambda file: file.parent == path.parent)
    by_name = {file.name.lower(): str(file) for file in nearest_last}
    entries, problems = [], []
    for row in table.rows:
        names = [row.cells[at].strip('" ') for at in file_columns]
        names = [name for name in names if name.strip("-")]
        missing = [name for name in names if name.lower() not in by_name]
        if missing or not names:
            cause = f"lists {' and '.join(missing) or 'no file'}, not in the download"
            remedy = "Put the AT2 files beside this file, or remove the row."
            problems.append(Problem(cause, remedy, str(path), row.line))
            continue
        name = motion_name(names)
        x, *y = (by_name[each.lower()] for each in names)
        unscaled = not row.cells[scale_column].strip("-")
        entries.append(
            SuiteEntry(
                name,
                x,
                y[0] if y else None,
                scale=1.0 if unscaled else table.quantity(row, scale_column, ""),
                warnings=() if y else (f"{name}: has only one horizontal component",),
                file=str(path),
                line=row.line,
            )
        )
    if problems:
        raise InputError.of(problems)
    return entries


def _records_table(text: str) -> str:
    """The text with the file's other tables blanked, so that lines keep their place."""
    before, _, rest = text.partition(TABLE_TITLE)
    section = re.split(r'\n[ ,;\t"]*-- +[A-Za-z]', rest, maxsplit=1)[0]
    # Remarks stand between the records and the next table's title.
    wanted = re.compile(
        r'Acc\. Filename|\.AT2[\s"]*([,;\t]|$)|^[\s"]*\d+[\s"]*[,;\t]', re.IGNORECASE
    )
    kept = [line if wanted.search(line) else "" for line in section.split("\n")]
    return "\n" * before.count("\n") + "\n".join(kept)
