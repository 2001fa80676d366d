"""Piers, by a device or by their geometry, and the foundations under them."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from isobridge.devices.device import Device
from isobridge.devices.elastic import Elastic
from isobridge.devices.takeda import Takeda
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    AnyCase,
    Count,
    Fraction,
    Length,
    Quantity,
    Stiffness,
    Stress,
    Viscosity,
    Weight,
)
from isobridge.inputs.schema import Spec, require_one
from isobridge.solver.elements import RotationalStiffness, RotationalViscosity

Fixity = Annotated[Literal["cantilever", "fixed_head"], AnyCase]
_GEOMETRY_ONLY = (
    "elastic_modulus",
    "cracked_ratio",
    "yield_moment",
    "yield_strain",
    "post_yield_ratio",
    "unit_weight",
    "width",
)


class PierDirection(Spec):
    """What may differ across the bridge."""

    device: str | None = None
    fixity: Fixity | None = None
    cracked_ratio: Annotated[float, Quantity(above=0, at_most=1)] | None = None
    """The effective EI over that of the gross section."""
    yield_moment: Annotated[float, Quantity("N*m", above=0)] | None = None
    """Of one column. It makes the pier a Takeda spring."""


class Pier(PierDirection):
    weight: Weight | None = None
    """Lumped at the top, besides a third of the weight of columns given by geometry."""
    height: Length | None = None
    columns: Count = 1
    diameter: Length | None = None
    depth: Length | None = None
    """A rectangular column's size along the bridge."""
    width: Length | None = None
    elastic_modulus: Stress | None = None
    unit_weight: Annotated[float, Quantity("N/m^3", above=0)] | None = None
    yield_strain: Annotated[float, Quantity(above=0, at_most=0.02)] | None = None
    """Of the reinforcement. The stiffness then follows from the yield moment."""
    post_yield_ratio: Fraction | None = None
    p_delta: bool = False
    across: PierDirection | None = None

    @model_validator(mode="after")
    def _described_once(self) -> Self:
        require_one(self, "device", "diameter", "depth")
        if self.weight is None and self.unit_weight is None:
            raise InputError("'weight' is missing", "Give it, even if it is 0 kN.")
        if self.p_delta:
            self._needs("p_delta", "height")
        if self.device is None:
            self._check_geometry()
            return self
        for name in _GEOMETRY_ONLY:
            if self._value(name, across=True) is not None:
                raise InputError(
                    f"'{name}' applies only to a pier given by its geometry",
                    "Remove it, or remove 'device'.",
                    address=name,
                )
        return self

    def _check_geometry(self) -> None:
        self._needs("diameter" if self.diameter else "depth", "height")
        require_one(self, "elastic_modulus", "yield_strain")
        for given, needed in (
            ("depth", "width"),
            ("width", "depth"),
            ("elastic_modulus", "cracked_ratio"),
            ("cracked_ratio", "elastic_modulus"),
            ("yield_strain", "yield_moment"),
            ("post_yield_ratio", "yield_moment"),
        ):
            if self._value(given, across=True) is not None:
                self._needs(given, needed)
        if self.across and self.across.device:
            raise InputError(
                "a pier given by its geometry takes no device",
                "Give a device for both directions, or for neither.",
                address="across.device",
            )

    def _needs(self, given: str, needed: str) -> None:
        if getattr(self, needed) is None:
            raise InputError(f"'{given}' needs '{needed}'", "Add it.", address=given)

    def _value(self, name: str, across: bool) -> Any:
        override = getattr(self.across, name, None) if across else None
        return getattr(self, name) if override is None else override

    def _is_alike_both_ways(self) -> bool:
        return self.across is None and self.depth == self.width

    def _top_weight(self) -> float:
        """Grant et al. (2005), Eq. 6.1."""
        round_area = math.pi * (self.diameter or 0.0) ** 2 / 4
        area = round_area + (self.depth or 0.0) * (self.width or 0.0)
        columns = self.columns * area * (self.height or 0.0) * (self.unit_weight or 0.0)
        return (self.weight or 0.0) + columns / 3

    def _has_fixed_head(self, across: bool) -> bool:
        return bool(self._value("fixity", across) == "fixed_head")

    def _shear_span(self, across: bool) -> float:
        """From the base to the point of contraflexure."""
        return (self.height or 0.0) / (2 if self._has_fixed_head(across) else 1)

    def _column(self, across: bool) -> Device:
        """One column given by geometry (Grant et al. 2005, Eq. 6.26 to 6.29)."""
        span, moment = self._shear_span(across), self._value("yield_moment", across)
        size, breadth = (self.width, self.depth) if across else (self.depth, self.width)
        if size and breadth:
            inertia, curvature_factor = breadth * size**3 / 12, 2.10 / size
        else:
            assert self.diameter
            inertia = math.pi * self.diameter**4 / 64
            curvature_factor = 2.25 / self.diameter
        if self.yield_strain:
            rigidity = moment / (curvature_factor * self.yield_strain)
        else:
            cracked = self._value("cracked_ratio", across)
            rigidity = cracked * (self.elastic_modulus or 0.0) * inertia
        stiffness = 3 * rigidity / (span**2 * (self.height or 0.0))
        if moment is None:
            return Elastic(stiffness=stiffness)
        ratio = 0.05 if self.post_yield_ratio is None else self.post_yield_ratio
        return Takeda(
            stiffness=stiffness, yield_force=moment / span, post_yield_ratio=ratio
        )


class FoundationDirection(Spec):
    stiffness: Stiffness | None = None
    damping: Viscosity | None = None
    rocking_stiffness: RotationalStiffness | None = None
    rocking_damping: RotationalViscosity | None = None


class Foundation(FoundationDirection):
    """Springs and dashpots under a support. It is rigid where no stiffness is given."""

    weight: Weight = 0.0
    across: FoundationDirection | None = None

    @model_validator(mode="after")
    def _has_springs(self) -> Self:
        if not (self.stiffness or self.rocking_stiffness):
            raise InputError(
                "it has no springs", "Give 'stiffness', 'rocking_stiffness' or both."
            )
        for prefix in ("", "rocking_"):
            spring, dashpot = f"{prefix}stiffness", f"{prefix}damping"
            used = self._value(spring, True) or self._value(dashpot, True)
            if used and getattr(self, spring) is None:
                raise InputError(f"'{spring}' is missing", "Add it.")
        return self

    def _value(self, name: str, across: bool) -> float:
        override = getattr(self.across, name, None) if across else None
        return float((getattr(self, name) if override is None else override) or 0.0)
