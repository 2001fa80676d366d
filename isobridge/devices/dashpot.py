import math
from typing import ClassVar, Literal

from isobridge.devices.cycles import Cycle, LoopFeatures, linear_cycle
from isobridge.devices.device import Device
from isobridge.devices.parts import Dashpot, Part
from isobridge.inputs.fields import Viscosity


class LinearDashpot(Device):
    """A linear dashpot, the same in every direction."""

    type: Literal["dashpot"] = "dashpot"
    coefficient: Viscosity
    """Force over velocity."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("coefficient",)

    @property
    def _depends_on_rate(self) -> bool:
        return True

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {"coefficient": loop.strength / loop.velocity}

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        return (Dashpot(self.coefficient),)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        return linear_cycle(1j * math.tau / period * self.coefficient, amplitude)
