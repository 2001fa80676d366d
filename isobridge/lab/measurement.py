"""One test of one device: the path imposed on it, and the force that it gave."""

import copy
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from isobridge.devices.driving import path_from_rest
from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import whole_number

MOST_POINTS = 2_000_000
AXES = ("x", "y")

# Less movement than this share of the largest is a rig's cross-talk.
_CROSS_TALK = 0.05
_LARGEST_VALUE = 1e15


@dataclass(frozen=True, init=False, eq=False)
class Loading:
    """Displacements (n, 2) in m, and their times (n,) in s if these are known.

    Displacements of shape (n,) lie along x.
    """

    displacement: Floats
    time: Floats | None
    name: str

    def __init__(
        self,
        displacement: ArrayLike,
        time: ArrayLike | None = None,
        *,
        name: str = "test",
    ) -> None:
        points = _in_plan(displacement, "the displacement")
        if not np.ptp(points, axis=0).any():
            raise InputError("the displacement never changes", "Check its column.")
        if time is not None:
            time = finite_array(time, "time")
            path_from_rest(points, time)
        vars(self).update(displacement=points, time=time, name=str(name))

    @property
    def largest_displacement(self) -> float:
        """The largest distance from the origin, in m."""
        return float(np.hypot(*self.displacement.T).max())

    @property
    def directions(self) -> tuple[str, ...]:
        """Those of "x" and "y" along which the device is moved."""
        travel = np.ptp(self.displacement, axis=0)
        moving = travel > _CROSS_TALK * travel.max()
        return tuple(axis for axis, moves in zip(AXES, moving, strict=True) if moves)


@dataclass(frozen=True, init=False, eq=False)
class Measurement(Loading):
    """A loading, and the force (n, 2) in N with which one device resisted it."""

    force: Floats
    warnings: tuple[str, ...]
    _units: DisplayUnits = field(repr=False)

    def __init__(
        self,
        displacement: ArrayLike,
        force: ArrayLike,
        time: ArrayLike | None = None,
        *,
        name: str = "test",
    ) -> None:
        super().__init__(displacement, time, name=name)
        forces = _in_plan(force, "the force")
        if np.shape(force) != np.shape(displacement):
            raise InputError(
                f"the force has shape {np.shape(force)}, "
                f"but the displacement {np.shape(displacement)}",
                "Give one force for each displacement.",
            )
        vars(self).update(force=forces, warnings=(), _units=DisplayUnits())

    def averaged(self, readings: int) -> "Measurement":
        """The test with each run of so many readings replaced by their mean."""
        count = len(self.force)
        starts = np.arange(0, count, whole_number(readings, most=count // 2))
        sizes = np.diff(starts, append=count)

        def means(values: Floats) -> Floats:
            totals: Floats = np.add.reduceat(values, starts)
            return np.transpose(totals.T / sizes)

        return Measurement(
            means(self.displacement),
            means(self.force),
            None if self.time is None else means(self.time),
            name=self.name,
        )._as_read(self._units, self.warnings)

    def _as_read(self, units: DisplayUnits, warnings: tuple[str, ...] = ()) -> Self:
        """The same test with a file's warnings, and its units to show results in."""
        test = copy.copy(self)
        vars(test).update(_units=units, warnings=warnings)
        return test


def step_work(displacement: Floats, force: Floats) -> Floats:
    """The work of each step of a path in plan, by the trapezoidal rule."""
    mean_force = (force[1:] + force[:-1]) / 2
    work: Floats = (mean_force * np.diff(displacement, axis=0)).sum(axis=1)
    return work


def _in_plan(values: ArrayLike, name: str) -> Floats:
    array = finite_array(values, name)
    if array.ndim == 0 or array.shape[1:] not in ((), (2,)):
        raise InputError(f"{name} has shape {array.shape}", "Give (n,) or (n, 2).")
    if not 2 <= len(array) <= MOST_POINTS:
        raise InputError(
            f"{name} has {len(array):,} points", f"Give from 2 to {MOST_POINTS:,}."
        )
    if np.abs(array).max() > _LARGEST_VALUE:
        raise InputError(f"{name} is out of range", "Check its exponents and unit.")
    if array.ndim == 1:
        return finite_array(np.column_stack([array, np.zeros_like(array)]), name)
    return array
