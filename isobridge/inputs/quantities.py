"""Numbers with units, such as ``71.5 MN/m``, converted to SI or refused."""

import math
import numbers
import re
import unicodedata
from dataclasses import dataclass

from isobridge.inputs.errors import InputError
from isobridge.inputs.units import Dimension, parse_unit

_NUMBER = re.compile(
    r"[-+]?(?:\d{1,3}(?:[ _']\d{3})+(?!\d)\.?\d*|\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?",
    re.ASCII,
)
_FRACTION = re.compile(r"([-+]?\d{1,9})\s*/\s*([1-9]\d{0,8})", re.ASCII)
_POWER_OF_TEN = re.compile(r" ?[x×*·] ?10(?:\^([-+]?[0-9]+)(?![.\d])|(⁻?[⁰¹²³⁴-⁹]+))")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_LOOKALIKES = str.maketrans("−–\u2019\u00a0\u2009\u202f", "--'   ", "\u200b")
_ZERO_IN_KELVIN = {"c": 273.15, "f": 459.67 * 5 / 9}
_USUAL = {
    "m": ("a length", "m, mm or in"),
    "N": ("a force", "kN or kip"),
    "s": ("a time", "s"),
    "kg": ("a mass", "t or kg"),
    "N/m": ("a force per length", "kN/m or kip/in"),
    "Pa": ("a stress", "MPa or ksi"),
    "m/s": ("a velocity", "m/s"),
    "m/s^2": ("an acceleration", "g or m/s^2"),
    "rad": ("an angle", "deg"),
    "K": ("a temperature", "degC"),
}
_MASS, _FORCE = Dimension(length=-1, force=1, time=2), Dimension(force=1)
# By what was written, and the unit that was wanted.
_MASS_FOR_WEIGHT = {
    (_MASS, "N"): "That is a mass. Write a weight in kN, tf, kgf or kip.",
    (_FORCE, "kg"): "That is a force. Write a mass in t, kg or lbm, or use a 'weight'.",
}
# "S_D1 = 0.6" means g, whatever the units of length.
_ACCELERATION = Dimension(length=1, time=-2)


@dataclass(frozen=True)
class BareUnits:
    """The units of numbers that carry none. Time is in seconds."""

    length: str
    force: str
    angle: str | None = None

    def factor(self, dimension: Dimension) -> float | None:
        """The size in SI of this system's unit, if it has one."""
        if dimension.temperature or dimension == _ACCELERATION:
            return None
        if dimension.angle and not self.angle:
            return None
        return float(
            parse_unit(self.length).factor ** dimension.length
            * parse_unit(self.force).factor ** dimension.force
            * parse_unit(self.angle or "rad").factor ** dimension.angle
        )


def split_quantity(text: str) -> tuple[float, str]:
    """The number at the start of ``text``, and the unit that follows it."""
    plain = text.translate(_LOOKALIKES).strip()
    if fraction := _FRACTION.fullmatch(plain):
        return int(fraction[1]) / int(fraction[2]), ""
    number = _NUMBER.match(plain)
    if not number:
        raise InputError(
            f"'{text[:40]}' is not a number", "Write it like 0.05, 2.4e8 or 71.5 MN/m."
        )
    digits = re.sub("[ _']", "", number[0]).lower().replace("d", "e")
    unit = plain[number.end() :]
    if "e" not in digits and (power := _POWER_OF_TEN.match(unit)):
        digits += "e" + (power[1] or power[2].translate(_SUPERSCRIPTS))
        unit = unit[power.end() :]
    if unit.startswith(","):
        raise InputError(
            f"the comma in '{text[:40]}' could mark decimals or thousands",
            "Write a decimal point, and no separator between thousands.",
        )
    return float(digits), unit.strip()


def unit_factor(unit: str, si_unit: str) -> float:
    """The number of ``si_unit`` in one ``unit``; refuses another dimension."""
    given, wanted = parse_unit(unit), parse_unit(si_unit)
    dimension = given.dimension
    # A rotational stiffness is the same with or without "per radian".
    if dimension.angle == -1 and dimension.force and not wanted.dimension.angle:
        dimension = dimension._replace(angle=0)
    if dimension != wanted.dimension:
        if not si_unit:
            raise InputError(
                f"this is a pure number, but has the unit '{unit}'",
                "Remove the unit, or write a percentage.",
            )
        kind, usual = _USUAL.get(si_unit, (f"the same kind as {si_unit}", si_unit))
        raise InputError(
            f"'{unit}' is not a unit of {kind.removeprefix('an ').removeprefix('a ')}",
            _MASS_FOR_WEIGHT.get((dimension, si_unit), f"Use a unit such as {usual}."),
        )
    return given.factor / wanted.factor


def to_si(value: object, si_unit: str, bare: BareUnits | None = None) -> float:
    """A value in ``si_unit`` ("" for a pure number).

    A Python number is already SI. Text carries its unit, or takes it from ``bare``.
    """
    if isinstance(value, str):
        result = _text_to_si(value, si_unit, bare)
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            result = float(value)
        except OverflowError:
            result = math.inf
    else:
        found = "nothing" if value is None else f"a {type(value).__name__}"
        raise InputError(f"expected a number, but found {found}", "Give one number.")
    if not math.isfinite(result):
        raise InputError("the number is not finite", "Give a finite number.")
    return result


def _text_to_si(text: str, si_unit: str, bare: BareUnits | None) -> float:
    number, unit = split_quantity(text)
    if unit:
        return number * unit_factor(unit, si_unit) + _zero_of(unit, si_unit)
    if not si_unit:
        return number
    factor = bare.factor(parse_unit(si_unit).dimension) if bare else None
    if factor is None:
        kind, usual = _USUAL.get(si_unit, ("this value", si_unit))
        raise InputError(
            f"{kind} needs a unit, but '{text.strip()}' has none",
            f"Add its unit, such as {usual}.",
        )
    return number * factor


def _zero_of(unit: str, si_unit: str) -> float:
    """In kelvin, the zero of a temperature's scale, however that is spelt."""
    if si_unit != "K":
        return 0.0
    scale = re.search("[cf]", unicodedata.normalize("NFKC", unit).lower())
    return _ZERO_IN_KELVIN[scale[0]] if scale else 0.0
