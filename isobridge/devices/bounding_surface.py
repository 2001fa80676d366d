from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import Device, require_below
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.fields import Force, Length, Quantity, Stiffness

Exponent = Annotated[float, Quantity(at_least=0.2, at_most=5)]


class TwoSurfaces(Device):
    """The parameters of a yield surface that moves inside a bounding surface."""

    k1: Stiffness
    """The elastic stiffness, K₁."""
    k2: Annotated[float, Quantity("N/m", at_least=0)]
    """The final plastic modulus, K₂; the slope of the loop is K₁K₂/(K₁ + K₂)."""
    k3: Stiffness
    """The modulus of the transition, K₃."""
    yield_radius: Force
    """The radius of the yield surface, R_y."""
    bounding_radius: Force
    """The radius of the bounding surface, R_b."""
    eta1: Exponent = 1.0
    """The exponent of the transition, η₁."""
    rubber_thickness: Length | None = None
    """The total of all layers; needed for strains."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("yield_radius", "bounding_radius")
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("k1", "k2", "k3")

    @model_validator(mode="after")
    def _one_inside_the_other(self) -> Self:
        require_below(self, "yield_radius", self.bounding_radius, "'bounding_radius'")
        return self

    def _rubber_height(self) -> float | None:
        return self.rubber_thickness

    def _stiffening(self) -> dict[str, float]:
        return {
            "k4": 0.0,
            "eta2": 1.0,
            "kinematic_share": 1.0,
            "stiffening_radius": 1.0,
        }

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        elastic = loop.elastic_stiffness
        hardening = elastic / (elastic - loop.stiffness)
        return {
            "k1": elastic,
            "k2": hardening * loop.stiffness,
            "k3": 0.2 * elastic,
            "yield_radius": 0.4 * hardening * loop.strength,
            "bounding_radius": 1.2 * hardening * loop.strength,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        names = ("k1", "k2", "k3", "yield_radius", "bounding_radius", "eta1")
        parameters = {name: getattr(self, name) for name in names} | self._stiffening()
        return (compiled_law("bounding_surface", parameters, self.k1),)


class BoundingSurface(TwoSurfaces):
    """Bounding surface plasticity (Dafalias 1986), as in Grant et al. (2005), §3.2.2.

    The plastic modulus is K₂ + K₃ [δ·n/((δ_in − δ)·n)]^η₁, where δ leads from the
    force to the bounding surface. Known fault: it ratchets under orbits in plan.
    """

    type: Literal["bounding_surface"] = "bounding_surface"

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        return [
            "under motion in two directions the bounding surface model ratchets, and "
            "converges slowly with the time step; Grant et al. advise against it there"
        ]
