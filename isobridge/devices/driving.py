"""Devices along an imposed path of deformations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from isobridge._core import kernel
from isobridge.devices.parts import Axis, Dashpot, Law, Part, Spring
from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.errors import InputError

# The numbers of a kernel `Response`: force, then stiffness, then damping.
FORCE, WITH_TANGENTS = 2, 10

_LATEST_TIME = 1e30
_SHORTEST_STEP = 1e-30


@dataclass(frozen=True)
class Path:
    """Steps from ``points[0]`` through the others; the rest has a row for each."""

    points: Floats
    rates: Floats
    time_steps: Floats
    load_factors: Floats


def path_from_rest(deformations: ArrayLike, time: ArrayLike | None = None) -> Path:
    """A path that starts undeformed; without ``time``, each step takes a second."""
    points = finite_array(deformations, "the path")
    if points.ndim == 1:
        points = np.column_stack([points, np.zeros_like(points)])
    if points.ndim != 2 or points.shape[1] != 2:
        raise InputError(
            f"the path has shape {points.shape}", "Give (n, 2) or (n,) displacements."
        )
    count = len(points)
    times = np.arange(float(count)) if time is None else finite_array(time, "time")
    if np.abs(times).max(initial=0) > _LATEST_TIME:
        raise InputError("a time is too large", "Check its exponent.")
    if times.shape != (count,) or (np.diff(times) < _SHORTEST_STEP).any():
        raise InputError(
            "time does not rise from each point of the path to the next",
            f"Give {count} increasing times.",
        )
    if count < 2:
        rates, steps = np.zeros_like(points), np.ones(count)
    else:
        rates = np.ascontiguousarray(np.gradient(points, times, axis=0))
        steps = np.diff(times, prepend=2 * times[0] - times[1])
    return Path(np.vstack([[0.0, 0.0], points]), rates, steps, np.ones(count))


def drive_parts(
    devices: Sequence[Sequence[Part]], path: Path, columns: int = FORCE
) -> tuple[Floats, list[list[Part]]]:
    """Drive devices that differ only in numbers along one path, in lanes.

    Returns their responses, (devices, steps, columns), and their parts at the end.
    """
    total = np.zeros((len(devices), len(path.rates), columns))
    final: list[list[Part]] = [[] for _ in devices]
    for alike in zip(*devices, strict=True):
        parts: Sequence[Part] = alike
        if isinstance(alike[0], Law):
            responses, parts = _drive_laws(alike, path, columns)
        else:
            responses = np.array([_linear(part, path)[:, :columns] for part in alike])
        total += responses
        for finished, part in zip(final, parts, strict=True):
            finished.append(part)
    return total, final


def _selector(axis: Axis) -> Floats:
    """Takes a link's deformations to those that a part sees."""
    return np.eye(2) if axis is None else np.outer([1.0, 0.0], np.eye(2)[axis])


def _linear(part: Spring | Dashpot, path: Path) -> Floats:
    acting = _selector(part.axis).T @ _selector(part.axis)
    stiffness = acting * (part.stiffness if isinstance(part, Spring) else 0.0)
    damping = acting * (part.coefficient if isinstance(part, Dashpot) else 0.0)
    response = np.empty((len(path.rates), WITH_TANGENTS))
    response[:, :2] = path.points[1:] @ stiffness + path.rates @ damping
    response[:, 2:] = np.concatenate([stiffness.ravel(), damping.ravel()])
    return response


def _drive_laws(
    laws: Sequence[Law], path: Path, columns: int
) -> tuple[Floats, list[Law]]:
    selector = _selector(laws[0].axis)
    states = np.array([law.state for law in laws], dtype=float)
    responses = np.zeros((len(laws), len(path.rates), columns))
    kernel(1 if len(laws) == 1 else None).drive(
        laws[0].name,
        np.array([law.parameters for law in laws], dtype=float),
        states,
        path.points @ selector.T,
        path.rates @ selector.T,
        path.time_steps,
        path.load_factors,
        responses,
    )
    if laws[0].axis is not None:
        back = np.zeros((WITH_TANGENTS, WITH_TANGENTS))
        back[:2, :2] = selector
        back[2:6, 2:6] = back[6:, 6:] = np.kron(selector, selector)
        responses = responses @ back[:columns, :columns]
    return responses, [
        replace(law, state=tuple(state))
        for law, state in zip(laws, states.tolist(), strict=True)
    ]
