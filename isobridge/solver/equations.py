"""A structure as masses, springs, dashpots and laws on its degrees of freedom."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from isobridge.devices.device import Device, initial_stiffness
from isobridge.devices.parts import Dashpot, Law, Part, Spring
from isobridge.inputs.errors import InputError
from isobridge.solver.elements import (
    Beam,
    GravityColumn,
    Link,
    Role,
    RotationalSpring,
)
from isobridge.solver.kinematics import (
    AXES,
    Freedoms,
    between,
    relative,
    turned,
    unit_vector,
)
from isobridge.solver.model import Model
from isobridge.solver.signals import Row, Signal, Terms, combine, terms_on


@dataclass(frozen=True)
class Linear:
    """A spring or a dashpot on one deformation: it adds value · row ⊗ row."""

    row: Row
    value: float
    damped: bool = False


@dataclass(frozen=True)
class PlacedLaw:
    link: str
    law: Law
    rows: tuple[Row, ...]
    count: int
    damped: bool


@dataclass
class PlacedLink:
    """A link's deformation, and the total force of its devices."""

    device: Device
    count: int
    load: float | None
    role: Role
    deformation: Signal
    force: Signal = field(init=False)
    springs: list[Linear] = field(default_factory=list)
    dashpots: list[Linear] = field(default_factory=list)


@dataclass(frozen=True)
class BeamForces:
    axial_and_shear: Signal
    end_moments: Signal


# Gives the parts of one device of a named link, in place of the device's own.
Linearisation = Callable[[str, PlacedLink], tuple[Part, ...]]


