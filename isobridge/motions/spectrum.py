"""What every spectrum offers, whether it comes from a code or from records."""

import math
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import to_si

SHORTEST_PERIOD = 1e-6
LONGEST_PERIOD = 1e4
MOST_PERIODS = 100_000


class Spectrum:
    """Peak responses of a linear oscillator, at any period and damping ratio.

    One period (s) gives a float, and an array of them an array.
    """

    @overload
    def acceleration(self, period: float, damping: float = 0.05) -> float: ...
    @overload
    def acceleration(self, period: ArrayLike, damping: float = 0.05) -> Floats: ...
    def acceleration(self, period: ArrayLike, damping: float = 0.05) -> float | Floats:
        """The pseudo-acceleration, in m/s²."""
        periods = checked_periods(period)
        shortest, longest = self._period_limits()
        outside = (periods < shortest * (1 - 1e-9)) | (periods > longest * (1 + 1e-9))
        if outside.any():
            raise InputError(
                f"the spectrum runs from {shortest:g} to {longest:g} s, but is needed "
                f"at {periods[outside][-1]:.4g} s",
                "Extend its table to that period.",
            )
        values = self._accelerations(
            np.clip(periods, shortest, longest), checked_damping(damping)
        )
        return values if np.ndim(period) else float(values[0])

    @overload
    def displacement(self, period: float, damping: float = 0.05) -> float: ...
    @overload
    def displacement(self, period: ArrayLike, damping: float = 0.05) -> Floats: ...
    def displacement(self, period: ArrayLike, damping: float = 0.05) -> float | Floats:
        """The displacement, in m."""
        periods = checked_periods(period)
        # A rigid oscillator never moves, whether or not a table says so.
        asked = np.where(periods == 0, self._period_limits()[0], periods)
        values = self.acceleration(asked, damping) * (periods / math.tau) ** 2
        return values if np.ndim(period) else float(values[0])

    def _period_limits(self) -> tuple[float, float]:
        """The shortest and the longest period at which there are ordinates."""
        return 0.0, LONGEST_PERIOD

    def _accelerations(self, periods: Floats, damping: float) -> Floats:
        raise NotImplementedError


def checked_periods(periods: ArrayLike) -> Floats:
    """Periods as a new flat array. Zero stands for a rigid oscillator."""
    remedy = (
        f"Give up to {MOST_PERIODS:,} periods, each 0 or from {SHORTEST_PERIOD:g} to "
        f"{LONGEST_PERIOD:g} s."
    )
    if isinstance(periods, str):
        periods = to_si(periods, "s")
    try:
        values = np.array(periods, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise InputError("the periods are not numbers", remedy) from None
    if values.ndim > 1 or not 0 < len(values) <= MOST_PERIODS:
        raise InputError(f"the periods have the shape {values.shape}", remedy)
    usable = (values == 0) | ((values >= SHORTEST_PERIOD) & (values <= LONGEST_PERIOD))
    if not usable.all():
        raise InputError(
            f"a period of {values[~usable][0]:g} s is out of range", remedy
        )
    return values


def checked_damping(damping: float | str) -> float:
    """A damping ratio, from a fraction or text such as "5 %"."""
    ratio = to_si(damping, "")
    if not 0 <= ratio < 1:
        raise InputError(
            f"a damping ratio of {ratio:g} is out of range",
            "Give a fraction from 0 to below 1, such as 0.05, or write '5 %'.",
        )
    return ratio
