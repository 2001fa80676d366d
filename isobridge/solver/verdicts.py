"""The status of an analysis, and the warnings that go with its numbers."""

import re
from typing import Any

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.units import GRAVITY
from isobridge.solver.excitation import WITH_VERTICAL, Samples, is_ground
from isobridge.solver.jobs import Cases
from isobridge.solver.runnable import LoadedDevice, Runnable
from isobridge.solver.time_step import SETTLED

OK = "ok"
# A status that is neither OK nor starts with this is a failure, and has no peaks.
OVER_CAPACITY = "capacity exceeded"
NO_CONVERGENCE = "no convergence"
_PLACE_IN_A_GROUP = re.compile(r"\.\d+$")
_NUMBER = re.compile(r"[\d.]+")


def group_of(link: str) -> str:
    """A link's name without the number of its place."""
    return _PLACE_IN_A_GROUP.sub("", link)


def failure_status(assembly: Runnable, job: Any) -> str:
    time = (job["steps_done"] + 1) * job["time_step"]
    if job["blamed_link"] < 0:
        return f"{NO_CONVERGENCE} at {time:.6g} s: the response grew without bound"
    link = assembly.link_of_each_law[job["blamed_link"]]
    return f"{NO_CONVERGENCE} at {time:.6g} s in {link}"


def capacity_status(assembly: Runnable, deformations: Floats) -> str:
    """From the peak deformation of each watched element."""
    beyond = np.flatnonzero(deformations > assembly.capacities)
    names = ", ".join(assembly.reduction.watched[index] for index in beyond)
    return f"{OVER_CAPACITY}: {names}" if names else OK


def _links(assembly: Runnable) -> list[tuple[str, LoadedDevice]]:
    return list(zip(assembly.reduction.watched, assembly.devices, strict=False))


def range_warnings(assembly: Runnable, deformations: Floats) -> list[str]:
    """Links of one group that warn alike do so once, by the one that moves most."""
    alike: dict[object, list[tuple[float, str, str]]] = {}
    peaks = deformations.tolist()
    for (name, link), peak in zip(_links(assembly), peaks, strict=False):
        for warning in link.device._range_warnings(peak, link.load):
            kind = group_of(name), _NUMBER.sub("", warning)
            alike.setdefault(kind, []).append((peak, name, warning))
    return [_worst_of(found) for found in alike.values()]


def _worst_of(found: list[tuple[float, str, str]]) -> str:
    _, name, warning = max(found)
    if len(found) > 1:
        name = f"{group_of(name)}, in several places"
    return f"{name}: {warning}"


def may_miss_shaking(assembly: Runnable) -> bool:
    """Whether `shaking_warnings` can have anything to say."""
    is_partial = is_ground(assembly.channels) and "xy" not in assembly.directions
    return is_partial or assembly.channels == WITH_VERTICAL


def shaking_warnings(assembly: Runnable, record: Samples, case: Cases) -> list[str]:
    """Of a single case: what of its motion the model does not take in."""
    if not may_miss_shaking(assembly):
        return []
    x, y = (record.values[:, :2] * case.components[0]).T
    turned = (x + 1j * y) * np.exp(1j * case.angle[0])
    least = 1e-9 * np.abs(turned).max()
    return [
        f"nothing in this model responds to the shaking along {axis}."
        for axis, part in (("x", turned.real), ("y", turned.imag))
        if axis not in assembly.directions and np.abs(part).max() > least
    ] + _vertical_warnings(assembly, record, case.scale[0])


def _vertical_warnings(assembly: Runnable, record: Samples, scale: float) -> list[str]:
    if assembly.channels != WITH_VERTICAL or not record.values[:, 2].any():
        return []
    sliders = [n for n, k in _links(assembly) if k.device._feels_vertical_load()]
    if not sliders and "z" not in assembly.directions:
        return ["nothing in this model responds to the vertical record."]
    lifted = np.flatnonzero(scale * record.values[:, 2] <= -GRAVITY)
    if not sliders or not len(lifted):
        return []
    return [
        f"loss of contact: the ground first falls at more than 1 g at "
        f"{lifted[0] * record.time_step:.4g} s, which unloads {', '.join(sliders)}. "
        "Uplift and the impact after it are not modelled."
    ]


def step_warning(output: str, change: float, time_step: float) -> str:
    if np.isnan(change):
        return (
            f"the step of {time_step:.3g} s is unchecked, since the analysis failed "
            "with one twice as long. Set 'analysis.time_step' to look further."
        )
    return (
        f"the peak of {output} still changed by {change:.1%} when the step was halved "
        f"to {time_step:.3g} s (the aim is {SETTLED:.0%}). Set 'analysis.time_step' "
        "to look further."
    )
