import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from isobridge.devices.bilinear import bilinear_law
from isobridge.devices.cycles import Cycle, LoopFeatures, bilinear_cycle
from isobridge.devices.device import require_with
from isobridge.devices.laminated_rubber import LaminatedBearing
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Length, Quantity, Stress

# Robinson (1982): the force at each temperature in °C, over that at 18 °C.
_CELSIUS, _TEMPERATURE_FACTORS = (-35.0, -15.0, 18.0, 45.0), (1.4, 1.2, 1.0, 0.9)
_FREEZING = 273.15
# His Eq. 3: the power of the strain rate above and below the knee, in 1/s.
_FAST_POWER, _SLOW_POWER, _KNEE = 0.035, 0.15, 3e-4
LEAST_SLENDERNESS = 1.5
LEAD_YIELD_STRESS = 10.5e6

# Kalpakidis and Constantinou (2009), in SI.
_SOFTENING_PER_KELVIN = 0.0069
_LEAD_HEAT_CAPACITY = 11_200 * 130
_STEEL_CONDUCTIVITY = 50.0
_STEEL_DIFFUSIVITY = 1.41e-5


class LeadRubber(LaminatedBearing):
    """A laminated bearing with a lead plug, from its geometry (Robinson 1982).

    It is bilinear, with a circular yield surface: Q_d = σ A_lead, K₂ is the rubber's
    stiffness, and K₁ is a multiple of K₂. The lead may follow his rate law, and heat
    as in Kalpakidis and Constantinou (2009).
    """

    type: Literal["lead_rubber"] = "lead_rubber"
    plug_diameter: Length
    """Of the lead."""
    plug_height: Length | None = None
    """By default, that of the rubber and the shims together."""
    shim_thickness: Length | None = None
    """Of one steel shim; needed for `heating`."""
    lead_yield_stress: Stress = LEAD_YIELD_STRESS
    """In shear, σ, at 18 °C and a strain rate of 1/s."""
    stiffness_ratio: Annotated[float, Quantity(above=1, at_most=1000)] = 10.0
    """K₁/K₂; Robinson measured 5 to 15."""
    temperature: Annotated[float, Quantity("K")] | None = None
    """Scales all forces, by 1.4 at −35 °C down to 0.9 at 45 °C."""
    rate_dependent: bool = False
    """The lead's stress grows with its strain rate, and it creeps."""
    heating: bool = False
    """The lead weakens as it heats."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("lead_yield_stress",)
    _hole_field: ClassVar[str] = "plug_diameter"

    @model_validator(mode="after")
    def _within_the_tests(self) -> Self:
        if self.heating:
            require_with(self, "heating", "shim_thickness")
        if not _CELSIUS[0] <= round(self._celsius(), 6) <= _CELSIUS[-1]:
            raise InputError(
                f"{self._celsius():.4g} °C is outside the tested −35 °C to 45 °C",
                "Give one in that range, such as '-10 degC', or use 'bounds'.",
                address="temperature",
            )
        return self

    @property
    def _depends_on_rate(self) -> bool:
        return self.rate_dependent or self.heating

    def _celsius(self) -> float:
        return 18.0 if self.temperature is None else self.temperature - _FREEZING

    def _shims_height(self) -> float:
        shims = self._rubber_height() / self.layer_thickness - 1
        return shims * (self.shim_thickness or 0.0)

    def _lead_height(self) -> float:
        return self.plug_height or self._rubber_height() + self._shims_height()

    def _backbone(self, load: float | None) -> tuple[float, float, float]:
        """K₁, K₂ and Q_d."""
        factor = float(np.interp(self._celsius(), _CELSIUS, _TEMPERATURE_FACTORS))
        rubber = factor * self._rubber_stiffness(load)
        strength = factor * self.lead_yield_stress * math.pi * self.plug_diameter**2 / 4
        return self.stiffness_ratio * rubber, rubber, strength

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "shear_stiffness": loop.stiffness,
            "lead_yield_stress": LEAD_YIELD_STRESS,
            "stiffness_ratio": min(loop.elastic_stiffness / loop.stiffness, 100.0),
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        initial, rubber, strength = self._backbone(load)
        if not self._depends_on_rate:
            return (bilinear_law(initial, rubber, strength),)
        radius, height = self.plug_diameter / 2, self._lead_height()
        area = math.pi * radius**2
        parameters = {
            "cold.hysteretic_stiffness": initial - rubber,
            "cold.post_yield_stiffness": rubber,
            "cold.characteristic_strength": strength,
            "rate.height": height if self.rate_dependent else 0.0,
            "rate.fast_order": 1 / _FAST_POWER,
            "rate.slow_order": 1 / _SLOW_POWER,
            "rate.slow_offset": (1 - _FAST_POWER / _SLOW_POWER) * math.log(_KNEE),
            "heat.softening": _SOFTENING_PER_KELVIN if self.heating else 0.0,
            "heat.inverse_heat_capacity": 1 / (_LEAD_HEAT_CAPACITY * area * height),
            "heat.conductance": _STEEL_CONDUCTIVITY * area / radius,
            "heat.shim_share": 1.274 * self._shims_height() / radius,
            "heat.diffusion_rate": _STEEL_DIFFUSIVITY / radius**2,
        }
        return (compiled_law("lead_core", parameters, initial),)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        if self._depends_on_rate:
            return self._driven_cycle(amplitude, period, load)
        initial, rubber, strength = self._backbone(load)
        return bilinear_cycle(
            rubber, strength, strength / (initial - rubber), amplitude
        )

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        warnings = super()._range_warnings(displacement, load)
        slenderness = self._lead_height() / self.plug_diameter
        if slenderness < LEAST_SLENDERNESS:
            warnings.append(
                f"the plug's height is {slenderness:.2f} times its diameter; below "
                f"{LEAST_SLENDERNESS} the lead may not reach its yield stress"
            )
        return warnings
