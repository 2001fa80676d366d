"""What a run asked of each link, beside what the link can take."""

from dataclasses import dataclass

import numpy as np

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.addresses import is_within
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, suggest
from isobridge.solver.equations import PlacedLink
from isobridge.solver.gauges import LARGEST_DRIFT_RATIO
from isobridge.solver.modal import modes
from isobridge.solver.result import Result
from isobridge.solver.signals import Signal
from isobridge.solver.verdicts import NO_CONVERGENCE, group_of

_LEAST_MASS_RATIO = 0.01


@dataclass(frozen=True)
class Demand:
    """A peak deformation in m. ``link`` is None for a column's drift under P-delta."""

    name: str
    peak: float
    capacity: float | None
    link: PlacedLink | None

    @property
    def utilisation(self) -> float | None:
        return self.capacity and self.peak / self.capacity

    @property
    def severity(self) -> tuple[float, float]:
        return self.utilisation or 0.0, self.peak

    @property
    def is_bearing(self) -> bool:
        return self.link is not None and self.link.role == "bearing"

    @property
    def is_rated_in_plan(self) -> bool:
        in_plan = self.link is not None and len(self.link.deformation.components) == 2
        return in_plan and self.capacity is not None


def values_of(result: Result, signal: Signal) -> Floats:
    return signal.values(result._column, len(result._states))


def _peak(result: Result, signal: Signal) -> float:
    return float(np.linalg.norm(values_of(result, signal), axis=1).max())


def _link_demand(result: Result, name: str) -> Demand:
    link = result._assembly.equations.links[name]
    peak = _peak(result, link.deformation)
    return Demand(name, peak, link.device.displacement_capacity, link)


def demands(result: Result) -> list[Demand]:
    equations = result._assembly.equations
    return [_link_demand(result, name) for name in equations.links] + [
        Demand(name, _peak(result, drift), LARGEST_DRIFT_RATIO * height, None)
        for name, (drift, height) in equations.drifts.items()
    ]


def worst_of_each_group(result: Result, every: list[Demand]) -> list[Demand]:
    """A bridge has a numbered link at each offset of a group."""
    groups: dict[str, list[Demand]] = {}
    for each in every:
        framed = (
            isinstance(result.model, Bridge) and each.name not in result.model.links
        )
        group = group_of(each.name) if framed else each.name
        groups.setdefault(group, []).append(each)
    return [max(group, key=lambda each: each.severity) for group in groups.values()]


def worst_link(result: Result, name: str | None) -> tuple[Demand, PlacedLink]:
    """Of the links whose names begin so, a bearing if there is one."""
    links = result._assembly.equations.links
    named = [n for n in links if name is None or is_within(n, name)]
    if not named:
        raise InputError(f"there is no link '{name}'", suggest(name or "", links))
    worst = max(
        (_link_demand(result, each) for each in named),
        key=lambda each: (each.name == name, each.is_bearing, each.severity),
    )
    return worst, links[worst.name]


def isolated_periods(result: Result, every: list[Demand]) -> dict[str, float]:
    """By axis, of the mode with most mass, with bearings at their peaks' secants."""
    amplitudes = {each.name: each.peak for each in every if each.is_bearing}
    # A failed run stops short of its peaks, or has run away.
    if not amplitudes or result.status.startswith(NO_CONVERGENCE):
        return {}
    try:
        found = modes(result.model, amplitudes, count=12)
    except InputError:
        # Bearings that never moved, or have no stiffness left, give no period.
        return {}
    return {
        axis: float(found.periods[ratios.argmax()])
        for axis, ratios in zip("xy", found.mass_ratios.T, strict=True)
        if ratios.max() > _LEAST_MASS_RATIO
    }
