from typing import Annotated, ClassVar, Literal

from isobridge.devices.cycles import Cycle, LoopFeatures
from isobridge.devices.device import Device
from isobridge.devices.parts import Part, compiled_law
from isobridge.inputs.fields import Force, Fraction, Quantity, Stiffness


class BucklingRestrainedBrace(Device):
    """A yielding steel brace with a smooth loop (Bonessio et al. 2011).

    F = α K₁ d + (1 − α) F_y z. It unloads elastically to z = 0, and then follows
    |z| = 1 − (1 + s/(β d_y))^(−β) over a further travel s.
    """

    type: Literal["buckling_restrained_brace"] = "buckling_restrained_brace"
    stiffness: Stiffness
    """The initial axial stiffness, K₁."""
    yield_force: Force
    """The core's yield force, F_y."""
    post_yield_ratio: Fraction = 0.007
    """The hardening ratio, α."""
    beta: Annotated[float, Quantity(above=1, at_most=100)] = 2.0
    """Sharpness of the yield, β."""

    _axial: ClassVar[bool] = True
    _strength_fields: ClassVar[tuple[str, ...]] = ("yield_force",)
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness",)

    def _yield_displacement(self) -> float:
        return self.yield_force / self.stiffness

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "stiffness": loop.elastic_stiffness,
            "yield_force": loop.elastic_stiffness * loop.yield_displacement,
            "post_yield_ratio": loop.stiffness / loop.elastic_stiffness,
            "beta": 2.0,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        parameters = {
            "inverse_yield_displacement": self.stiffness / self.yield_force,
            "post_yield_stiffness": self.post_yield_ratio * self.stiffness,
            "characteristic_strength": (1 - self.post_yield_ratio) * self.yield_force,
            "beta": self.beta,
        }
        return (compiled_law("restrained_brace", parameters, self.stiffness, axis=0),)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        """Eq. 4-3 to 4-7, of the first reversal; 4-7 has the exponent 1 − β."""
        alpha, beta = self.post_yield_ratio, self.beta
        mu = amplitude / self._yield_displacement()
        x = 1 - (1 + mu / beta) ** -beta
        u = (beta + 2 * mu - x) / beta
        gamma = 1 - u**-beta
        delta = (x + x**2 / 2 + beta / (1 - beta) * (u ** (1 - beta) - 1)) / 2
        return Cycle(
            self.stiffness * (gamma + alpha * (mu - gamma)) / mu,
            4 * (1 - alpha) * self.yield_force * amplitude * (1 - delta / mu),
        )
