"""OpenSees commands in three dimensions, with the tags that they hand out."""

import math
from collections import Counter
from dataclasses import dataclass

from isobridge.reports.opensees.parts import Arguments, Bearing, Material
from isobridge.solver.elements import FREEDOMS, Point
from isobridge.solver.equations import Equations
from isobridge.solver.kinematics import Vector, between

NODE_STATES = {"displacement": "Disp", "velocity": "Vel", "acceleration": "Accel"}
_SAME_PLACE = 1e-9
_IN_PLAN = [True, True, False, False, False, True]


def literal(value: str | float) -> str:
    """As Python source. OpenSees tells whole numbers from real ones."""
    if isinstance(value, float):
        return repr(float(f"{value:.12g}") + 0.0)
    return repr(value)


def reals(vector: Vector) -> Arguments:
    return tuple(round(float(each), 14) for each in vector)


@dataclass(frozen=True)
class Follower:
    """Without an ``arm``, it only repeats the movement of its leader."""

    tag: int
    leader: str
    arm: Vector | None


class Domain:
    """``lines`` holds the commands so far, and ``nodes`` the tag of each name.

    ``followers`` are the extra nodes that move with a named one.
    """

    def __init__(self, equations: Equations) -> None:
        self.lines: list[str] = []
        self.nodes: dict[str, int] = {}
        self.followers: list[Follower] = []
        self._equations = equations
        self._tags: Counter[str] = Counter()
        self._materials: dict[Material, int] = {}
        self._ends: dict[tuple[str | None, Arguments, bool], int] = {}
        for name in equations.structure.nodes:
            self._add_node(name)

    def call(self, command: str, *arguments: str | float, note: str = "") -> None:
        line = f"ops.{command}({', '.join(map(literal, arguments))})"
        self.lines.append(f"{line}  # {note}" if note else line)

    def heading(self, text: str) -> None:
        self.lines += ["", f"# {text}"]

    def element(self, kind: str, *arguments: str | float) -> int:
        self.call("element", kind, tag := self._next("element"), *arguments)
        return tag

    def material(self, material: Material) -> int:
        if material not in self._materials:
            tag = self._materials[material] = self._next("material")
            self.call("uniaxialMaterial", material.kind, tag, *material.arguments)
        return self._materials[material]

    def zero_length(
        self,
        ends: list[int],
        materials: list[tuple[Material, int]],
        along: Vector,
        damped: bool = False,
    ) -> int:
        """Each material acts in a local direction, 1 to 6. Local x is ``along``."""
        x, y, _ = along
        plan = math.hypot(x, y)
        across = (-y / plan, x / plan, 0.0) if plan > 1e-6 else (0.0, 1.0, 0.0)
        turned = reals(along) != (1, 0, 0)
        return self.element(
            "zeroLength",
            *ends,
            "-mat",
            *(self.material(material) for material, _ in materials),
            "-dir",
            *(direction for _, direction in materials),
            *(("-doRayleigh", 1) if damped else ()),
            *(("-orient", *reals(along), *reals(across)) if turned else ()),
        )

    def bearing(
        self, ends: list[int], bearing: Bearing, along: Vector, damped: bool
    ) -> int:
        """Local x is up, and local y is ``along``."""
        axes = (0.0, 0.0, 1.0, *reals(along))
        if bearing.kind == "HDR":
            return self.element(bearing.kind, *ends, *bearing.arguments, *axes)
        nothing = self.material(Material("Elastic", (0.0,)))
        return self.element(
            bearing.kind,
            *ends,
            *bearing.arguments,
            *(each for flag in ("-P", "-T", "-My", "-Mz") for each in (flag, nothing)),
            "-orient",
            *axes,
            *(("-doRayleigh",) if damped else ()),
        )

    def ends(self, names: tuple[str, ...], at: Point | None = None) -> list[int]:
        """Two nodes at one place. They are on rigid arms only if ``at`` is given."""
        place = at or self._equations.structure.nodes[names[-1]]
        both = (None, *names)[-2:]
        return [self._end(name, place, at is not None) for name in both]

    def _end(self, name: str | None, place: Point, on_arm: bool) -> int:
        if name is not None:
            arm = between(self._equations.structure.nodes[name], place)
            if math.hypot(*arm) < _SAME_PLACE:
                return self.nodes[name]
        free = self._free(name) if name else []
        position = reals((place.x, place.y, place.z))
        key = (name if any(free) else None, position, on_arm and any(free[3:]))
        if key not in self._ends:
            tag = self._ends[key] = self._next("node")
            self.call("node", tag, *position)
            if name and any(free):
                self.followers.append(Follower(tag, name, arm if key[2] else None))
            else:
                self.call("fix", tag, *[1] * 6, note="the ground")
        return self._ends[key]

    def tie_followers(self) -> str:
        """Add the constraints, and return the simplest handler that is right for them.

        In OpenSees 3.7, 'Transformation' silently gives wrong answers if a constraint
        includes a freedom that is fixed at the leading node, as a rigid link's do.
        """
        if not self.followers:
            return "Plain"
        self.heading("Rigid arms and ties")
        transformable = all(
            not each.arm or (not each.arm[2] and self._free(each.leader) == _IN_PLAN)
            for each in self.followers
        )
        for each in self.followers:
            pair, free = (self.nodes[each.leader], each.tag), self._free(each.leader)
            if transformable:
                self._fix(each.tag, free)
            if not each.arm:
                tied = (i + 1 for i in range(6) if free[i] or not transformable)
                self.call("equalDOF", *pair, *tied)
            elif transformable:
                self.call("rigidDiaphragm", 3, *pair)
            else:
                self.call("rigidLink", "beam", *pair)
        return "Transformation" if transformable else "Lagrange"

    def _fix(self, tag: int, free: list[bool]) -> None:
        if not all(free):
            self.call("fix", tag, *(int(not each) for each in free))

    def _add_node(self, name: str) -> None:
        node, free = self._equations.structure.nodes[name], self._free(name)
        tag = self.nodes[name] = self._next("node")
        self.call("node", tag, *reals((node.x, node.y, node.z)), note=repr(name))
        self._fix(tag, free)
        masses = [*[node._mass()] * 3, 0.0, 0.0, node.rotary_inertia]
        moving = [float(mass * each) for mass, each in zip(masses, free, strict=True)]
        if any(moving):
            self.call("mass", tag, *moving)

    def _free(self, name: str) -> list[bool]:
        return [(name, each) in self._equations.freedoms.numbers for each in FREEDOMS]

    def _next(self, kind: str) -> int:
        self._tags[kind] += 1
        return self._tags[kind]