class Equations:
    """M a + C v + K u + Σ B' f(B u) = p, before any numbering for the core."""

    def __init__(self, structure: Model, linearise: Linearisation | None = None):
        self.structure = structure
        self.freedoms = Freedoms(structure.nodes)
        self.springs: list[Linear] = []
        self.dashpots: list[Linear] = []
        self.laws: list[PlacedLaw] = []
        self.links: dict[str, PlacedLink] = {}
        self.beams: dict[str, BeamForces] = {}
        self.rotations: dict[str, tuple[Signal, Signal]] = {}
        self.drifts: dict[str, tuple[Signal, float]] = {}
        self._linearise = linearise
        self._devices: dict[str, Device] = {}
        for kind, add in (
            ("beams", self._add_beam),
            ("links", self._add_link),
            ("rotational_springs", self._add_rotational_spring),
            ("gravity_columns", self._add_gravity_column),
        ):
            for name, element in getattr(structure, kind).items():
                try:
                    add(name, element)
                except InputError as error:
                    raise error.at(address=f"{kind}.{name}") from None
        self.masses = self._lump_masses()

    def _lump_masses(self) -> list[float]:
        # A mass is free in every direction in which anything else moves. If nothing
        # holds it there, that is a mechanism, and not a support.
        numbers, nodes = self.freedoms.numbers, self.structure.nodes
        moving = {freedom for _, freedom in numbers} or {"x"}
        for name, node in nodes.items():
            if node._mass():
                self.freedoms.row(name, tuple(axis in moving for axis in AXES))
        return [
            nodes[name]._mass()
            if freedom in AXES
            else nodes[name].rotary_inertia * (freedom == "rz")
            for name, freedom in numbers
        ]

    def _add_beam(self, name: str, beam: Beam) -> None:
        """Three springs: on its stretch, its uniform bending and its S-bending."""
        x, y, z = between(*(self.structure.nodes[node] for node in beam.nodes))
        length = math.hypot(x, y)
        if z or not length:
            raise InputError(
                "a beam needs two nodes apart in plan, at the same z",
                "Move one of its nodes.",
            )
        stretch, sway = (
            relative([self.freedoms.movement(node, direction) for node in beam.nodes])
            for direction in ((x / length, y / length, 0), (-y / length, x / length, 0))
        )
        start, end = (self.freedoms.rotation(node, AXES["z"]) for node in beam.nodes)
        arc = relative([start, end])
        wave = combine([(1, start), (1, end), (-2 / length, sway)])
        section = beam.section
        axial, flexural = section.EA / length, section.EI / length
        shear_ratio = 12 * flexural / (length * (section.shear_stiffness or math.inf))
        sway_stiffness = 3 * flexural / (1 + shear_ratio)
        for row, value in ((stretch, axial), (arc, flexural), (wave, sway_stiffness)):
            self.springs.append(Linear(row, value, damped=True))

        def signal(*components: list[tuple[float, Row]]) -> Signal:
            return Signal(
                tuple(terms_on("displacement", combine(c)) for c in components)
            )

        self.beams[name] = BeamForces(
            signal([(axial, stretch)], [(2 * sway_stiffness / length, wave)]),
            signal(*([(flexural, arc), (s * sway_stiffness, wave)] for s in (-1, 1))),
        )

    def _add_link(self, name: str, link: Link) -> None:
        if link.device not in self._devices:
            bounded = self.structure.devices[link.device]._at_bound(
                self.structure.analysis.bound
            )
            self._devices[link.device] = bounded._at_full_size()
        device = self._devices[link.device]
        rows = self._link_rows(link, device)
        load = None if link.load is None else link.load / link.count
        parts = device._parts(load)
        placed = self.links[name] = PlacedLink(
            device,
            link.count,
            load,
            link.role or _default_role(device, parts),
            Signal(tuple(terms_on("displacement", row) for row in rows)),
        )
        if self._linearise:
            parts = self._linearise(name, placed)
        forces: list[list[tuple[float, Terms]]] = [[] for _ in rows]
        for part in parts:
            axes = [axis for axis in range(len(rows)) if part.axis in (None, axis)]
            terms = self._add_part(name, part, [rows[axis] for axis in axes])
            for axis, each in zip(axes, terms, strict=True):
                forces[axis].append(each)
        only = parts[0] if len(parts) == 1 else None
        if isinstance(only, Spring) and only.axis is None:
            placed.force = placed.deformation.scaled(link.count * only.stiffness)
        else:
            placed.force = Signal(tuple(map(combine, forces)))

    def _link_rows(self, link: Link, device: Device) -> list[Row]:
        direction = link.direction or ("axial" if device._axial else None)
        ends = [self.structure.nodes[node] for node in link.nodes]
        vectors = [
            turned(unit_vector(each, ends), link.angle)
            for each in ([direction] if direction else ["x", "y"])
        ]
        return [
            relative([self.freedoms.movement(n, vector, link.at) for n in link.nodes])
            for vector in vectors
        ]

    def _add_part(
        self, name: str, part: Part, rows: list[Row]
    ) -> list[tuple[float, Terms]]:
        """Add a part of a link, and return its force along each of its rows."""
        link, damping = self.links[name], self.structure.damping
        damped = link.role == "member" or (
            link.role == "bearing" and damping is not None and damping.bearings
        )
        if isinstance(part, Law):
            first = 2 * len(self.laws)
            if rows:
                self.laws.append(PlacedLaw(name, part, tuple(rows), link.count, damped))
            return [(1.0, {("link_force", first + i): 1.0}) for i in range(len(rows))]
        if isinstance(part, Dashpot):
            value, section = link.count * part.coefficient, "velocity"
            lists = (self.dashpots, link.dashpots)
        else:
            value, section = link.count * part.stiffness, "displacement"
            lists = (self.springs, link.springs)
        for each in lists:
            each += [Linear(row, value, damped) for row in rows]
        return [(value, terms_on(section, row)) for row in rows]

    def _add_rotational_spring(self, name: str, spring: RotationalSpring) -> None:
        axis = turned(AXES[spring.about], spring.angle)
        row = relative([self.freedoms.rotation(node, axis) for node in spring.nodes])
        self.springs.append(Linear(row, spring.stiffness))
        self.dashpots.append(Linear(row, spring.damping))
        rotation = terms_on("displacement", row)
        moment = combine(
            [(spring.stiffness, rotation), (spring.damping, terms_on("velocity", row))]
        )
        self.rotations[name] = Signal((rotation,)), Signal((moment,))

    def _add_gravity_column(self, name: str, column: GravityColumn) -> None:
        height = abs(between(*(self.structure.nodes[n] for n in column.nodes))[2])
        if not height:
            raise InputError("its nodes are at the same z", "Give it a height.")
        moving = {freedom for _, freedom in self.freedoms.numbers}
        rows = [
            relative([self.freedoms.movement(n, AXES[axis]) for n in column.nodes])
            if axis in moving
            else {}
            for axis in "xy"
        ]
        self.springs += [Linear(row, -column.load / height) for row in rows]
        drift = Signal(tuple(terms_on("displacement", row) for row in rows))
        self.drifts[name] = drift, height

    def initial_springs(self) -> list[Linear]:
        """Every spring, with each law at its initial stiffness."""
        return self.springs + self.law_springs()

    def law_springs(self) -> list[Linear]:
        return [
            Linear(row, placed.count * placed.law.stiffness, placed.damped)
            for placed in self.laws
            for row in placed.rows
        ]


def _default_role(device: Device, parts: tuple[Part, ...]) -> Role:
    if device._structural:
        return "member"
    holds = not device._axial and any(map(initial_stiffness, parts))
    return "bearing" if holds else "accessory"
