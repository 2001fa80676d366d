from typing import Annotated, Literal

from isobridge.devices.bilinear import BilinearBackbone
from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.fields import Quantity


class BoucWen(BilinearBackbone):
    """A smoothed bilinear loop (Bouc 1967; Wen 1976), the same in every direction.

    F = K₂ u + Q_d z, with u_y dz = du − z |z|^(n−2) (z·du) (γ + β sgn(z·du)) and
    γ = 1 − β, so that |z| tends to 1.
    """

    type: Literal["bouc_wen"] = "bouc_wen"
    exponent: Annotated[float, Quantity(at_least=1, at_most=30)] = 2.0
    """Sharpness of the yield, n."""
    beta: Annotated[float, Quantity(above=0, at_most=1)] = 0.5
    """Stiffness of unloading, β; at 0.5 it is K₁."""

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {**super()._start_from(loop), "exponent": 1.5, "beta": 0.5}

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        parameters = {
            "shape.inverse_yield_displacement": 1 / self._yield_displacement(),
            "shape.exponent": self.exponent,
            "shape.reversal": self.beta,
            "post_yield_stiffness": self._second_slope(),
            "characteristic_strength": self._strength(),
        }
        return (compiled_law("bouc_wen", parameters, self.stiffness),)
