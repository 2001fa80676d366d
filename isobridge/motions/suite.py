"""Suites of ground motions: a CSV file, a folder, or a PEER download."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from isobridge.inputs.archives import enclosing_archive, is_archive, list_members
from isobridge.inputs.errors import FilePath, InputError, Problem, suggest
from isobridge.inputs.kinds import check_path, one_or_more
from isobridge.inputs.tables import LARGEST_TABLE, parse_table
from isobridge.inputs.text import decode, has_legacy_letters, read_bytes, read_text
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.loading import load_motion
from isobridge.motions.pairing import pair_files
from isobridge.motions.peer_download import TABLE_TITLE, parse_search_results
from isobridge.motions.suite_file import SuiteEntry, parse_suite_file

MOST_FILES = 50_000

_DOCUMENTS = (
    ".db .doc .docx .html .ini .ipynb .jpg .json .m .md .pdf .png .py .svg .tcl .xls "
    ".xlsx .yaml .yml .zip"
)
_X_HEADING = re.compile(r'(?im)(?:^|[,;\t]) ?"?x"? ?(?:[,;\t]|$)')
_FILE_SUFFIX = re.compile(r"(?i)\w\.(?![ed][-+\d])[a-z]")


def load_suite(
    path: FilePath,
    *,
    time_step: float | str | None = None,
    units: str | None = None,
    only: Iterable[str] | None = None,
) -> dict[str, GroundMotion]:
    """The motions of a suite by name, each multiplied by the suite's scale.

    ``path`` is a suite CSV, a folder of records, or a PEER download, zipped or
    not. ``time_step`` and ``units`` serve for records that state none. ``only``
    names the motions to read, if not all.
    """
    entries = list_suite(path, time_step=time_step, units=units)
    if only is not None:
        by_name = {entry.name: entry for entry in entries}
        names = one_or_more(only, str, "the name of a motion")
        for name in names:
            if name not in by_name:
                hint = suggest(name, by_name)
                raise InputError(f"has no motion '{name}'", hint, file=path)
        entries = [by_name[name] for name in names]
    return load_entries(entries)


def list_suite(
    path: FilePath, *, time_step: float | str | None = None, units: str | None = None
) -> list[SuiteEntry]:
    """The name, files and scale of each motion in a suite."""
    check_path(path)
    place = Path(path)
    if _holds_files(place):
        entries = _list_folder(place, time_step, units)
    else:
        entries = _list_file(place)
    if not entries:
        raise InputError(
            "holds no ground motions",
            "Name a suite CSV, a folder of records or a PEER download.",
            file=path,
        )
    seen = set()
    for entry in entries:
        if entry.name in seen:
            raise InputError(
                f"two motions are named '{entry.name}'",
                "Give each its own name.",
                file=entry.file or path,
                line=entry.line,
            )
        seen.add(entry.name)
    return [
        replace(
            entry,
            time_step=time_step if entry.time_step is None else entry.time_step,
            units=entry.units or units,
        )
        for entry in entries
    ]


def is_suite(path: FilePath) -> bool:
    """Whether a path names a suite, and not one record."""
    place = Path(path)
    return _holds_files(place) or _is_list(place)


def load_entries(entries: Iterable[SuiteEntry]) -> dict[str, GroundMotion]:
    """Read each entry's records, and report every one that fails."""
    motions, problems = {}, list[Problem]()
    for entry in entries:
        try:
            motion = load_motion(
                entry.x,
                entry.y,
                z=entry.z,
                time_step=entry.time_step,
                units=entry.units,
            )
            motions[entry.name] = motion.replace(
                name=entry.name, warnings=motion.warnings + entry.warnings
            ).scaled(entry.scale)
        except InputError as error:
            problems.extend(_listed_at(each, entry) for each in error.problems)
    if problems:
        raise InputError.of(problems)
    return motions


def _listed_at(problem: Problem, entry: SuiteEntry) -> Problem:
    if not entry.file:
        return problem
    if not problem.file:
        return replace(problem, file=entry.file, line=entry.line)
    listed = f"It is listed in {entry.file}, line {entry.line}."
    return replace(problem, remedy=f"{problem.remedy} {listed}")


def _list_file(path: Path) -> list[SuiteEntry]:
    content = read_bytes(path, LARGEST_TABLE)
    text = decode(content, path)
    if TABLE_TITLE in text:
        files = _files_in(enclosing_archive(path) or path.parent)
        return parse_search_results(text, path, files)
    entries = parse_suite_file(text, path)
    if not has_legacy_letters(content):
        return entries
    note = f"{path}: is not UTF-8, so its names are read as Western European text"
    return [
        each if each.name.isascii() else replace(each, warnings=(*each.warnings, note))
        for each in entries
    ]


def _list_folder(
    folder: Path, time_step: float | str | None, units: str | None
) -> list[SuiteEntry]:
    files = _files_in(folder)
    lists = [file for file in files if _is_list(file)]
    if len(lists) > 1:
        names = ", ".join(str(each.relative_to(folder)) for each in lists)
        raise InputError(
            f"holds several lists of records: {names}", "Name one.", file=folder
        )
    if not lists:
        documents = _DOCUMENTS.split()
        records = [file for file in files if file.suffix.lower() not in documents]
        return pair_files(records, time_step, units)
    return _list_file(lists[0])


def _holds_files(path: Path) -> bool:
    # Path.is_dir would raise on a name that is too long.
    return os.path.isdir(path) or is_archive(path)  # noqa: PTH112


def _files_in(folder: Path) -> Sequence[Path]:
    found = list_members(folder) if is_archive(folder) else folder.rglob("*")
    paths = list(islice(found, MOST_FILES + 1))
    if len(paths) > MOST_FILES:
        raise InputError(
            f"holds more than {MOST_FILES:,} files",
            "Name a folder that holds only the suite.",
            file=folder,
        )
    return sorted(
        path
        for path in paths
        if not any(
            part.startswith((".", "__MACOSX", "__pycache__", "~$"))
            for part in path.relative_to(folder).parts
        )
        and (path.is_file() or not path.exists())
    )


def _is_list(path: Path) -> bool:
    """Whether a file is a suite CSV or PEER's search results, and not a record."""
    if path.suffix.lower() != ".csv":
        return False
    text = read_text(path)[: 2**16]
    if TABLE_TITLE in text:
        return True
    try:
        table = parse_table(text, path, ("name", "x", "y"))
        column = table.require("x")
    except InputError:
        # A faulty list must be refused: passing over it would lose its scales.
        heading = _X_HEADING.search(text)
        return bool(heading and _FILE_SUFFIX.search(text, heading.end()))
    # In a record, the column x holds numbers.
    cells = [row.cells[column] for row in table.rows if row.cells[column]]
    return not cells or bool(cells[0].strip("0123456789+-.,eEdD"))
