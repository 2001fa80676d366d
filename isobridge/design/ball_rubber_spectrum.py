"""The correction for damping of Özkaya (2010), §5.6."""

import math
from dataclasses import dataclass

from isobridge.inputs.arrays import Floats
from isobridge.motions.design_spectra import DesignSpectrum
from isobridge.motions.spectrum import Spectrum

_LARGEST_DIVISOR = 1.7


def damping_coefficient(damping: float, most: float = _LARGEST_DIVISOR) -> float:
    """B, Eq. 5.14. It is held below 2 % damping, where the formula falls to zero."""
    return min(4 / (1 - math.log(max(damping, 0.02))), most)


@dataclass(frozen=True)
class DividedSpectrum(Spectrum):
    """A design spectrum for 5 % damping, divided by B."""

    base: DesignSpectrum

    def divisor(self, damping: float) -> float:
        floor = self.base.least_damping_factor
        return damping_coefficient(damping, 1 / floor if floor else _LARGEST_DIVISOR)

    def _period_limits(self) -> tuple[float, float]:
        return self.base._period_limits()

    def _accelerations(self, periods: Floats, damping: float) -> Floats:
        return self.base.acceleration(periods) / self.divisor(damping)
