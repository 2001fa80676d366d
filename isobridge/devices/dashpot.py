from typing import ClassVar, Literal

from isobridge.devices.device import Device, LoopFeatures
from isobridge.devices.parts import Dashpot, Part
from isobridge.inputs.fields import Viscosity


class LinearDashpot(Device):
    """A linear dashpot, the same in every direction."""

    type: Literal["dashpot"] = "dashpot"
    coefficient: Viscosity
    """Force over velocity."""

    _depends_on_rate: ClassVar[bool] = True

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {"coefficient": loop.strength / loop.velocity}

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        return (Dashpot(self.coefficient),)
