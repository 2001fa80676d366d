"""The units of acceleration, which headers spell in more ways than models do."""

import re

from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import unit_factor
from isobridge.inputs.units import GRAVITY


def acceleration_factor(units: str) -> float:
    """The size in m/s² of a unit such as gal, cm/s/s or g/10."""
    if not isinstance(units, str) or not units.strip():
        raise InputError("is not a unit", "Give text such as 'g'.", address="units")
    spelt = units.strip().lower()
    if fraction := re.fullmatch(r"g ?/ ?([1-9]\d{0,5})", spelt):
        return GRAVITY / int(fraction[1])
    if spelt in ("mg", "gals"):
        return GRAVITY / 1000 if spelt == "mg" else 0.01
    try:
        return unit_factor(re.sub(r"(?<=m)s(?=\^?-2)", " s", spelt), "m/s^2")
    except InputError:
        raise InputError(
            f"'{units[:40]}' is not a unit of acceleration",
            "Use one such as g, m/s^2, cm/s^2, gal or in/s^2.",
            address="units",
        ) from None
