"""Numbers and units as they appear in figures and tables."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from isobridge.inputs.display import DisplayUnits, figures

_MOST_NAMED = 5


@dataclass(frozen=True)
class Measure:
    """A unit to show, and the factor that takes an SI value into it."""

    unit: str = ""
    factor: float = 1.0

    def titled(self, name: str) -> str:
        return f"{name} ({self.unit})" if self.unit else name

    def number(self, value: float | None) -> str:
        if value is None or math.isnan(value):
            return "–"
        whole = isinstance(value, int) and self.factor == 1
        return f"{value:,}" if whole else figures(value * self.factor)

    def text(self, value: float | None) -> str:
        return "–" if value is None else f"{self.number(value)} {self.unit}".strip()

    def level(self, value: Any) -> str:
        """A value that was given, and not computed: without trailing zeros."""
        return f"{value * self.factor:.6g}" if isinstance(value, float) else str(value)


def measure(display: DisplayUnits, si_unit: str | None) -> Measure:
    if not si_unit:
        return Measure()
    unit = display.unit(si_unit)
    for written, shown in (("*", "·"), ("^2", "²"), ("^3", "³")):
        unit = unit.replace(written, shown)
    return Measure(unit, display.factor(si_unit))


def site_measure(display: DisplayUnits) -> Measure:
    return measure(display.for_site(), "m")


DEGREES = Measure("deg", 180 / math.pi)


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def yielding_note(peaks: Mapping[str, float]) -> str:
    """Isolation is meant to keep piers elastic, so a verdict says if one is not."""
    ductilities = {
        name.removesuffix(".pier.ductility"): peak
        for name, peak in peaks.items()
        if name.endswith(".pier.ductility") and peak > 1
    }
    if not ductilities:
        return ""
    if len(ductilities) > _MOST_NAMED:
        places = counted(len(ductilities), "support")
    else:
        places = ", ".join(ductilities)
    largest = max(ductilities.values())
    return f"Piers yield at {places}; the largest ductility is {largest:.2f}."
