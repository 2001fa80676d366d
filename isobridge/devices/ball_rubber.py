import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from isobridge.devices.bilinear import bilinear_law
from isobridge.devices.bounds import Bound
from isobridge.devices.cycles import Cycle, LoopFeatures, bilinear_cycle
from isobridge.devices.device import require_with, strain_warnings
from isobridge.devices.laminated_rubber import LaminatedBearing
from isobridge.devices.parts import Part
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Length, PositiveNumber, Quantity
from isobridge.inputs.schema import require_one

REFERENCE_PRESSURE = 3.4e6
YIELD_DISPLACEMENT = 0.00564
# Eq. 5.5 to 5.7. The nominal value is the mean of the tests behind those bounds.
_STRENGTH_RATIOS = {"lower": 0.06, "nominal": 0.091, "upper": 0.13}
_RUBBER_SHARE_OF_LOAD = 0.5
# Eq. 5.9 to 5.11, by D/d: f_L = max(floor, 1 + intercept − slope × strain).
_STIFFNESS_FITS = {
    2.0: (1.25, 1.5202, 1.5167),
    2.5: (1.20, 1.0195, 0.9035),
    3.0: (1.20, 1.0195, 0.9035),
    3.75: (1.10, 0.63606, 0.7252),
}
_TESTED_PRESSURES = (1.7e6, 7.1e6)
_LARGEST_PRESSURE_FOR_WIDE_HOLE = 2.8e6


def stiffness_factor_at(diameter_ratio: float, strain: float) -> float:
    """f_L at a shear strain, interpolated between the tested ratios D/d."""
    factors = [
        max(floor, 1 + intercept - slope * strain)
        for floor, intercept, slope in _STIFFNESS_FITS.values()
    ]
    return float(np.interp(diameter_ratio, list(_STIFFNESS_FITS), factors))


class BallRubber(LaminatedBearing):
    """An annular laminated bearing filled with steel balls (Özkaya 2010, chapter 5).

    It is bilinear, with a circular yield surface. Q_d = α × 3.4 MPa × the gross area,
    whatever the load, and K₂ = f_L G A/t_r. It has bounds of its own: α is 0.06,
    0.091 or 0.13, as `analysis.bound` is lower, nominal or upper.
    """

    type: Literal["ball_rubber"] = "ball_rubber"
    hole_diameter: Length
    """Of the hole that holds the balls, d."""
    design_displacement: Length | None = None
    """The displacement at which Eq. 5.9 to 5.11 give f_L."""
    stiffness_factor: PositiveNumber | None = None
    """f_L, in place of `design_displacement`."""
    strength_ratio: Annotated[float, Quantity(above=0, below=1)] | None = None
    """A fixed α, in place of the three of the thesis."""
    yield_displacement: Length = YIELD_DISPLACEMENT
    """The default is the thesis's value for bridges."""
    softened_by_load: bool = False
    """Off by default, because f_L was measured under load."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("strength_ratio",)

    @model_validator(mode="after")
    def _within_the_fit(self) -> Self:
        require_with(self, "type: ball_rubber", "diameter")
        require_one(self, "design_displacement", "stiffness_factor")
        if self.design_displacement and not self._has_tested_hole():
            raise InputError(
                f"gives D/d = {self._diameter_ratio():.3g}, but the stiffness is known "
                "only from 2 to 3.75",
                "Change the hole, or give a measured 'stiffness_factor'.",
                address="hole_diameter",
            )
        return self

    def _diameter_ratio(self) -> float:
        return round((self.diameter or 0.0) / self.hole_diameter, 9)

    def _has_tested_hole(self) -> bool:
        return min(_STIFFNESS_FITS) <= self._diameter_ratio() <= max(_STIFFNESS_FITS)

    def _gross_area(self) -> float:
        return math.pi * (self.diameter or 0.0) ** 2 / 4

    def _rubber_load(self, load: float) -> float:
        return _RUBBER_SHARE_OF_LOAD * load

    def _has_bounds(self) -> bool:
        return self.strength_ratio is None or super()._has_bounds()

    def _at_bound(self, bound: Bound) -> Self:
        if bound == "nominal" or self.strength_ratio is not None:
            return super()._at_bound(bound)
        chosen = self.model_copy(update={"strength_ratio": _STRENGTH_RATIOS[bound]})
        return chosen._at_bound(bound)

    def _backbone(self, load: float | None) -> tuple[float, float]:
        """K₂ and Q_d."""
        strain = (self.design_displacement or 0.0) / self._rubber_height()
        factor = self.stiffness_factor or stiffness_factor_at(
            self._diameter_ratio(), strain
        )
        ratio = self.strength_ratio or _STRENGTH_RATIOS["nominal"]
        strength = ratio * REFERENCE_PRESSURE * self._gross_area()
        return factor * self._rubber_stiffness(load), strength

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "stiffness_factor": 1.2,
            "strength_ratio": _STRENGTH_RATIOS["nominal"],
            "yield_displacement": loop.yield_displacement,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        slope, strength = self._backbone(load)
        initial = slope + strength / self.yield_displacement
        return (bilinear_law(initial, slope, strength),)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        return bilinear_cycle(*self._backbone(load), self.yield_displacement, amplitude)

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        strain = displacement / self._rubber_height()
        warnings = super()._range_warnings(displacement, load)
        warnings += strain_warnings(strain, 1.1, "the largest in the tests")
        if strain < 0.5:
            warnings.append(
                f"the shear strain is only {100 * strain:.0f} %; below 50 %, many "
                "tests gave less than the lower bound of strength"
            )
        if not self._has_tested_hole():
            warnings.append(
                f"D/d is {self._diameter_ratio():.3g}, outside the tested 2 to 3.75"
            )
        least, most = _TESTED_PRESSURES
        if self._diameter_ratio() < 2.5:
            most = _LARGEST_PRESSURE_FOR_WIDE_HOLE
        if load and not least <= (pressure := load / self._gross_area()) <= most:
            warnings.append(
                f"the pressure of {pressure / 1e6:.1f} MPa is outside the tested "
                f"{least / 1e6} to {most / 1e6} MPa"
            )
        return warnings
