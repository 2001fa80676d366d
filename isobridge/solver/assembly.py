"""A model as the flat array of numbers that the core runs."""

from dataclasses import dataclass, replace

import numpy as np

from isobridge.inputs.errors import InputError, suggest
from isobridge.solver.cautions import cautions
from isobridge.solver.equations import Equations, PlacedLaw
from isobridge.solver.excitation import (
    HORIZONTAL,
    WITH_VERTICAL,
    Channels,
    channel_count,
    is_ground,
)
from isobridge.solver.gauges import Gauges
from isobridge.solver.kinematics import AXES
from isobridge.solver.layout import LinkPattern, Pattern, layout_of
from isobridge.solver.matrices import Factorisation, Matrix, matrix_of
from isobridge.solver.model import Model
from isobridge.solver.runnable import LoadedDevice, Runnable
from isobridge.solver.soundness import (
    longest_stable_step,
    require_stable,
)


@dataclass(frozen=True, slots=True)
class Assembly(Runnable):
    """Everything about a model that does not depend on the record."""

    equations: Equations
    gauges: Gauges

    def arrangement(self) -> tuple[object, ...]:
        """Plain data that settle what each column of a history means."""
        return (
            tuple(self.equations.freedoms.numbers),
            tuple(self.layout.elimination.position),
            self.link_of_each_law,
            tuple(self.layout.state.items()),
        )


def assemble(model: Model, channels: Channels = HORIZONTAL) -> Assembly:
    """Check a model as a whole, and lay out its numbers. The model keeps the result."""
    if not isinstance(model, Model):
        raise InputError(
            f"expected a model, but found a {type(model).__name__}",
            "Give a Bridge or a Structure; load_model() reads one from a file.",
        )
    cache = model._cache
    if channels not in cache:
        with model._located_errors():
            cache[channels] = _assemble(model, channels)
    assembly: Assembly = cache[channels]
    return assembly


def _assemble(model: Model, channels: Channels) -> Assembly:
    equations = Equations(model._structure())
    require_stable(equations)
    if not any(equations.masses):
        raise InputError("nothing that can move has mass", "Give a node a 'mass'.")
    gauges = Gauges(model._outputs(equations), equations, is_ground(channels))
    on_mass, on_stiffness = model.damping._coefficients() if model.damping else (0, 0)
    on_tangent = model.damping is not None and model.damping.stiffness == "tangent"
    stiffness = matrix_of(
        s for s in equations.springs if not (s.damped and on_stiffness)
    )
    damped_stiffness = matrix_of(
        s for s in equations.springs if s.damped and on_stiffness
    )
    on_laws = [
        replace(spring, value=on_stiffness * spring.value)
        for spring in equations.law_springs()
        if spring.damped and not on_tangent
    ]
    damping = matrix_of(
        equations.dashpots + on_laws, (on_mass * mass for mass in equations.masses)
    )
    resistance = _resistance(equations, channels)
    links = [_link(law, on_tangent and on_stiffness > 0) for law in equations.laws]
    layout = layout_of(
        Pattern(
            len(equations.masses),
            all(equations.masses),
            channel_count(channels),
            2 if channels == WITH_VERTICAL else -1,
            tuple(stiffness),
            tuple(damped_stiffness),
            tuple(damping),
            tuple(resistance),
            tuple(map(tuple, gauges.rows)),
            gauges.peak_slots,
            tuple(pattern for pattern, _ in links),
        )
    )
    constants = [
        *model.analysis._coefficients(),
        on_stiffness,
        *equations.masses,
        *_initial_values(equations, "initial_displacement"),
        *_initial_values(equations, "initial_velocity"),
        *(value for placed in equations.laws for value in placed.law.state),
        *(value for _, values in links for value in values),
        *stiffness.values(),
        *damped_stiffness.values(),
        *damping.values(),
        *resistance.values(),
        *(value for row in gauges.rows for value in row.values()),
        0.0,
    ]
    return Assembly(
        channels=channels,
        layout=layout,
        constants=np.array(constants, dtype=float)[layout.constant_order],
        reduction=gauges.reduction,
        factors=np.array(gauges.factors),
        capacities=tuple(gauges.capacities),
        devices=tuple(LoadedDevice(k.device, k.load) for k in equations.links.values()),
        link_of_each_law=tuple(placed.link for placed in equations.laws),
        directions="".join(
            sorted({axis for _, axis in equations.freedoms.numbers} & AXES.keys())
        ),
        analysis=model.analysis,
        longest_stable_step=longest_stable_step(equations),
        warnings=cautions(model, equations),
        equations=equations,
        gauges=gauges,
    )


def _link(placed: PlacedLaw, on_tangent: bool) -> tuple[LinkPattern, list[float]]:
    along, across = (*placed.rows, {})[:2]
    freedoms = tuple(along | across)
    law = placed.law
    damped = placed.damped and on_tangent
    pattern = LinkPattern(
        law.name, damped, len(law.parameters), len(law.state), freedoms
    )
    directions = (row.get(each, 0.0) for each in freedoms for row in (along, across))
    return pattern, [placed.count, *directions, *law.parameters]


def freedom_at(equations: Equations, address: str) -> int:
    """The degree of freedom called ``node.direction``."""
    numbers = {".".join(key): each for key, each in equations.freedoms.numbers.items()}
    if address not in numbers:
        raise InputError(
            f"'{address}' is not a node and a direction in which it can move",
            suggest(address, numbers),
        )
    return numbers[address]


def _resistance(equations: Equations, channels: Channels) -> Matrix:
    """Minus the load on each freedom, for a unit value of each channel."""
    if not is_ground(channels):
        return {
            (freedom_at(equations, address), channel): -1.0
            for channel, address in enumerate(channels)
        }
    return {
        (number, channels.index(freedom)): equations.masses[number]
        for (_, freedom), number in equations.freedoms.numbers.items()
        if freedom in channels and equations.masses[number]
    }


def _initial_values(equations: Equations, field: str) -> list[float]:
    """As given for nodes with mass. The rest follow from static equilibrium."""
    masses, numbers = equations.masses, equations.freedoms.numbers
    values = [0.0] * len(masses)
    for name, node in equations.structure.nodes.items():
        given = getattr(node, field)
        for axis in AXES if given else ():
            number = numbers.get((name, axis))  # type: ignore[arg-type]
            if number is not None and masses[number]:
                values[number] = getattr(given, axis)
            elif getattr(given, axis):
                raise InputError(
                    f"the node has no mass that can move along {axis}",
                    "Remove this value.",
                    address=f"nodes.{name}.{field}.{axis}",
                )
    if all(masses) or not any(values):
        return values
    stiffness = matrix_of(equations.initial_springs())
    forces = list(values)
    for (row, column), value in stiffness.items():
        if not masses[row]:
            forces[row] -= value * values[column]
    massless = (number for number, mass in enumerate(masses) if not mass)
    values = Factorisation(stiffness, massless).solve(forces)
    if field == "initial_displacement":
        _require_linear_start(equations, values)
    return values


def _require_linear_start(equations: Equations, displacements: list[float]) -> None:
    """The initial stiffness cannot balance a massless node against a law."""
    for placed in equations.laws:
        for row in placed.rows:
            moved = sum(value * displacements[index] for index, value in row.items())
            if moved and not all(equations.masses[index] for index in row):
                raise InputError(
                    "is nonlinear and moves a freedom without mass, so it cannot "
                    "start displaced",
                    "Give each of its nodes a mass and an 'initial_displacement', or "
                    "load and release the model with a ForceHistory.",
                    address=f"links.{placed.link}",
                )
