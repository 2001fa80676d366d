"""Values in a test's own units, with no more digits than a test can give."""

from isobridge.inputs.quantities import BareUnits, unit_factor
from isobridge.inputs.units import parse_unit


def unit_in(units: BareUnits, si_unit: str) -> str:
    """The unit of the same kind as ``si_unit``, such as ``kN/mm^3``."""
    dimension = parse_unit(si_unit).dimension
    if dimension.temperature or dimension.angle:
        return si_unit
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


def number_in(units: BareUnits, value: float, si_unit: str, digits: int = 4) -> float:
    """``value`` in these units, rounded to significant digits."""
    unit = unit_in(units, si_unit)
    return float(f"{value / unit_factor(unit, si_unit):.{digits}g}")


def text_in(units: BareUnits, value: float, si_unit: str, digits: int = 4) -> str:
    number = repr(number_in(units, value, si_unit, digits)).removesuffix(".0")
    return f"{number} {unit_in(units, si_unit)}".strip()
