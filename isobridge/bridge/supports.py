"""A pier or an abutment, with all that stands on it."""

import math
from typing import Self

from pydantic import Field, field_validator, model_validator

from isobridge.bridge.connections import Attachment, Bearings
from isobridge.bridge.piers import Foundation, Pier
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Angle, FrozenDict, Named, Position
from isobridge.inputs.schema import Spec

_OWN_NAMES = ("bearings", "single_bearing", "pier", "foundation", "top", "footing")


class Support(Spec):
    station: Position | None = None
    """The distance along the alignment."""
    skew: Angle = 0.0
    """Turns the support anticlockwise from square to the alignment."""
    bearings: Bearings
    pier: Pier | None = None
    foundation: Foundation | None = None
    attachments: Named[Attachment] = Field(default_factory=FrozenDict)

    @field_validator("skew")
    @classmethod
    def _crosses_the_deck(cls, skew: float) -> float:
        if abs(skew) >= math.pi / 2:
            raise InputError(
                f"a skew of {math.degrees(skew):g} deg is out of range",
                "Give under 90 deg either way. In Python, a plain number is radians.",
            )
        return skew

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        rocks = self.foundation and self.foundation.rocking_stiffness
        if rocks and not (self.pier and self.pier.height):
            raise InputError(
                "rocking needs a pier with a height",
                "Give 'pier.height'.",
                address="foundation.rocking_stiffness",
            )
        if self.bearings.moment_share and not (self.pier and self.pier.height):
            raise InputError(
                "adds to a base moment, which needs a pier with a height",
                "Give 'pier.height', or remove this.",
                address="bearings.moment_share",
            )
        for name in self.attachments.keys() & _OWN_NAMES:
            raise InputError(
                f"'{name}' already names a part of the support",
                "Choose another name.",
                address=f"attachments.{name}",
            )
        return self
