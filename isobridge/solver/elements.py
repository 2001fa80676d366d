"""The nodes and elements that a structure is made of. z points up."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    model_validator,
)

from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    Angle,
    AnyCase,
    Count,
    Force,
    Mass,
    Position,
    Quantity,
    Several,
    Weight,
)
from isobridge.inputs.quantities import to_si
from isobridge.inputs.schema import Spec
from isobridge.inputs.units import GRAVITY

Freedom = Literal["x", "y", "z", "rx", "ry", "rz"]
FREEDOMS: tuple[Freedom, ...] = get_args(Freedom)
RotationalStiffness = Annotated[float, Quantity("N*m", above=0)]
RotationalViscosity = Annotated[float, Quantity("N*m*s", at_least=0)]
_Velocity = Annotated[float, Quantity("m/s")]


class Point(Spec):
    x: Position = 0.0
    y: Position = 0.0
    z: Position = 0.0


class Velocity(Spec):
    x: _Velocity = 0.0
    y: _Velocity = 0.0
    z: _Velocity = 0.0


def _freedoms(value: Any) -> Any:
    return FREEDOMS if str(value).lower() in ("all", "true") else value or ()


class Node(Point):
    """A point with lumped mass. It has only those freedoms that elements use."""

    mass: Mass | None = None
    weight: Weight | None = None
    rotary_inertia: Annotated[float, Quantity("kg*m^2", at_least=0)] = 0.0
    """About the z axis."""
    fixed: Annotated[
        Several[Annotated[Freedom, AnyCase]], BeforeValidator(_freedoms)
    ] = ()
    """The freedoms that move with the ground, or ``all``."""
    initial_displacement: Point | None = None
    initial_velocity: Velocity | None = None

    @model_validator(mode="after")
    def _one_mass(self) -> Self:
        if self.mass is not None and self.weight is not None:
            raise InputError(
                "both 'mass' and 'weight' are given", "Give one.", address="weight"
            )
        return self

    def _mass(self) -> float:
        return self.mass or (self.weight or 0.0) / GRAVITY


class Section(Spec):
    """The stiffness of a beam that bends in plan."""

    EA: Force
    EI: Annotated[float, Quantity("N*m^2", above=0)]
    shear_stiffness: Force | None = None
    """G A_s. Without it, the beam does not deform in shear."""


_TwoNodes = Annotated[Several[str], Field(min_length=2, max_length=2)]
_OneOrTwoNodes = Annotated[Several[str], Field(min_length=1, max_length=2)]


class Beam(Spec):
    """A straight, elastic, massless beam in the x-y plane."""

    nodes: _TwoNodes
    section: Section


def _direction(value: Any) -> str | tuple[float, ...]:
    if isinstance(value, str) and value.lower() in ("x", "y", "z", "axial"):
        return value.lower()
    if isinstance(value, list | tuple) and len(value) in (2, 3):
        vector = tuple(to_si(each, "") for each in value)
        if 1e-30 < max(map(abs, vector)) < 1e30:
            return vector
    raise InputError(
        f"'{value}' is not a direction", "Use x, y, z, axial, or a vector like [3, 4]."
    )


def _as_given(direction: Any) -> Any:
    return direction


Direction = Annotated[
    str | tuple[float, ...], PlainValidator(_direction), PlainSerializer(_as_given)
]
Role = Literal["member", "bearing", "accessory"]


class Link(Spec):
    """Devices between two nodes, or between the ground and one node.

    The deformation is the movement of the last node less that of the first.
    """

    nodes: _OneOrTwoNodes
    device: str
    count: Count = 1
    direction: Direction | None = None
    """The one direction in which it acts. By default a device acts in plan, but a
    damper, gap or brace acts along the line between its nodes."""
    angle: Angle = 0.0
    """Turns its directions anticlockwise in plan."""
    at: Point | None = None
    """Where it acts. Rigid arms reach this point from its nodes."""
    load: Force | None = None
    """The static normal force on all its devices together."""
    role: Annotated[Role, AnyCase] | None = None
    """Members take stiffness-proportional damping, bearings only on request, and
    accessories never. By default it follows from the type of the device."""


class RotationalSpring(Spec):
    """A linear spring and dashpot on the relative rotation of nodes."""

    nodes: _OneOrTwoNodes
    stiffness: RotationalStiffness
    damping: RotationalViscosity = 0.0
    about: Annotated[Literal["x", "y", "z"], AnyCase] = "z"
    angle: Angle = 0.0
    """Turns its axis anticlockwise in plan."""


class GravityColumn(Spec):
    """The P-delta effect of a load on two nodes, one above the other."""

    nodes: _TwoNodes
    load: Force
