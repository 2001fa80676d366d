"""Unit expressions as engineers type them: ``kN/mm``, ``kNm^2``, ``in³``, ``cm/s/s``.

Only the units of structural engineering exist here. A general library would
read ``g`` as a gram and ``kNm`` as a thousand yarn counts.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from isobridge.inputs.errors import InputError, suggest

GRAVITY = 9.80665
_LONGEST_EXPRESSION = 60
_LARGEST_POWER = 12


class Dimension(NamedTuple):
    """Powers of the base quantities. Angle is one, so that rad/s is never Hz."""

    length: float = 0
    force: float = 0
    time: float = 0
    temperature: float = 0
    angle: float = 0


@dataclass(frozen=True)
class Unit:
    """A unit: its size in SI, and its dimension."""

    factor: float
    dimension: Dimension

    def __mul__(self, other: "Unit") -> "Unit":
        powers = zip(self.dimension, other.dimension, strict=True)
        return Unit(
            self.factor * other.factor, Dimension(*(round(a + b, 9) for a, b in powers))
        )

    def __pow__(self, power: float) -> "Unit":
        return Unit(
            self.factor**power,
            Dimension(*(round(each * power, 9) for each in self.dimension)),
        )


_INCH = 0.0254
_POUND_MASS = 0.45359237
_POUND = _POUND_MASS * GRAVITY
_SIZES: dict[Dimension, dict[str, float]] = {
    Dimension(): {"% percent": 0.01},
    Dimension(length=1): {
        "m meter meters metre metres": 1.0,
        "cm": 1e-2,
        "mm": 1e-3,
        "km": 1e3,
        "in inch inches": _INCH,
        "ft foot feet": 12 * _INCH,
    },
    Dimension(force=1): {
        "N newton newtons": 1.0,
        "daN": 10.0,
        "kN": 1e3,
        "MN": 1e6,
        "GN": 1e9,
        "lbf lb lbs": _POUND,
        "kip kips": 1e3 * _POUND,
        "kgf": GRAVITY,
        "tf tonf": 1e3 * GRAVITY,
    },
    Dimension(time=1): {
        "s sec secs second seconds": 1.0,
        "ms msec": 1e-3,
        "min": 60.0,
        "h hr hour hours": 3600.0,
        "day days": 86400.0,
    },
    Dimension(time=-1): {"Hz": 1.0},
    Dimension(length=-1, force=1, time=2): {
        "kg": 1.0,
        "t tonne tonnes Mg": 1e3,
        "lbm": _POUND_MASS,
        "slug slugs": _POUND / (12 * _INCH),
    },
    Dimension(length=1, time=-2): {"g": GRAVITY, "gal": 0.01},
    Dimension(length=-2, force=1): {
        "Pa": 1.0,
        "kPa": 1e3,
        "MPa": 1e6,
        "GPa": 1e9,
        "psi": _POUND / _INCH**2,
        "ksi": 1e3 * _POUND / _INCH**2,
        "psf": _POUND / (12 * _INCH) ** 2,
        "ksf": 1e3 * _POUND / (12 * _INCH) ** 2,
    },
    Dimension(length=-1, force=1): {"klf": 1e3 * _POUND / (12 * _INCH)},
    Dimension(length=-3, force=1): {"pcf": _POUND / (12 * _INCH) ** 3},
    Dimension(length=1, force=1): {"J": 1.0, "kJ": 1e3, "MJ": 1e6},
    Dimension(length=1, force=1, time=-1): {"W": 1.0},
    Dimension(temperature=1): {"K degC °C": 1.0, "degF °F": 5 / 9},
    Dimension(angle=1): {
        "rad radian radians": 1.0,
        "mrad": 1e-3,
        "deg degree degrees °": math.pi / 180,
    },
}
NAMED_UNITS = {
    name: Unit(factor, dimension)
    for dimension, sizes in _SIZES.items()
    for names, factor in sizes.items()
    for name in names.split()
}
_BY_LOWER_CASE = {name.lower(): name for name in NAMED_UNITS}
# Letter case is forgiven, except where it tells milli from mega.
_CASE_MATTERS = {"mn", "mpa", "mg", "mj"}
_AMBIGUOUS = {
    "ton": "Write 't' for a tonne of mass, 'tf' for its weight, or use kip.",
    "tons": "Write 't' for a tonne of mass, 'tf' for its weight, or use kip.",
    "k": "Write 'kip' or 'kN'.",
}
_LOOKALIKES = str.maketrans("º˚·⋅∙•×", "°°*****")
_ONE = Unit(1.0, Dimension())

_NAME = re.compile(r"°?[A-Za-z]+|[%°]")
_POWER = re.compile(
    r"\s*\^\s*(?:\(\s*([-+]?\d*\.?\d+)\s*\)|([-+]?\d*\.?\d+))|(-?\d+)(?![\d.])"
)
_OPERATOR = re.compile(r"\s*([*./-]?)\s*")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that ``text`` names. Products and quotients run left to right."""
    if len(text) > _LONGEST_EXPRESSION:
        raise InputError(
            f"the unit is longer than {_LONGEST_EXPRESSION} characters",
            "Write it like kN/mm or kN*m^2.",
        )
    plain = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).strip()
    plain = plain.replace("**", "^").replace("−", "-")
    try:
        unit, rest = _product(plain)
    except (OverflowError, ZeroDivisionError):
        raise _unreadable(text) from None
    if rest or not 0 < unit.factor < math.inf:
        raise _unreadable(text)
    return unit


