from typing import Literal

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.sliding import SingleSlider, small_angle_warnings
from isobridge.inputs.fields import Length


class FrictionPendulum(SingleSlider):
    """A slider on a spherical surface: F = (W/R) u + friction of at most μW.

    Small angles are assumed (Mosqueda et al. 2004, as in Grant et al. 2005, §7.1.3).
    Friction may depend on velocity and pressure, and W follows a vertical record.
    """

    type: Literal["friction_pendulum"] = "friction_pendulum"
    radius: Length
    """The effective radius, R."""

    def _curvature(self) -> float:
        return 1 / self.radius

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        radius = loop.required_load / loop.stiffness
        return {"radius": radius, **super()._start_from(loop)}

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        return small_angle_warnings(displacement, self.radius)
