from typing import Annotated, ClassVar, Literal

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import Device
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.fields import Force, Quantity, Stiffness


class ViscousDamper(Device):
    """A fluid damper, F = F₀ |v/v₀|^α sgn v, in series with a spring.

    It is rated by its force at one velocity, since the units of the usual coefficient
    C = F₀/v₀^α change with α. For C in kN (s/m)^α, give C kN at 1 m/s.
    """

    type: Literal["viscous_damper"] = "viscous_damper"
    force: Force
    """The rated force, F₀."""
    velocity: Annotated[float, Quantity("m/s", above=0)]
    """The velocity at the rated force, v₀."""
    exponent: Annotated[float, Quantity(at_least=0.05, at_most=2)] = 1.0
    """The power of velocity, α."""
    stiffness: Stiffness
    """Of the oil and the mounting together."""

    _axial: ClassVar[bool] = True
    _strength_fields: ClassVar[tuple[str, ...]] = ("force",)
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness",)

    @property
    def _depends_on_rate(self) -> bool:
        return True

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "force": loop.strength,
            "exponent": 0.5,
            "stiffness": 20 * loop.strength / loop.amplitude,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        parameters = {
            "coefficient": self.force / self.velocity**self.exponent,
            "exponent": self.exponent,
            "stiffness": self.stiffness,
        }
        return (compiled_law("viscous_damper", parameters, 0.0, axis=0),)
