"""A test's loops, reduced cycle by cycle as by Özkaya (2010), §3.5 and §5.2."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.errors import InputError
from isobridge.lab.measurement import AXES, Measurement
from isobridge.lab.reversals import noise_level, turning_points

# Amplitudes that differ by less than this share belong to one step of a protocol.
_SAME_AMPLITUDE = 0.1
# A loop whose ends are closer than this share of its amplitude is closed.
_CLOSED = 0.05
_NINETY_PERCENT = 1.65
_OF_THE_BACKBONE = (
    "characteristic_strength",
    "post_yield_stiffness",
    "yield_displacement",
)
# These change with amplitude even in a perfectly bilinear bearing.
_OF_ONE_AMPLITUDE = ("effective_stiffness", "energy", "damping")


@dataclass(frozen=True)
class Cycle:
    """One loop in SI units, over the samples ``start`` to ``stop`` inclusive.

    Pairs hold the positive side, then the negative. A loss is the share lost since
    the first of the consecutive cycles at this amplitude. A value that the loop
    does not define is NaN.
    """

    start: int
    stop: int
    peak_displacements: tuple[float, float]
    peak_forces: tuple[float, float]
    intercepts: tuple[float, float]
    energy: float
    stiffness_loss: float = 0.0
    strength_loss: float = 0.0
    energy_loss: float = 0.0

    @property
    def amplitude(self) -> float:
        return _half_range(self.peak_displacements)

    @property
    def force(self) -> float:
        return _half_range(self.peak_forces)

    @property
    def effective_stiffness(self) -> float:
        return self.force / self.amplitude

    @property
    def characteristic_strength(self) -> float:
        return _half_range(self.intercepts)

    @property
    def post_yield_stiffness(self) -> float:
        return (self.force - self.characteristic_strength) / self.amplitude

    @property
    def yield_displacement(self) -> float:
        """Of the bilinear loop with this energy, 4 Q_d (d − d_y) (Eq. 3.2)."""
        value = self.amplitude - _ratio(self.energy, 4 * self.characteristic_strength)
        return value if 0 <= value < self.amplitude else math.nan

    @property
    def damping(self) -> float:
        """The energy over 2π K_eff d² (Eq. 3.1)."""
        return _ratio(self.energy, 2 * math.pi * self.force * self.amplitude)


@dataclass(frozen=True)
class Loops:
    """The cycles of one test along one direction."""

    test: Measurement
    direction: str
    cycles: tuple[Cycle, ...]
    warnings: tuple[str, ...]

    def at_largest_amplitude(self, name: str) -> float:
        """The mean of a property of `Cycle` over the largest cycles."""
        least = (1 - _SAME_AMPLITUDE) * max(each.amplitude for each in self.cycles)
        largest = [each for each in self.cycles if each.amplitude >= least]
        return float(np.mean([getattr(each, name) for each in largest]))


@dataclass(frozen=True)
class Bounds:
    """A sample's mean and standard deviation, and its 5 % and 95 % limits."""

    mean: float
    deviation: float
    lower: float
    upper: float


def reduce_loops(test: Measurement, direction: str | None = None) -> Loops:
    """The complete cycles along "x" or "y"; by default, the first that moves."""
    direction = direction or test.directions[0]
    if direction not in test.directions:
        raise InputError(
            f"{test.name} does not move along '{direction}'",
            f"Use {' or '.join(test.directions)}.",
        )
    axis = AXES.index(direction)
    displacement, force = test.displacement[:, axis], test.force[:, axis]
    turns = turning_points(displacement)
    # From rest the first swing is half the second; from a peak it is as long.
    swings = np.abs(np.diff(displacement[turns[:3]]))
    first = 0 if swings[0] > 0.75 * swings[-1] else 1
    noise = noise_level(displacement)
    cycles, warnings = [], []
    for at in range(first, len(turns) - 1, 2):
        if window := _window(displacement, turns, at):
            peaks = (turns[at], turns[at + 1])
            cycles.append(_cycle(displacement, force, peaks, window, noise))
        elif at + 2 < len(turns) or _straddles_zero(displacement[turns[at : at + 2]]):
            warnings.append(
                f"{test.name}: the loop along {direction} that turns at point "
                f"{turns[at] + 1} does not close, and is left out"
            )
    if len(test.directions) > 1 and _moves_both_ways(test):
        warnings.append(
            f"{test.name} moves along x and y at once, so its loops are not those "
            "of a test in one direction"
        )
    return Loops(test, direction, _with_losses(cycles), tuple(warnings))


def lognormal_bounds(values: ArrayLike) -> Bounds:
    """The limits exp(λ ∓ 1.65 ζ), where ζ² = ln(1 + s²/m²) and λ = ln m − ζ²/2.

    m and s are the sample's mean and standard deviation (Eq. 5.2 to 5.4).
    """
    sample = finite_array(values, "the sample")
    if sample.ndim != 1 or len(sample) < 2 or (sample <= 0).any():
        raise InputError(
            "lognormal bounds need two or more values, all positive",
            "Give one value for each test.",
        )
    mean, deviation = float(sample.mean()), float(sample.std(ddof=1))
    variance = math.log1p((deviation / mean) ** 2)
    median = mean * math.exp(-variance / 2)
    spread = math.exp(_NINETY_PERCENT * math.sqrt(variance))
    return Bounds(mean, deviation, median / spread, median * spread)


