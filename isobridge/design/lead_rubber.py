"""Sizing a lead-rubber bearing (Robinson 1982)."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np

from isobridge.design.one_bearing import DEVICE, BearingBrief
from isobridge.design.result import Check, Design, Step
from isobridge.design.search import TOLERANCE, find_value
from isobridge.devices.lead_rubber import (
    LEAD_YIELD_STRESS,
    LEAST_SLENDERNESS,
    LeadRubber,
)
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.fields import Count, Length, Quantity, Stress
from isobridge.inputs.units import GRAVITY

_LEAD_OVER_HOLE = 1.01
_LARGEST_DIAMETER = 5.0
_THERMAL_STEPS = 400
_EVERY_OTHER_CHECK = "all else, in service and in an earthquake"


class LeadRubberBrief(BearingBrief):
    strength_ratio: Annotated[float, Quantity(above=0, below=1)]
    """Q/W. Robinson's Eq. 5 suggests 5 to 10 %."""
    stiffness_per_weight: Annotated[float, Quantity("1/m", above=0)]
    """k_r/W. His Eq. 4 suggests 1 to 2 per metre."""
    layers: Count
    shim_thickness: Length
    lead_yield_stress: Stress = LEAD_YIELD_STRESS
    stiffness_ratio: Annotated[float, Quantity(at_least=5, at_most=15)] = 10.0
    scatter: Annotated[float, Quantity(at_least=0, at_most=0.9)] = 0.2
    """Gives the bounds of strength and of stiffness."""
    thermal_velocity: Annotated[float, Quantity("m/s", above=0)] = 1e-3 / 3600

    def _solve(self, display: DisplayUnits) -> Design:
        strength = self.strength_ratio * self.weight
        stiffness = self.stiffness_per_weight * self.weight
        plug = math.sqrt(4 * strength / (math.pi * self.lead_yield_stress))

        def miss(diameter: float) -> float:
            pad = self._bearing(plug, diameter).pad
            return max(pad.shear_stiffness_under(self.weight) / stiffness, -1) - 1

        least = 1.01 * plug + 2 * self.cover
        diameter = find_value(miss, least, max(_LARGEST_DIAMETER, 10 * least))
        bearing = self._bearing(plug, diameter)
        bridge = self._bridge(bearing)
        evidence: dict[str, Any] = {"steps": [], "checks": []}
        if self.spectrum or self.suite:
            evidence = self._evidence(bridge, self.spectrum)
        else:
            why = "needs a spectrum or a suite"
            evidence["checks"].append(Check(_EVERY_OTHER_CHECK, note=why))
        slenderness = bearing._lead_height() / plug
        note = "height over diameter, for the lead to yield in shear"
        evidence["checks"].insert(
            0, Check("plug", slenderness, LEAST_SLENDERNESS, "", note, at_least=True)
        )
        evidence["steps"][:0] = [*self._sizing(bearing), *self._thermal(bearing)]
        if abs(miss(diameter)) > TOLERANCE:
            evidence["shortfall"] = (
                f"the nearest diameter gives {1 + miss(diameter):.3g} times the "
                "rubber's stiffness"
            )
        found = [f"devices.{DEVICE}.{name}" for name in ("plug_diameter", "diameter")]
        return self._design(display, bridge, found, **evidence)

    def _bearing(self, plug: float, diameter: float) -> LeadRubber:
        low, high = (
            dict.fromkeys(("strength", "stiffness"), 1 + sign * self.scatter)
            for sign in (-1, 1)
        )
        return LeadRubber(
            diameter=diameter,
            plug_diameter=plug,
            layers=self.layers,
            shim_thickness=self.shim_thickness,
            lead_yield_stress=self.lead_yield_stress,
            stiffness_ratio=self.stiffness_ratio,
            **self._rubber(),
            **({"bounds": {"lower": low, "upper": high}} if self.scatter else {}),
        )

    def _sizing(self, bearing: LeadRubber) -> list[Step]:
        initial, rubber, strength = bearing._backbone(self.weight)
        reach, height = strength / (initial - rubber), bearing._lead_height()
        volume = _LEAD_OVER_HOLE * height * strength / self.lead_yield_stress
        period = math.tau * math.sqrt(self.weight / GRAVITY / rubber)
        rows = [
            ("characteristic strength", strength, "N", "Q"),
            ("plug diameter", bearing.plug_diameter, "m", "d = √(4Q/(π σ))"),
            ("plug height", height, "m", "h, of the rubber and the shims"),
            ("lead volume", volume, "m^3", "1 % more than the hole"),
            ("buckling load", bearing.pad.buckling_load, "N", "P_cr, Kelly and Lai"),
            ("rubber stiffness", rubber, "N/m", "k_r = (G A/t_r)[1 − (W/P_cr)²]"),
            ("initial stiffness", initial, "N/m", f"k₁ = {self.stiffness_ratio:g} k_r"),
            ("yield displacement", reach, "m", "Q/(k₁ − k_r)"),
            ("yield force", initial * reach, "N", "k₁ times that"),
            ("post-yield period", period, "s", "2π √(W/(g k_r))"),
        ]
        return [Step("sizing", *row) for row in rows]

    def _thermal(self, bearing: LeadRubber) -> Iterator[Step]:
        """The lead creeps by Robinson's Eq. 3, which the device's own law follows."""
        reach = self.checks.thermal_displacement
        if not reach:
            return
        path = np.linspace(0, reach, _THERMAL_STEPS + 1)
        creeping = bearing.model_copy(update={"rate_dependent": True})
        force = creeping.drive(
            path, time=path / self.thermal_velocity, load=self.weight
        )[-1]
        _, rubber, strength = bearing._backbone(self.weight)
        stress = self.lead_yield_stress * (force - rubber * reach) / strength
        part, rate = "thermal movement", self.thermal_velocity / bearing._lead_height()
        yield Step(part, "strain rate", rate, "1/s", "v/h")
        yield Step(
            part, "lead stress", float(stress), "Pa", "σ = a (v/h)^b, or elastic"
        )
        yield Step(part, "thermal force", float(force), "N", "σ A + k_r x, nominal")
