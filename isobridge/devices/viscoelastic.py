import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import Cycle, LoopFeatures, linear_cycle
from isobridge.devices.device import Device, require_with
from isobridge.devices.parts import Dashpot, Part, Spring
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Length, Quantity, Stiffness, Time, Viscosity
from isobridge.inputs.schema import require_one


class KelvinDevice(Device):
    """The damping of a device with a spring and a dashpot in parallel."""

    damping_ratio: Annotated[float, Quantity(at_least=0, below=1)] | None = None
    """The damping ratio ξ at `period`, which gives c = 2ξK/ω."""
    period: Time | None = None
    """The period 2π/ω at which `damping_ratio` holds."""
    coefficient: Viscosity | None = None
    """The dashpot's c, in place of `damping_ratio` and `period`."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("damping_ratio", "coefficient")

    @model_validator(mode="after")
    def _one_damping(self) -> Self:
        require_one(self, "damping_ratio", "coefficient")
        if self.coefficient is None:
            require_with(self, "damping_ratio", "period")
        elif self.period is not None:
            raise InputError(
                "has no effect beside 'coefficient'", "Remove it.", address="period"
            )
        return self

    @property
    def _depends_on_rate(self) -> bool:
        return True

    def _viscosity(self, stiffness: float) -> float:
        if self.coefficient is not None:
            return self.coefficient
        return (self.damping_ratio or 0.0) * stiffness * (self.period or 0.0) / math.pi

    def _modified(self, strength: float, stiffness: float) -> Self:
        # A ratio follows the stiffness, which must leave the dashpot as it is.
        share = 1.0 if self.damping_ratio is None else stiffness
        return super()._modified(strength / share, stiffness)


class Viscoelastic(KelvinDevice):
    """A linear spring and dashpot in parallel: the equivalent linear bearing.

    F = K u + c v, the same in every direction (Grant et al. 2005, §3.1.1).
    """

    type: Literal["viscoelastic"] = "viscoelastic"
    stiffness: Stiffness
    """The effective stiffness, K."""
    rubber_thickness: Length | None = None
    """The total of all layers; needed for strains."""

    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness",)

    def _rubber_height(self) -> float | None:
        return self.rubber_thickness

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "stiffness": loop.secant_stiffness,
            "coefficient": loop.strength / loop.velocity,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        return Spring(self.stiffness), Dashpot(self._viscosity(self.stiffness))

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        loss = math.tau / period * self._viscosity(self.stiffness)
        return linear_cycle(complex(self.stiffness, loss), amplitude)
