from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import Cycle, LoopFeatures, bilinear_cycle
from isobridge.devices.device import Device
from isobridge.devices.parts import Law, Part, compiled_law, uncoupled
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Force, Fraction, Quantity, Stiffness
from isobridge.inputs.schema import require_one


def bilinear_law(stiffness: float, post_yield: float, strength: float) -> Law:
    """Coupled plasticity from K₁, K₂ and the force at zero displacement, Q_d."""
    parameters = {
        "hysteretic_stiffness": stiffness - post_yield,
        "post_yield_stiffness": post_yield,
        "characteristic_strength": strength,
    }
    return compiled_law("bilinear", parameters, stiffness)


class BilinearBackbone(Device):
    """The parameters of every device with a bilinear backbone."""

    stiffness: Stiffness
    """The initial stiffness, K₁."""
    post_yield_stiffness: Annotated[float, Quantity("N/m", at_least=0)] | None = None
    """The slope after yield, K₂."""
    post_yield_ratio: Fraction | None = None
    """K₂/K₁, in place of `post_yield_stiffness`."""
    yield_force: Force | None = None
    """The total force at first yield, F_y."""
    characteristic_strength: Force | None = None
    """The force at zero displacement, Q_d = F_y (1 − K₂/K₁), in place of F_y."""

    _structural: ClassVar[bool] = True
    _strength_fields: ClassVar[tuple[str, ...]] = (
        "yield_force",
        "characteristic_strength",
    )
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness", "post_yield_stiffness")

    @model_validator(mode="after")
    def _one_backbone(self) -> Self:
        require_one(self, "post_yield_stiffness", "post_yield_ratio")
        require_one(self, "yield_force", "characteristic_strength")
        if self._second_slope() >= self.stiffness:
            raise InputError(
                "is not below the initial stiffness",
                "Give a value less than 'stiffness'.",
                address="post_yield_stiffness",
            )
        return self

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "stiffness": loop.elastic_stiffness,
            "post_yield_stiffness": loop.stiffness,
            "characteristic_strength": loop.strength,
        }

    def _second_slope(self) -> float:
        if self.post_yield_stiffness is not None:
            return self.post_yield_stiffness
        return self.stiffness * (self.post_yield_ratio or 0.0)

    def _yield_displacement(self) -> float:
        if self.characteristic_strength is not None:
            softening = self.stiffness - self._second_slope()
            return self.characteristic_strength / softening
        return (self.yield_force or 0.0) / self.stiffness

    def _strength(self) -> float:
        """The force at zero displacement, Q_d."""
        return (self.stiffness - self._second_slope()) * self._yield_displacement()


class Bilinear(BilinearBackbone):
    """Plasticity with kinematic hardening (Grant et al. 2005, §3.2.1)."""

    type: Literal["bilinear"] = "bilinear"
    coupled: bool = True
    """A circular yield surface; if false, two independent springs."""

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        law = bilinear_law(self.stiffness, self._second_slope(), self._strength())
        return (law,) if self.coupled else uncoupled(law)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        return bilinear_cycle(
            self._second_slope(),
            self._strength(),
            self._yield_displacement(),
            amplitude,
        )
