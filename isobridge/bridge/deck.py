"""The deck, and the masses tuned to it."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from isobridge.bridge.connections import JointDevice
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    AnyCase,
    Count,
    Distance,
    Force,
    FrozenDict,
    Named,
    Position,
    Quantity,
    Time,
)
from isobridge.inputs.schema import Spec, require_one
from isobridge.inputs.units import GRAVITY
from isobridge.solver.elements import Section


class Span(Spec):
    """What may differ from span to span."""

    weight: Force | None = None
    weight_per_length: Annotated[float, Quantity("N/m", above=0)] | None = None
    section: Section | None = None
    """Makes the deck a beam. Without it, the deck is rigid in plan."""
    radius: Position | None = None
    """Of the alignment; positive where it turns left."""

    _implied: ClassVar[bool] = True

    @field_validator("radius")
    @classmethod
    def _not_a_point(cls, radius: float | None) -> float | None:
        if radius is not None and abs(radius) < 1e-3:
            raise InputError("a radius cannot be zero", "Leave it out for a straight.")
        return radius

    @model_validator(mode="after")
    def _one_weight(self) -> Self:
        if self.weight and self.weight_per_length:
            require_one(self, "weight", "weight_per_length")
        return self


class Deck(Span):
    width: Distance = 0.0
    """Counts in the rotary inertia of a rigid deck."""
    elements_per_span: Count = 4
    spans: Named[Span] = Field(default_factory=FrozenDict)
    """Keyed by the support at which each starts."""
    joints: Named[Named[JointDevice] | None] = Field(default_factory=FrozenDict)
    """Keyed by the support over which the deck is cut, with the devices across it."""


class TunedMass(Spec):
    """A mass on the deck, on a spring and dashpot or on any device."""

    station: Position | None = None
    mass: Annotated[float, Quantity("kg", above=0)] | None = None
    weight: Force | None = None
    period: Time | None = None
    damping_ratio: Annotated[float, Quantity(at_least=0, at_most=1)] | None = None
    device: str | None = None
    direction: Annotated[Literal["along", "across"], AnyCase] | None = None
    """The one direction in which it is free; by default, both."""

    @model_validator(mode="after")
    def _tuned_once(self) -> Self:
        require_one(self, "mass", "weight")
        require_one(self, "period", "device")
        require_one(self, "damping_ratio", "device")
        return self

    def _mass(self) -> float:
        return self.mass or (self.weight or 0.0) / GRAVITY
