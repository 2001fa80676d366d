"""The progress of a study, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress
from rich.console import Console

_SECONDS_BETWEEN_LINES = 30


@contextmanager
def shown_progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and a line now and then in a log."""
    console = Console(stderr=True)
    bar = progress.Progress(
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(elapsed_when_finished=True),
        console=console,
        refresh_per_second=4,
        redirect_stdout=False,
    )
    task = bar.add_task("Checking variants", total=None)
    last_line: float | None = None

    def report(done: int, total: int) -> None:
        nonlocal last_line
        now = time.monotonic()
        if last_line is None:
            last_line = now
            bar.reset(task, total=total, completed=done, description="Analyses")
            if done:
                print(f"Resuming: {done:,} of {total:,} are done.", file=sys.stderr)
        elif not console.is_terminal and now - last_line > _SECONDS_BETWEEN_LINES:
            last_line = now
            print(f"{done:,} of {total:,} analyses done", file=sys.stderr)
        bar.update(task, completed=done)

    if not console.is_terminal:
        yield report
        return
    with bar:
        yield report
