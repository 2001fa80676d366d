"""The status of an analysis, and the warnings that go with its numbers."""

from typing import Any

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.units import GRAVITY
from isobridge.solver.assembly import Assembly
from isobridge.solver.excitation import WITH_VERTICAL, Samples
from isobridge.solver.time_step import SETTLED

OK = "ok"
# A status that is neither OK nor starts with this is a failure, and has no peaks.
OVER_CAPACITY = "capacity exceeded"


def failure_status(assembly: Assembly, job: Any) -> str:
    time = (job["steps_done"] + 1) * job["time_step"]
    if job["blamed_link"] < 0:
        return f"no convergence at {time:.6g} s: the response grew without bound"
    link = assembly.equations.laws[job["blamed_link"]].link
    return f"no convergence at {time:.6g} s in {link}"


def capacity_status(assembly: Assembly, deformations: Floats) -> str:
    """From the peak deformation of each watched element."""
    gauges = assembly.gauges
    beyond = np.flatnonzero(deformations > gauges.capacities)
    names = ", ".join(gauges.reduction.watched[index] for index in beyond)
    return f"{OVER_CAPACITY}: {names}" if names else OK


def range_warnings(assembly: Assembly, deformations: Floats) -> list[str]:
    links = assembly.equations.links.items()
    return [
        f"{name}: {warning}"
        for (name, link), peak in zip(links, deformations.tolist(), strict=False)
        for warning in link.device._range_warnings(peak, link.load)
    ]


def vertical_warnings(assembly: Assembly, record: Samples, scale: float) -> list[str]:
    if assembly.channels != WITH_VERTICAL or not record.values[:, 2].any():
        return []
    equations = assembly.equations
    sliders = [n for n, k in equations.links.items() if k.device._feels_vertical_load()]
    if not sliders and all(axis != "z" for _, axis in equations.freedoms.numbers):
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
