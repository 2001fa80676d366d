"""Every device type, by the name that files use."""

from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from isobridge.devices.backfill import Backfill
from isobridge.devices.ball_rubber import BallRubber
from isobridge.devices.bilinear import Bilinear
from isobridge.devices.bouc_wen import BoucWen
from isobridge.devices.bounding_surface import BoundingSurface
from isobridge.devices.buckling_restrained_brace import BucklingRestrainedBrace
from isobridge.devices.dashpot import LinearDashpot
from isobridge.devices.device import Device, written
from isobridge.devices.elastic import Elastic
from isobridge.devices.flat_slider import FlatSlider
from isobridge.devices.friction_pendulum import FrictionPendulum
from isobridge.devices.gap import Gap
from isobridge.devices.high_damping_rubber import HighDampingRubber
from isobridge.devices.hwang import Hwang
from isobridge.devices.kikuchi_aiken import KikuchiAiken
from isobridge.devices.laminated_rubber import LaminatedRubber
from isobridge.devices.lead_rubber import LeadRubber
from isobridge.devices.parallel import Parallel
from isobridge.devices.python_law import PythonLaw
from isobridge.devices.rubber_brace import RubberBrace
from isobridge.devices.stiffening_surface import StiffeningSurface
from isobridge.devices.takeda import Takeda
from isobridge.devices.triple_pendulum import TriplePendulum
from isobridge.devices.tsai import Tsai
from isobridge.devices.viscoelastic import Viscoelastic
from isobridge.devices.viscous_damper import ViscousDamper
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.schema import translated_errors

DEVICE_TYPES: dict[str, type[Device]] = {
    cls.model_fields["type"].default: cls
    for cls in (
        Elastic,
        LinearDashpot,
        Viscoelastic,
        Bilinear,
        BoucWen,
        Takeda,
        LaminatedRubber,
        LeadRubber,
        BallRubber,
        HighDampingRubber,
        KikuchiAiken,
        Hwang,
        Tsai,
        BoundingSurface,
        StiffeningSurface,
        FlatSlider,
        FrictionPendulum,
        TriplePendulum,
        ViscousDamper,
        BucklingRestrainedBrace,
        RubberBrace,
        Gap,
        Backfill,
        Parallel,
    )
}


def type_name(given: object) -> str:
    """The registry's spelling of a type's name."""
    name = str(given).strip().lower()
    if name not in DEVICE_TYPES:
        raise InputError(
            f"unknown device type '{given}'",
            suggest(name, DEVICE_TYPES),
            address="type",
        )
    return name


def validate_device(data: Any) -> Device:
    if isinstance(data, Device):
        return data
    if not isinstance(data, dict) or "type" not in data:
        raise InputError(
            "a device needs a 'type' and its parameters", suggest("", DEVICE_TYPES)
        )
    # A law written in Python has no name here; a change to one remembers its origin.
    origin = getattr(data, "origin", None)
    if isinstance(origin, PythonLaw) and data["type"] == origin.type:
        return origin.model_validate(data)
    name = type_name(data["type"])
    return DEVICE_TYPES[name].model_validate({**data, "type": name})


class _SchemaOfAllTypes:
    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        from isobridge.devices.catalogue import device_schema

        return device_schema()


# A field that holds a device of any type.
AnyDevice = Annotated[
    Device,
    PlainValidator(validate_device),
    PlainSerializer(written),
    _SchemaOfAllTypes(),
]


def device(type: str, **parameters: Any) -> Device:
    """A device, from the same keys as in a model file.

    A plain number is SI, and text carries its unit. `isobridge.devices.device_types`
    lists the types and their parameters.
    """
    with translated_errors():
        return validate_device({"type": type, **parameters})
