"""What it takes to run a variant and judge it, small enough to keep thousands."""

from dataclasses import dataclass, fields
from typing import NamedTuple

from isobridge.devices.device import Device
from isobridge.inputs.arrays import Floats
from isobridge.solver.excitation import Channels
from isobridge.solver.gauges import Reduction
from isobridge.solver.layout import Layout
from isobridge.solver.settings import Analysis


class LoadedDevice(NamedTuple):
    device: Device
    load: float | None


@dataclass(frozen=True, slots=True)
class Runnable:
    """``capacities`` and ``devices`` follow ``reduction.watched``, links first.

    ``directions`` are those in which anything can move, such as "xy".
    """

    channels: Channels
    layout: Layout
    constants: Floats
    reduction: Reduction
    factors: Floats
    capacities: tuple[float, ...]
    devices: tuple[LoadedDevice, ...]
    link_of_each_law: tuple[str, ...]
    directions: str
    analysis: Analysis
    longest_stable_step: float
    warnings: tuple[str, ...]

    def compact(self) -> "Runnable":
        """Without whatever a subclass adds."""
        return Runnable(*(getattr(self, field.name) for field in fields(Runnable)))
