"""The order in which the core eliminates equations, and the schedule of its updates.

Equations that no law touches go first, as far as that keeps the matrix sparse: they
are eliminated once, and Newton's iterations work on what remains. Least-degree order
keeps the cost of a step in proportion to the length of a bridge.
"""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from itertools import accumulate

from isobridge.inputs.errors import InputError
from isobridge.solver.matrices import by_least_degree

# Each is tried as the most neighbours that an equation may have to go first.
_CONDENSATION_LIMITS = (2, 5, 8, 14)
MOST_UPDATES = 20_000_000

_Steps = list[tuple[int, set[int]]]


@dataclass(frozen=True)
class Elimination:
    """``position`` gives each degree of freedom's equation; the rest use equations."""

    position: list[int]
    linear_size: int
    start: list[int]
    neighbour: list[int]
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
    limits = _CONDENSATION_LIMITS if len(nonlinear) < size else (0,)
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
        len(first),
        start=[0, *accumulate(map(len, rows))],
        neighbour=[other for others in rows for other in others],
        target_start=[0, *accumulate(len(others) ** 2 for others in rows)],
        target=[slots[i, j] for others in rows for i in others for j in others],
        slots=slots,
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
