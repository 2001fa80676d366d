"""Friction that depends on velocity and pressure, as all sliding bearings have it."""

import math
from typing import Annotated, ClassVar, Self

from pydantic import model_validator

from isobridge.devices.cycles import Cycle, LoopFeatures, bilinear_cycle
from isobridge.devices.device import Device, require_with, required_load
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Length, Quantity, Stress

Friction = Annotated[float, Quantity(above=0, below=1)]

# Friction falls to 0.7 of itself for each 50 MPa.
_LOSS_PER_PASCAL = -math.log(0.7) / 50e6
_PAIRS = (
    ("slow_friction_ratio", "rate_parameter"),
    ("reference_pressure", "contact_diameter"),
)


class SlidingBearing(Device):
    """The parameters of every bearing that slides."""

    yield_displacement: Length = 0.00025
    """The elastic movement before sliding."""
    slow_friction_ratio: Annotated[float, Quantity(above=0, at_most=1)] | None = None
    """μ_slow/μ, where the friction at a speed v is μ − (μ − μ_slow) exp(−a v)."""
    rate_parameter: Annotated[float, Quantity("s/m", above=0)] | None = None
    """The a of that law."""
    reference_pressure: Stress | None = None
    """The pressure p₀ at which μ holds; at p it is μ × 0.7^((p − p₀)/50 MPa)."""
    contact_diameter: Length | None = None
    """Of the slider, which gives p."""

    @model_validator(mode="after")
    def _whole_friction_laws(self) -> Self:
        for pair in _PAIRS:
            for name in pair:
                if getattr(self, name) is not None:
                    require_with(self, name, *pair)
        return self

    @property
    def _depends_on_rate(self) -> bool:
        return self.rate_parameter is not None

    def _feels_vertical_load(self) -> bool:
        return True

    def _pressure(self, load: float) -> float:
        if self.contact_diameter is None:
            return 0.0
        return 4 * load / (math.pi * self.contact_diameter**2)

    def _pressure_factor(self, load: float) -> float:
        """The friction under a static load, over that at the reference pressure."""
        excess = self._pressure(load) - (self.reference_pressure or 0.0)
        if abs(excess) > 500e6:
            raise InputError(
                f"the slider's pressure is {self._pressure(load) / 1e6:.4g} MPa, too "
                "far from 'reference_pressure' for its friction to be known",
                "Check both that and 'contact_diameter'.",
            )
        return math.exp(-_LOSS_PER_PASCAL * excess)

    def _variation(self, load: float) -> dict[str, float]:
        return {
            "variation.slow_loss": 1 - (self.slow_friction_ratio or 1.0),
            "variation.rate_parameter": self.rate_parameter or 0.0,
            "variation.pressure_loss": _LOSS_PER_PASCAL * self._pressure(load),
        }


class SingleSlider(SlidingBearing):
    """A bearing with one sliding surface."""

    friction: Friction
    """The coefficient of friction at high speed, μ."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("friction",)

    def _curvature(self) -> float:
        return 0.0

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "friction": loop.friction,
            "yield_displacement": loop.yield_displacement,
        }

    def _backbone(self, load: float) -> tuple[float, float]:
        """K₂ and Q_d."""
        friction = self.friction * self._pressure_factor(load)
        return load * self._curvature(), friction * load

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        weight = required_load(self, load)
        slope, strength = self._backbone(weight)
        sticking = strength / self.yield_displacement
        parameters = {
            "sticking_stiffness": sticking,
            "pendulum_stiffness": slope,
            "friction_force": strength,
            **self._variation(weight),
        }
        name = "rate_slider" if self._depends_on_rate else "slider"
        return (compiled_law(name, parameters, sticking + slope),)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        if self._depends_on_rate:
            return self._driven_cycle(amplitude, period, load)
        backbone = self._backbone(required_load(self, load))
        return bilinear_cycle(*backbone, self.yield_displacement, amplitude)


def small_angle_warnings(displacement: float, radius: float) -> list[str]:
    if displacement <= 0.3 * radius:
        return []
    return [
        f"the displacement is {displacement / radius:.2f} of the radius; beyond 0.3, "
        "the assumption of small angles understates the force by more than 5 %"
    ]
