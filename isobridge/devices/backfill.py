from typing import Annotated, ClassVar, Literal

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import Device
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.fields import Distance, Force, Quantity, Stiffness


class Backfill(Device):
    """Soil behind an abutment: compression only, beyond a gap.

    F = x / (1/K_max + R_f x / F_ult), the hyperbola of Duncan and Mokwa (2001), which
    tends to F_ult/R_f. It unloads with K_max, and leaves a wider gap.
    """

    type: Literal["backfill"] = "backfill"
    gap: Distance
    """The free movement before the deck meets the soil."""
    stiffness: Stiffness
    """The initial and unloading stiffness, K_max."""
    ultimate_force: Force
    """The passive resistance, F_ult."""
    failure_ratio: Annotated[float, Quantity(above=0, at_most=1)] = 1.0
    """F_ult over the hyperbola's asymptote, R_f."""

    _axial: ClassVar[bool] = True
    _strength_fields: ClassVar[tuple[str, ...]] = ("ultimate_force",)
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness",)

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "gap": loop.amplitude / 10,
            "stiffness": max(loop.initial_stiffness, 4 * loop.secant_stiffness),
            "ultimate_force": 2 * loop.secant_stiffness * loop.amplitude,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        parameters = {
            "gap": self.gap,
            "stiffness": self.stiffness,
            "softening": self.failure_ratio / self.ultimate_force,
        }
        return (compiled_law("backfill", parameters, 0.0, axis=0),)
