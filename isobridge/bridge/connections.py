"""Devices between the deck and a support, or across a joint."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import PlainSerializer, PlainValidator, model_validator

from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import AnyCase, Count, Force, Position, Quantity, Several
from isobridge.inputs.schema import Spec

# Bearings that need no entry in `devices`: whether each holds along, and across.
PLAIN_BEARINGS = {
    "fixed": (True, True),
    "guided": (False, True),
    "guided_across": (True, False),
    "free": (False, False),
}
MOST_OFFSETS = 200
_NAMED_ANGLES = {"along": 0.0, "across": math.pi / 2}


class DeviceGroup(Spec):
    device: str
    count: Count | None = None
    """All its devices together; by default, one at each offset."""
    offsets: Several[Position] = (0.0,)
    """From the centre line, along the support's line; positive to the left."""

    @model_validator(mode="after")
    def _shared_equally(self) -> Self:
        if len(self.offsets) > MOST_OFFSETS:
            cause = f"passes the limit of {MOST_OFFSETS}"
            raise InputError(cause, "Use fewer, with a 'count'.", address="offsets")
        if not self.offsets or self._total() % len(self.offsets):
            raise InputError(
                f"{self._total()} devices cannot be shared among "
                f"{len(self.offsets)} offsets",
                "'count' is the total: make it a multiple of the number of offsets.",
                address="offsets",
            )
        return self

    def _total(self) -> int:
        return self.count or len(self.offsets)


class Bearings(DeviceGroup):
    load: Force | None = None
    """The dead-load reaction of them all; by default, half of each adjacent span."""
    moment_share: Annotated[float, Quantity(at_least=0, at_most=1)] = 0.0
    """The part of their load times their displacement that the pier takes."""


def _read_heading(value: Any) -> str | float:
    if isinstance(value, str) and value.strip().lower() in _NAMED_ANGLES:
        return value.strip().lower()
    try:
        return Quantity("rad").read(value)
    except InputError:
        raise InputError(
            f"'{value}' is not a direction", "Use along, across, or an angle: 45 deg."
        ) from None


def _write_heading(value: str | float) -> str | float:
    return value if isinstance(value, str) else Quantity("rad").write(value)


# The quantity tells a study that the numbers at this address are angles.
Heading = Annotated[
    str | float,
    Quantity("rad"),
    PlainValidator(_read_heading),
    PlainSerializer(_write_heading),
]


def angle_of(heading: str | float) -> float:
    return _NAMED_ANGLES[heading] if isinstance(heading, str) else heading


class JointDevice(DeviceGroup):
    direction: Heading | None = None
    """Along, across, or an angle anticlockwise from along. By default a device acts
    in plan, but a damper, gap or brace acts along."""


class Attachment(JointDevice):
    """A damper, stop or backfill between the deck and a support."""

    frame: Annotated[Literal["back", "ahead"], AnyCase] | None = None
    """At a joint, the frame to which it is attached."""
