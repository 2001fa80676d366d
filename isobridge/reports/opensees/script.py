"""The whole script: the model, its excitation, the analysis and the peaks."""

import math
import textwrap
from dataclasses import dataclass

import numpy as np

from isobridge._version import __version__
from isobridge.inputs.arrays import Floats
from isobridge.reports.opensees.domain import NODE_STATES, literal
from isobridge.reports.opensees.readings import readings
from isobridge.reports.opensees.translation import Translation
from isobridge.reports.templating import render
from isobridge.solver.elements import FREEDOMS
from isobridge.solver.excitation import (
    WITH_VERTICAL,
    Excitation,
    is_ground,
    samples_of,
)
from isobridge.solver.model import Model
from isobridge.solver.result import ConvergenceError, Result
from isobridge.solver.time_history import run

_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Export:
    script: str
    warnings: list[str]
    records: tuple[str, ...]


def opensees_script(
    model: Model,
    motion: Excitation | None = None,
    *,
    scale: float | None = None,
    angle: float | str | None = None,
) -> str:
    """An OpenSeesPy script of the analysis that `run` makes of the same arguments.

    It holds the records, and prints ``{"peaks": ...}`` in SI units. A device that
    OpenSees cannot represent raises `InputError`.
    """
    return export(model, motion, scale, angle).script


def export(
    model: Model,
    motion: Excitation | None,
    scale: float | None,
    angle: float | str | None,
) -> Export:
    # Only a run can tell the step, where the model leaves that to be found.
    try:
        result, failed = run(model, motion, scale=scale, angle=angle), False
    except ConvergenceError as error:
        result, failed = error.result, True
    assembly = result._assembly
    channels, record = assembly.channels, samples_of(result.motion, assembly.channels)
    vertical = channels == WITH_VERTICAL and bool(record.values[:, 2].any())
    with model._located_errors():
        translation = Translation(assembly.equations, vertical)
    free = math.ceil(model.analysis.free_vibration / record.time_step - 1e-9)
    substeps = round(record.time_step / result.time_step)
    warnings = [f"{name!r}: {text}." for name, text in translation.caveats.items()]
    if failed:
        warnings.append(f"In isobridge, this analysis fails: {result.status!r}.")
    script = render(
        "opensees.py.jinja",
        version=__version__,
        result=result,
        warnings=[textwrap.wrap(each, 84) for each in warnings],
        commands=translation.domain.lines,
        handler=translation.handler,
        tolerance=_tolerance(result),
        initial_conditions=_initial_conditions(result, translation),
        starts_moving=_starts_moving(model),
        is_ground=is_ground(channels),
        loads=[] if is_ground(channels) else _loads(channels, translation),
        series={name: _rows(record.values[:, i]) for i, name in enumerate(channels)},
        record_step=record.time_step,
        steps=(len(record.values) - 1 + free) * substeps,
        integrator=", ".join(map(literal, _integrator(model))),
        readings=readings(translation, assembly.gauges.outputs),
    )
    return Export(script, warnings, getattr(result.motion, "sources", ()))


def _integrator(model: Model) -> tuple[str | float, ...]:
    beta, gamma, alpha = model.analysis._coefficients()
    # Plain 'HHT' weighs the displacements of a step's two ends, and not their forces.
    return ("HHT_TP", 1.0 + alpha) if alpha else ("Newmark", gamma, beta)


def _tolerance(result: Result) -> float:
    """On the unbalanced force: a small share of the largest inertia force."""
    inertia = max(
        mass * abs(result._column(("acceleration", number))).max()
        for number, mass in enumerate(result._assembly.equations.masses)
    )
    return float(f"{max(_TOLERANCE * inertia, 1e-12):.0e}")


def _rows(values: Floats) -> list[str]:
    """A closing zero, since OpenSees drops a series to nothing at its last point."""
    numbers = [f"{value:.9g}" for value in values.tolist()] + ["0"]
    return [" ".join(numbers[at : at + 6]) for at in range(0, len(numbers), 6)]


def _loads(
    channels: tuple[str, ...], translation: Translation
) -> list[tuple[str, int, list[float]]]:
    places = (channel.rpartition(".") for channel in channels)
    return [
        (
            f"{node}.{freedom}",
            translation.domain.nodes[node],
            [float(each == freedom) for each in FREEDOMS],
        )
        for node, _, freedom in places
    ]


def _starts_moving(model: Model) -> bool:
    nodes = model.nodes.values()
    return any(node.initial_displacement or node.initial_velocity for node in nodes)


def _initial_conditions(result: Result, translation: Translation) -> list[str]:
    """OpenSees would start from zero acceleration, which is not in equilibrium."""
    domain, numbers = translation.domain, translation.equations.freedoms.numbers
    moving = {domain.nodes[node] for node, _ in numbers}
    moving |= {follower.tag for follower in domain.followers}
    lines = []
    for section, setter in NODE_STATES.items():
        states = {tag: np.zeros(6) for tag in domain.nodes.values()}
        for (node, freedom), number in numbers.items():
            first = result._column((section, number))[0]
            states[domain.nodes[node]][FREEDOMS.index(freedom)] = first
        for follower in domain.followers:
            state = states[follower.tag] = states[domain.nodes[follower.leader]].copy()
            state[:3] += np.cross(state[3:], follower.arm or (0, 0, 0))
        lines += [
            f"ops.setNode{setter}({tag}, {index}, {literal(value)}, '-commit')"
            for tag, state in states.items()
            for index, value in enumerate(state.tolist(), 1)
            if value or (_starts_moving(result.model) and tag in moving)
        ]
    return lines