def bounds_over(tests: Sequence[Loops]) -> dict[str, Bounds]:
    """Bounds on each property that is positive in every test's largest cycles."""
    if len(tests) < 2:
        return {}
    amplitudes = [each.at_largest_amplitude("amplitude") for each in tests]
    alike = min(amplitudes) >= (1 - _SAME_AMPLITUDE) * max(amplitudes)
    names = _OF_THE_BACKBONE + (_OF_ONE_AMPLITUDE if alike else ())
    samples = {
        name: np.array([each.at_largest_amplitude(name) for each in tests])
        for name in names
    }
    return {
        name: lognormal_bounds(sample)
        for name, sample in samples.items()
        if (sample > 0).all()
    }


def _half_range(pair: tuple[float, float]) -> float:
    return (pair[0] - pair[1]) / 2


def _ratio(value: float, reference: float) -> float:
    return value / reference if reference > 0 else math.nan


def _straddles_zero(peaks: Floats) -> bool:
    return bool(abs(peaks.sum()) < abs(peaks[0] - peaks[1]) / 2)


def _middle(peaks: Floats) -> float:
    """Where intercepts are read: at zero, unless the loop lies to one side."""
    return 0.0 if _straddles_zero(peaks) else float(peaks.mean())


def _window(displacement: Floats, turns: list[int], at: int) -> tuple[int, int] | None:
    """The first and last sample of a closed loop through two turning points.

    It runs from middle to middle, so that a change of amplitude falls between
    cycles. Failing that, and to drop the quarter from rest, it runs peak to peak.
    """
    first, second = turns[at], turns[at + 1]
    before = turns[at - 1] if at else first
    after = turns[at + 2] if at + 2 < len(turns) else second
    peaks = displacement[[first, second]]
    middle, sense = _middle(peaks), np.sign(peaks[0] - peaks[1])
    tolerance = _CLOSED * abs(peaks[0] - peaks[1]) / 2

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


def _cycle(
    displacement: Floats,
    force: Floats,
    peaks: tuple[int, int],
    window: tuple[int, int],
    noise: float,
) -> Cycle:
    start, stop = window
    top, bottom = sorted(peaks, key=lambda at: -displacement[at])
    amplitude = (displacement[top] - displacement[bottom]) / 2
    middle = _middle(displacement[[top, bottom]])

    # The ends are joined, so that a small gap adds no work to the area.
    loop = np.r_[start : stop + 1, start]
    energy = float(np.trapezoid(force[loop], displacement[loop]))

    between = np.arange(peaks[0], peaks[1] + 1)
    back = (
        np.arange(peaks[1], stop + 1)
        if stop > peaks[1]
        else np.r_[start : peaks[0] + 1]
    )
    rising, falling = (between, back) if peaks[0] == bottom else (back, between)
    # Noise calls for a longer line, and the loop's curvature for a shorter one.
    reach = min(max(_CLOSED * amplitude, 20 * noise), amplitude / 4)
    upper, lower = (
        _intercept(displacement[branch] - middle, force[branch], reach)
        for branch in (rising, falling)
    )
    band = min(4 * noise, _CLOSED * amplitude)
    (high, high_force), (low, low_force) = (
        _tip(displacement, force, peak, band, stop - start) for peak in (top, bottom)
    )
    rounding = 1e-9 * abs(high_force - low_force)
    if abs(upper - lower) < rounding and abs(energy) < rounding * amplitude:
        lower, energy = upper, 0.0
    return Cycle(
        start, stop, (high, low), (high_force, low_force), (upper, lower), energy
    )


def _tip(
    displacement: Floats, force: Floats, peak: int, band: float, samples: int
) -> tuple[float, float]:
    """The mean displacement and force on the way into a peak, within ``band`` of it.

    With noise, the largest reading may come after the force has begun to drop.
    """
    around = np.arange(max(peak - samples, 0), min(peak + samples + 1, len(force)))
    gaps = np.abs(displacement[around] - displacement[peak])
    visit = np.cumsum(gaps > 3 * band)
    near = around[(visit == visit[peak - around[0]]) & (gaps <= band)]
    rising = near[: (len(near) + 1) // 2]
    return float(displacement[rising].mean()), float(force[rising].mean())


def _intercept(offset: Floats, force: Floats, reach: float) -> float:
    """The force at no offset, from a line through the branch's samples within reach."""
    if abs(offset[-1]) <= reach:
        # A pause in the middle, in which the force relaxes, is no part of the branch.
        arrived = np.append(offset[1:] * offset[0] <= 0, True)
        offset, force = (each[: np.argmax(arrived) + 2] for each in (offset, force))
    distance = np.abs(offset)
    near = distance <= max(reach, np.sort(distance)[1])
    if np.ptp(offset[near]) < 0.01 * distance[near].max() or not offset[near].any():
        return float(force[near].mean())
    return float(np.polyfit(offset[near] / reach, force[near], 1)[1])


def _moves_both_ways(test: Measurement) -> bool:
    """Whether the device is ever well off both axes."""
    shares = np.abs(test.displacement) / np.abs(test.displacement).max(axis=0)
    return bool(shares.min(axis=1).max() > 0.25)


def _with_losses(cycles: Sequence[Cycle]) -> tuple[Cycle, ...]:
    result: list[Cycle] = []
    first = None
    for cycle in cycles:
        if not first or abs(cycle.amplitude / first.amplitude - 1) > _SAME_AMPLITUDE:
            first = cycle
        stiffness, strength, energy = (
            1 - _ratio(getattr(cycle, name), getattr(first, name))
            for name in ("effective_stiffness", "characteristic_strength", "energy")
        )
        result.append(
            replace(
                cycle,
                stiffness_loss=stiffness,
                strength_loss=strength,
                energy_loss=energy,
            )
        )
    return tuple(result)
