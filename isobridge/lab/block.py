"""A fitted device as file data: in a test's own units, and in few digits."""

from typing import Any

from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.quantities import unit_factor
from isobridge.inputs.units import parse_unit
from isobridge.lab.guesses import with_values
from isobridge.lab.unknowns import Family


def rounded_values(
    family: Family, point: Floats, units: DisplayUnits, digits: int
) -> dict[str, float | str]:
    """The unknowns as a file would hold them, to so many significant digits."""
    written: dict[str, float | str] = {}
    for each, value in zip(family.unknowns, family.values(point).values(), strict=True):
        unit = _unit(units, each.unit)
        number = float(f"{value / unit_factor(unit, each.unit):.{digits}g}")
        written[each.name] = f"{number:.15g} {unit}" if unit else number
    return written


def device_data(
    family: Family, point: Floats, written: dict[str, float | str]
) -> dict[str, Any]:
    """The whole device, in which a quantity that the user typed stays as typed."""
    data = family.device(point).as_data()
    typed = {
        name: text
        for name, text in family.fixed.items()
        if isinstance(text, str) and isinstance(data.get(name), str)
    }
    return with_values(data, typed | written)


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
