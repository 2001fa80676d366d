"""A study's analyses, numbered by row. None exists until its row is asked for."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from isobridge.solver.assembly import assemble
from isobridge.solver.excitation import Channels, Samples
from isobridge.solver.jobs import Cases, Integers
from isobridge.solver.model import Model
from isobridge.solver.runnable import Runnable
from isobridge.studies.axes import Axis

COMPONENTS = {"both": (1.0, 1.0), "x": (1.0, 0.0), "y": (0.0, 1.0)}


class Places(NamedTuple):
    """Where rows stand along each direction of the grid, the slowest first."""

    variant: Integers
    motion: Integers
    scale: Integers
    angle: Integers
    components: Integers


class Batch(NamedTuple):
    """The arguments of `compute_peaks`."""

    assemblies: Sequence[Runnable]
    records: Sequence[Samples]
    cases: Cases


@dataclass(frozen=True)
class Grid:
    """Every variant under every motion, scale, angle and choice of components.

    With no ``scales`` or ``angles``, each variant's own is used.
    """

    model: Model
    axes: Sequence[Axis]
    channels: Channels
    records: Sequence[Samples]
    scales: Sequence[float]
    angles: Sequence[float]
    components: Sequence[str]

    @property
    def shape(self) -> tuple[int, ...]:
        variants = math.prod(len(axis.changes) for axis in self.axes)
        shaking = (self.records, self.scales, self.angles, self.components)
        return variants, *(len(each) or 1 for each in shaking)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def places(self, rows: range) -> Places:
        return Places(*np.unravel_index(np.arange(rows.start, rows.stop), self.shape))

    def levels(self, variant: Any) -> list[Any]:
        """The alternative that a variant takes on each axis; also for an array."""
        found = []
        for axis in reversed(self.axes):
            variant, level = divmod(variant, len(axis.changes))
            found.append(level)
        return found[::-1]

    def changes(self, variant: int) -> dict[str, Any]:
        chosen = zip(self.axes, self.levels(variant), strict=True)
        return {k: v for axis, level in chosen for k, v in axis.changes[level].items()}

    def variant(self, variant: int) -> Model:
        changes = self.changes(variant)
        return self.model._changed(changes) if changes else self.model

    def batch(self, rows: range, kept: Mapping[int, Runnable], own: Any) -> Batch:
        """``kept`` has assemblies made before; ``own``, variants' scale and angle."""
        at = self.places(rows)
        first, last = int(at.variant[0]), int(at.variant[-1])
        assemblies = [
            kept.get(index) or assemble(self.variant(index), self.channels)
            for index in range(first, last + 1)
        ]
        weights = np.array([COMPONENTS[each] for each in self.components or ["both"]])
        cases = Cases(
            at.variant - first,
            at.motion,
            *self.scales_and_angles(at, own),
            weights[at.components],
        )
        return Batch(assemblies, self.records, cases)

    def scales_and_angles(self, at: Places, own: Any) -> tuple[Any, Any]:
        return (
            np.array(self.scales)[at.scale] if self.scales else own[at.variant, 0],
            np.array(self.angles)[at.angle] if self.angles else own[at.variant, 1],
        )
