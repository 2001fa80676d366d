"""A study's output folder, which is also its checkpoint.

Rows are appended in order. After each block, ``study.json`` is replaced with the
length and checksum of what is safely on disk; whatever follows that is cut off when
the study resumes. The table gets the name ``peaks.csv`` only when it is whole.
"""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from isobridge.inputs.errors import FilePath, InputError
from isobridge.storage.atomic import write_text
from isobridge.storage.journal import Journal
from isobridge.storage.json_text import json_text
from isobridge.storage.spreadsheet import as_text
from isobridge.studies.plan import Columns
from isobridge.studies.summary_file import (
    PEAKS,
    START_AFRESH,
    SUMMARY,
    checkpoint_in,
    read_summary,
    require_columns,
    require_same,
    require_unchanged,
    summary_of,
)
from isobridge.studies.tally import Tally

PARTIAL, WARNINGS = "peaks.partial.csv", "warnings.csv"
# What is made from a table, and must not outlive it.
_DERIVED = (
    "statistics.csv",
    "design_values.csv",
    "worst_angles.csv",
    "ida_curves.csv",
    "fragility.csv",
    "report.html",
)
_OWN_FILES = (PEAKS, PARTIAL, WARNINGS, *_DERIVED)
_RERUNS = tuple(
    f"row_[0-9]*/{name}" for name in ("histories.csv", "summary.json", "report.html")
)


class Folder:
    """Use `opened`. ``description`` is the summary without its counts."""

    def __init__(self, path: Path, description: Mapping[str, Any]) -> None:
        self.path, self.description = path, description
        self.tally, self.peaks, self.warnings = Tally(), Journal(), Journal()

    def append(self, columns: Columns, warnings: Iterable[tuple[int, str]]) -> None:
        """Store a block that ``tally`` has counted."""
        cells = (_cells(columns[name]) for name in self.description["units"])
        rows = zip(*cells, strict=True)
        self.peaks.append(self.path / PARTIAL, rows)
        self.warnings.append(
            self.path / WARNINGS, ((row, as_text(text)) for row, text in warnings)
        )
        self._commit()

    def finish(self) -> dict[str, Any]:
        """Name the table, and return the summary, which may have a new title."""
        if (self.path / PARTIAL).exists():
            (self.path / PARTIAL).replace(self.path / PEAKS)
        return self._commit()

    def _commit(self) -> dict[str, Any]:
        parts = ("tally", "peaks", "warnings")
        checkpoint = {name: asdict(getattr(self, name)) for name in parts}
        summary = summary_of(self.description, self.tally) | {"checkpoint": checkpoint}
        write_text(self.path / SUMMARY, json_text(summary) + "\n")
        return summary

    def _resume(self) -> bool:
        """Take up what the folder holds, if there is anything to take up."""
        path = self.path
        if not (path / SUMMARY).exists():
            if found := [name for name in _OWN_FILES if (path / name).exists()]:
                cause = (
                    f"holds {found[0]}, but no {SUMMARY} to say that it is a study's"
                )
                raise InputError(cause, START_AFRESH, file=path)
            return False
        stored = read_summary(path)
        require_same(stored, self.description, path)
        if lost := stored["units"].items() - self.description["units"].items():
            cause = f"has a column '{min(lost)[0]}', which this study does not give"
            raise InputError(cause, START_AFRESH, file=path)
        tally, peaks, warnings = checkpoint_in(stored, path)
        if (path / PEAKS).exists():
            require_unchanged(stored, path)
        elif peaks.begins(path / PARTIAL) and warnings.begins(path / WARNINGS):
            require_columns(stored, path / PARTIAL)
            os.truncate(path / PARTIAL, peaks.size)
            os.truncate(path / WARNINGS, warnings.size)
        else:
            return False
        self.tally, self.peaks, self.warnings = tally, peaks, warnings
        # A later release may have more outputs, but a table keeps its columns.
        self.description = {**self.description, "units": stored["units"]}
        return True

    def _start(self) -> None:
        for pattern in (*_OWN_FILES, *_RERUNS):
            for stale in self.path.glob(pattern):
                stale.unlink()
        self._commit()
        header = map(as_text, self.description["units"])
        self.peaks.append(self.path / PARTIAL, [header])
        self.warnings.append(self.path / WARNINGS, [["row", "warning"]])
        self._commit()


@contextmanager
def opened(
    place: FilePath, description: Mapping[str, Any], overwrite: bool
) -> Iterator[Folder]:
    """Lock a folder, and resume the study in it or start it."""
    path = Path(place)
    try:
        path.mkdir(parents=True, exist_ok=True)
        with (path / ".lock").open("ab") as lock:
            _lock(lock.fileno(), path)
            for scratch in path.glob(f".????????.{SUMMARY}"):
                scratch.unlink()
            folder = Folder(path, description)
            if overwrite or not folder._resume():
                folder._start()
            yield folder
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror or error})",
            "Free some space, or choose another place. The same command then resumes.",
            file=path,
        ) from error


def _cells(column: Any) -> list[Any]:
    values = column.tolist()
    if column.dtype == object:
        return list(map(as_text, values))
    return [value if value == value else "" for value in values]


def _lock(descriptor: int, folder: Path) -> None:
    """The system releases the lock when the process ends, however it ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError(
            "is in use by another run",
            "Wait for that run to end, or choose another folder.",
            file=folder,
        ) from None
