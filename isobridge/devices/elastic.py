from typing import Annotated, ClassVar, Literal

from isobridge.devices.device import Device, LoopFeatures
from isobridge.devices.parts import Part, Spring
from isobridge.inputs.fields import Quantity


class Elastic(Device):
    """A linear spring, the same in every direction."""

    type: Literal["elastic"] = "elastic"
    stiffness: Annotated[float, Quantity("N/m", at_least=0)]
    """Force over displacement."""

    _structural: ClassVar[bool] = True

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {"stiffness": loop.secant_stiffness}

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        return (Spring(self.stiffness),)
