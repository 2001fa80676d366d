"""The length of a step: as the model states it, or halved until the peaks settle."""

from collections.abc import Callable, Sequence

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.solver.assembly import Assembly
from isobridge.solver.excitation import Samples
from isobridge.solver.gauges import Reduction
from isobridge.solver.jobs import MOST_STEPS, Cases, Integers
from isobridge.solver.soundness import step_is_stable

FIRST_STEP = 0.005
MOST_HALVINGS = 4
SETTLED = 0.01
# A peak this small beside the largest of its kind is judged against that share of it.
_NEGLIGIBLE = 0.01
_SHORTEST_STABLE_STEP = 1e-5


def first_substeps(
    assemblies: Sequence[Assembly], records: Sequence[Samples], cases: Cases
) -> Integers:
    """Into how many steps each case first divides a step of its record."""
    analyses = [each.equations.structure.analysis for each in assemblies]
    longest = np.array([analysis.time_step or FIRST_STEP for analysis in analyses])
    record_steps = np.array([record.time_step for record in records])[cases.record]
    ratios = np.ceil(record_steps / longest[cases.variant] * (1 - 1e-9))
    substeps: Integers = np.minimum(ratios, MOST_STEPS + 1).astype(np.int64)
    for variant, analysis in enumerate(analyses):
        beta, gamma, _ = analysis._coefficients()
        if 2 * beta < gamma:
            steps = np.where(cases.variant == variant, record_steps / substeps, 0.0)
            for step in np.unique(steps[steps > 0]):
                substeps[steps == step] *= _division_for_stability(
                    assemblies[variant], step
                )
    return substeps


def _division_for_stability(assembly: Assembly, step: float) -> int:
    division = 1
    while not step_is_stable(assembly.equations, step / division):
        division *= 2
        if step / division < _SHORTEST_STABLE_STEP:
            raise InputError(
                "with this beta and gamma, no practical step is stable: the structure "
                "is very stiff, or has freedoms without mass",
                "Use a beta of at least gamma/2.",
                address="analysis.beta",
            )
    if division > 1 and assembly.equations.structure.analysis.time_step:
        raise InputError(
            f"with this beta and gamma, a step of {step:g} s is unstable",
            f"Use at most {step / division:g} s, or a beta of at least gamma/2.",
            address="analysis.time_step",
        )
    return division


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
