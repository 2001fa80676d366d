"""The status of an analysis, and the warnings that go with its numbers."""

from typing import Any

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.units import GRAVITY
from isobridge.solver.excitation import WITH_VERTICAL, Samples
from isobridge.solver.runnable import LoadedDevice, Runnable
from isobridge.solver.time_step import SETTLED

OK = "ok"
# A status that is neither OK nor starts with this is a failure, and has no peaks.
OVER_CAPACITY = "capacity exceeded"


def failure_status(assembly: Runnable, job: Any) -> str:
    time = (job["steps_done"] + 1) * job["time_step"]
    if job["blamed_link"] < 0:
        return f"no convergence at {time:.6g} s: the response grew without bound"
    link = assembly.link_of_each_law[job["blamed_link"]]
    return f"no convergence at {time:.6g} s in {link}"


def capacity_status(assembly: Runnable, deformations: Floats) -> str:
    """From the peak deformation of each watched element."""
    beyond = np.flatnonzero(deformations > assembly.capacities)
    names = ", ".join(assembly.reduction.watched[index] for index in beyond)
    return f"{OVER_CAPACITY}: {names}" if names else OK


def _links(assembly: Runnable) -> list[tuple[str, LoadedDevice]]:
    return list(zip(assembly.reduction.watched, assembly.devices, strict=False))


def range_warnings(assembly: Runnable, deformations: Floats) -> list[str]:
    links = _links(assembly)
    return [
        f"{name}: {warning}"
        for (name, link), peak in zip(links, deformations.tolist(), strict=False)
        for warning in link.device._range_warnings(peak, link.load)
    ]


def vertical_warnings(assembly: Runnable, record: Samples, scale: float) -> list[str]:
    if assembly.channels != WITH_VERTICAL or not record.values[:, 2].any():
        return []
    sliders = [n for n, k in _links(assembly) if k.device._feels_vertical_load()]
    if not sliders and not assembly.moves_vertically:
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
    return (
        f"the peak of {output} still changed by {change:.1%} when the step was halved "
        f"to {time_step:.3g} s (the aim is {SETTLED:.0%}). Set 'analysis.time_step' "
        "to look further."
    )
