"""A test's loops, found despite noise and reduced one by one."""

from dataclasses import dataclass

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.kinds import check_kind
from isobridge.lab.cycle_properties import (
    CLOSED,
    SAME_AMPLITUDE,
    Cycle,
    measure_cycle,
    middle_of,
    straddles_zero,
    with_losses,
)
from isobridge.lab.measurement import AXES, Measurement
from isobridge.lab.reversals import noise_level, turning_points


@dataclass(frozen=True)
class Loops:
    """The cycles of one test along one direction."""

    test: Measurement
    direction: str
    cycles: tuple[Cycle, ...]
    warnings: tuple[str, ...]


def reduce_loops(test: Measurement, direction: str | None = None) -> Loops:
    """The complete cycles along "x" or "y"; by default, the first that moves."""
    check_kind(test, Measurement, "one Measurement")
    direction = direction or test.directions[0]
    if direction not in test.directions:
        raise InputError(
            f"{test.name} does not move along '{direction}'",
            f"Use {' or '.join(test.directions)}.",
        )
    axis = AXES.index(direction)
    displacement, force = test.displacement[:, axis], test.force[:, axis]
    turns = turning_points(displacement)
    noise = noise_level(displacement)
    cycles, warnings = [], []
    at = 0 if _starts_at_a_peak(displacement[turns[:3]]) else 1
    while at < len(turns) - 1:
        is_odd = at > 0 and _joins_two_amplitudes(displacement[turns[at - 1 : at + 3]])
        if not is_odd and (window := _window(displacement, turns, at)):
            peaks = (turns[at], turns[at + 1])
            cycles.append(measure_cycle(displacement, force, peaks, window, noise))
        elif at + 2 < len(turns) or straddles_zero(displacement[turns[at : at + 2]]):
            warnings.append(
                f"{test.name}: the loop along {direction} that turns at point "
                f"{turns[at] + 1} does not close, and is left out"
            )
        at += 1 if is_odd else 2
    if len(test.directions) > 1 and _moves_both_ways(test):
        warnings.append(
            f"{test.name} moves along x and y at once, so its loops are not those "
            "of a test in one direction"
        )
    return Loops(test, direction, with_losses(cycles), tuple(warnings))


def _starts_at_a_peak(turns: Floats) -> bool:
    """From rest the first swing is half the second, unless the loop is to one side."""
    swings = np.abs(np.diff(turns))
    return bool(swings[0] > 0.75 * swings[-1] and abs(turns[0]) > CLOSED * swings[0])


def _joins_two_amplitudes(turns: Floats) -> bool:
    """Whether the middle two of four turns end one amplitude and begin the next.

    After an odd half cycle, such a pair would pass for a loop that was never run.
    """
    if len(turns) < 4:
        return False
    before, own, after = np.abs(np.diff(turns))
    lopsided, next_lopsided = np.abs(turns[1:3] + turns[2:])
    least = SAME_AMPLITUDE * after / 2
    return bool(min(lopsided, abs(own - before)) > least > 2 * next_lopsided)


def _window(displacement: Floats, turns: list[int], at: int) -> tuple[int, int] | None:
    """The first and last sample of a closed loop through two turning points.

    It runs from middle to middle, so that a change of amplitude falls between
    cycles. Failing that, and to drop the quarter from rest, it runs peak to peak.
    """
    first, second = turns[at], turns[at + 1]
    before = turns[at - 1] if at else first
    after = turns[at + 2] if at + 2 < len(turns) else second
    peaks = displacement[[first, second]]
    middle, sense = middle_of(peaks), np.sign(peaks[0] - peaks[1])
    tolerance = CLOSED * abs(peaks[0] - peaks[1]) / 2

    def nearest_middle(start: int, stop: int) -> int:
        # Counting the samples short of the middle is proof against noise.
        short = int((sense * (displacement[start : stop + 1] - middle) < 0).sum())
        around = np.clip([start + short - 1, start + short], start, stop)
        return int(around[np.argmin(np.abs(displacement[around] - middle))])

    def passes_middle(turn: int, side: float) -> bool:
        return bool(side * (displacement[turn] - middle) > -tolerance)

    windows = []
    if passes_middle(before, -sense) and passes_middle(after, sense):
        windows.append((nearest_middle(before, first), nearest_middle(second, after)))
    if abs(displacement[after] - peaks[0]) < tolerance:
        windows.insert(0 if at <= 1 else len(windows), (first, after))
    if abs(displacement[before] - peaks[1]) < tolerance:
        windows.append((before, second))
    if abs(displacement[before] - displacement[after]) < tolerance:
        windows.append((before, after))
    return windows[0] if windows else None


def _moves_both_ways(test: Measurement) -> bool:
    """Whether the device is ever well off both axes."""
    shares = np.abs(test.displacement) / np.abs(test.displacement).max(axis=0)
    return bool(shares.min(axis=1).max() > 0.25)
