"""Degrees of freedom, and element deformations as combinations of them."""

import math
from collections.abc import Mapping

from isobridge.inputs.errors import InputError
from isobridge.solver.elements import FREEDOMS, Direction, Freedom, Node, Point
from isobridge.solver.signals import Row, combine

Vector = tuple[float, float, float]
AXES: dict[str, Vector] = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}
# The cosine of a right angle is not quite zero, and must not create a freedom.
_ROUNDING = 1e-12


def between(start: Point, end: Point) -> Vector:
    return end.x - start.x, end.y - start.y, end.z - start.z


def turned(vector: Vector, angle: float) -> Vector:
    """A vector turned anticlockwise about z."""
    cosine, sine = math.cos(angle), math.sin(angle)
    x, y, z = vector
    return cosine * x - sine * y, sine * x + cosine * y, z


def unit_vector(direction: Direction, ends: list[Node]) -> Vector:
    if direction == "axial":
        vector = between(ends[0], ends[-1])
        if not any(vector):
            raise InputError(
                "it acts along one line, but its nodes do not define one",
                "Give it a 'direction'.",
            )
    elif isinstance(direction, str):
        return AXES[direction]
    else:
        vector = (direction[0], direction[1], sum(direction[2:]))
    length = math.hypot(*vector)
    return vector[0] / length, vector[1] / length, vector[2] / length


class Freedoms:
    """Numbers the degrees of freedom as elements first use them."""

    def __init__(self, nodes: Mapping[str, Node]) -> None:
        self.nodes = nodes
        self.numbers: dict[tuple[str, Freedom], int] = {}

    def row(self, node: str, coefficients: tuple[float, ...]) -> Row:
        """Coefficients on a node's x, y, z, rx, ry and rz, less the fixed ones."""
        fixed = self.nodes[node].fixed
        return {
            self.numbers.setdefault((node, freedom), len(self.numbers)): float(value)
            for freedom, value in zip(FREEDOMS, coefficients, strict=False)
            if abs(value) > _ROUNDING and freedom not in fixed
        }

    def movement(self, node: str, direction: Vector, at: Point | None = None) -> Row:
        """Of the node, or of a point rigidly attached to it, along a direction."""
        if at is None:
            return self.row(node, direction)
        (x, y, z), (dx, dy, dz) = between(self.nodes[node], at), direction
        moment = (y * dz - z * dy, z * dx - x * dz, x * dy - y * dx)
        return self.row(node, (*direction, *moment))

    def rotation(self, node: str, axis: Vector) -> Row:
        return self.row(node, (0, 0, 0, *axis))


def relative(rows: list[Row]) -> Row:
    """The last of one or two movements, less the first or the ground's."""
    return rows[0] if len(rows) == 1 else combine([(1.0, rows[1]), (-1.0, rows[0])])
