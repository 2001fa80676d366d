from dataclasses import replace
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import Device
from isobridge.devices.parts import Dashpot, Part, compiled_law, uncoupled
from isobridge.devices.similitude import times
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    Distance,
    Fraction,
    Length,
    Quantity,
    Several,
    Stiffness,
    Viscosity,
)

_MOST_POINTS = 200


class Tsai(Device):
    """The rubber model of Tsai et al. (2003), as in Grant et al. (2005), §3.1.4.

    dF = αK dU + (1 − α) K u_y dZ, plus a dashpot, where K and α are tables against
    |U|, and u_y dZ = [1 − (γ sgn(Z dU) + 1 − γ) Z²] dU. It acts along and across
    independently.
    """

    type: Literal["tsai"] = "tsai"
    displacements: Several[Distance] = (0.0,)
    """The points of the tables, rising from zero. The last values hold beyond."""
    stiffness: Several[Stiffness]
    """K at each point."""
    post_yield_ratio: Several[Fraction]
    """α at each point."""
    yield_displacement: Length
    """The scale of Z, u_y."""
    gamma: Annotated[float, Quantity(above=0, at_most=1)] = 0.1
    """Stiffness of unloading, γ."""
    coefficient: Viscosity = 0.0
    """The dashpot's force over velocity, C."""
    rubber_thickness: Length | None = None
    """The total of all layers; needed for strains."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("yield_displacement", "coefficient")
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness",)

    @model_validator(mode="after")
    def _whole_tables(self) -> Self:
        points = self.displacements
        rising = all(first < second for first, second in pairwise(points))
        if not (0 < len(points) <= _MOST_POINTS and points[0] == 0 and rising):
            raise InputError(
                "does not rise from zero",
                f"Give 1 to {_MOST_POINTS} increasing displacements, the first zero.",
                address="displacements",
            )
        for name in ("stiffness", "post_yield_ratio"):
            if len(getattr(self, name)) != len(points):
                raise InputError(
                    f"has {len(getattr(self, name))} values for {len(points)} points",
                    "Give one for each of 'displacements'.",
                    address=name,
                )
        return self

    @property
    def _depends_on_rate(self) -> bool:
        return self.coefficient > 0

    def _rubber_height(self) -> float | None:
        return self.rubber_thickness

    def _modified(self, strength: float, stiffness: float) -> Self:
        # The strength is (1 − α) K u_y, which a stiffer K must leave as it is.
        stiffer = super()._modified(strength, stiffness)
        reach = times(stiffer.yield_displacement, 1 / stiffness)
        return stiffer.model_copy(update={"yield_displacement": reach})

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {
            "stiffness": loop.elastic_stiffness,
            "post_yield_ratio": loop.stiffness / loop.elastic_stiffness,
            "yield_displacement": loop.yield_displacement,
            "gamma": 0.5,
        }

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        table = list(zip(self.stiffness, self.post_yield_ratio, strict=True))
        elastic = [alpha * k for k, alpha in table]
        strength = [(1 - alpha) * k * self.yield_displacement for k, alpha in table]
        parameters = {
            "shape.inverse_yield_displacement": 1 / self.yield_displacement,
            "shape.exponent": 2.0,
            "shape.reversal": self.gamma,
            "elastic_stiffness": elastic[0],
            "strength": strength[0],
            "ramp_count": float(len(table)),
        }
        law = compiled_law("tsai", parameters, self.stiffness[0])
        points = self.displacements
        ramps = zip(
            points, _bends(points, elastic), _bends(points, strength), strict=True
        )
        numbers = (*law.parameters, *(number for ramp in ramps for number in ramp))
        pair = uncoupled(replace(law, parameters=numbers))
        return (*pair, Dashpot(self.coefficient)) if self.coefficient else pair

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        if not 0 < self.displacements[-1] < displacement:
            return []
        excess = displacement / self.displacements[-1]
        return [f"the displacement is {excess:.2f} times the last in the tables"]


def _bends(points: tuple[float, ...], values: list[float]) -> list[float]:
    """The change of slope at each point of a table that is flat beyond its ends."""
    segments = pairwise(zip(points, values, strict=True))
    slopes = [0.0, *((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in segments), 0.0]
    return [after - before for before, after in pairwise(slopes)]
