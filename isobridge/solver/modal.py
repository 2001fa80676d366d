"""Undamped modes of vibration."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from isobridge.devices.device import USUAL_PERIOD, initial_stiffness
from isobridge.devices.parts import Part, Spring
from isobridge.inputs.addresses import is_within
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.fields import Quantity, whole_number
from isobridge.solver.assembly import assemble
from isobridge.solver.elements import FREEDOMS
from isobridge.solver.equations import Equations, PlacedLink
from isobridge.solver.matrices import as_scipy, matrix_of
from isobridge.solver.model import Model
from isobridge.solver.result import named_output
from isobridge.solver.signals import Output, Variable
from isobridge.solver.soundness import require_stable

Amplitudes = float | str | Mapping[str, float | str]

_LARGEST_DENSE_PROBLEM = 1500
_MOST_MODES_OF_A_LARGE_ONE = 200


@dataclass(frozen=True, eq=False)
class Modes:
    """Modes from the longest period down, each scaled to a modal mass of 1 kg.

    ``shapes[node]`` is (modes, 6): x, y, z, rx, ry, rz. ``participation`` (Γ) and
    ``mass_ratios`` (effective over total mass) are (modes, 2), for x and y.
    """

    model: Model = field(repr=False)
    periods: Floats
    participation: Floats
    mass_ratios: Floats
    shapes: dict[str, Floats] = field(repr=False)
    _vectors: Floats = field(repr=False)
    _outputs: dict[str, Output] = field(repr=False)

    def response(self, name: str) -> Floats:
        """An output in each mode's shape, (places, modes, components).

        Times Γ and the spectral displacement, it is that mode's peak response.
        """
        squares = (2 * np.pi / self.periods) ** 2

        def column(variable: Variable) -> Floats:
            section, index = variable
            weight = {"displacement": 1.0, "acceleration": -squares}.get(section)
            return 0 * squares if weight is None else weight * self._vectors[index]

        return np.array(
            [
                signal.values(column, len(squares))[
                    :, slice(None) if k is None else [k]
                ]
                for signal, k in named_output(self._outputs, name).readings
            ]
        )


def modes(
    model: Model,
    displacement: Amplitudes | None = None,
    *,
    period: float | str = USUAL_PERIOD,
    count: int | None = None,
) -> Modes:
    """The modes on the initial stiffness, or on the effective one of the bearings.

    ``displacement`` is the amplitude of every bearing. A mapping gives one for each
    support or link that it names, such as ``{"P1": 0.3, "P1.pier": 0.05}``.
    ``period`` is that of those cycles, for a stiffness that depends on the rate.
    """
    amplitudes = _amplitudes(assemble(model).equations.links, displacement)

    def linearised(name: str, link: PlacedLink) -> tuple[Part, ...]:
        if name in amplitudes:
            properties = link.device.effective_properties(
                amplitudes[name], period=period, load=link.load
            )
            return (Spring(properties.stiffness),)
        parts = link.device._parts(link.load)
        return tuple(Spring(initial_stiffness(part), part.axis) for part in parts)

    equations = Equations(model._structure(), linearised)
    require_stable(equations)
    masses = np.array(equations.masses)
    wanted = int(np.count_nonzero(masses))
    wanted = wanted if count is None else min(wanted, whole_number(count))
    flexibilities, vectors = _solve(equations, wanted)
    freedoms = equations.freedoms.numbers
    moved = masses[:, None] * [[f == "x", f == "y"] for _, f in freedoms]
    vectors = _aligned(flexibilities, vectors, moved)
    participation = vectors.T @ moved
    shapes = {
        node: np.zeros((len(flexibilities), 6)) for node in equations.structure.nodes
    }
    for (node, freedom), number in freedoms.items():
        shapes[node][:, FREEDOMS.index(freedom)] = vectors[number]
    return Modes(
        model,
        2 * np.pi * np.sqrt(flexibilities),
        participation,
        participation**2 / np.maximum(moved.sum(axis=0), np.finfo(float).tiny),
        shapes,
        vectors,
        model._outputs(equations),
    )


def _amplitudes(
    links: dict[str, PlacedLink], displacement: Amplitudes | None
) -> dict[str, float]:
    length = Quantity("m", above=0)
    bearings = [name for name, link in links.items() if link.role == "bearing"]
    if displacement is None:
        return {}
    if not isinstance(displacement, Mapping):
        if not bearings:
            raise InputError(
                "no link is a bearing, so a displacement changes nothing",
                "Give links 'role: bearing', or leave the displacement out.",
            )
        return dict.fromkeys(bearings, length.read(displacement))
    amplitudes: dict[str, float] = {}
    for key, value in displacement.items():
        named = [name for name in links if is_within(name, key)]
        if not named:
            raise InputError(f"there is no link '{key}'", suggest(key, links))
        # A support stands for its isolators alone, and it may have none.
        is_support = any(is_within(name, f"{key}.bearings") for name in named)
        is_link = not is_support and any(
            key + suffix in links for suffix in ("", ".along", ".1")
        )
        chosen = [name for name in named if is_link or name in bearings]
        amplitudes |= dict.fromkeys(chosen, length.read(value))
    return amplitudes


def _solve(equations: Equations, count: int) -> tuple[Floats, Floats]:
    """1/ω² and the shapes, from M φ = (1/ω²) K φ, which allows massless freedoms."""
    from scipy.linalg import eigh
    from scipy.sparse.linalg import eigsh

    size = len(equations.masses)
    stiffness = as_scipy(matrix_of(equations.springs), size)
    mass = as_scipy(matrix_of([], equations.masses), size)
    if size <= _LARGEST_DENSE_PROBLEM:
        values, vectors = eigh(mass.toarray(), stiffness.toarray())
    elif count <= _MOST_MODES_OF_A_LARGE_ONE:
        values, vectors = eigsh(mass, count + 1, stiffness, v0=np.ones(size))
    else:
        raise InputError(
            f"this model has {count:,} modes",
            f"Give a count of at most {_MOST_MODES_OF_A_LARGE_ONE}.",
        )
    order = np.argsort(-values)[:count]
    # A mode this much stiffer than the first is lost in rounding.
    order = order[values[order] > 1e-15 * values.max()]
    return values[order], vectors[:, order] / np.sqrt(values[order])


def _aligned(values: Floats, vectors: Floats, moved: Floats) -> Floats:
    """Of modes with one period, the first takes the x motion and the next the y."""
    vectors = vectors.copy()
    ends = np.flatnonzero(values[1:] < values[:-1] * (1 - 1e-9)) + 1
    for group in np.split(np.arange(len(values)), ends):
        rotation, _ = np.linalg.qr(vectors[:, group].T @ moved, mode="complete")
        vectors[:, group] = vectors[:, group] @ rotation
    largest = np.abs(vectors).argmax(axis=0)
    signs: Floats = np.sign(vectors[largest, np.arange(len(values))])
    return vectors * signs
