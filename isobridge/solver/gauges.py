"""The signals whose peaks the core keeps, and the way from them to named outputs."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.solver.equations import Equations
from isobridge.solver.layout import PEAKS_PER_GAUGE
from isobridge.solver.signals import Output, Terms, largest_of

# Linear P-delta is a small-angle theory, and a column this far over has collapsed.
LARGEST_DRIFT_RATIO = 0.1
_MAGNITUDE = 2


@dataclass(frozen=True)
class Reduction:
    """Readings as columns of the core's peaks, and where each output's readings start.

    The outputs are followed by the deformation of each watched element.
    """

    names: tuple[str, ...]
    units: tuple[str, ...]
    watched: tuple[str, ...]
    columns: tuple[int, ...]
    squared: tuple[bool, ...]
    starts: tuple[int, ...]

    def apply(self, raw: Floats, factors: Floats) -> Floats:
        """Named peaks, (analyses, outputs + watched), from the core's."""
        readings = raw[:, self.columns]
        squared = np.array(self.squared)
        readings[:, squared] = np.sqrt(readings[:, squared])
        with np.errstate(all="ignore"):
            return np.maximum.reduceat(readings * factors, self.starts, axis=1)


# Variants of one model then hold one copy between them.
_shared_reduction = lru_cache(maxsize=32)(Reduction)


class Gauges:
    """Two ``rows`` for each distinct signal, and each watched element's capacity."""

    def __init__(
        self, outputs: dict[str, Output], equations: Equations, on_ground: bool
    ) -> None:
        self.outputs = outputs
        watched = {
            name: (link.deformation, link.device.displacement_capacity or np.inf)
            for name, link in equations.links.items()
        } | {
            name: (drift, LARGEST_DRIFT_RATIO * height)
            for name, (drift, height) in equations.drifts.items()
        }
        self.capacities = [capacity for _, capacity in watched.values()]
        self.deformations = [largest_of("m", [each]) for each, _ in watched.values()]
        self.rows: list[Terms] = []
        self.factors: list[float] = []
        gauge_of: dict[int, int] = {}
        columns: list[int] = []
        starts = []
        for output in (*outputs.values(), *self.deformations):
            starts.append(len(columns))
            for signal, component in output.readings:
                gauge = gauge_of.setdefault(id(signal.components), len(gauge_of))
                if 2 * gauge == len(self.rows):
                    pair = (*signal.components, {})[:2]
                    self.rows += (_on_state(terms, on_ground) for terms in pair)
                part = _MAGNITUDE if component is None else component
                columns.append(PEAKS_PER_GAUGE * gauge + part)
                self.factors.append(abs(signal.factor))
        self.peak_slots = _peak_slots(
            len(gauge_of),
            tuple(columns),
            tuple(starts),
            tuple(f == 1 for f in self.factors),
        )
        self.reduction = _shared_reduction(
            tuple(outputs),
            tuple(output.unit for output in outputs.values()),
            tuple(watched),
            tuple(self.peak_slots[column] for column in columns),
            tuple(column % PEAKS_PER_GAUGE == _MAGNITUDE for column in columns),
            tuple(starts),
        )


@lru_cache(maxsize=32)
def _peak_slots(
    gauges: int,
    columns: tuple[int, ...],
    starts: tuple[int, ...],
    unscaled: tuple[bool, ...],
) -> tuple[int, ...]:
    """Where the core keeps each peak of each gauge.

    Peaks that count, unscaled, towards the same outputs need only one slot between
    them. That keeps a long deck's envelopes in the processor's cache.
    """
    uses: list[tuple[object, ...]] = [
        (column % PEAKS_PER_GAUGE == _MAGNITUDE,)
        for column in range(PEAKS_PER_GAUGE * gauges)
    ]
    for output, (start, end) in enumerate(pairwise([*starts, len(columns)])):
        for column, plain in zip(columns[start:end], unscaled[start:end], strict=True):
            uses[column] += (output if plain else (output, column),)
    slots: dict[object, int] = {}
    return tuple(slots.setdefault(use, len(slots)) for use in uses)


def _on_state(terms: Terms, on_ground: bool) -> Terms:
    """The ground's acceleration is the excitation, or nothing under applied forces."""
    return {
        ("excitation", variable[1]) if variable[0] == "ground" else variable: value
        for variable, value in terms.items()
        if on_ground or variable[0] != "ground"
    }
