"""The suite CSV: one row for each motion, naming its files and its scale."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from isobridge.inputs.errors import FilePath, InputError, Problem, suggest
from isobridge.inputs.tables import Row, Table, parse_table
from isobridge.motions.loading import motion_name, split_reference
from isobridge.storage.spreadsheet import from_text, write_csv

# Each column, with the other names that it may have.
_COLUMNS = {
    "name": ("name", "motion"),
    "x": ("x",),
    "y": ("y",),
    "z": ("z",),
    "time_step": ("time_step", "timestep", "dt"),
    "units": ("units", "unit"),
    "scale": ("scale", "scale_factor", "factor"),
}
_NAMES = [name for names in _COLUMNS.values() for name in names]
_REMARKS = ("note", "notes", "comment", "comments")


@dataclass(frozen=True)
class SuiteEntry:
    """How to load one motion. ``file`` and ``line`` say where it was listed."""

    name: str
    x: str
    y: str | None = None
    z: str | None = None
    time_step: float | str | None = None
    units: str | None = None
    scale: float = 1.0
    warnings: tuple[str, ...] = ()
    file: str | None = None
    line: int | None = None


def parse_suite_file(text: str, path: Path) -> list[SuiteEntry]:
    """The entries of a suite CSV, with its paths taken from its own folder."""
    table = parse_table(text, path, _NAMES)
    table.require("x")
    columns = {key: table.find(*names) for key, names in _COLUMNS.items()}
    warnings = _unused_columns(table)
    entries, problems = [], list[Problem]()
    for row in table.rows:
        try:
            entries.append(_entry(table, row, columns, warnings))
        except InputError as error:
            problems.extend(error.at(path, row.line).problems)
    if problems:
        raise InputError.of(problems)
    return entries


def write_suite_file(path: FilePath, entries: Iterable[SuiteEntry]) -> None:
    """Write a suite CSV whose paths lead from its own folder to the records."""
    folder = Path(path).parent.resolve()
    rows = [
        {key: getattr(entry, key) for key in _COLUMNS}
        | {axis: _relative(getattr(entry, axis), folder) for axis in "xyz"}
        for entry in entries
    ]
    used = [key for key in _COLUMNS if any(row[key] is not None for row in rows)]
    write_csv(path, used, ([row[key] for key in used] for row in rows))


def _relative(reference: str | None, folder: Path) -> str | None:
    if reference is None:
        return None
    file, label = split_reference(reference)
    target = Path(file).parent.resolve() / Path(file).name
    same_drive = target.drive == folder.drive
    text = Path(os.path.relpath(target, folder) if same_drive else target).as_posix()
    return f"{text}#{label}" if label else text


def _unused_columns(table: Table) -> tuple[str, ...]:
    """Refuse a misspelt column, which would lose a scale; warn of any other."""
    unused = []
    for at, heading in enumerate(table.headings):
        if not heading.name and any(row.cells[at] for row in table.rows):
            unused.append(f"number {at + 1}, which has no name")
        if not heading.name or heading.is_named(*_NAMES, *_REMARKS):
            continue
        hint = suggest(heading.name, _NAMES)
        if hint.startswith("Did"):
            meant = next(n for n in _COLUMNS.values() if hint.split("'")[1] in n)
            if table.find(*meant) is None:
                raise table.header_error(f"unknown column '{heading.text}'", hint)
        unused.append(heading.text)
    if not unused:
        return ()
    return (f"{table.file}: these columns are not used: {', '.join(unused)}",)


def _entry(
    table: Table, row: Row, columns: dict[str, int | None], warnings: tuple[str, ...]
) -> SuiteEntry:
    filled = {
        key: at for key, at in columns.items() if at is not None and row.cells[at]
    }
    cells = {key: from_text(row.cells[at]) for key, at in filled.items()}
    if "x" not in cells:
        raise InputError("no file is named", "Name the record's file.", address="x")
    scale = table.quantity(row, filled["scale"], "") if "scale" in filled else 1.0
    if not scale:
        raise InputError(
            "is zero", "Give a factor, or remove the row.", address="scale"
        )
    step = None
    if "time_step" in filled:
        step = table.quantity(row, filled["time_step"], "s", "s")
    folder = Path(table.file).parent
    files = {
        axis: str(folder / cells[axis].replace("\\", "/"))
        for axis in "xyz"
        if axis in cells
    }
    horizontals = [split_reference(files[axis])[0] for axis in "xy" if axis in files]
    return SuiteEntry(
        cells.get("name") or motion_name(horizontals),
        files["x"],
        files.get("y"),
        files.get("z"),
        step,
        cells.get("units"),
        scale,
        warnings,
        table.file,
        row.line,
    )
