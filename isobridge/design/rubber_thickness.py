"""The closed form for rubber on one pier (Grant et al. 2005, §6.2.3 and §6.2.4)."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from isobridge.bridge.bridge import Bridge
from isobridge.design.brief import DESIGN_LEVEL, DeviceBrief, largest_demand
from isobridge.design.result import Check, Design, Step
from isobridge.design.search import TOLERANCE, find_value
from isobridge.devices.takeda import Takeda
from isobridge.devices.viscoelastic import Viscoelastic
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    Force,
    Fraction,
    Length,
    PositiveNumber,
    Quantity,
    Several,
    Stress,
    Time,
)
from isobridge.inputs.schema import Spec
from isobridge.inputs.units import GRAVITY

_THINNEST = 1e-3
_WIDEST_STRAINS = (0.05, 10.0)
_THICKNESS_RULE = "0.1/(0.05 + ξ_b) [M (2π U_D/T_D)²/(F_bd γ) − R U_py/(2γ)]"


class MaximumLevel(Spec):
    intensity: Annotated[float, Quantity(at_least=1)]
    """I_m, over the design level's."""
    ductility: Annotated[float, Quantity(at_least=1, at_most=20)]
    """The pier's, μ_pm."""
    most_shear_strain: PositiveNumber | None = None


@dataclass(frozen=True)
class _Series:
    """A bearing on a pier, under one force (Eq. 6.34 to 6.37, and 6.43)."""

    force: float
    bearing: float
    pier: float
    period: float
    damping: float


