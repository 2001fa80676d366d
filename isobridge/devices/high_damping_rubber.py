import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import Cycle, LoopFeatures, linear_cycle
from isobridge.devices.device import Device, require_with, strain_warnings
from isobridge.devices.maxwell import MaxwellTerm, in_series, maxwell_law
from isobridge.devices.parts import Part, compiled_law
from isobridge.devices.similitude import similar_values
from isobridge.inputs.fields import (
    AnyCase,
    Force,
    Length,
    PositiveNumber,
    Quantity,
    Several,
    Stiffness,
)

_Decay = Annotated[float, Quantity("1/m^3", at_least=0)]
_NEEDED = {"none": (), "scragging": ("c1", "c2"), "full": ("c1", "c2", "c3", "c4")}
_UNITS = {
    "a1": "kip/in",
    "a2": "kip/in^3",
    "a3": "kip/in^5",
    "b1": "kip",
    "b2": "kip/in^2",
    "b3": "/in",
    "c1": "/in^3",
    "c2": "/in^3",
    "c3": "",
    "c4": "/in^3",
    "rubber_thickness": "in",
}
# Bridgestone's KL301 test bearing: Table 5.2, and Table 5.3.
_PUBLISHED = {
    "kl301": (
        "1.3387 -0.0170 0.0006 0.7436 0.2022 1.9431 0.0018 0.0059 0.8847 0.0003 1.8"
    ),
    "kl301_unidirectional": (
        "1.5818 -0.0665 0.0029 0.7930 0.2007 1.9081 0.0018 0.0069 0.8652 0.0004 1.8"
    ),
}


class HighDampingRubber(Device):
    """The bidirectional model of Grant, Fenves and Auricchio (2005), chapter 4.

    An elastic force K_S1 K_M (a₁ + a₂|U|² + a₃|U|⁴) U, plus a hysteretic force that
    approaches a circle of radius b₁ + K_S2 b₂ |U|² at the rate b₃. Scragging gives
    K_S1 = exp(−c₁ D_S³) and K_S2 = exp(−c₂ D_S³); Mullins' effect gives
    K_M = c₃ + (1 − c₃) exp(−c₄ D_M³). Maxwell elements in parallel add the effect of
    rate (§4.4).
    """

    type: Literal["high_damping_rubber"] = "high_damping_rubber"
    preset: str | None = None
    """Gives a1 to c4 and the thickness, from Table 5.2 or (unidirectional) 5.3."""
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
    calibrated_to: PositiveNumber = 2.5
    """The largest shear strain in the tests; beyond it, results carry a warning."""
    maxwell: Several[MaxwellTerm] = ()
    """The rate terms of Eq. 4.31."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("b1", "b2")
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("a1", "a2", "a3")
    _presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {
        preset: {
            name: f"{number} {unit}".strip()
            for (name, unit), number in zip(_UNITS.items(), row.split(), strict=True)
        }
        for preset, row in _PUBLISHED.items()
    }

    @model_validator(mode="after")
    def _complete(self) -> Self:
        setting = f"degradation: {self.degradation}"
        require_with(self, setting, *_NEEDED[self.degradation])
        if self.prescragged_to:
            require_with(self, "prescragged_to", "c1", "c2", "rubber_thickness")
        if "calibrated_to" in self.model_fields_set:
            require_with(self, "calibrated_to", "rubber_thickness")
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

    @property
    def _depends_on_rate(self) -> bool:
        return bool(self.maxwell)

    def _similar_values(self) -> dict[str, Any]:
        terms = tuple(
            term.model_copy(update=similar_values(term, self.size_factor))
            for term in self.maxwell
        )
        return {**super()._similar_values(), "maxwell": terms}

    def _prescragging(self) -> tuple[float, float, float]:
        """The initial D_S, K_S1 and K_S2."""
        damage = self.prescragged_to * (self.rubber_thickness or 0.0)
        c1, c2 = self.c1 or 0.0, self.c2 or 0.0
        return damage, math.exp(-c1 * damage**3), math.exp(-c2 * damage**3)

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        terms = (maxwell_law(term.stiffness, term.viscosity) for term in self.maxwell)
        return (self._rate_independent_law(), *terms)

    def _rate_independent_law(self) -> Part:
        damage, k_s1, k_s2 = self._prescragging()
        stiffness = k_s1 * self.a1 + self.b1 * self.b3
        virgin = {n: getattr(self, n) for n in ("a1", "a2", "a3", "b1", "b2", "b3")}
        if self.degradation == "none":
            factors = {"a1": k_s1, "a2": k_s1, "a3": k_s1, "b2": k_s2}
            scragged = {n: value * factors.get(n, 1.0) for n, value in virgin.items()}
            return compiled_law("rubber", scragged, stiffness)
        c3, c4 = (self.c3, self.c4) if self.degradation == "full" else (1.0, 0.0)
        parameters = {f"virgin.{name}": value for name, value in virgin.items()}
        parameters |= {"c1": self.c1, "c2": self.c2, "c3": c3, "c4": c4}
        law = compiled_law("degrading_rubber", parameters, stiffness)
        return law.with_state({"scragging": damage, "largest": damage})

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        """Eq. 6.13 and 6.14, in which b₁ does not degrade.

        They assume that each half cycle reaches the bounding surface. The factor
        tanh(b₃U), which is 1 at design strains, makes them hold for small cycles too.
        """
        _, k_s1, k_s2 = self._prescragging()
        mullins = (self.c3 or 0.0) if self.degradation == "full" else 1.0
        square, reached = amplitude**2, math.tanh(self.b3 * amplitude)
        elastic = mullins * k_s1 * (self.a1 + square * (self.a2 + square * self.a3))
        growth = k_s2 * self.b2 * square
        peak = (self.b1 + growth) * reached
        energy = 4 * (amplitude * (self.b1 + growth / 3) - peak / self.b3)
        modulus = sum(
            in_series(term.stiffness, 1j * math.tau / period * term.viscosity)
            for term in self.maxwell
        )
        viscous = linear_cycle(modulus, amplitude)
        return Cycle(
            elastic + peak / amplitude + viscous.stiffness, energy + viscous.energy
        )

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        warnings = []
        if self.rubber_thickness:
            warnings += strain_warnings(
                displacement / self.rubber_thickness,
                self.calibrated_to,
                "to which the rubber was calibrated",
            )
        square = displacement**2
        if self.a1 + square * (3 * self.a2 + 5 * square * self.a3) < 0:
            warnings.append(
                "a2 and a3 make the elastic force fall at this displacement"
            )
        return warnings
