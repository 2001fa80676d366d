from typing import Annotated, ClassVar, Literal

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import Device
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.fields import AnyCase, Distance, Quantity, Stiffness

_CLOSING_SIGNS = {"compression": (-1.0,), "tension": (1.0,), "both": (-1.0, 1.0)}


class Gap(Device):
    """A gap that closes with an impact: a joint, a stop or a slack restrainer.

    The contact loads with stiffness k and unloads with k/e², so that an impact has
    the coefficient of restitution e (Walton and Braun 1986).
    """

    type: Literal["gap"] = "gap"
    gap: Distance
    """The free movement before contact."""
    stiffness: Stiffness
    """The stiffness in contact, k."""
    restitution: Annotated[float, Quantity(at_least=0.1, at_most=1)] = 1.0
    """The speed of rebound over the speed of approach, e."""
    closes_in: Annotated[Literal["compression", "tension", "both"], AnyCase] = (
        "compression"
    )
    """The sense of movement that closes it."""

    _axial: ClassVar[bool] = True
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness",)

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "gap": loop.amplitude / 2,
            "stiffness": 2 * loop.secant_stiffness,
            "restitution": 0.7,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        parameters = {
            "gap": self.gap,
            "stiffness": self.stiffness,
            "rebound_stiffness": self.stiffness / self.restitution**2,
        }
        return tuple(
            compiled_law("impact", {**parameters, "closing_sign": sign}, 0.0, axis=0)
            for sign in _CLOSING_SIGNS[self.closes_in]
        )
