"""A study's output folder, which is also its checkpoint.

Rows are appended in order. After each block, ``study.json`` is replaced with the
length and checksum of what is safely on disk; whatever follows that is cut off when
the study resumes. The table gets the name ``peaks.csv`` only when it is whole.
"""

import csv
import io
import json
import os
import sys
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from isobridge.inputs.errors import FilePath, InputError
from isobridge.storage.atomic import write_text
from isobridge.storage.json_text import json_text
from isobridge.storage.spreadsheet import as_text
from isobridge.studies.plan import Columns
from isobridge.studies.tally import Tally

FORMAT_VERSION = 1
PEAKS, SUMMARY, WARNINGS = "peaks.csv", "study.json", "warnings.csv"
PARTIAL = "peaks.partial.csv"
UNFINISHED = "unfinished"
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
_SUMMARY_PARTS = {
    **dict.fromkeys(("status", "title"), str),
    **dict.fromkeys(("analyses", "failed", "exceeded", "unchecked"), int),
    **dict.fromkeys(("axes", "time_steps", "warnings"), list),
    **dict.fromkeys(("units", "answers", "fingerprints", "model", "motions"), dict),
}
_START_AFRESH = "Choose another folder, or replace its results with --overwrite."


@dataclass
class _Journal:
    """How much of a growing CSV file is known to be good."""

    size: int = 0
    checksum: int = 0

    def append(self, path: Path, rows: Iterable[Iterable[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        content = text.getvalue().encode(errors="backslashreplace")
        if not content:
            return
        with path.open("ab") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        self.size += len(content)
        self.checksum = zlib.crc32(content, self.checksum)

    def begins(self, path: Path) -> bool:
        if not self.size or not path.is_file() or path.stat().st_size < self.size:
            return False
        checksum = 0
        with path.open("rb") as stream:
            for start in range(0, self.size, 2**20):
                piece = stream.read(min(2**20, self.size - start))
                checksum = zlib.crc32(piece, checksum)
        return checksum == self.checksum

    def is_all_of(self, path: Path) -> bool:
        return self.begins(path) and path.stat().st_size == self.size


class Folder:
    """Use `opened`. ``description`` is the summary without its counts."""

    def __init__(self, path: Path, description: Mapping[str, Any]) -> None:
        self.path, self.description = path, description
        self.tally, self.peaks, self.warnings = Tally(), _Journal(), _Journal()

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
                raise InputError(cause, _START_AFRESH, file=path)
            return False
        stored = read_summary(path)
        require_same(stored, self.description, path)
        if lost := stored["units"].items() - self.description["units"].items():
            cause = f"has a column '{min(lost)[0]}', which this study does not give"
            raise InputError(cause, _START_AFRESH, file=path)
        tally, peaks, warnings = _checkpoint(stored, path)
        if (path / PEAKS).exists():
            require_unchanged(stored, path)
        elif peaks.begins(path / PARTIAL) and warnings.begins(path / WARNINGS):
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


def summary_of(description: Mapping[str, Any], tally: Tally) -> dict[str, Any]:
    status = "failed" if tally.failed else "exceeded" if tally.exceeded else "ok"
    return {
        "format_version": FORMAT_VERSION,
        "status": status if tally.done == description["analyses"] else UNFINISHED,
        "finished": tally.done,
        "failed": tally.failed,
        "exceeded": tally.exceeded,
        "time_steps": tally.time_steps,
        **description,
        "warnings": [*description["warnings"], *tally.warnings()],
    }


def read_summary(folder: Path) -> dict[str, Any]:
    file = folder / SUMMARY
    try:
        summary = json.loads(file.read_bytes())
    except OSError as error:
        cause = f"cannot be read ({error.strerror})"
        raise InputError(cause, "Name a study's output folder.", file=file) from None
    except (ValueError, RecursionError):
        summary = None
    if not isinstance(summary, dict) or "format_version" not in summary:
        raise InputError("is not the summary of a study", _START_AFRESH, file=file)
    if summary["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"has format {summary['format_version']}, and this version of "
            f"isobridge reads {FORMAT_VERSION}",
            "Install a later version, or choose another folder.",
            file=file,
        )
    if not all(isinstance(summary.get(k), kind) for k, kind in _SUMMARY_PARTS.items()):
        raise InputError("is damaged", _START_AFRESH, file=file)
    return summary


def require_same(
    stored: Mapping[str, Any], description: Mapping[str, Any], folder: Path
) -> None:
    then, now = stored["fingerprints"], description["fingerprints"]
    if changed := [f"the {part}" for part in now if then.get(part) != now[part]]:
        raise InputError(
            f"holds other results: {' and '.join(changed)} changed since",
            _START_AFRESH,
            file=folder,
        )


def require_unchanged(stored: Mapping[str, Any], folder: Path) -> None:
    if not _checkpoint(stored, folder)[1].is_all_of(folder / PEAKS):
        cause = "has changed since the study wrote it"
        raise InputError(cause, _START_AFRESH, file=folder / PEAKS)


def _checkpoint(
    stored: Mapping[str, Any], folder: Path
) -> tuple[Tally, _Journal, _Journal]:
    try:
        saved = stored["checkpoint"]
        peaks, warnings = _Journal(**saved["peaks"]), _Journal(**saved["warnings"])
        return Tally(**saved["tally"]), peaks, warnings
    except (KeyError, TypeError):
        raise InputError("is damaged", _START_AFRESH, file=folder / SUMMARY) from None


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
