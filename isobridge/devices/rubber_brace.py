import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import Cycle, LoopFeatures, linear_cycle
from isobridge.devices.device import require_with
from isobridge.devices.maxwell import in_series, maxwell_law
from isobridge.devices.parts import Dashpot, Part, Spring
from isobridge.devices.viscoelastic import KelvinDevice
from isobridge.inputs.fields import Length, Quantity, Stiffness, Stress
from isobridge.inputs.schema import require_one


class RubberBrace(KelvinDevice):
    """A rubber damper in series with a steel brace (Dall'Asta, Ragni and Tubaldi).

    The damper is a spring K₀ = G A/h and a dashpot in parallel (their Eq. 2.1 and
    2.2). At `period`, the whole has the stiffness and damping of Eq. 2.3 and 2.4.
    """

    type: Literal["rubber_brace"] = "rubber_brace"
    rubber_stiffness: Stiffness | None = None
    """The damper's stiffness at the design strain, K₀."""
    shear_modulus: Stress | None = None
    """G at the design strain, in place of `rubber_stiffness`."""
    rubber_area: Annotated[float, Quantity("m^2", above=0)] | None = None
    """The area A of all layers together, with `shear_modulus`."""
    rubber_thickness: Length | None = None
    """The thickness h of one layer, with `shear_modulus`."""
    brace_stiffness: Stiffness | None = None
    """The steel's EA/L, K_b; rigid if left out."""

    _axial: ClassVar[bool] = True
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("rubber_stiffness", "shear_modulus")

    @model_validator(mode="after")
    def _one_stiffness(self) -> Self:
        require_one(self, "rubber_stiffness", "shear_modulus")
        if self.shear_modulus:
            require_with(self, "shear_modulus", "rubber_area", "rubber_thickness")
        else:
            require_one(self, "rubber_stiffness", "rubber_area")
        return self

    def _rubber_height(self) -> float | None:
        # A flexible brace takes a part of the displacement, which is then no strain.
        return None if self.brace_stiffness else self.rubber_thickness

    def _damper_stiffness(self) -> float:
        if self.shear_modulus and self.rubber_area and self.rubber_thickness:
            return self.shear_modulus * self.rubber_area / self.rubber_thickness
        return self.rubber_stiffness or 0.0

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "rubber_stiffness": loop.secant_stiffness,
            "coefficient": loop.strength / loop.velocity,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        rubber, brace = self._damper_stiffness(), self.brace_stiffness
        viscosity = self._viscosity(rubber)
        if brace is None:
            return Spring(rubber, axis=0), Dashpot(viscosity, axis=0)
        # The same three-element solid, as a spring in parallel with a Maxwell element.
        share = brace / (brace + rubber)
        relaxed = Spring(share * rubber, axis=0)
        if not viscosity:
            return (relaxed,)
        return relaxed, maxwell_law(share * brace, share**2 * viscosity, axis=0)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        rubber = self._damper_stiffness()
        modulus = complex(rubber, math.tau / period * self._viscosity(rubber))
        if self.brace_stiffness:
            modulus = in_series(modulus, self.brace_stiffness)
        return linear_cycle(modulus, amplitude)
