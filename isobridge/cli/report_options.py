"""``report.html`` and ``--plot``. Matplotlib is imported only to draw."""

import importlib
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from isobridge.cli.output import print_warnings
from isobridge.inputs.errors import InputError
from isobridge.storage.atomic import write_text

REPORT = "report.html"
_PICTURES = (".png", ".svg", ".pdf")
_OUR_MARK = b'<meta name="generator" content="isobridge '


def _picture_file(path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in _PICTURES:
        raise InputError(
            f"--plot cannot write '{path.name}'",
            f"End the name with one of {', '.join(_PICTURES)}.",
        )
    return path


NoReport = Annotated[bool, typer.Option("--no-report", help=f"Do not write {REPORT}.")]
PlotFile = Annotated[
    Path | None,
    typer.Option(
        "--plot",
        metavar="FILE",
        callback=_picture_file,
        help="Draw it: PNG, SVG or PDF.",
    ),
]


def write_report(folder: Path | None, skip: bool, kind: str, *results: object) -> None:
    """Write the page of ``reports.pages.<kind>``, once the results are safe.

    A failure here is only a warning.
    """
    if folder is None:
        return
    path = folder / REPORT
    # The report of earlier results must not pass for that of these.
    with suppress(OSError):
        with path.open("rb") as stream:
            is_ours = _OUR_MARK in stream.read(500)
        if is_ours:
            path.unlink()
    if skip:
        return
    try:
        module = importlib.import_module(f"isobridge.reports.pages.{kind}")
        write_text(path, getattr(module, f"{kind}_page")(*results).html())
    except Exception as error:
        cause = error if isinstance(error, InputError) else repr(error)
        print_warnings([f"the results are saved, but {REPORT} is not: {cause}"])
    else:
        typer.echo(f"The report is {path}", err=True)
