"""The design response of models to suites, by nonlinear time history."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobridge.design.hazard import Suite
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.solver.assembly import assemble
from isobridge.solver.excitation import channels_of, samples_of
from isobridge.solver.jobs import Cases
from isobridge.solver.model import Model
from isobridge.solver.peaks import compute_peaks
from isobridge.solver.verdicts import OK, OVER_CAPACITY, group_of
from isobridge.studies.design_rule import FEWEST_PAIRS, design_statistic


@dataclass(frozen=True)
class Shake:
    """A model under every motion of a suite, times ``scale``."""

    case: str
    model: Model
    suite: Suite
    scale: float


@dataclass(frozen=True)
class SuiteResponse:
    """``peaks`` holds design values. It is empty if any analysis failed.

    ``by_motion`` holds the peaks behind them. ``exceeded`` names, for each motion that
    passed a capacity, the elements that did.
    """

    peaks: dict[str, float]
    by_motion: dict[str, Floats]
    exceeded: dict[str, list[str]]
    failures: list[str]
    warnings: list[str]

    def singly(self) -> list[dict[str, float]]:
        """The peaks under each motion in turn."""
        rows = np.transpose(list(self.by_motion.values())).tolist()
        return [dict(zip(self.by_motion, row, strict=True)) for row in rows]


def output_units(model: Model) -> dict[str, str]:
    reduction = assemble(model).gauges.reduction
    return dict(zip(reduction.names, reduction.units, strict=True))


def statistic_for(suite: Suite, given: str | None) -> str:
    statistic = given or design_statistic(len(suite))
    if statistic is None:
        raise InputError(
            f"a suite of {len(suite)} has no design value",
            f"Use at least {FEWEST_PAIRS} motions, or state 'statistic: maximum'.",
            address="suite",
        )
    return statistic


def suite_responses(
    shakes: Sequence[Shake], statistic: str | None
) -> list[SuiteResponse]:
    """Run all the analyses as one batch, so that they fill the lanes."""
    if not shakes:
        return []
    motions = {id(m): m for shake in shakes for m in shake.suite.values()}
    numbers = {key: number for number, key in enumerate(motions)}
    channels = channels_of(motions.values())
    assemblies = [assemble(shake.model, channels) for shake in shakes]
    sizes = [len(shake.suite) for shake in shakes]
    cases = Cases(
        np.repeat(np.arange(len(shakes)), sizes),
        np.array([numbers[id(m)] for shake in shakes for m in shake.suite.values()]),
        np.repeat([shake.scale for shake in shakes], sizes),
        np.repeat([shake.model.ground_motion.angle for shake in shakes], sizes),
        np.ones((sum(sizes), 2)),
    )
    records = [samples_of(motion, channels) for motion in motions.values()]
    with shakes[0].model._located_errors():
        outcomes = compute_peaks(assemblies, records, cases)
    responses, end = [], 0
    for shake, assembly in zip(shakes, assemblies, strict=True):
        start, end = end, end + len(shake.suite)
        failures, remarks, exceeded = [], [], {}
        for row, (name, motion) in enumerate(shake.suite.items(), start):
            status = outcomes.status[row]
            remarks += [(name, line) for line in motion.warnings]
            remarks += [(name, line) for line in outcomes.warnings.get(row, ())]
            if status.startswith(OVER_CAPACITY):
                # Not split at commas, since a name may hold one.
                listed = f",{status.removeprefix(f'{OVER_CAPACITY}:')},"
                watched = assembly.gauges.reduction.watched
                exceeded[name] = [each for each in watched if f", {each}," in listed]
            elif status != OK:
                failures.append(f"{shake.case}, {name}: {status}")
        is_mean = statistic_for(shake.suite, statistic) == "mean"
        combine = np.mean if is_mean else np.max
        names = () if failures else assembly.gauges.reduction.names
        by_motion = {n: outcomes.peaks[n][start:end] for n in names}
        peaks = {n: float(combine(each)) for n, each in by_motion.items()}
        warnings = [_over_capacity(shake, exceeded, is_mean)] if exceeded else []
        warnings += [*assembly.warnings, *_condensed(shake.case, remarks)]
        responses.append(SuiteResponse(peaks, by_motion, exceeded, failures, warnings))
    return responses


def _over_capacity(shake: Shake, exceeded: dict[str, list[str]], is_mean: bool) -> str:
    elements = dict.fromkeys(group_of(n) for each in exceeded.values() for n in each)
    line = (
        f"{shake.case}: {OVER_CAPACITY} in {len(exceeded)} of {len(shake.suite)} "
        f"motions, such as {next(iter(exceeded))}: {', '.join(elements)}."
    )
    remedy = " The checks judge the mean; 'statistic: maximum' judges every motion."
    return line + remedy * is_mean


def _condensed(case: str, remarks: list[tuple[str, str]]) -> list[str]:
    """Remarks that differ only in their numbers are given once, with a count."""
    alike: dict[str, list[tuple[str, str]]] = {}
    for motion, line in remarks:
        alike.setdefault(re.sub(r"(?<![\w.])[\d.]+", "", line), []).append(
            (motion, line)
        )
    return [
        f"{case}, {motion}{f' and {len(more)} more' if more else ''}: {line}"
        for (motion, line), *more in alike.values()
    ]
