from typing import Annotated, ClassVar, Literal

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import Device
from isobridge.devices.parts import Part, compiled_law, uncoupled
from isobridge.inputs.fields import Force, Length, Quantity, Stiffness

_Fading = Annotated[float, Quantity("1/J", at_most=0)]


class Hwang(Device):
    """The rubber model of Hwang et al. (2002), as in Grant et al. (2005), §3.1.2.

    F = K U + C V, with K = a₁ + a₂U² + a₃U⁴ + a₄ exp(a₉W)/cosh²(a₅V) and
    C = (a₆ + a₇U²) (1 + exp(a₁₀W))/√(a₈² + V²), where W is the work done. It acts
    along and across independently.
    """

    type: Literal["hwang"] = "hwang"
    a1: Stiffness
    """Elastic force, linear term."""
    a2: Annotated[float, Quantity("N/m^3")] = 0.0
    """Elastic force, cubic term."""
    a3: Annotated[float, Quantity("N/m^5")] = 0.0
    """Elastic force, fifth-order term."""
    a4: Annotated[float, Quantity("N/m", at_least=0)] = 0.0
    """Added stiffness at low velocity."""
    a5: Annotated[float, Quantity("s/m", at_least=0)] = 0.0
    """How soon velocity removes it."""
    a6: Force
    """Damping force at zero displacement; twice this before any degradation."""
    a7: Annotated[float, Quantity("N/m^2", at_least=0)] = 0.0
    """Growth of the damping force with displacement."""
    a8: Annotated[float, Quantity("m/s", above=0)]
    """The velocity at which the damping force levels off."""
    a9: _Fading = 0.0
    """Degradation of a₄ with work; not positive."""
    a10: _Fading = 0.0
    """Degradation of the damping force with work; not positive."""
    rubber_thickness: Length | None = None
    """The total of all layers; needed for strains."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("a6", "a7")
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("a1", "a2", "a3", "a4")

    @property
    def _depends_on_rate(self) -> bool:
        return True

    def _rubber_height(self) -> float | None:
        return self.rubber_thickness

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        reach = loop.amplitude
        fading = -0.1 / (loop.strength * reach)
        return {
            "a1": loop.stiffness,
            "a2": -0.2 * loop.stiffness / reach**2,
            "a3": 0.2 * loop.stiffness / reach**4,
            "a4": 0.2 * loop.stiffness,
            "a5": 2 / loop.velocity,
            "a6": 0.7 * loop.strength,
            "a7": 0.5 * loop.strength / reach**2,
            "a8": 0.3 * loop.velocity,
            "a9": fading,
            "a10": fading,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        parameters = {f"a{n}": getattr(self, f"a{n}") for n in range(1, 11)}
        return uncoupled(compiled_law("hwang", parameters, self.a1 + self.a4))
