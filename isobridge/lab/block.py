"""A fitted device as file data: in a test's own units, and in few digits."""

from collections.abc import Mapping
from typing import Any

from isobridge.devices.device import Device
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.fields import Quantity
from isobridge.inputs.quantities import unit_factor
from isobridge.inputs.schema import quantities_of
from isobridge.inputs.units import parse_unit

_EXACT = 12


def rounded_data(
    device: Device, fixed: Mapping[str, Any], units: DisplayUnits, digits: int
) -> dict[str, Any]:
    """Fitted values have ``digits``; a ``fixed`` one stays as it was typed."""
    data = device.as_data()
    for name, quantity in quantities_of(type(device)).items():
        value = getattr(device, name)
        if quantity.unit and isinstance(fixed.get(name), str):
            data[name] = fixed[name]
        elif name in data and isinstance(value, float):
            kept = _EXACT if name in fixed else digits
            data[name] = _written(value, quantity, units, kept)
    return data


def _written(
    value: float, quantity: Quantity, units: DisplayUnits, digits: int
) -> float | str:
    unit = _unit(units, quantity.unit)
    number = float(f"{value / unit_factor(unit, quantity.unit):.{digits}g}")
    return f"{number:.{_EXACT}g} {unit}" if unit else number


def _unit(units: DisplayUnits, si_unit: str) -> str:
    """The unit of the same kind as ``si_unit``, such as ``kN/mm^3``."""
    dimension = parse_unit(si_unit).dimension
    if dimension.temperature or dimension.angle or units.unit(si_unit) != si_unit:
        return units.unit(si_unit)
    powers = (
        (units.force, dimension.force),
        ("s", dimension.time),
        (units.length, dimension.length),
    )

    def raised(name: str, power: float) -> str:
        base = name if name.isalpha() else f"({name})"
        return base if power == 1 else f"{base}^{power:g}"

    above = "*".join(raised(name, power) for name, power in powers if power > 0)
    return above + "".join(f"/{raised(name, -p)}" for name, p in powers if p < 0)