def _unreadable(text: str) -> InputError:
    return InputError(
        f"cannot read the unit '{text}'", "Write it like kN/mm, kN*m^2 or 1/in."
    )


def _product(text: str) -> tuple[Unit, str]:
    """Read factors up to a closing bracket; return their product and the rest."""
    unit, rest = _ONE, text.strip()
    if re.match(r"1\s*/", rest):
        rest = rest[1:]
    while rest and not rest.lstrip().startswith(")"):
        operator = _OPERATOR.match(rest)
        assert operator
        if operator[1] not in ("", "/") and unit is _ONE:
            raise _unreadable(text)
        factor, rest = _factor(rest[operator.end() :], text)
        unit *= factor**-1 if operator[1] == "/" else factor
    return unit, rest.lstrip()


def _factor(text: str, whole: str) -> tuple[Unit, str]:
    if text.startswith("("):
        unit, rest = _product(text[1:])
        if not rest.startswith(")"):
            raise _unreadable(whole)
        leading, rest = _ONE, rest[1:]
    elif name := _NAME.match(text):
        leading, unit = _split_name(name[0])
        rest = text[name.end() :]
    else:
        raise _unreadable(whole)
    if written := _POWER.match(rest):
        power = float(written[1] or written[2] or written[3])
        if not 0 < abs(power) <= _LARGEST_POWER:
            raise InputError(
                f"the power in '{whole}' is out of range",
                f"Use a power other than 0, up to {_LARGEST_POWER}.",
            )
        unit, rest = unit**power, rest[written.end() :]
    return leading * unit, rest


def _split_name(name: str) -> tuple[Unit, Unit]:
    """A name as two factors, since in ``kNm^2`` the power is the metre's alone."""
    if name in _AMBIGUOUS:
        raise InputError(f"the unit '{name}' is ambiguous", _AMBIGUOUS[name])
    if unit := _named(name):
        return _ONE, unit
    for cut in range(len(name) - 1, 0, -1):
        force, last = _named(name[:cut]), _named(name[cut:])
        if force and last and force.dimension == Dimension(force=1):
            return force, last
    raise InputError(f"unknown unit '{name}'", suggest(name, NAMED_UNITS))


def _named(name: str) -> Unit | None:
    if name in NAMED_UNITS:
        return NAMED_UNITS[name]
    lower = name.lower()
    if name == "Mm" or (lower in _CASE_MATTERS and not name.startswith("M")):
        return None
    return NAMED_UNITS.get(_BY_LOWER_CASE.get(lower, ""))
