"""Analyses as rows of numbers, and their way through the core."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isobridge._core import kernel
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.solver.excitation import Samples
from isobridge.solver.runnable import Runnable

Integers = NDArray[np.int64]
Jobs = NDArray[Any]

MOST_STEPS = 50_000_000
# Between checks for an interruption, the core works through about this many numbers.
_WORK_IN_A_CHUNK = 1_000_000

# The kernel's `Job` struct.
_JOB = np.dtype(
    [(name, np.int64) for name in ("variant", "record", "substeps", "steps")]
    + [(name, float) for name in ("time_step", "scale", "xx", "xy", "yx", "yy")]
    + [("steps_done", np.int64), ("blamed_link", np.int64), ("energy_error", float)]
)


@dataclass(frozen=True)
class Cases:
    """A row for each analysis: its assembly and record by index, and how it shakes.

    ``components`` (n, 2) weighs the record's own x and y, before it is turned.
    """

    variant: Integers
    record: Integers
    scale: Floats
    angle: Floats
    components: Floats

    def __len__(self) -> int:
        return len(self.variant)

    def __getitem__(self, rows: Any) -> "Cases":
        return Cases(*(getattr(self, field.name)[rows] for field in fields(self)))


class Stopped(Exception):
    """The caller asked for the analyses to stop."""


def make_jobs(
    assemblies: Sequence[Runnable],
    records: Sequence[Samples],
    cases: Cases,
    substeps: Integers,
) -> Jobs:
    record_step = np.array([each.time_step for each in records])[cases.record]
    intervals = np.array([len(each.values) - 1 for each in records])[cases.record]
    free = np.array([a.analysis.free_vibration for a in assemblies])
    steps = (intervals + np.ceil(free[cases.variant] / record_step - 1e-9)) * substeps
    if steps.max(initial=0) > MOST_STEPS:
        raise InputError(
            f"an analysis would take {steps.max():.3g} steps, over the limit of "
            f"{MOST_STEPS:,}",
            "Lengthen 'analysis.time_step', or shorten 'analysis.free_vibration'.",
        )
    jobs = np.zeros(len(cases), _JOB)
    jobs["variant"], jobs["record"] = cases.variant, cases.record
    jobs["substeps"], jobs["steps"] = substeps, steps
    jobs["time_step"], jobs["scale"] = record_step / substeps, cases.scale
    cosine, sine = np.cos(cases.angle), np.sin(cases.angle)
    x, y = cases.components.T
    jobs["xx"], jobs["xy"] = cosine * x, -sine * y
    jobs["yx"], jobs["yy"] = sine * x, cosine * y
    return jobs


def run_jobs(
    assemblies: Sequence[Runnable],
    records: Sequence[Samples],
    jobs: Jobs,
    *,
    width: int | None = None,
    history: Floats | None = None,
    stop: threading.Event | None = None,
) -> Floats:
    """Run jobs whose assemblies share a layout and outputs; return named peaks.

    Each job's ``steps_done`` and ``blamed_link`` are filled in. With ``history``,
    there is one job, and its state at each step is written there and its
    ``energy_error`` found: the largest imbalance, over the largest energy involved.
    """
    # Longest first, so that lanes run dry together at the end.
    order = np.argsort(-jobs["steps"], kind="stable")
    queue = jobs[order]
    used, queue["variant"] = np.unique(queue["variant"], return_inverse=True)
    variants = [assemblies[index] for index in used]
    layout, reduction = variants[0].layout, variants[0].reduction
    raw = np.zeros((len(jobs), layout.peak_count))
    batch = kernel(width).Batch(
        layout,
        np.array([variant.constants for variant in variants]),
        [record.values for record in records],
        queue,
        raw,
        history,
    )
    chunk = 1 + _WORK_IN_A_CHUNK // len(layout.constant_order)
    while batch.advance(chunk):
        if stop is not None and stop.is_set():
            raise Stopped
    for name in ("steps_done", "blamed_link", "energy_error"):
        jobs[name][order] = queue[name]
    factors = np.array([variant.factors for variant in variants])
    peaks = np.empty((len(jobs), len(reduction.starts)))
    peaks[order] = reduction.apply(raw, factors[queue["variant"]])
    return peaks
