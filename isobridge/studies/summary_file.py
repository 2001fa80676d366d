"""``study.json``: what a folder's study is, and how far it has come.

Later releases must read it as it is. A new key needs a default; any other change
needs a new `FORMAT_VERSION`, and code that still reads the old.
"""

import csv
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from isobridge._version import __version__
from isobridge.inputs.errors import InputError
from isobridge.storage.journal import Journal
from isobridge.storage.spreadsheet import as_text
from isobridge.studies.tally import Tally

FORMAT_VERSION = 1
PEAKS, SUMMARY = "peaks.csv", "study.json"
UNFINISHED = "unfinished"
_SUMMARY_PARTS = {
    **dict.fromkeys(("status", "title"), str),
    **dict.fromkeys(("analyses", "failed", "exceeded", "unchecked"), int),
    **dict.fromkeys(("axes", "time_steps", "warnings"), list),
    **dict.fromkeys(("units", "answers", "fingerprints", "model", "motions"), dict),
}
START_AFRESH = "Choose another folder, or replace its results with --overwrite."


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
        raise InputError("is not the summary of a study", START_AFRESH, file=file)
    if summary["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"has format {summary['format_version']}, but isobridge {__version__} "
            f"reads only format {FORMAT_VERSION}",
            "Install a later version of isobridge, or choose another folder.",
            file=file,
        )
    if not all(isinstance(summary.get(k), kind) for k, kind in _SUMMARY_PARTS.items()):
        raise InputError("is damaged", START_AFRESH, file=file)
    return summary


def require_same(
    stored: Mapping[str, Any], description: Mapping[str, Any], folder: Path
) -> None:
    then, now = stored["fingerprints"], description["fingerprints"]
    if changed := [f"the {part}" for part in now if then.get(part) != now[part]]:
        raise InputError(
            f"holds other results: {' and '.join(changed)} changed since",
            START_AFRESH,
            file=folder,
        )


def require_unchanged(stored: Mapping[str, Any], folder: Path) -> None:
    if not checkpoint_in(stored, folder)[1].is_all_of(folder / PEAKS):
        cause = "has changed since the study wrote it"
        raise InputError(cause, START_AFRESH, file=folder / PEAKS)
    require_columns(stored, folder / PEAKS)


def require_columns(stored: Mapping[str, Any], table: Path) -> None:
    """Columns are named from ``units``, whose order a JSON editor may have changed."""
    with table.open(encoding="utf-8", newline="") as stream:
        header = next(csv.reader(stream))
    if header != list(map(as_text, stored["units"])):
        cause = f"does not list the columns of {table.name} in their order"
        raise InputError(cause, START_AFRESH, file=table.with_name(SUMMARY))


def checkpoint_in(
    stored: Mapping[str, Any], folder: Path
) -> tuple[Tally, Journal, Journal]:
    try:
        saved = stored["checkpoint"]
        peaks, warnings = Journal(**saved["peaks"]), Journal(**saved["warnings"])
        return Tally(**saved["tally"]), peaks, warnings
    except (KeyError, TypeError):
        raise InputError("is damaged", START_AFRESH, file=folder / SUMMARY) from None
