"""The units in which a model's results are shown to people."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from isobridge.inputs.units import parse_unit

_US_FORCES = {"kip": "kip", "kips": "kip", "klf": "kip", "lb": "lbf", "lbf": "lbf"}
_FORCES = {"n": "N", "kn": "kN", "mn": "MN", "tf": "tf", "tonf": "tf", **_US_FORCES}
_QUANTITY = re.compile(r"[-+.\d][-+.\deE ]*([A-Za-z/].*)")


@dataclass(frozen=True)
class DisplayUnits:
    length: str = "m"
    force: str = "kN"

    @property
    def is_us(self) -> bool:
        return self.length in ("in", "ft")

    def for_site(self) -> "DisplayUnits":
        """For stations and heights, which nobody gives in mm or inches."""
        return DisplayUnits("ft" if self.is_us else "m", self.force)

    def unit(self, si_unit: str) -> str:
        """The unit to show in place of an SI one."""
        arm = "ft" if self.is_us else "m"
        per = arm if self.force == "MN" else self.length
        return {
            "m": self.length,
            "m^2": f"{self.length}^2",
            "m^3": f"{arm}^3",
            "m/s": f"{self.length}/s",
            "m/s^2": "g",
            "N": self.force,
            "N/m": f"{self.force}/{per}",
            "N*s/m": f"{self.force}*s/{per}",
            "N*m": f"{self.force}*{arm}",
            "Pa": "ksi" if self.is_us else "MPa",
            "kg": f"{self.force}*s^2/{self.length}" if self.is_us else "t",
        }.get(si_unit, si_unit)

    def factor(self, si_unit: str) -> float:
        """Multiplies an SI value into `unit`. The unit "%" stands for a ratio."""
        return 1 / parse_unit(self.unit(si_unit)).factor

    def text(self, value: float, si_unit: str) -> str:
        """A value to four significant figures, with its unit."""
        number = figures(value * self.factor(si_unit))
        return f"{number} {self.unit(si_unit)}".strip()


def figures(value: float, count: int = 4) -> str:
    """A number to so many significant figures, with an exponent only if extreme."""
    if not value or not math.isfinite(value) or not 1e-5 <= abs(value) < 1e9:
        return f"{value:.{count}g}"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{count}g}"))))
    return f"{value:.{max(0, count - 1 - magnitude)}f}"


def units_written_in(*sections: Any) -> DisplayUnits:
    """The force unit of the first section that has one, and a length to suit it."""
    words = [list(_unit_words(section)) for section in sections]
    forces = (Counter(_FORCES[w] for w in each if w in _FORCES) for each in words)
    force = next((found.most_common(1)[0][0] for found in forces if found), "kN")
    if force in _US_FORCES:
        return DisplayUnits("in", force)
    lengths = Counter(w for each in words for w in each if w in ("m", "cm", "mm"))
    return DisplayUnits(lengths.most_common(1)[0][0] if lengths else "m", force)


def _unit_words(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        if quantity := _QUANTITY.fullmatch(data):
            yield from re.findall("[a-z]+", quantity[1].lower())
    elif isinstance(data, dict | list | tuple):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _unit_words(each)
