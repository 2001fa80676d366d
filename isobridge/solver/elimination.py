"""The order in which the core eliminates equations, and the schedule of its updates.

Equations that no law touches go first, as far as that keeps the matrix sparse: they
are eliminated once, and Newton's iterations work on what remains. Least-degree order
keeps the cost of a step in proportion to the length of a bridge.
"""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from isobridge.inputs.errors import InputError
from isobridge.solver.matrices import by_least_degree

# Each is tried as the most neighbours that an equation may have to go first.
_CONDENSATION_LIMITS = (2, 5, 8, 14)
MOST_UPDATES = 20_000_000

_Steps = list[tuple[int, set[int]]]


class Entries(NamedTuple):
    """The places of a sparse matrix, and the slot of each among the factors."""

    row: list[int]
    column: list[int]
    slot: list[int]


class Stage(NamedTuple):
    """A range of equations, and its entries of L and U in the order of substitution."""

    first: int
    end: int
    lower: Entries
    upper: Entries


@dataclass(frozen=True)
class Elimination:
    """``position`` gives each degree of freedom's equation; the rest use equations."""

    position: list[int]
    linear: Stage
    iterated: Stage
    start: list[int]
    target_start: list[int]
    target: list[int]
    slots: dict[tuple[int, int], int]


def plan_elimination(
    size: int, couplings: Iterable[tuple[int, int]], nonlinear: Set[int]
) -> Elimination:
    graph: dict[int, set[int]] = {freedom: set() for freedom in range(size)}
    for row, column in couplings:
        if row != column:
            graph[row].add(column)
    limits = _CONDENSATION_LIMITS if 0 < len(nonlinear) < size else (size,)
    first, rest = min((_ordered(graph, nonlinear, most) for most in limits), key=_cost)
    position = [0] * size
    for equation, (freedom, _) in enumerate(first + rest):
        position[freedom] = equation
    rows = [sorted(position[each] for each in others) for _, others in first + rest]

    slots: dict[tuple[int, int], int] = {}
    for equation, others in enumerate(rows):
        upper = [(equation, other) for other in others]
        lower = [(other, equation) for other in others]
        for entry in ((equation, equation), *upper, *lower):
            slots[entry] = len(slots)
    return Elimination(
        position,
        _stage(rows, 0, len(first), slots),
        _stage(rows, len(first), size, slots),
        start=[0, *accumulate(map(len, rows))],
        target_start=[0, *accumulate(len(others) ** 2 for others in rows)],
        target=[slots[i, j] for others in rows for i in others for j in others],
        slots=slots,
    )


def _stage(
    rows: list[list[int]], first: int, end: int, slots: dict[tuple[int, int], int]
) -> Stage:
    def scheduled(places: list[tuple[int, int]]) -> Entries:
        """Each update as early as those that it waits for allow."""
        ready, times = [0] * len(rows), {}
        for row, column in places:
            times[row, column] = ready[row] = max(ready[row], ready[column]) + 1
        places.sort(key=times.__getitem__)
        return entries_at(places, slots)

    pairs = [(row, other) for row in range(first, end) for other in rows[row]]
    lower = scheduled([(other, row) for row, other in pairs])
    return Stage(first, end, lower, scheduled(pairs[::-1]))


def entries_at(
    places: list[tuple[int, int]], slots: dict[tuple[int, int], int] | None
) -> Entries:
    return Entries(
        [row for row, _ in places],
        [column for _, column in places],
        [slots[place] for place in places] if slots else [],
    )


def _ordered(
    couplings: dict[int, set[int]], nonlinear: Set[int], most: int
) -> tuple[_Steps, _Steps]:
    graph = {freedom: set(others) for freedom, others in couplings.items()}
    updates = 0

    def eliminate(freedom: int) -> tuple[int, set[int]]:
        nonlocal updates
        others = graph.pop(freedom)
        updates += len(others) ** 2
        if updates > MOST_UPDATES:
            raise InputError(
                "the structure is too densely connected to solve",
                "Use fewer nodes: the solver is meant for long, narrow structures.",
            )
        for other in others:
            graph[other] |= others
            graph[other] -= {other, freedom}
        return freedom, others

    linear = graph.keys() - nonlinear
    first = [eliminate(each) for each in by_least_degree(graph, linear, most)]
    return first, [eliminate(each) for each in by_least_degree(graph, list(graph))]


def _cost(order: tuple[_Steps, _Steps]) -> float:
    """Roughly the multiplications in a step of one or two iterations."""
    first, rest = order
    once = sum(2 * len(others) for _, others in first)
    return once + 1.5 * sum(len(o) ** 2 + 5 * len(o) + 10 for _, o in rest)
