from typing import Annotated, ClassVar, Literal

from isobridge.devices.cycles import Cycle, LoopFeatures
from isobridge.devices.device import Device
from isobridge.devices.parts import Part, Spring
from isobridge.inputs.fields import Quantity


class Elastic(Device):
    """A linear spring, the same in every direction."""

    type: Literal["elastic"] = "elastic"
    stiffness: Annotated[float, Quantity("N/m", at_least=0)]
    """Force over displacement."""

    _structural: ClassVar[bool] = True
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness",)

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {"stiffness": loop.secant_stiffness}

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        return (Spring(self.stiffness),)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        return Cycle(self.stiffness, 0.0)
