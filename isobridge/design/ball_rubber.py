"""Designing a ball rubber bearing at both bounds (Özkaya 2010, §5.6)."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from isobridge.design.ball_rubber_spectrum import DividedSpectrum
from isobridge.design.hazard import Hazard
from isobridge.design.linearisation import NoSolution, settle
from isobridge.design.one_bearing import DEVICE, BearingBrief
from isobridge.design.result import Check, Design, Step
from isobridge.design.search import TOLERANCE, find_value
from isobridge.devices.ball_rubber import (
    REFERENCE_PRESSURE,
    YIELD_DISPLACEMENT,
    BallRubber,
    stiffness_factor_at,
)
from isobridge.devices.bounds import Bound
from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Length, PositiveNumber, Quantity, Time
from isobridge.inputs.schema import require_one
from isobridge.inputs.units import GRAVITY
from isobridge.motions.design_spectra import DesignSpectrum

_PRESSURE_BAND = 0.1
_BOUNDS: tuple[Bound, Bound] = ("lower", "upper")


@dataclass(frozen=True)
class _Settled:
    bearing: BallRubber
    period: float
    damping: float


class BallRubberBrief(BearingBrief):
    period: Time | None = None
    """The effective period at the lower bound, which sets the rubber's thickness."""
    rubber_thickness: Length | None = None
    """In place of `period`, to check a chosen bearing."""
    diameter: Length | None = None
    """By default, that which carries the weight at 3.4 MPa."""
    diameter_ratio: Annotated[float, Quantity(at_least=2, at_most=3.75)] = 3.0
    stiffness_factor: PositiveNumber | None = None
    """A fixed f_L. By default it follows each bound's strain (Eq. 5.9 to 5.11)."""
    yield_displacement: Length = YIELD_DISPLACEMENT

    @model_validator(mode="after")
    def _one_thickness(self) -> Self:
        require_one(self, "period", "rubber_thickness")
        if self.layer_thickness >= self._diameter():
            raise InputError(
                "is more than the bearing's diameter",
                "Check its unit, and that of the weight.",
                address="layer_thickness",
            )
        return self

    def _diameter(self) -> float:
        return self.diameter or math.sqrt(
            4 * self.weight / (math.pi * REFERENCE_PRESSURE)
        )

    def _solve(self, display: DisplayUnits) -> Design:
        spectrum = self.spectrum
        if (
            isinstance(spectrum, DesignSpectrum)
            and "damping_correction" not in spectrum.model_fields_set
        ):
            spectrum = DividedSpectrum(spectrum)
        hazard = self._hazard(spectrum)

        def miss(thickness: float) -> float:
            found = self._settled(thickness, "lower", hazard).period
            return found / (self.period or found) - 1

        thickness = self.rubber_thickness or find_value(
            miss, self.layer_thickness, self._diameter()
        )
        lower, upper = (self._settled(thickness, bound, hazard) for bound in _BOUNDS)
        factors = [each.bearing.stiffness_factor or 0.0 for each in (lower, upper)]
        # The upper bound moves less, so its f_L is higher; the device keeps both.
        stiffer = {"upper": {"stiffness": factors[1] / factors[0]}}
        extra = {"bounds": stiffer} if factors[1] > factors[0] else {}
        bridge = self._bridge(self._bearing(thickness, factors[0], **extra))
        evidence: dict[str, Any] = self._evidence(bridge, spectrum)
        evidence["steps"][:0] = [
            Step(
                "sizing",
                "rubber stiffness",
                lower.bearing.pad.shear_stiffness,
                "N/m",
                "K_h = G A/t_r",
            ),
            *self._steps("lower", lower, spectrum),
            *self._steps("upper", upper, spectrum),
        ]
        pressure = self.weight / lower.bearing._gross_area()
        off = abs(pressure / REFERENCE_PRESSURE - 1)
        note = "from 3.4 MPa, on the gross area"
        evidence["checks"].insert(0, Check("pressure", off, _PRESSURE_BAND, "%", note))
        if abs(miss(thickness)) > TOLERANCE:
            evidence["shortfall"] = (
                "with a thickness from one layer to the diameter, the nearest period "
                f"is {lower.period:.3f} s against a target of {self.period:g} s"
            )
        names = ("diameter", "hole_diameter", "rubber_thickness", "stiffness_factor")
        found = [f"devices.{DEVICE}.{name}" for name in names]
        return self._design(display, bridge, found, **evidence)

    def _bearing(self, thickness: float, factor: float, **keys: Any) -> BallRubber:
        return BallRubber(
            diameter=self._diameter(),
            hole_diameter=self._diameter() / self.diameter_ratio,
            rubber_thickness=thickness,
            stiffness_factor=factor,
            yield_displacement=self.yield_displacement,
            **self._rubber(),
            **keys,
        )

    def _settled(self, thickness: float, bound: Bound, hazard: Hazard) -> _Settled:
        """Iterate the displacement and f_L together, which the thesis does not."""

        def update(values: Floats) -> tuple[Floats, _Settled]:
            reach = float(values[0])
            factor = self.stiffness_factor or stiffness_factor_at(
                self.diameter_ratio, reach / thickness
            )
            bearing = self._bearing(thickness, factor)._at_bound(bound)
            cycle = bearing.effective_properties(reach)
            period = math.tau * math.sqrt(self.weight / GRAVITY / cycle.stiffness)
            new = hazard.displacements(np.array([period]), cycle.damping)
            return new, _Settled(bearing, period, cycle.damping)

        try:
            return settle(update, np.array([thickness]))
        except NoSolution as error:
            raise InputError(
                f"{error} at the {bound} bound",
                "Use a smoother one.",
                address="spectrum",
            ) from None

    def _steps(self, bound: Bound, settled: _Settled, spectrum: object) -> list[Step]:
        slope, strength = settled.bearing._backbone(None)
        initial = slope + strength / self.yield_displacement
        rows = [
            ("characteristic strength", strength, "N", "Q_d = α × 3.4 MPa × A"),
            ("stiffness factor", settled.bearing.stiffness_factor or 0.0, "", "f_L"),
            ("post-yield stiffness", slope, "N/m", "K₂ = f_L K_h"),
            ("initial stiffness", initial, "N/m", "K₁ = K₂ + Q_d/d_y"),
        ]
        if isinstance(spectrum, DividedSpectrum):
            rule = "B = 4/(1 − ln ξ), or its cap"
            rows.append(
                ("damping divisor", spectrum.divisor(settled.damping), "", rule)
            )
        return [Step(f"properties, {bound} bound", *row) for row in rows]