class RubberThicknessBrief(DeviceBrief):
    weight: Force
    area: Annotated[float, Quantity("m^2", above=0)]
    """Of all the bearings together, A_b."""
    shear_strain: PositiveNumber
    """At the design level, γ_bd."""
    shear_modulus: Several[Stress]
    damping_ratio: Several[Fraction]
    strains: Several[PositiveNumber] | None = None
    """Where the modulus and the damping hold, if they are lists."""
    spectral_displacement: Length
    """U_D, the 5 % spectrum at `corner_period`. It is taken as linear up to there."""
    corner_period: Time
    pier_yield_displacement: Length
    force_ratio: PositiveNumber | None = None
    """R = F_bd/F_py, by default 0.85. With `maximum`, it is found."""
    maximum: MaximumLevel | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.maximum and self.force_ratio:
            raise InputError(
                "is found when there is a 'maximum'",
                "Remove it.",
                address="force_ratio",
            )
        strains = self.strains or (self.shear_strain,)
        for name in ("shear_modulus", "damping_ratio"):
            if len(getattr(self, name)) != len(strains):
                remedy = "Give one value, or one for each of 'strains'."
                raise InputError(f"needs {len(strains)} values", remedy, address=name)
        rises = all(low < high for low, high in pairwise(strains))
        if not rises or not strains[0] <= self.shear_strain <= strains[-1]:
            raise InputError(
                "must rise, and reach the design's shear strain",
                "Correct the list.",
                address="strains",
            )
        return self

    def _solve(self, display: DisplayUnits) -> Design:
        force, shortfall = self._force(self.shear_strain), ""
        strength = force / (self.force_ratio or 0.85)
        if self.maximum:
            known = self.strains or _WIDEST_STRAINS
            strain = find_value(self._miss, known[0], known[-1])
            strength = self._force(strain)
            if abs(self._miss(strain)) > TOLERANCE:
                shortfall = (
                    f"at the nearest strain, {strain:.0%}, the maximum spectrum "
                    f"is {1 + self._miss(strain):.3f} times the displacement sought"
                )
        thickness = self._thickness(strength)
        if thickness == _THINNEST:
            shortfall = "the pier is so flexible that no rubber reaches this strain"
        stiffness = strength / self.pier_yield_displacement
        design = self._series(self.shear_strain, thickness, force / stiffness, 0.0)
        steps = [
            Step("sizing", "bearing force", force, "N", "F_bd = G A γ"),
            Step("sizing", "force ratio", force / strength, "", "R = F_bd/F_py"),
            Step("sizing", "rubber thickness", thickness, "m", _THICKNESS_RULE),
            *_steps(DESIGN_LEVEL, design),
        ]
        model = self._model(thickness, strength, design)
        predicted = {
            "P1.bearings.displacement": design.bearing,
            "P1.pier.force": force,
            "P1.pier.ductility": force / strength,
        }
        evidence = self._compared({DESIGN_LEVEL: (model, 1.0, predicted)})
        ductility = largest_demand(evidence["responses"], "P1.pier.ductility")
        note = "the spectrum is linear only up to the corner"
        checks = [
            Check("pier stays elastic", ductility, 1.0, "", "its ductility"),
            Check("method: period", design.period, self.corner_period, "s", note),
        ]
        if self.maximum:
            extreme, limit = self._at_maximum(strain), self.maximum.most_shear_strain
            steps += _steps("maximum", extreme)
            why = "Eq. 6.45" if limit else "needs maximum.most_shear_strain"
            checks += [
                Check("maximum, shear strain", strain, limit, "%", why),
                Check(
                    "maximum, method: period",
                    extreme.period,
                    self.corner_period,
                    "s",
                    note,
                ),
            ]
        return self._design(
            display,
            model,
            ["devices.rubber.rubber_thickness", "devices.column.yield_force"],
            steps=steps,
            checks=checks,
            shortfall=shortfall,
            **evidence,
        )

    def _at(self, values: tuple[float, ...], strain: float) -> float:
        return float(np.interp(strain, self.strains or [strain], values))

    def _force(self, strain: float) -> float:
        """Eq. 6.32."""
        return self._at(self.shear_modulus, strain) * self.area * strain

    def _thickness(self, strength: float) -> float:
        """Eq. 6.38, whose last term is printed as 2 R U_py/γ."""
        strain, force = self.shear_strain, self._force(self.shear_strain)
        velocity = math.tau * self.spectral_displacement / self.corner_period
        rubber = self.weight / GRAVITY * velocity**2 / (force * strain)
        pier = force / strength * self.pier_yield_displacement / (2 * strain)
        squared_factor = 0.1 / (0.05 + self._at(self.damping_ratio, strain))
        return max(squared_factor * (rubber - pier), _THINNEST)

    def _series(
        self, strain: float, thickness: float, pier: float, pier_damping: float
    ) -> _Series:
        force, bearing = self._force(strain), strain * thickness
        lost = self._at(self.damping_ratio, strain) * bearing + pier_damping * pier
        period = math.tau * math.sqrt(self.weight / GRAVITY * (bearing + pier) / force)
        return _Series(force, bearing, pier, period, lost / (bearing + pier))

    def _column(self, strength: float) -> Takeda:
        stiffness = strength / self.pier_yield_displacement
        return Takeda(stiffness=stiffness, yield_force=strength, post_yield_ratio=0)

    def _at_maximum(self, strain: float) -> _Series:
        """The pier does not harden, so its strength is the force (Eq. 6.45)."""
        assert self.maximum
        strength = self._force(strain)
        pier = self.maximum.ductility * self.pier_yield_displacement
        damping = self._column(strength).effective_properties(pier).damping
        return self._series(strain, self._thickness(strength), pier, damping)

    def _miss(self, strain: float) -> float:
        """Eq. 6.39 over the displacement of Eq. 6.43, less 1. Its root solves 6.44."""
        assert self.maximum
        system = self._at_maximum(strain)
        ordinate = self.spectral_displacement * system.period / self.corner_period
        ordinate *= self.maximum.intensity * math.sqrt(0.1 / (0.05 + system.damping))
        return ordinate / (system.bearing + system.pier) - 1

    def _model(self, thickness: float, strength: float, design: _Series) -> Bridge:
        rubber = Viscoelastic(
            stiffness=design.force / design.bearing,
            damping_ratio=self._at(self.damping_ratio, self.shear_strain),
            period=design.period,
            rubber_thickness=thickness,
        )
        support = {
            "pier": {"device": "column", "weight": 0},
            "bearings": {"device": "rubber"},
        }
        return Bridge.model_validate(
            {
                "title": self.title,
                "devices": {"rubber": rubber, "column": self._column(strength)},
                "deck": {"weight": self.weight},
                "supports": {"P1": support},
            }
        )


def _steps(level: str, system: _Series) -> list[Step]:
    rows = [
        ("force", system.force, "N", "in the bearings and in the pier"),
        ("bearing displacement", system.bearing, "m", "U_b = γ t_r"),
        ("pier displacement", system.pier, "m", "U_p"),
        ("effective period", system.period, "s", "T = 2π √(M (U_b + U_p)/F)"),
        ("effective damping", system.damping, "%", "(ξ_b U_b + ξ_p U_p)/(U_b + U_p)"),
    ]
    return [Step(level, *row) for row in rows]
