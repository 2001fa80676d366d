"""Every device type, by the name that files use."""

from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from isobridge.devices.backfill import Backfill
from isobridge.devices.bilinear import Bilinear
from isobridge.devices.dashpot import LinearDashpot
from isobridge.devices.device import Device
from isobridge.devices.elastic import Elastic
from isobridge.devices.friction_pendulum import FrictionPendulum
from isobridge.devices.gap import Gap
from isobridge.devices.high_damping_rubber import HighDampingRubber
from isobridge.devices.takeda import Takeda
from isobridge.devices.viscous_damper import ViscousDamper
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.schema import translated_errors

DEVICE_TYPES: dict[str, type[Device]] = {
    cls.model_fields["type"].default: cls
    for cls in (
        Elastic,
        LinearDashpot,
        Bilinear,
        Takeda,
        FrictionPendulum,
        HighDampingRubber,
        Gap,
        Backfill,
        ViscousDamper,
    )
}


def _validate(data: Any) -> Device:
    if isinstance(data, Device):
        return data
    if not isinstance(data, dict) or "type" not in data:
        raise InputError(
            "a device needs a 'type' and its parameters", suggest("", DEVICE_TYPES)
        )
    name = str(data["type"]).strip().lower()
    if name not in DEVICE_TYPES:
        raise InputError(
            f"unknown device type '{data['type']}'",
            suggest(name, DEVICE_TYPES),
            address="type",
        )
    return DEVICE_TYPES[name].model_validate({**data, "type": name})


def _write(device: Device) -> dict[str, Any]:
    return device.as_data()


# A field that holds a device of any type.
AnyDevice = Annotated[Device, PlainValidator(_validate), PlainSerializer(_write)]


def device(type: str, **parameters: Any) -> Device:
    """A device, from the same keys as in a model file."""
    with translated_errors():
        return _validate({"type": type, **parameters})
