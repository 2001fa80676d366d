"""What drives an analysis: the ground, or forces on nodes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import FrozenDict
from isobridge.motions.ground_motion import GroundMotion, checked_step

# The columns of the samples: axes of the ground, or "node.direction" for forces.
Channels = tuple[str, ...]
HORIZONTAL: Channels = ("x", "y")
WITH_VERTICAL: Channels = ("x", "y", "z")


@dataclass(frozen=True, init=False, eq=False)
class ForceHistory:
    """Forces (N) or moments (N·m) on nodes, keyed like ``"top.x"`` or ``"top.rz"``.

    They vary linearly between samples, and shorter ones are padded with zeros.
    """

    forces: Mapping[str, Floats]
    time_step: float
    name: str

    def __init__(
        self, forces: Mapping[str, ArrayLike], *, time_step: float | str, name: str = ""
    ) -> None:
        if not isinstance(forces, Mapping) or not forces:
            raise InputError("there are no forces", "Give {'node.x': values}.")
        arrays = {str(key): finite_array(each, key) for key, each in forces.items()}
        for key, values in arrays.items():
            if values.ndim != 1 or len(values) < 2 or "." not in key:
                raise InputError(
                    f"'{key}' is not a history of force on a node",
                    "Give {'node.x': values}, with a flat array of two or more.",
                )
        vars(self).update(
            forces=FrozenDict(arrays), time_step=checked_step(time_step), name=name
        )

    def __reduce__(self) -> tuple[Any, ...]:
        rebuild = partial(ForceHistory, time_step=self.time_step, name=self.name)
        return rebuild, (dict(self.forces),)


Excitation = GroundMotion | ForceHistory


@dataclass(frozen=True)
class Samples:
    """An excitation as the core reads it: a row for each instant."""

    values: Floats
    time_step: float


def channels_of(excitations: Iterable[Excitation]) -> Channels:
    """The channels that serve all of these."""
    given = list(excitations)
    if all(isinstance(each, GroundMotion) for each in given):
        vertical = any(getattr(each, "z", None) is not None for each in given)
        return WITH_VERTICAL if vertical else HORIZONTAL
    histories = [each for each in given if isinstance(each, ForceHistory)]
    if len(histories) < len(given):
        raise InputError(
            "the motions are not all GroundMotion, nor all ForceHistory",
            "Read records with load_motion() or load_suite().",
        )
    return tuple(sorted({key for each in histories for key in each.forces}))


def is_ground(channels: Channels) -> bool:
    return channels in (HORIZONTAL, WITH_VERTICAL)


def require_turnable(channels: Channels, angles: Iterable[float]) -> None:
    if not is_ground(channels) and any(angles):
        raise InputError("forces on nodes cannot be turned", "Leave out the angle.")


def channel_count(channels: Channels) -> int:
    # The core always turns the first two channels, so a lone force gets a blank mate.
    return max(2, len(channels))


def samples_of(excitation: Excitation, channels: Channels) -> Samples:
    series = vars(excitation) if is_ground(channels) else vars(excitation)["forces"]
    columns = {
        index: series[channel]
        for index, channel in enumerate(channels)
        if series.get(channel) is not None
    }
    values = np.zeros((max(map(len, columns.values())), channel_count(channels)))
    for index, column in columns.items():
        values[: len(column), index] = column
    return Samples(values, excitation.time_step)
