import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import Cycle, LoopFeatures, linear_cycle
from isobridge.devices.device import Device, require_below, require_with
from isobridge.devices.pads import Pad, Rectangle, Ring
from isobridge.devices.parts import Dashpot, Part, Spring
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    Count,
    Distance,
    Fraction,
    Length,
    Quantity,
    Stiffness,
    Stress,
    Time,
)
from isobridge.inputs.schema import require_one

# As a share of the width. Far below it, the pressure solution loses its digits.
_SMALLEST_DETAIL = 1e-6


class LaminatedBearing(Device):
    """The parameters of every rubber bearing that is given by its geometry."""

    diameter: Length | None = None
    """Of a circular bearing, with its side cover."""
    length: Length | None = None
    """Of a rectangular bearing, in place of `diameter`."""
    width: Length | None = None
    """Of a rectangular bearing."""
    cover: Distance = 0.0
    """The rubber outside the shims, on each side."""
    layer_thickness: Length
    """Of one rubber layer, t."""
    layers: Count | None = None
    """The number of rubber layers."""
    rubber_thickness: Length | None = None
    """The total of all layers, t_r, in place of `layers`."""
    shear_modulus: Annotated[float, Quantity("Pa", above=0, at_most=1e8)] | None = None
    """The rubber's G."""
    shear_stiffness: Stiffness | None = None
    """The rubber's G A/t_r without load, in place of `shear_modulus`."""
    bulk_modulus: Stress = 2.3e9
    """The rubber's K."""
    softened_by_load: bool = True
    """Multiply the rubber's stiffness by 1 − (P/P_cr)², for the static load P."""

    _stiffness_fields: ClassVar[tuple[str, ...]] = ("shear_modulus", "shear_stiffness")
    # The parameter that gives the diameter of the central hole.
    _hole_field: ClassVar[str] = "hole_diameter"

    @model_validator(mode="after")
    def _one_geometry(self) -> Self:
        require_one(self, "diameter", "length")
        require_one(self, "diameter", "width")
        require_one(self, "layers", "rubber_thickness")
        require_one(self, "shear_modulus", "shear_stiffness")
        across = self._plan(0.0).width
        require_below(self, "cover", across / 2, "half the width of the bearing")
        shims = across - 2 * self.cover
        require_below(self, self._hole_field, shims, "the width of the shims")
        if self.layer_thickness > self._rubber_height():
            raise InputError(
                "is more than 'rubber_thickness'",
                "Give the thickness of one layer.",
                address="layer_thickness",
            )
        for name in ("layer_thickness", self._hole_field):
            if 0 < getattr(self, name) < _SMALLEST_DETAIL * across:
                raise InputError(
                    "is less than a millionth of the bearing's width",
                    "Check the units of both.",
                    address=name,
                )
        if self.pad.shear_modulus >= self.bulk_modulus:
            raise InputError(
                "the rubber's shear modulus is not below its bulk modulus",
                "Check the units of both, or those of 'shear_stiffness'.",
            )
        return self

    @property
    def pad(self) -> Pad:
        """The rubber at full size: its stiffnesses, moduli and buckling load."""
        bearing = self._at_full_size()
        outline, height = bearing._plan(0.0), bearing._rubber_height()
        return Pad(
            outline,
            bearing._plan(bearing.cover),
            bearing.layer_thickness,
            height,
            bearing.shear_modulus
            or (bearing.shear_stiffness or 0.0) * height / outline.area,
            bearing.bulk_modulus,
        )

    def _plan(self, inset: float) -> Ring | Rectangle:
        hole = getattr(self, self._hole_field)
        if self.diameter:
            return Ring(self.diameter - 2 * inset, hole)
        short, long = sorted((self.length or 0.0, self.width or 0.0))
        return Rectangle(long - 2 * inset, short - 2 * inset, hole)

    def _rubber_height(self) -> float:
        return self.rubber_thickness or self.layer_thickness * (self.layers or 0)

    def _uses_load(self) -> bool:
        return self.softened_by_load

    def _rubber_load(self, load: float) -> float:
        return load

    def _rubber_stiffness(self, load: float | None) -> float:
        pad = self.pad
        if load is None or not self.softened_by_load:
            return pad.shear_stiffness
        stiffness = pad.shear_stiffness_under(self._rubber_load(load))
        if stiffness <= 0:
            raise InputError(
                f"the rubber of a {self.type} carries "
                f"{self._rubber_load(load) / 1e3:.4g} kN, and buckles at "
                f"{pad.buckling_load / 1e3:.4g} kN",
                "Use more bearings, a wider one, or thinner layers.",
            )
        return stiffness

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        pad, warnings = self.pad, []
        layers = pad.rubber_thickness / pad.layer_thickness
        if abs(layers - round(layers)) > 0.01:
            warnings.append(f"the rubber is {layers:.2f} layers, not a whole number")
        overlap = pad._bonded.overlap(displacement)
        if not overlap:
            warnings.append("the displacement is more than the width of the shims")
        elif load and self._rubber_load(load) > overlap * pad.buckling_load:
            warnings.append(
                f"the rubber carries {self._rubber_load(load) / pad.buckling_load:.2f} "
                f"of its buckling load, and only {overlap:.2f} of its area overlaps "
                "at the peak displacement, so it may be unstable there"
            )
        return warnings


class LaminatedRubber(LaminatedBearing):
    """A low-damping laminated bearing, from its geometry (Kelly and Lai 2011).

    It is linear, with the stiffness (G A/t_r) [1 − (P/P_cr)²]. In Python, `.pad` gives
    its compression modulus, vertical stiffness and buckling load P_cr.
    """

    type: Literal["laminated_rubber"] = "laminated_rubber"
    hole_diameter: Distance = 0.0
    """Of a central hole."""
    damping_ratio: Fraction = 0.0
    """The viscous damping ratio at `period`."""
    period: Time | None = None
    """The period at which `damping_ratio` holds."""

    @model_validator(mode="after")
    def _damped_at_a_period(self) -> Self:
        if self.damping_ratio:
            require_with(self, "damping_ratio", "period")
        return self

    @property
    def _depends_on_rate(self) -> bool:
        return self.damping_ratio > 0

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {"shear_stiffness": loop.secant_stiffness}

    def _viscosity(self, stiffness: float) -> float:
        return self.damping_ratio * stiffness * (self.period or 0.0) / math.pi

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        spring = Spring(self._rubber_stiffness(load))
        if not self.damping_ratio:
            return (spring,)
        return spring, Dashpot(self._viscosity(spring.stiffness))

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        stiffness = self._rubber_stiffness(load)
        loss = math.tau / period * self._viscosity(stiffness)
        return linear_cycle(complex(stiffness, loss), amplitude)
