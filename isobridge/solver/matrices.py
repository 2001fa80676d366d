"""Small sparse symmetric matrices as dicts, which are quicker to build than SciPy's."""

import heapq
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING

from isobridge.solver.equations import Linear

if TYPE_CHECKING:
    from scipy.sparse import csc_array

Matrix = dict[tuple[int, int], float]


def matrix_of(terms: Iterable[Linear], diagonal: Iterable[float] = ()) -> Matrix:
    matrix = {(index, index): value for index, value in enumerate(diagonal) if value}
    for term in terms:
        if term.value:
            for row, left in term.row.items():
                for column, right in term.row.items():
                    entry = row, column
                    matrix[entry] = matrix.get(entry, 0.0) + term.value * left * right
    return matrix


def as_scipy(matrix: Matrix, size: int) -> "csc_array":
    from scipy.sparse import csc_array

    rows, columns = zip(*matrix, strict=True) if matrix else ((), ())
    return csc_array((list(matrix.values()), (rows, columns)), shape=(size, size))


def by_least_degree(
    graph: Mapping[int, Set[int] | Mapping[int, float]],
    candidates: Iterable[int],
    most: float = float("inf"),
) -> Iterator[int]:
    """Yield the candidate with the fewest neighbours, while it has at most ``most``.

    The caller removes each from ``graph`` before asking for the next.
    """
    waiting = set(candidates)
    heap = [(len(graph[vertex]), vertex) for vertex in waiting]
    heapq.heapify(heap)
    while heap:
        degree, vertex = heapq.heappop(heap)
        if vertex not in waiting or degree != len(graph[vertex]):
            continue
        if degree > most:
            return
        waiting.remove(vertex)
        touched = waiting.intersection(graph[vertex])
        yield vertex
        for neighbour in touched:
            heapq.heappush(heap, (len(graph[neighbour]), neighbour))


class Factorisation:
    """Gaussian elimination on the given equations of a symmetric matrix.

    ``singular_at`` is the first whose pivot is not clearly positive, or None.
    """

    def __init__(
        self, matrix: Matrix, equations: Iterable[int], tolerance: float = 0.0
    ) -> None:
        rows: dict[int, dict[int, float]] = {equation: {} for equation in equations}
        for (row, column), value in matrix.items():
            if row in rows and column in rows:
                rows[row][column] = value
        self.steps: list[tuple[int, float, dict[int, float]]] = []
        self.singular_at: int | None = None
        for equation in by_least_degree(rows, list(rows)):
            others = rows.pop(equation)
            pivot = others.pop(equation, 0.0)
            if not pivot > tolerance * abs(matrix.get((equation, equation), 0.0)):
                self.singular_at = equation
                return
            for row, left in others.items():
                target, multiplier = rows[row], left / pivot
                del target[equation]
                for column, right in others.items():
                    target[column] = target.get(column, 0.0) - multiplier * right
            self.steps.append((equation, pivot, others))

    def solve(self, forces: Iterable[float]) -> list[float]:
        """The solution, in place of the forces of the factorised equations."""
        x = list(forces)
        for equation, pivot, others in self.steps:
            for row, value in others.items():
                x[row] -= value / pivot * x[equation]
        for equation, pivot, others in reversed(self.steps):
            known = sum(value * x[column] for column, value in others.items())
            x[equation] = (x[equation] - known) / pivot
        return x
