"""What commands print: tables for people, or JSON for programs."""

import sys
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from isobridge.storage.json_text import json_text

JsonFlag = Annotated[
    bool, typer.Option("--json", help="Print JSON in SI units, and nothing else.")
]


def print_json(data: Any) -> None:
    print(json_text(data))


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1
) -> None:
    """Print text cells; the first ``left`` columns align left, the rest right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(header):
        justify: Any = "left" if index < left else "right"
        table.add_column(title, justify=justify, overflow="fold")
    for row in rows:
        table.add_row(*row)
    # Without markup, a name such as "[bold]" is printed as it was written.
    width = None if sys.stdout.isatty() else 200
    Console(markup=False, highlight=False, emoji=False, width=width).print(table)
