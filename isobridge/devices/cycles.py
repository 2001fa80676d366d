"""What one cycle of a device amounts to."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from isobridge.inputs.errors import InputError


@dataclass(frozen=True)
class EffectiveProperties:
    """The secant stiffness (N/m), damping ratio and dissipated energy (J) of a cycle.

    A device without stiffness has no damping ratio, and gives 0: use its energy.
    """

    stiffness: float
    damping: float
    energy: float


class Cycle(NamedTuple):
    """The secant stiffness and the area of a loop. Both add up in parallel."""

    stiffness: float
    energy: float

    def at(self, amplitude: float) -> EffectiveProperties:
        stored = 2 * math.pi * self.stiffness * amplitude**2
        damping = self.energy / stored if stored > 1e-9 * abs(self.energy) else 0.0
        return EffectiveProperties(self.stiffness, damping, self.energy)


def bilinear_cycle(
    post_yield: float, strength: float, yield_displacement: float, amplitude: float
) -> Cycle:
    """Grant et al. (2005), Eq. 6.12, from K₂, Q_d and u_y."""
    return Cycle(
        post_yield + strength / max(amplitude, yield_displacement),
        4 * strength * max(amplitude - yield_displacement, 0.0),
    )


def linear_cycle(modulus: complex, amplitude: float) -> Cycle:
    """Of a linear device with the complex stiffness k + iωc."""
    return Cycle(modulus.real, math.pi * modulus.imag * amplitude**2)


@dataclass(frozen=True)
class LoopFeatures:
    """What a test's loop shows at a glance, in SI; ``stiffness`` is after yield."""

    stiffness: float
    strength: float
    initial_stiffness: float
    amplitude: float
    velocity: float
    load: float | None

    @property
    def secant_stiffness(self) -> float:
        return self.stiffness + self.strength / self.amplitude

    @property
    def yield_displacement(self) -> float:
        softening = self.initial_stiffness - self.stiffness
        return self.strength / max(softening, 2 * self.strength / self.amplitude)

    @property
    def elastic_stiffness(self) -> float:
        """The initial stiffness, made to agree with `yield_displacement`."""
        return self.stiffness + self.strength / self.yield_displacement

    @property
    def required_load(self) -> float:
        if self.load is None:
            raise InputError("friction needs the load in the test", "Give 'load'.")
        return self.load

    @property
    def friction(self) -> float:
        return min(self.strength / self.required_load, 0.5)
