from typing import ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import require_below, required_load
from isobridge.devices.parts import Part, compiled_law
from isobridge.devices.sliding import Friction, SlidingBearing, small_angle_warnings
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Length


class TriplePendulum(SlidingBearing):
    """A bearing with four spherical surfaces (Fenz and Constantinou 2008).

    It is their series of three pendulums with stops, each coupled in plan. Surface 1
    is each of the two inner ones; 2 and 3 are the outer ones. Give effective values.
    """

    type: Literal["triple_pendulum"] = "triple_pendulum"
    radius_1: Length
    """The effective radius of each inner surface, L₁."""
    friction_1: Friction
    """The friction of the inner surfaces at high speed, μ₁; the least of the three."""
    capacity_1: Length
    """The travel on each inner surface, d₁."""
    radius_2: Length
    """The effective radius of one outer surface, L₂."""
    friction_2: Friction
    """Its friction, μ₂."""
    capacity_2: Length
    """Its travel, d₂."""
    radius_3: Length | None = None
    """L₃ of the other outer surface; by default L₂."""
    friction_3: Friction | None = None
    """μ₃; by default μ₂."""
    capacity_3: Length | None = None
    """d₃; by default d₂."""

    _strength_fields: ClassVar[tuple[str, ...]] = (
        "friction_1",
        "friction_2",
        "friction_3",
    )

    @model_validator(mode="after")
    def _slides_inside_first(self) -> Self:
        radii, frictions, _ = zip(*self._outer_surfaces(), strict=True)
        require_below(self, "radius_1", min(radii), "the outer radii")
        if self.friction_1 > min(frictions):
            raise InputError(
                "is above the friction of an outer surface",
                "Give the inner surfaces the least friction.",
                address="friction_1",
            )
        limit = self.friction_1 * self.radius_1
        require_below(self, "yield_displacement", limit, "friction_1 × radius_1")
        return self

    def _outer_surfaces(self) -> tuple[tuple[float, float, float], ...]:
        """The radius, friction and capacity of each."""
        return (self.radius_2, self.friction_2, self.capacity_2), (
            self.radius_3 or self.radius_2,
            self.friction_3 or self.friction_2,
            self.capacity_3 or self.capacity_2,
        )

    def _total_travel(self) -> float:
        return 2 * self.capacity_1 + sum(each[2] for each in self._outer_surfaces())

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        radius = loop.required_load / loop.stiffness / 2
        return {
            "radius_1": radius / 6,
            "friction_1": loop.friction / 3,
            "radius_2": radius,
            "friction_2": loop.friction,
            "friction_3": 1.3 * loop.friction,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        weight = required_load(self, load)
        factor, inner = self._pressure_factor(weight), self.radius_1
        outer = [
            (radius - inner, friction, capacity * (1 - inner / radius))
            for radius, friction, capacity in self._outer_surfaces()
        ]
        # The spring's flexibility is taken out of the inner pendulum's, so that each
        # sliding regime keeps its exact slope.
        flexibility = min(self.yield_displacement / (factor * self.friction_1), inner)
        radius = 2 * inner - flexibility
        travel = self._total_travel() - sum(each[2] for each in outer)
        pendulums = [(radius, self.friction_1, travel * radius / (2 * inner)), *outer]
        parameters = {
            "weight": weight,
            "elastic_flexibility": flexibility,
            "stop_stiffness": 1 / self.yield_displacement,
            **self._variation(weight),
        }
        for index, (radius, friction, travel) in enumerate(pendulums):
            parameters[f"pendulums.{index}.radius"] = radius
            parameters[f"pendulums.{index}.curvature"] = 1 / radius
            parameters[f"pendulums.{index}.friction"] = factor * friction
            parameters[f"pendulums.{index}.travel"] = travel
        return (compiled_law("triple_pendulum", parameters, weight / flexibility),)

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        if displacement > self._total_travel():
            return [
                "the bearing reached the end of its travel, so its peak force is that "
                "of an impact on an assumed stiffness"
            ]
        radius = sum(each[0] for each in self._outer_surfaces())
        return small_angle_warnings(displacement, radius)
