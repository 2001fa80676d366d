"""``isobridge design``"""

import textwrap
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from isobridge.cli.out_option import protect_inputs
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.report_options import NoReport, write_report
from isobridge.design.brief import DeviceBrief
from isobridge.design.methods import METHODS, solve
from isobridge.design.result import (
    FAIL,
    MODEL_FILE,
    NOT_CHECKED,
    OK,
    SUMMARY_FILE,
    Design,
)
from isobridge.design.step_tables import step_tables
from isobridge.inputs.display import figures
from isobridge.inputs.document import read_document
from isobridge.storage.yaml_text import yaml_text

# A table's last column is wrapped to fit this width, but never to a sliver.
_WIDTH, _NARROWEST_NOTE, _GAP = 110, 20, 3


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A design file, such as models/designs/pier.yaml."
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the designed model and results here."),
    ] = None,
    no_report: NoReport = False,
    as_json: JsonFlag = False,
) -> None:
    """Find the values that meet a target, show the steps, and check the result."""
    if out:
        protect_inputs([out / MODEL_FILE, out / SUMMARY_FILE], [file])
    source, design = read_document(file), solve(file)
    written = design.save(out) if out else None
    if as_json:
        print_json(design.as_data())
    else:
        _print_design(design)
        print(
            f"The designed model is {written}"
            if written
            else "Add --out DIR to write the designed model."
        )
        print_warnings(design.warnings)
    write_report(out, no_report, "design", design, source)
    if design.verdict != OK:
        for cause in design._causes():
            typer.echo(f"error: {design.verdict}: {cause}", err=True)
        raise typer.Exit(1)


def _print_design(design: Design) -> None:
    print(f"{design.title}\n" if design.title else "", end="")
    print(f"Method: {design.method}")
    _print_steps(design)
    _print_responses(design)
    _print_checks(design)
    if design.found:
        print()
        heading = "Nearest" if design.shortfall or design.failures else "Found"
        found = design.found.items()
        rows = [[at, _text(design, value, design.units[at])] for at, value in found]
        print_table([heading, "Value"], rows)
    if design.devices and issubclass(METHODS[design.method], DeviceBrief):
        blocks = {name: device.as_data() for name, device in design.devices.items()}
        print(f"\n{yaml_text({'devices': blocks})}", end="")
    unchecked = sum(check.verdict == NOT_CHECKED for check in design.checks)
    caveat = f", with {unchecked} not checked" if unchecked else ""
    caveat += "; read the warnings" * bool(design.warnings)
    print(f"\nVerdict: {design.verdict}{caveat}")


def _print_steps(design: Design) -> None:
    for table in step_tables(design.steps, partial(_number, design)):
        columns = [
            "\n".join(line for words in column for line in _wrap(words))
            for column in table.columns
        ]
        rows = [
            [name, *cells, design._display.unit(unit), formula]
            for (name, unit, formula), cells in table.rows.items()
        ]
        _print_with_notes([table.title, *columns, "Unit", "Rule"], rows)


def _wrap(heading: str) -> list[str]:
    """To about the width of a number."""
    return textwrap.wrap(heading, 7, break_long_words=False, break_on_hyphens=False)


def _print_with_notes(header: list[str], rows: Sequence[list[str]]) -> None:
    used = sum(
        _GAP + max(len(line) for cell in column for line in cell.split("\n"))
        for column in list(zip(header, *rows, strict=True))[:-1]
    )
    room = max(_WIDTH - used, _NARROWEST_NOTE)
    fill = partial(textwrap.fill, width=room, break_long_words=False)
    wrapped = [[*row[:-1], fill(row[-1])] for row in rows]
    print()
    print_table(header, wrapped, left=len(header))


def _print_responses(design: Design) -> None:
    for case, group in groupby(design.responses, lambda response: response.case):
        responses = list(group)
        columns = {
            "Output": [each.output for each in responses],
            "Predicted": [_text(design, r.predicted, r.unit) for r in responses],
            "Time history": [_text(design, r.nonlinear, r.unit) for r in responses],
            "Ratio": ["" if r.ratio is None else f"{r.ratio:.2f}" for r in responses],
        }
        shown = {title: cells for title, cells in columns.items() if any(cells)}
        print()
        header = [f"Response: {case}", *list(shown)[1:]]
        print_table(header, zip(*shown.values(), strict=True))


def _print_checks(design: Design) -> None:
    rows = []
    for check in design.checks:
        limit = _text(design, check.limit, check.unit)
        limit = limit and f"{'≥' if check.at_least else '≤'} {limit}"
        verdict = check.verdict.upper() if check.verdict == FAIL else check.verdict
        demand = _text(design, check.demand, check.unit)
        rows.append([check.name, demand, limit, verdict, check.note])
    if rows:
        _print_with_notes(["Check", "Demand", "Limit", "Verdict", "Note"], rows)


def _text(design: Design, value: float | None, unit: str) -> str:
    if value is None:
        return ""
    return f"{_number(design, value, unit)} {design._display.unit(unit)}".strip()


def _number(design: Design, value: float, unit: str) -> str:
    if not unit:
        return str(value) if isinstance(value, int) else figures(value)
    return figures(value * design._display.factor(unit))
