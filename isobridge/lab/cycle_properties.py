"""The properties of one loop, as Özkaya (2010, §3.5) defines them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from isobridge.inputs.arrays import Floats

# Amplitudes that differ by less than this share belong to one step of a protocol.
SAME_AMPLITUDE = 0.1
# A loop whose ends are closer than this share of its amplitude is closed.
CLOSED = 0.05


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
        """d, half the range of the displacement."""
        return _half_range(self.peak_displacements)

    @property
    def force(self) -> float:
        """F, half the range between the forces at the turning points."""
        return _half_range(self.peak_forces)

    @property
    def effective_stiffness(self) -> float:
        """K_eff = F/d."""
        return self.force / self.amplitude

    @property
    def characteristic_strength(self) -> float:
        """Q_d, half the range between the intercepts."""
        return _half_range(self.intercepts)

    @property
    def post_yield_stiffness(self) -> float:
        """K₂ = (F − Q_d)/d."""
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


def measure_cycle(
    displacement: Floats,
    force: Floats,
    peaks: tuple[int, int],
    window: tuple[int, int],
    noise: float,
) -> Cycle:
    """The loop that turns at the samples ``peaks``, within the samples ``window``."""
    start, stop = window
    top, bottom = sorted(peaks, key=lambda at: -displacement[at])
    amplitude = (displacement[top] - displacement[bottom]) / 2
    middle = middle_of(displacement[[top, bottom]])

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
    reach = min(max(CLOSED * amplitude, 20 * noise), amplitude / 4)
    upper, lower = (
        _intercept(displacement[branch] - middle, force[branch], reach)
        for branch in (rising, falling)
    )
    band = min(4 * noise, CLOSED * amplitude)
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

    With noise, the largest reading may come after the force has begun to drop. So it
    does in a hold, which takes more readings than the approach just outside the band.
    """
    around = np.arange(max(peak - samples, 0), min(peak + samples + 1, len(force)))
    gaps = np.abs(displacement[around] - displacement[peak])
    visit = np.cumsum(gaps > 3 * band)
    here = visit == visit[peak - around[0]]
    near = around[here & (gaps <= band)]
    approach = np.count_nonzero(here & (around < near[0]))
    rising = near[: min((len(near) + 1) // 2, 2 * approach - 1 if approach else 1)]
    return float(displacement[rising].mean()), float(force[rising].mean())


def _intercept(offset: Floats, force: Floats, reach: float) -> float:
    """The force at no offset, from a line through the branch's samples within reach."""
    # A pause in the middle, in which the force relaxes, is no part of the branch.
    close = np.abs(offset[1:]) <= reach / 4
    pauses = close.sum() > max(3, np.count_nonzero(np.abs(offset) <= reach) / 2)
    if pauses or abs(offset[-1]) <= reach:
        arrived = np.append(close if pauses else offset[1:] * offset[0] <= 0, True)
        offset, force = (each[: np.argmax(arrived) + 2] for each in (offset, force))
    distance = np.abs(offset)
    near = distance <= max(reach, np.sort(distance)[1])
    if np.ptp(offset[near]) < 0.01 * distance[near].max() or not offset[near].any():
        return float(force[near].mean())
    return float(np.polyfit(offset[near] / reach, force[near], 1)[1])


def _half_range(pair: tuple[float, float]) -> float:
    return (pair[0] - pair[1]) / 2


def _ratio(value: float, reference: float) -> float:
    return value / reference if reference > 0 else math.nan


def straddles_zero(peaks: Floats) -> bool:
    return bool(abs(peaks.sum()) < abs(peaks[0] - peaks[1]) / 2)


def middle_of(peaks: Floats) -> float:
    """Where intercepts are read: at zero, unless the loop lies to one side."""
    return 0.0 if straddles_zero(peaks) else float(peaks.mean())


def with_losses(cycles: Sequence[Cycle]) -> tuple[Cycle, ...]:
    """The cycles, each compared with the first of its run at one amplitude."""
    result: list[Cycle] = []
    first = None
    for cycle in cycles:
        if not first or abs(cycle.amplitude / first.amplitude - 1) > SAME_AMPLITUDE:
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
