"""How far a model's forces are from a test's (Grant et al. 2005, Eq. 5.1 and 5.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from isobridge.devices.driving import Path, path_from_rest
from isobridge.devices.parts import Part
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.lab.measurement import AXES, Measurement, step_work
from isobridge.lab.reversals import turning_points
from isobridge.lab.series import forces_after_rest

_STEPS_BETWEEN_TURNS = 25


def residual(test: Measurement, model_force: Floats) -> float:
    """θ = ∫|(F_test − F_model)·dU| / ∫|F_test·dU|, for model forces (n, 2)."""
    error = step_work(test.displacement, test.force - model_force)
    return float(np.abs(error).sum()) / total_work(test)


def total_work(test: Measurement) -> float:
    work = float(np.abs(step_work(test.displacement, test.force)).sum())
    if not work:
        raise InputError(
            f"the force in '{test.name}' does no work", "Check its column."
        )
    return work


@dataclass(frozen=True)
class Target:
    """A weighted test, prepared for comparing with many candidates.

    ``scragging`` is the largest displacement of the tests before it.
    """

    test: Measurement
    weight: float
    scragging: float

    def thinned(self, stride: int) -> "Target":
        """About every ``stride``-th point, with the reversals, for a quick search."""
        test, count = self.test, len(self.test.displacement)
        turns = [
            index
            for axis in test.directions
            for index in turning_points(test.displacement[:, AXES.index(axis)])
        ]
        stride = max(1, min(stride, count // (_STEPS_BETWEEN_TURNS * len(turns))))
        kept = np.union1d(np.arange(0, count, stride), [*turns, count - 1])
        time = None if test.time is None else test.time[kept]
        fewer = Measurement(test.displacement[kept], test.force[kept], time)
        return Target(fewer, self.weight, self.scragging)


class Misfit:
    """Θ = Σ wᵢθᵢ, written as the sum over all steps of share × |error|.

    The error is that of the force along the step, and the share is the step's
    length times its test's weight over that test's work.
    """

    def __init__(
        self, targets: Sequence[Target], first_half_cycles: bool = False
    ) -> None:
        self.targets = tuple(targets)
        self._first_half_cycles = first_half_cycles
        self._paths: list[Path] = []
        self._headings: list[Floats] = []
        shares, measured = [], []
        for target in targets:
            test = target.test
            steps = np.diff(test.displacement, axis=0)
            lengths = np.hypot(*steps.T)
            heading = steps / np.where(lengths > 0, lengths, 1.0)[:, None]
            along = _along(test.force[None], heading)[0]
            if first_half_cycles:
                lengths = lengths * _in_first_half_cycle(test)
            self._paths.append(path_from_rest(test.displacement, test.time))
            self._headings.append(heading)
            shares.append(target.weight * lengths / (lengths * np.abs(along)).sum())
            measured.append(along)
        self.shares: Floats = np.concatenate(shares)
        self._measured = np.concatenate(measured)

    def errors(self, devices: Sequence[Sequence[Part]]) -> Floats:
        """The error of each device (rows) in each step (columns), in N."""
        along = [
            _along(forces_after_rest(devices, path, target.scragging), heading)
            for target, path, heading in zip(
                self.targets, self._paths, self._headings, strict=True
            )
        ]
        errors: Floats = np.concatenate(along, axis=1) - self._measured
        return errors

    def total(self, errors: Floats) -> Floats:
        """Θ for each row of errors."""
        totals: Floats = np.einsum("ik,k->i", np.abs(errors), self.shares)
        return totals

    def thinned(self, steps: int) -> "Misfit":
        """The same tests in about this many steps, if they have many more."""
        stride = len(self.shares) // steps
        if stride < 2:
            return self
        targets = [each.thinned(stride) for each in self.targets]
        return Misfit(targets, self._first_half_cycles)


def _along(forces: Floats, heading: Floats) -> Floats:
    """The mean force of each step, in the direction of that step."""
    x, y = forces[:, :, 0], forces[:, :, 1]
    along: Floats = (x[:, 1:] + x[:, :-1]) * (heading[:, 0] / 2)
    if heading[:, 1].any():
        along += (y[:, 1:] + y[:, :-1]) * (heading[:, 1] / 2)
    return along


def _in_first_half_cycle(test: Measurement) -> Floats:
    """1 for the steps of a half cycle that goes well beyond the test's earlier ones."""
    leading = test.displacement[:, AXES.index(test.directions[0])]
    sides = np.sign(leading[1:] + leading[:-1])
    starts = np.flatnonzero(np.diff(sides, prepend=np.nan))
    peaks = np.maximum.reduceat(np.hypot(*test.displacement[1:].T), starts)
    earlier = np.maximum.accumulate(np.concatenate([[0.0], peaks[:-1]]))
    return np.repeat(1.0 * (peaks > 1.1 * earlier), np.diff(starts, append=len(sides)))
