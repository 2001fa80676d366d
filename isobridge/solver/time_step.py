"""The length of a step: as the model states it, or halved until the peaks settle."""

from collections.abc import Callable, Sequence

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.solver.excitation import Samples
from isobridge.solver.gauges import Reduction
from isobridge.solver.jobs import MOST_STEPS, Cases, Integers
from isobridge.solver.runnable import Runnable

FIRST_STEP = 0.005
MOST_HALVINGS = 4
SETTLED = 0.01
# A peak this small beside the largest of its kind is judged against that share of it.
_NEGLIGIBLE = 0.01


def first_substeps(
    assemblies: Sequence[Runnable], records: Sequence[Samples], cases: Cases
) -> Integers:
    """Into how many steps each case first divides a step of its record."""
    longest = np.array(
        [
            each.analysis.time_step or min(FIRST_STEP, each.longest_stable_step)
            for each in assemblies
        ]
    )
    record_steps = np.array([record.time_step for record in records])[cases.record]
    ratios = np.ceil(record_steps / longest[cases.variant] * (1 - 1e-9))
    substeps: Integers = np.minimum(ratios, MOST_STEPS + 1).astype(np.int64)
    return substeps


def changes(reduction: Reduction, coarse: Floats, fine: Floats) -> Floats:
    """The relative change of each output's peak, (analyses, outputs)."""
    count = len(reduction.names)
    coarse, fine = coarse[:, :count], fine[:, :count]
    size = fine.copy()
    units = np.array(reduction.units)
    for unit in set(reduction.units):
        alike = fine[:, units == unit]
        floor = _NEGLIGIBLE * alike.max(axis=1, keepdims=True)
        size[:, units == unit] = np.maximum(alike, floor)
    # Below this, a peak of any kind in SI is rounding: a symmetric deck's twist, say.
    return np.abs(fine - coarse) / np.maximum(size, 1e-7)


def refine(
    run: Callable[[Integers], Floats],
    reduction: Reduction,
    rows: Integers,
    peaks: Floats,
) -> Floats:
    """Halve the steps of ``rows`` until their peaks settle, updating ``peaks``.

    ``run`` halves the step of some rows, and returns their peaks, NaN for a failure.
    Returns the last relative changes, which are zero for the rows left alone.
    """
    last = np.zeros((len(peaks), len(reduction.names)))
    for _ in range(MOST_HALVINGS):
        if not len(rows):
            break
        finer = run(rows)
        last[rows] = changes(reduction, peaks[rows], finer)
        peaks[rows] = finer
        rows = rows[~(last[rows] <= SETTLED).all(axis=1)]
    return last
