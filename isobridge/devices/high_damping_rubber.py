import math
from typing import Annotated, Literal, Self

from pydantic import model_validator

from isobridge.devices.device import Device, LoopFeatures
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import AnyCase, Force, Length, Quantity, Stiffness

_Decay = Annotated[float, Quantity("1/m^3", at_least=0)]
_NEEDED = {"none": (), "scragging": ("c1", "c2"), "full": ("c1", "c2", "c3", "c4")}


class HighDampingRubber(Device):
    """The bidirectional model of Grant, Fenves and Auricchio (2005), chapter 4.

    An elastic force K_S1 K_M (a₁ + a₂|U|² + a₃|U|⁴) U, plus a hysteretic force that
    approaches a circle of radius b₁ + K_S2 b₂ |U|² at the rate b₃. Scragging gives
    K_S1 = exp(−c₁ D_S³) and K_S2 = exp(−c₂ D_S³); Mullins' effect gives
    K_M = c₃ + (1 − c₃) exp(−c₄ D_M³).
    """

    type: Literal["high_damping_rubber"] = "high_damping_rubber"
    a1: Stiffness
    """Elastic force, linear term."""
    a2: Annotated[float, Quantity("N/m^3")]
    """Elastic force, cubic term."""
    a3: Annotated[float, Quantity("N/m^5")]
    """Elastic force, fifth-order term."""
    b1: Force
    """Hysteretic force at zero displacement."""
    b2: Annotated[float, Quantity("N/m^2", at_least=0)]
    """Growth of the hysteretic force with displacement."""
    b3: Annotated[float, Quantity("1/m", above=0)]
    """Sharpness of the loop's corners."""
    c1: _Decay | None = None
    """Scragging of the elastic force."""
    c2: _Decay | None = None
    """Scragging of the hysteretic force."""
    c3: Annotated[float, Quantity(at_least=0, at_most=1)] | None = None
    """The share of the elastic force that Mullins' effect leaves."""
    c4: _Decay | None = None
    """The rate of Mullins' effect."""
    degradation: Annotated[Literal["none", "scragging", "full"], AnyCase] = "full"
    """What grows during an analysis: no damage, scragging, or Mullins' effect too."""
    rubber_thickness: Length | None = None
    """The total of all layers; needed for strains and prescragging."""
    prescragged_to: Annotated[float, Quantity(at_least=0, at_most=10)] = 0.0
    """The shear strain to which the bearing was cycled beforehand."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needs = dict.fromkeys(
            _NEEDED[self.degradation], f"'degradation: {self.degradation}'"
        )
        if self.prescragged_to:
            needs |= dict.fromkeys(("c1", "c2", "rubber_thickness"), "'prescragged_to'")
        missing = [name for name in needs if getattr(self, name) is None]
        if missing:
            raise InputError(
                f"{', '.join(missing)} must be given for {needs[missing[0]]}",
                "Add what is missing, or change that setting.",
            )
        return self

    def _rubber_height(self) -> float | None:
        return self.rubber_thickness

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        reach = loop.amplitude
        return {
            "a1": loop.stiffness,
            "a2": -0.2 * loop.stiffness / reach**2,
            "a3": 0.2 * loop.stiffness / reach**4,
            "b1": loop.strength,
            "b2": loop.strength / reach**2,
            "b3": max(loop.initial_stiffness / loop.strength, 3 / reach),
            "c1": 0.15 / reach**3,
            "c2": 0.5 / reach**3,
            "c3": 0.9,
            "c4": 0.03 / reach**3,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        damage = self.prescragged_to * (self.rubber_thickness or 0.0)
        c1, c2 = self.c1 or 0.0, self.c2 or 0.0
        k_s1, k_s2 = math.exp(-c1 * damage**3), math.exp(-c2 * damage**3)
        stiffness = k_s1 * self.a1 + self.b1 * self.b3
        virgin = {n: getattr(self, n) for n in ("a1", "a2", "a3", "b1", "b2", "b3")}
        if self.degradation == "none":
            factors = {"a1": k_s1, "a2": k_s1, "a3": k_s1, "b2": k_s2}
            scragged = {n: value * factors.get(n, 1.0) for n, value in virgin.items()}
            return (compiled_law("rubber", scragged, stiffness),)
        c3, c4 = (self.c3, self.c4) if self.degradation == "full" else (1.0, 0.0)
        parameters = {f"virgin.{name}": value for name, value in virgin.items()}
        parameters |= {"c1": c1, "c2": c2, "c3": c3, "c4": c4}
        law = compiled_law("degrading_rubber", parameters, stiffness)
        return (law.with_state({"scragging": damage, "largest": damage}),)
