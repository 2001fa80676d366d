from typing import Annotated, ClassVar, Literal

from isobridge.devices.bounding_surface import Exponent, TwoSurfaces
from isobridge.devices.cycles import LoopFeatures
from isobridge.inputs.fields import Length, Quantity, Stiffness


class StiffeningSurface(TwoSurfaces):
    """The bounding surface model with stiffening (Grant et al. 2005, §3.2.3).

    A second plastic modulus grows from 0 to K₄ as the plastic displacement nears a
    circle. Known faults: it ratchets, and a cycle can create energy. Do not design
    with it.
    """

    type: Literal["stiffening_surface"] = "stiffening_surface"
    k4: Stiffness
    """The plastic modulus on the stiffening surface, K₄."""
    stiffening_radius: Length
    """The first radius of that surface, in plastic displacement, r_s."""
    eta2: Exponent = 1.0
    """The exponent of the stiffening, η₂."""
    kinematic_share: Annotated[float, Quantity(at_least=0, at_most=1)] = 1.0
    """The share of its hardening that moves the surface, φ_kh; the rest widens it."""

    _stiffness_fields: ClassVar[tuple[str, ...]] = ("k1", "k2", "k3", "k4")

    def _stiffening(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in super()._stiffening()}

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return super()._start_from(loop) | {
            "k4": 0.5 * loop.stiffness,
            "stiffening_radius": loop.amplitude,
        }

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        return [
            "the stiffening surface model ratchets and can create energy, as Grant "
            "et al. show; do not design with it"
        ]
