"""Many analyses in lanes, keeping only their peaks."""

import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.solver import verdicts
from isobridge.solver.excitation import Samples
from isobridge.solver.jobs import Cases, Integers, make_jobs, run_jobs
from isobridge.solver.runnable import Runnable
from isobridge.solver.time_step import SETTLED, first_substeps, refine


@dataclass(frozen=True)
class Outcomes:
    """A row for each case. A peak is NaN after a failure, or if a variant lacks it.

    ``warnings`` holds those of the rows that have any, apart from the assembly's own.
    """

    peaks: dict[str, Floats]
    status: list[str]
    substeps: Integers
    warnings: dict[int, list[str]]


def compute_peaks(
    assemblies: Sequence[Runnable],
    records: Sequence[Samples],
    cases: Cases,
    *,
    width: int | None = None,
    stop: threading.Event | None = None,
) -> Outcomes:
    """Run cases on this thread. No row's result depends on the other rows.

    Raises `jobs.Stopped` soon after ``stop`` is set.
    """
    outcomes = Outcomes(
        {},
        [verdicts.OK] * len(cases),
        first_substeps(assemblies, records, cases),
        defaultdict(list),
    )
    groups: dict[object, int] = {}
    group_of = np.array(
        [groups.setdefault((a.layout, a.reduction), len(groups)) for a in assemblies]
    )[cases.variant]
    for group in np.unique(group_of):
        rows = np.flatnonzero(group_of == group)
        _Group(assemblies, records, cases[rows], rows, outcomes).run(width, stop)
    return Outcomes(**{**vars(outcomes), "warnings": dict(outcomes.warnings)})


@dataclass
class _Group:
    """Cases that can share lanes, and their ``rows`` in the outcomes."""

    assemblies: Sequence[Runnable]
    records: Sequence[Samples]
    cases: Cases
    rows: Integers
    outcomes: Outcomes

    def assembly(self, index: int) -> Runnable:
        return self.assemblies[int(self.cases.variant[index])]

    def run(self, width: int | None, stop: threading.Event | None) -> None:
        substeps, status = self.outcomes.substeps, self.outcomes.status

        def attempt(indices: Integers, halve: bool = True) -> Floats:
            rows = self.rows[indices]
            substeps[rows] *= 1 + halve
            jobs = make_jobs(
                self.assemblies, self.records, self.cases[indices], substeps[rows]
            )
            peaks = run_jobs(
                self.assemblies, self.records, jobs, width=width, stop=stop
            )
            for row in rows.tolist() if halve else ():
                status[row] = verdicts.OK
            for at in np.flatnonzero(jobs["steps_done"] < jobs["steps"]):
                peaks[at] = np.nan
                status[rows[at]] = verdicts.failure_status(
                    self.assembly(indices[at]), jobs[at]
                )
            return peaks

        reduction = self.assembly(0).reduction
        peaks = attempt(np.arange(len(self.rows)), halve=False)
        stated = [a.analysis.time_step for a in self.assemblies]
        automatic = np.array([step is None for step in stated])[self.cases.variant]
        last = refine(attempt, reduction, np.flatnonzero(automatic), peaks)
        for column, name in enumerate(reduction.names):
            if name not in self.outcomes.peaks:
                self.outcomes.peaks[name] = np.full(len(status), np.nan)
            self.outcomes.peaks[name][self.rows] = peaks[:, column]
        self.warn_of_steps(last, reduction.names)
        self.judge(peaks[:, len(reduction.names) :])

    def warn_of_steps(self, changes: Floats, names: Sequence[str]) -> None:
        for index in np.flatnonzero(~(changes <= SETTLED).all(axis=1)):
            row, worst = int(self.rows[index]), int(changes[index].argmax())
            if self.outcomes.status[row] != verdicts.OK:
                continue
            record = self.records[self.cases.record[index]]
            step = record.time_step / self.outcomes.substeps[row]
            self.outcomes.warnings[row].append(
                verdicts.step_warning(names[worst], changes[index, worst], step)
            )

    def judge(self, deformations: Floats) -> None:
        """Compare each row with its capacities, and with its devices' ranges."""
        for variant, indices in _indices_by_value(self.cases.variant):
            assembly = self.assemblies[variant]
            indices = indices[~np.isnan(deformations[indices]).any(axis=1)]
            own = deformations[indices]
            for index in indices[(own > assembly.capacities).any(axis=1)]:
                self.outcomes.status[self.rows[index]] = verdicts.capacity_status(
                    assembly, deformations[index]
                )
            # The smallest and the largest movements tell whether any row needs a look.
            extremes = (own.min(axis=0), own.max(axis=0)) if len(own) else ()
            in_doubt = any(verdicts.range_warnings(assembly, e) for e in extremes)
            if in_doubt or verdicts.may_miss_shaking(assembly):
                for index in indices:
                    self.warn_of_devices(assembly, index, deformations[index])

    def warn_of_devices(self, assembly: Runnable, index: int, peaks: Floats) -> None:
        found = verdicts.range_warnings(assembly, peaks)
        if verdicts.may_miss_shaking(assembly):
            record = self.records[self.cases.record[index]]
            found += verdicts.shaking_warnings(assembly, record, self.cases[[index]])
        if found:
            self.outcomes.warnings[int(self.rows[index])] += found


def _indices_by_value(values: Integers) -> list[tuple[int, Integers]]:
    order = np.argsort(values, kind="stable")
    distinct, starts = np.unique(values[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts[1:]), strict=True))
