"""First guesses at a device's parameters, from the look of a test's loop."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from isobridge.devices.maxwell import MaxwellTerm
from isobridge.devices.registry import DEVICE_TYPES, type_name
from isobridge.inputs.fields import Quantity
from isobridge.inputs.schema import quantities_of
from isobridge.lab.measurement import Measurement

# A guess is None for a parameter that a test does not normally determine.
Guesses = dict[str, tuple[float | None, Quantity]]


@dataclass(frozen=True)
class Outline:
    """A loop's rough shape in SI. ``velocity`` is zero for a test without times."""

    stiffness: float
    strength: float
    initial_stiffness: float
    amplitude: float
    velocity: float


def outline_of(test: Measurement) -> Outline:
    """From fitting F = kU + Qn, where n is the direction of travel."""
    steps = np.diff(test.displacement, axis=0)
    lengths = np.hypot(*steps.T)
    moving = lengths > 0.3 * np.quantile(lengths[lengths > 0], 0.75)
    steps, lengths = steps[moving], lengths[moving]
    middles, forces = (
        ((each[1:] + each[:-1]) / 2)[moving] for each in (test.displacement, test.force)
    )
    headings = steps / lengths[:, None]
    elastic, plastic, measured = (
        (each * np.sqrt(lengths)[:, None]).ravel()
        for each in (middles / test.largest_displacement, headings, forces)
    )
    force, strength = np.linalg.lstsq(np.c_[elastic, plastic], measured)[0]
    changes = np.diff(test.force, axis=0)[moving]
    steepest = np.quantile((changes * headings).sum(axis=1) / lengths, 0.95)
    speeds = 0.0 if test.time is None else lengths / np.diff(test.time)[moving]
    return Outline(
        float(force / test.largest_displacement),
        float(strength),
        float(max(steepest, abs(force) / test.largest_displacement)),
        test.largest_displacement,
        float(np.quantile(speeds, 0.9)),
    )


def guesses_for(
    kind: str, given: Mapping[str, Any], loop: Outline, load: float | None
) -> Guesses:
    """Every quantity that is not ``given``, by its address within the device.

    That includes what the members of a parallel device and Maxwell terms leave out.
    """
    cls = DEVICE_TYPES[type_name(kind)]
    starts = cls._calibration_start(**vars(loop), load=load)
    guesses: Guesses = {
        name: (starts.get(name), quantity)
        for name, quantity in quantities_of(cls).items()
        if name not in given
    }
    members = _entries(given, "devices")
    for index, member in members.items():
        if "type" in member:
            share = replace(
                loop,
                stiffness=loop.stiffness / len(members),
                strength=loop.strength / len(members),
            )
            inner = guesses_for(member["type"], member, share, load)
            guesses |= {f"devices.{index}.{name}": each for name, each in inner.items()}
    for index, term in _entries(given, "maxwell").items():
        force = 0.3 * abs(loop.strength) or loop.initial_stiffness * loop.amplitude
        starts = {
            "stiffness": 5 * force / loop.amplitude,
            # Each further term starts ten times slower, so that the terms can part.
            "viscosity": 10.0**index * force / (loop.velocity or loop.amplitude),
        }
        guesses |= {
            f"maxwell.{index}.{name}": (starts[name], quantity)
            for name, quantity in quantities_of(MaxwellTerm).items()
            if name not in term
        }
    return guesses


def with_values(data: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """File data with these values at addresses such as ``maxwell.0.stiffness``."""
    merged = dict(data)
    for address, value in values.items():
        key, index, rest = (*address.split(".", 2), "", "")[:3]
        entries = _entries(merged, key) if rest and index.isdecimal() else {}
        if entries and int(index) in entries:
            merged[key] = items = _as_list(merged[key])
            items[int(index)] = with_values(entries[int(index)], {rest: value})
        else:
            merged[address] = value
    return merged


def _entries(data: Mapping[str, Any], key: str) -> dict[int, dict[str, Any]]:
    """The items of a list that are written as keys and values."""
    items = enumerate(_as_list(data.get(key)))
    return {index: item for index, item in items if isinstance(item, dict)}


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]
