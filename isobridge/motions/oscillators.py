"""Peak responses of linear oscillators, exact for a piecewise-linear record.

This is the recurrence of Nigam and Jennings (1969) in complex form. With
λ = ω(−ξ + i√(1 − ξ²)), the state z' = λz − ω a(t)/√(1 − ξ²) has the
pseudo-acceleration ω²u as its imaginary part. A time τ into a step h, over which
the ground's acceleration goes from a₀ to a₁,

    z(τ) = exp(λτ) z₀ − ωτ [φ₁ a₀ + φ₂ (a₁ − a₀) τ/h] / √(1 − ξ²),

where φ₂ = (exp(λτ) − 1 − λτ)/(λτ)² and φ₁ = 1 + λτ φ₂.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from isobridge._core import kernel
from isobridge.inputs.arrays import Floats

# A peak can fall between samples, so a short period is looked at within each step:
# ten times in a cycle, down to the shortest period that the record can hold.
_LOOKS_IN_A_CYCLE = 10
_MOST_PARTS = _LOOKS_IN_A_CYCLE // 2
_SERIES = [1 / math.factorial(order) for order in range(9, 1, -1)]


def peak_accelerations(
    x: Floats,
    y: Floats,
    time_step: float,
    periods: Floats,
    damping: float,
    angles: int = 0,
) -> Floats:
    """Peak pseudo-accelerations, in the units of ``x`` and ``y``.

    There is a row for each period. The columns are x, y, the vector, and then
    ``angles`` directions that divide a half circle evenly, starting from x.
    """
    recurrences, parts = _recurrences(periods.tobytes(), damping, time_step)
    turns = np.arange(angles) * (math.pi / max(angles, 1))
    directions = np.column_stack([np.cos(turns), np.sin(turns)])
    peaks: Floats = kernel().oscillator_peaks(recurrences, parts, x, y, directions)
    if (rigid := periods == 0).any():
        # An oscillator starts at rest, but a rigid one feels the first sample too.
        start = x[0], y[0]
        first = np.abs([*start, math.hypot(*start), *(directions @ start)])
        peaks[rigid] = np.maximum(peaks[rigid], first)
    return peaks


@lru_cache(maxsize=16)
def _recurrences(
    period_bytes: bytes, damping: float, step: float
) -> tuple[Floats, NDArray[np.intc]]:
    """Coefficients, shared by the records of a suite that have the same step."""
    periods = np.frombuffer(period_bytes)
    rigid = periods == 0
    periods = np.where(rigid, _LOOKS_IN_A_CYCLE * step, periods)
    parts = np.clip(np.ceil(_LOOKS_IN_A_CYCLE * step / periods - 1e-9), 1, _MOST_PARTS)
    # Rows that a period does not need repeat its whole step, so that its peaks
    # do not depend on which periods share its lanes.
    share = 1 - np.arange(parts.max())[::-1] / parts[:, None]
    share[share <= 0] = 1
    turn = 2 * math.pi * step * share / periods[:, None]
    root = math.sqrt(1 - damping**2)
    exponent = turn * complex(-damping, root)
    carry = np.exp(exponent)
    # The closed form cancels at long periods.
    second = np.where(
        turn < 0.1, np.polyval(_SERIES, exponent), (carry - 1 - exponent) / exponent**2
    )
    from_end = -turn / root * share * second
    from_start = -turn / root * (1 + exponent * second) - from_end
    carry[rigid], from_start[rigid], from_end[rigid] = 0, 0, -1j
    terms = [carry.real, -carry.imag, carry.imag, carry.real]
    terms += [from_start.real, from_start.imag, from_end.real, from_end.imag]
    return np.stack(terms, axis=-1), parts.astype(np.intc)
