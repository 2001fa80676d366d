"""The order in which the core eliminates equations, and the schedule of its updates.

Equations that no law touches go first, as far as that keeps the matrix sparse: they
are eliminated once, and Newton's iterations work on what remains. Least-degree order
keeps the cost of a step in proportion to the length of a bridge.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Set
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from isobridge.inputs.errors import InputError
from isobridge.solver.matrices import by_least_degree
from isobridge.solver.slices import ROWS_IN_A_SLICE, Place, Sliced, sliced

# Each is tried as the most neighbours that an equation may have to go first.
_CONDENSATION_LIMITS = (2, 5, 8, 14)
MOST_UPDATES = 20_000_000

_Steps = list[tuple[int, set[int]]]


class Triangle(NamedTuple):
    """Entries of L or U in the order of substitution, and their slots."""

    row: list[int]
    column: list[int]
    slot: list[int]


@dataclass(frozen=True)
class Elimination:
    """``position`` gives each degree of freedom's equation; the rest use equations."""

    position: list[int]
    linear_count: int
    linear_lower: Sliced
    linear_upper: Sliced
    lower: Triangle
    upper: Triangle
    start: list[int]
    target_start: list[int]
    target: list[int]
    slots: dict[Place, int]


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

    slots: dict[Place, int] = {}
    for equation, others in enumerate(rows):
        upper = [(equation, other) for other in others]
        lower = [(other, equation) for other in others]
        for entry in ((equation, equation), *upper, *lower):
            slots[entry] = len(slots)
    pairs = [(row, other) for row, others in enumerate(rows) for other in others]
    once = [pair for pair in pairs if pair[0] < len(first)]
    iterated = pairs[len(once) :]
    return Elimination(
        position,
        linear_count=len(first),
        linear_lower=_in_levels([(j, i) for i, j in once], slots),
        linear_upper=_in_levels(once[::-1], slots),
        lower=_scheduled([(j, i) for i, j in iterated], slots),
        upper=_scheduled(iterated[::-1], slots),
        start=[0, *accumulate(map(len, rows))],
        target_start=[0, *accumulate(len(others) ** 2 for others in rows)],
        target=[slots[i, j] for others in rows for i in others for j in others],
        slots=slots,
    )


def _scheduled(places: list[Place], slots: dict[Place, int]) -> Triangle:
    """Each update as early as those that it waits for allow."""
    ready: Counter[int] = Counter()
    times = {}
    for row, column in places:
        times[row, column] = ready[row] = max(ready[row], ready[column]) + 1
    places = sorted(places, key=times.__getitem__)
    return Triangle(
        [row for row, _ in places],
        [column for _, column in places],
        [slots[place] for place in places],
    )


def _in_levels(places: list[Place], slots: dict[Place, int]) -> Sliced:
    """Rows share a slice only if none of them waits for another."""
    level: Counter[int] = Counter()
    awaited: dict[int, set[int]] = defaultdict(set)
    for row, column in places:
        level[row] = max(level[row], level[column] + 1)
        awaited[row].add(column)
    waited_for = set().union(*awaited.values())
    last = max(level.values(), default=0)

    def turn(row: int) -> tuple[int, int]:
        return level[row] if row in waited_for else last, len(awaited[row])

    groups: list[list[int]] = [[]]
    for row in sorted(awaited, key=turn):
        if len(groups[-1]) == ROWS_IN_A_SLICE or awaited[row].intersection(groups[-1]):
            groups.append([])
        groups[-1].append(row)
    return sliced(places, slots, groups)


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
