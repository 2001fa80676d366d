from typing import Annotated, Literal

from isobridge.devices.bilinear import BilinearBackbone
from isobridge.devices.cycles import Cycle, LoopFeatures
from isobridge.devices.parts import Part, compiled_law, uncoupled
from isobridge.inputs.fields import Quantity


class Takeda(BilinearBackbone):
    """The modified Takeda rule for reinforced concrete (Otani and Sozen 1972).

    It acts along and across independently. Unloading has the stiffness K μ^(−α),
    where μ is that side's peak ductility (Grant et al. 2005, Eq. 6.2). Reloading
    aims at the backbone at u_m − β (u_m − u_y), where u_m is that side's peak.
    """

    type: Literal["takeda"] = "takeda"
    alpha: Annotated[float, Quantity(at_least=0, at_most=1)] = 0.5
    """Softens unloading as ductility grows."""
    beta: Annotated[float, Quantity(at_least=0, at_most=1)] = 0.0
    """Stiffens reloading, which fattens the loops."""

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {**super()._start_from(loop), "alpha": 0.4, "beta": 0.2}

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        yield_displacement = self._yield_displacement()
        parameters = {
            "stiffness": self.stiffness,
            "yield_force": self.stiffness * yield_displacement,
            "post_yield_stiffness": self._second_slope(),
            "alpha": self.alpha,
            "beta": self.beta,
        }
        virgin_side = {
            "peak": yield_displacement,
            "unloading_stiffness": self.stiffness,
            "reloading_stiffness": self.stiffness,
            "reloading_end": yield_displacement,
        }
        state = {
            f"{side}.{name}": value
            for side in ("positive", "negative")
            for name, value in virgin_side.items()
        }
        law = compiled_law("takeda", parameters, self.stiffness)
        return uncoupled(law.with_state(state))

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        """Grant et al. (2005), Eq. 6.15, which holds for β = 0."""
        ductility = amplitude / self._yield_displacement()
        if ductility <= 1:
            return Cycle(self.stiffness, 0.0)
        if self.beta:
            return self._driven_cycle(amplitude, period, load)
        force = self._strength() + self._second_slope() * amplitude
        recovered = force * ductility**self.alpha / self.stiffness
        return Cycle(force / amplitude, 2 * force * max(amplitude - recovered, 0.0))
