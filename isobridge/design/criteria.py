"""The data and the limits of the checks.

The limits have not been checked against the standards' text, so each is an input.
"""

from typing import Annotated, Literal

from isobridge.inputs.fields import (
    AnyCase,
    Distance,
    Fraction,
    FrozenDict,
    Length,
    Named,
    PositiveNumber,
    Quantity,
    Stress,
    Time,
    Weight,
)
from isobridge.inputs.schema import Spec


class Movements(Spec):
    """What a bearing takes in service."""

    thermal_displacement: Distance | None = None
    creep_displacement: Distance | None = None
    """The permanent offset, from creep, shrinkage and prestress."""
    rotation: Annotated[float, Quantity("rad", at_least=0, at_most=0.2)] | None = None

    def _offsets(self) -> dict[str, float | None]:
        return {
            "thermal_displacement": self.thermal_displacement,
            "creep_displacement": self.creep_displacement,
        }


class RubberCriteria(Movements):
    """For laminated bearings (Özkaya 2010, Eq. 3.4 to 3.20)."""

    shim_thickness: Length | None = None
    shim_yield_stress: Stress | None = None
    overlap: Annotated[Literal["bonded", "annular", "thesis"], AnyCase] = "bonded"
    """The shims' outline, the same less the holes, or Eq. 3.17 as it is printed."""
    most_stress: Stress = 11e6
    most_compressive_strain: Fraction = 0.07
    most_compression_shear: PositiveNumber = 2.5
    most_service_shear: PositiveNumber = 5.0
    most_seismic_shear: PositiveNumber = 5.5
    buckling_factor: PositiveNumber = 1.0
    """The least ratio of the displaced buckling load to the load."""


class Outline(Spec):
    """The plan and the layers of a rubber device, before its size factor."""

    diameter: Length
    layer_thickness: Length
    cover: Distance = 0.0
    hole_diameter: Distance = 0.0


class Criteria(RubberCriteria):
    supports: Named[Movements] = FrozenDict()
    """Movements that differ from support to support."""
    geometry: Named[Outline] = FrozenDict()
    """Keyed by device, for those that are not given by their geometry."""
    displacement_factor: PositiveNumber | None = None
    """On the bearings' seismic displacement: 1.5 for EN 1998-2, and else 1."""
    thermal_share: Annotated[float, Quantity(at_least=0, at_most=1)] = 0.5
    """The share of the thermal displacement that acts with the earthquake."""
    wind_force: Weight | None = None
    braking_force: Weight | None = None
    least_restoring_force: Fraction = 1 / 80
    """F(d) − F(d/2), over the weight."""
    longest_tangent_period: Time = 6.0
    least_recentring: PositiveNumber = 0.5
    """d/d₀, where d₀ = Q_d/K_d."""
    most_pier_ductility: PositiveNumber = 1.0
    most_damping: Fraction = 0.3
    """The range of the linear methods."""

    def _at(self, support: str) -> "Criteria":
        own = self.supports.get(support, Movements())
        given = {name: value for name, value in own if value is not None}
        return self.model_copy(update=given)
