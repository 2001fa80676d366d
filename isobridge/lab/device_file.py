"""A device from a model file, or from a file that holds only ``devices``."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from isobridge.devices.device import Device
from isobridge.devices.registry import AnyDevice
from isobridge.inputs.addresses import with_changes
from isobridge.inputs.display import DisplayUnits, units_written_in
from isobridge.inputs.document import read_document
from isobridge.inputs.errors import FilePath, InputError, suggest
from isobridge.inputs.fields import Named, reading
from isobridge.inputs.kinds import check_kind, check_path
from isobridge.inputs.schema import Spec, Units


class _Devices(Spec):
    units: Units | None = None
    devices: Named[AnyDevice]


def load_device(
    path: FilePath, name: str | None = None, *, changes: Mapping[str, Any] | None = None
) -> Device:
    """The device ``name``, or the only one, with ``changes`` to its parameters."""
    return read_device(path, name, changes)[0]


def read_device(
    path: FilePath, name: str | None, changes: Mapping[str, Any] | None
) -> tuple[Device, DisplayUnits]:
    """The same, with the units in which it is written."""
    check_path(path)
    check_kind(changes or {}, Mapping, "changes by name")
    document = read_document(path)
    wanted = {k: v for k, v in document.data.items() if k in _Devices.model_fields}
    content = _Devices._from_document(replace(document, data=wanted))
    devices, stated = content.devices, content.units
    if name is None and len(devices) == 1:
        (name,) = devices
    if name not in devices:
        raise InputError(
            "say which device to use"
            if name is None
            else f"there is no device '{name}'",
            suggest(name or "", devices),
            file=path,
        )
    own = {
        address.removeprefix(f"devices.{name}."): value
        for address, value in (changes or {}).items()
    }
    units = units_written_in(wanted["devices"][name])
    if stated:
        units = DisplayUnits(stated.length, stated.force)
    with reading(stated.bare if stated else None, document.folder):
        return with_changes(devices[name], own) if own else devices[name], units
