from typing import Annotated, Literal

from isobridge.devices.bilinear import bilinear_law
from isobridge.devices.device import Device, LoopFeatures, required_load
from isobridge.devices.parts import Part
from isobridge.inputs.fields import Length, Quantity


class FrictionPendulum(Device):
    """A slider on a spherical surface: F = (W/R) u + friction of at most μW.

    Small angles are assumed (Mosqueda et al. 2004, as in Grant et al. 2005, §7.1.3).
    """

    type: Literal["friction_pendulum"] = "friction_pendulum"
    radius: Length
    """The effective radius, R."""
    friction: Annotated[float, Quantity(above=0, below=1)]
    """The coefficient of friction, μ."""
    yield_displacement: Length = 0.00025
    """The elastic movement before sliding."""

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "radius": loop.required_load / loop.stiffness,
            "friction": min(loop.strength / loop.required_load, 0.5),
            "yield_displacement": loop.yield_displacement,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        weight = required_load(self, load)
        strength, slope = self.friction * weight, weight / self.radius
        stiffness = strength / self.yield_displacement + slope
        return (bilinear_law(stiffness, slope, strength),)
