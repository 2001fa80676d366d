"""The accelerations of the ground in one earthquake, in SI units."""

import math
import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.errors import FilePath, InputError, suggest
from isobridge.inputs.kinds import check_kind
from isobridge.inputs.quantities import to_si

MOST_POINTS = 10_000_000
SHORTEST_STEP = 1e-6
LONGEST_STEP = 10.0


@dataclass(frozen=True, init=False, repr=False, eq=False)
class GroundMotion:
    """Accelerations in m/s², sampled every ``time_step`` seconds from time zero.

    ``x`` and ``y`` are horizontal and ``z`` is upward. The arrays are read-only
    copies, padded with zeros to one length; ``y`` is zero when left out.
    ``sources`` names the files read. ``scale`` is the product of the factors
    that `scaled` has applied, and is already in the arrays.
    """

    x: Floats
    y: Floats
    z: Floats | None
    time_step: float
    name: str
    sources: tuple[str, ...]
    warnings: tuple[str, ...]
    scale: float

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        *,
        time_step: float | str,
        z: ArrayLike | None = None,
        name: str = "",
        sources: Iterable[FilePath] = (),
        warnings: Iterable[str] = (),
    ) -> None:
        given = {"x": x, "y": y, "z": z}
        arrays = {
            axis: _samples(values, axis)
            for axis, values in given.items()
            if values is not None or axis == "x"
        }
        points = max(map(len, arrays.values()))
        vars(self).update(
            x=_frozen(arrays["x"], points),
            y=_frozen(arrays.get("y", np.zeros(0)), points),
            z=None if z is None else _frozen(arrays["z"], points),
            time_step=checked_step(time_step),
            name=str(name),
            sources=tuple(map(os.fspath, _listed(sources))),
            warnings=_listed(warnings),
            scale=1.0,
        )

    @property
    def duration(self) -> float:
        """The time of the last sample, in s."""
        return (len(self.x) - 1) * self.time_step

    @property
    def time(self) -> Floats:
        """The time of each sample, in s."""
        return np.arange(len(self.x), dtype=float) * self.time_step

    def scaled(self, factor: float) -> "GroundMotion":
        """This motion with every component multiplied by ``factor``."""
        factor = _number(factor, "", "scale")
        with np.errstate(over="ignore"):
            return self._with(
                x=self.x * factor,
                y=self.y * factor,
                z=None if self.z is None else self.z * factor,
                scale=self.scale * factor,
            )

    def rotated(self, angle: float | str) -> "GroundMotion":
        """This motion turned anticlockwise in plan, by radians or by "30 deg"."""
        radians = _number(angle, "rad", "angle")
        cosine, sine = math.cos(radians), math.sin(radians)
        return self.replace(
            x=cosine * self.x - sine * self.y, y=sine * self.x + cosine * self.y
        )

    def replace(self, **changes: Any) -> "GroundMotion":
        """A copy with other values of the constructor's arguments, such as ``name``."""
        known = [key for key in vars(self) if key != "scale"]
        for key in changes:
            if key not in known:
                hint = "Use scaled(factor)." if key == "scale" else suggest(key, known)
                raise InputError(f"'{key}' cannot be replaced", hint)
        return self._with(**changes)

    def _with(self, **changes: Any) -> "GroundMotion":
        return _build(**(vars(self) | changes))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GroundMotion):
            return NotImplemented
        theirs = vars(other)
        return all(np.array_equal(own, theirs[key]) for key, own in vars(self).items())

    def __hash__(self) -> int:
        return hash((self.name, len(self.x), self.time_step, self.scale))

    def __reduce__(self) -> tuple[Any, ...]:
        # Unpickled arrays are writeable unless they pass through the constructor.
        return partial(_build, **vars(self)), ()

    def __repr__(self) -> str:
        return (
            f"GroundMotion({self.name!r}, {len(self.x)} points at "
            f"{self.time_step:g} s, scale {self.scale:g})"
        )


def check_motion(value: object) -> None:
    check_kind(value, GroundMotion, "one GroundMotion")


def checked_step(time_step: float | str) -> float:
    """A record's time step in seconds, from a number or text with a unit."""
    step = _number(time_step, "s", "time_step")
    if not SHORTEST_STEP <= step <= LONGEST_STEP:
        raise InputError(
            f"a time step of {step:g} s is out of range",
            f"Give the interval between samples, {SHORTEST_STEP:g} to "
            f"{LONGEST_STEP:g} s.",
            address="time_step",
        )
    return step


def _build(scale: float, **fields: Any) -> GroundMotion:
    motion = GroundMotion(**fields)
    vars(motion)["scale"] = scale
    return motion


def _number(value: object, unit: str, address: str) -> float:
    try:
        return to_si(value, unit)
    except InputError as error:
        raise error.at(address=address) from None


def _listed(items: Any) -> tuple[Any, ...]:
    return (items,) if isinstance(items, str | os.PathLike) else tuple(items)


def _samples(values: Any, axis: str) -> Floats:
    array = finite_array(values, axis)
    if array.ndim != 1 or not 2 <= len(array) <= MOST_POINTS:
        raise InputError(
            f"{axis} has the shape {array.shape}",
            f"Give a flat array of 2 to {MOST_POINTS:,} accelerations in m/s².",
        )
    return array


def _frozen(values: Floats, points: int) -> Floats:
    padded = np.zeros(points)
    padded[: len(values)] = values
    padded.flags.writeable = False
    return padded
