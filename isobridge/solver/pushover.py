"""A static push, under displacement control."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isobridge.devices.driving import WITH_TANGENTS, Path, drive_parts
from isobridge.devices.parts import Part
from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity, whole_number
from isobridge.inputs.quantities import to_si
from isobridge.solver.assembly import assemble, freedom_at
from isobridge.solver.cautions import static_cautions
from isobridge.solver.equations import Equations
from isobridge.solver.matrices import as_scipy, matrix_of
from isobridge.solver.model import Model
from isobridge.solver.result import ConvergenceError, named_output
from isobridge.solver.signals import Output, Variable, magnitudes
from isobridge.solver.verdicts import (
    NO_CONVERGENCE,
    OK,
    capacity_status,
    range_warnings,
)

_TOLERANCE = 1e-8
_MOST_ITERATIONS = 25
_MOST_HALVINGS = 12
# Each step takes so long, in s, that no viscous force arises.
_SLOW = 1e9


@dataclass(frozen=True, eq=False)
class Pushover:
    """The total ``force`` (N) against the mean ``displacement`` (m) under it."""

    status: str
    warnings: tuple[str, ...]
    displacement: Floats
    force: Floats
    _states: dict[str, Floats] = field(repr=False)
    _outputs: dict[str, Output] = field(repr=False)

    def history(self, name: str) -> Floats:
        """An output at each step: (n, 2) for a vector, else (n,)."""
        return named_output(self._outputs, name).values(self._column, len(self.force))

    @property
    def peaks(self) -> dict[str, float]:
        return {name: self._peak(output) for name, output in self._outputs.items()}

    def _peak(self, output: Output) -> float:
        return float(magnitudes(output.values(self._column, len(self.force))).max())

    def _column(self, variable: Variable) -> Floats:
        section, index = variable
        if section in self._states:
            return self._states[section][:, index]
        return np.zeros(len(self.force))


def push(
    model: Model,
    to: float | str | ArrayLike,
    *,
    forces: Mapping[str, float] | None = None,
    angle: float | str | None = None,
    steps: int = 100,
) -> Pushover:
    """Push slowly to a displacement, or to each of several in turn, in ``steps`` each.

    ``forces`` is their pattern, like ``{"top.x": 1}``. Without it they follow the
    masses, at ``angle`` from x. The displacement is their weighted mean: that of the
    node for a single force, and of the centre of mass by default.
    """
    assembly = assemble(model)
    pattern = _pattern(assembly.equations, forces, angle)
    goals = np.atleast_1d(
        to_si(to, "m") if isinstance(to, str) else finite_array(to, "to")
    )
    if goals.ndim != 1 or not len(goals):
        raise InputError("there is no displacement to push to", "Give one, or a list.")
    legs = np.linspace(np.append(0.0, goals[:-1]), goals, whole_number(steps) + 1)
    pusher = _Pusher(assembly.equations, pattern)
    states, status = [pusher.at_rest()], OK
    for target in legs[1:].T.ravel():
        reached = pusher.advance(states[-1], target)
        if reached is None:
            status = f"{NO_CONVERGENCE} at a displacement of {target:.6g} m"
            break
        states.append(reached)
    displacements = np.array([state.displacement for state in states])
    result = Pushover(
        status,
        (),
        displacements @ pattern,
        np.array([state.force for state in states]),
        {
            "displacement": displacements,
            "link_force": np.array([state.link_forces for state in states]),
        },
        assembly.gauges.outputs,
    )
    if status != OK:
        raise ConvergenceError(result)
    deformations = np.array([result._peak(d) for d in assembly.gauges.deformations])
    return replace(
        result,
        status=capacity_status(assembly, deformations),
        warnings=(*static_cautions(model), *range_warnings(assembly, deformations)),
    )


def _pattern(
    equations: Equations, forces: Mapping[str, float] | None, angle: float | str | None
) -> Floats:
    """Forces whose magnitudes at the nodes add up to one."""
    if forces is not None and angle is not None:
        raise InputError("both 'forces' and 'angle' are given", "Give one.")
    freedoms = list(equations.freedoms.numbers)
    pattern = np.zeros(len(freedoms))
    if forces is None:
        turn = Quantity("rad").read(angle or 0.0)
        shares = {"x": round(math.cos(turn), 15), "y": round(math.sin(turn), 15)}
        pattern[:] = [shares.get(freedom, 0.0) for _, freedom in freedoms]
        pattern *= equations.masses
    for address, value in (forces or {}).items():
        pattern[freedom_at(equations, address)] = to_si(value, "")
    _, nodes = np.unique([node for node, _ in freedoms], return_inverse=True)
    total = float(np.sqrt(np.bincount(nodes, pattern**2)).sum())
    if not total:
        raise InputError("the forces are all zero", "Push where the model can move.")
    return pattern / total


@dataclass(frozen=True)
class _State:
    displacement: Floats
    force: float
    link_forces: Floats
    laws: list[Part]


class _Pusher:
    """Newton's method on K u + B' f(B u) = λ p, with p · u prescribed."""

    def __init__(self, equations: Equations, pattern: Floats) -> None:
        from scipy.sparse import csr_array

        self.laws, self.pattern = equations.laws, pattern
        self.stiffness: Any = as_scipy(matrix_of(equations.springs), len(pattern))
        rows = np.zeros((2 * len(self.laws), len(pattern)))
        for index, placed in enumerate(self.laws):
            for axis, row in enumerate(placed.rows):
                rows[2 * index + axis, list(row)] = list(row.values())
        self.rows: Any = csr_array(rows)
        self.largest_force = 0.0

    def at_rest(self) -> _State:
        laws: list[Part] = [_in_own_axes(placed.law) for placed in self.laws]
        return _State(np.zeros(len(self.pattern)), 0.0, np.zeros(2 * len(laws)), laws)

    def advance(self, start: _State, target: float, depth: int = 0) -> _State | None:
        state = self._iterate(start, target)
        if state is not None or depth == _MOST_HALVINGS:
            return state
        middle = (float(self.pattern @ start.displacement) + target) / 2
        half = self.advance(start, middle, depth + 1)
        return None if half is None else self.advance(half, target, depth + 1)

    def _iterate(self, start: _State, target: float) -> _State | None:
        from scipy.sparse import block_array, bsr_array
        from scipy.sparse.linalg import splu

        u, force, border = start.displacement, start.force, self.pattern[:, None]
        for iteration in range(_MOST_ITERATIONS):
            responses, laws = self._respond(start, u)
            link_forces = responses[:, :2].ravel()
            residual = force * self.pattern - self.stiffness @ u
            residual -= self.rows.T @ link_forces
            rounding = 1e-13 * (abs(self.stiffness) @ np.abs(u))
            allowed = _TOLERANCE * max(self.largest_force, abs(force)) + rounding
            if iteration and (np.abs(residual) <= allowed).all():
                self.largest_force = max(self.largest_force, abs(force))
                return _State(u, force, link_forces, laws)
            tangent = self.stiffness
            if laws:
                places = np.arange(len(laws) + 1)
                links: Any = bsr_array(
                    (responses[:, 2:6].reshape(-1, 2, 2), places[:-1], places)
                )
                tangent = tangent + self.rows.T @ links @ self.rows
            blocks: Any = [[tangent, -border], [border.T, None]]
            bordered = block_array(blocks, format="csc")
            try:
                change = splu(bordered).solve(
                    np.append(residual, target - u @ self.pattern)
                )
            except RuntimeError:
                return None
            if not (np.abs(change) < 1e30).all():
                return None
            u, force = u + change[:-1], force + float(change[-1])
        return None

    def _respond(self, start: _State, u: Floats) -> tuple[Floats, list[Part]]:
        ends = np.stack([self.rows @ start.displacement, self.rows @ u])
        responses, laws = np.zeros((len(self.laws), WITH_TANGENTS)), []
        for index, (placed, law) in enumerate(zip(self.laws, start.laws, strict=True)):
            points = ends[:, 2 * index : 2 * index + 2]
            path = Path(points, np.zeros((1, 2)), np.array([_SLOW]), np.ones(1))
            response, ((trial,),) = drive_parts([[law]], path, WITH_TANGENTS)
            responses[index] = placed.count * response[0, 0]
            laws.append(trial)
        return responses, laws


def _in_own_axes(law: Part) -> Part:
    """A placed law's rows have already chosen its axis."""
    return replace(law, axis=None)
