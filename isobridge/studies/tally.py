"""Running counts of a study's outcomes, and its warnings gathered by kind."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from isobridge._version import __version__
from isobridge.solver.peaks import Outcomes
from isobridge.solver.verdicts import OK, OVER_CAPACITY
from isobridge.studies.plan import Plan

_FIGURE = re.compile(r"(?<![\w.,])(\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?!\w|[.,]\w)")
_ROWS_NAMED = 3


@dataclass
class Tally:
    """Plain data, which a checkpoint stores as it is."""

    done: int = 0
    failed: int = 0
    exceeded: int = 0
    time_steps: list[float] = field(default_factory=list)
    """The shortest and the longest."""
    versions: dict[str, int] = field(default_factory=dict)
    """How many rows each version of isobridge has computed."""
    kinds: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Warnings that differ only in their figures: a count, rows and ranges."""

    def add(self, plan: Plan, rows: range, outcomes: Outcomes) -> list[tuple[int, str]]:
        """Count a block, and return each of its warnings with its row."""
        not_ok = [status for status in outcomes.status if status != OK]
        exceeded = sum(status.startswith(OVER_CAPACITY) for status in not_ok)
        self.done += len(rows)
        self.versions[__version__] = self.versions.get(__version__, 0) + len(rows)
        self.exceeded += exceeded
        self.failed += len(not_ok) - exceeded
        at = plan.grid.places(rows)
        record_steps = np.array([record.time_step for record in plan.grid.records])
        steps = np.append(record_steps[at.motion] / outcomes.substeps, self.time_steps)
        self.time_steps = [float(steps.min()), float(steps.max())]

        warned = np.isin(at.variant, list(plan.warnings))
        warned[list(outcomes.warnings)] = True
        found = [
            (rows[index], warning)
            for index in np.flatnonzero(warned).tolist()
            for warning in (
                *plan.warnings.get(int(at.variant[index]), ()),
                *outcomes.warnings.get(index, ()),
            )
        ]
        for row, text in found:
            self._gather(row, text)
        return found

    def warnings(self) -> list[str]:
        """One line for each kind, with the range of each figure."""
        lines = [
            f"isobridge {version} computed {count:,} of the rows, which {__version__} "
            "has kept. Use --overwrite to compute them again."
            for version, count in self.versions.items()
            if version != __version__
        ]
        for wording, kind in self.kinds.items():
            count, rows = kind["count"], ", ".join(map(str, kind["rows"]))
            more = f" and {count - _ROWS_NAMED:,} more" if count > _ROWS_NAMED else ""
            ranges = (" to ".join(dict.fromkeys(ends)) for ends in kind["ranges"])
            text = wording.format(*ranges)
            lines.append(f"{'rows' if count > 1 else 'row'} {rows}{more}: {text}")
        return lines

    def _gather(self, row: int, text: str) -> None:
        parts = _FIGURE.split(text.replace("{", "{{").replace("}", "}}"))
        wording, figures = "{}".join(parts[::2]), parts[1::2]
        if wording not in self.kinds:
            ranges = [[figure, figure] for figure in figures]
            self.kinds[wording] = {"count": 0, "rows": [], "ranges": ranges}
        kind = self.kinds[wording]
        kind["count"] += 1
        if len(kind["rows"]) < _ROWS_NAMED:
            kind["rows"].append(row)
        for ends, figure in zip(kind["ranges"], figures, strict=True):
            ends[:] = min(ends[0], figure, key=float), max(ends[1], figure, key=float)
