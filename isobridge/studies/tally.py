"""Running counts of a study's outcomes, and its warnings gathered by kind."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from isobridge.solver.peaks import Outcomes
from isobridge.solver.verdicts import OK, OVER_CAPACITY
from isobridge.studies.plan import Plan

_FIGURE = re.compile(r"(?<![\w.])\d[\d.,]*(e[-+]?\d+)?")
_ROWS_NAMED = 3


@dataclass
class Tally:
    """Plain data, which a checkpoint stores as it is."""

    done: int = 0
    failed: int = 0
    exceeded: int = 0
    time_steps: list[float] = field(default_factory=list)
    """The shortest and the longest."""
    kinds: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Warnings that differ only in their figures: the first, its rows and a count."""

    def add(self, plan: Plan, rows: range, outcomes: Outcomes) -> list[tuple[int, str]]:
        """Count a block, and return each of its warnings with its row."""
        not_ok = [status for status in outcomes.status if status != OK]
        exceeded = sum(status.startswith(OVER_CAPACITY) for status in not_ok)
        self.done += len(rows)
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
        kind_of = {text: _FIGURE.sub("#", text) for text in {t for _, t in found}}
        for row, text in found:
            new: dict[str, Any] = {"first": text, "rows": [], "count": 0}
            kind = self.kinds.setdefault(kind_of[text], new)
            kind["count"] += 1
            if len(kind["rows"]) < _ROWS_NAMED:
                kind["rows"].append(row)
        return found

    def warnings(self) -> list[str]:
        """One line for each kind."""
        lines = []
        for kind in self.kinds.values():
            (first, *others), count = kind["rows"], kind["count"]
            alike = ""
            if others:
                more = ", ..." if count > _ROWS_NAMED else ""
                named = ", ".join(map(str, others))
                alike = f" (and the like in {count - 1:,} more: {named}{more})"
            lines.append(f"row {first}{alike}: {kind['first']}")
        return lines
