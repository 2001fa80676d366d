"""The elements of a structure as OpenSees elements.

Only geometry and parameters cross over. OpenSees forms its own kinematics, stiffness
and damping, so that it checks ours.
"""

from isobridge.devices.parts import Dashpot, Law, Part
from isobridge.inputs.errors import InputError, Problem
from isobridge.reports.opensees.domain import Domain
from isobridge.reports.opensees.parts import (
    Bearing,
    Material,
    NoCounterpart,
    counterpart,
)
from isobridge.solver.elements import Beam, GravityColumn, Link, RotationalSpring
from isobridge.solver.equations import Equations, PlacedLink
from isobridge.solver.kinematics import AXES, Vector, between, turned, unit_vector
from isobridge.solver.signals import Signal

_REMEDY = "Put another device in its place with --set, and compare on that model."


class Translation:
    """``formulas`` pairs signals with the script's expressions for their components.

    ``law_forces`` has two expressions for each law, in the order of the core.
    """

    def __init__(self, equations: Equations, shakes_vertically: bool) -> None:
        self.equations, self.domain = equations, Domain(equations)
        self.formulas: list[tuple[Signal, list[str]]] = []
        self.law_forces: list[str] = []
        self.caveats: dict[str, str] = {}
        self._shakes_vertically = shakes_vertically
        self._damped: list[int] = []
        structure = equations.structure
        damping = structure.damping
        self._on_mass, self._on_stiffness = (
            damping._coefficients() if damping else (0.0, 0.0)
        )
        self._on_tangent = damping is not None and damping.stiffness == "tangent"
        self._add_beams()
        self._add_links()
        for name, spring in structure.rotational_springs.items():
            self._add_rotational_spring(name, spring)
        for name, column in structure.gravity_columns.items():
            self._add_gravity_column(name, column)
        self.handler = self.domain.tie_followers()
        self._add_damping()

    def _add_beams(self) -> None:
        beams = self.equations.structure.beams
        if beams:
            self.domain.heading("Beams, with E = G = 1 so that A is EA and Iz is EI")
            self.domain.call("geomTransf", "Linear", 1, 0.0, 0.0, 1.0)
        for name, beam in beams.items():
            tag, forces = self._add_beam(beam), self.equations.beams[name]
            self._damped.append(tag)
            self.formulas += [
                (forces.axial_and_shear, [f"end_force({tag}, {i})" for i in (6, 1)]),
                (forces.end_moments, [f"end_force({tag}, {i})" for i in (5, 11)]),
            ]

    def _add_beam(self, beam: Beam) -> int:
        ends, section = [self.domain.nodes[node] for node in beam.nodes], beam.section
        bending = 0.0, 0.0, section.EI
        if not (shear := section.shear_stiffness):
            return self.domain.element(
                "elasticBeamColumn", *ends, section.EA, 1.0, 1.0, *bending, 1
            )
        return self.domain.element(
            "ElasticTimoshenkoBeam",
            *ends,
            1.0,
            1.0,
            section.EA,
            *bending,
            shear,
            shear,
            1,
        )

    def _add_links(self) -> None:
        refusals = {}
        for name, link in self.equations.structure.links.items():
            try:
                self._add_link(name, link)
            except NoCounterpart as lack:
                kind = self.equations.links[name].device.type
                cause = f"this {kind} has no exact counterpart in OpenSees, for {lack}"
                refusals[link.device] = Problem(
                    cause, _REMEDY, address=f"devices.{link.device}"
                )
        if refusals:
            raise InputError.of(list(refusals.values()))

    def _add_link(self, name: str, link: Link) -> None:
        placed, domain = self.equations.links[name], self.domain
        if self._shakes_vertically and placed.device._feels_vertical_load():
            raise NoCounterpart("friction that follows a vertical record")
        domain.heading(f"{name!r}: {link.count} x {placed.device.type!r}")
        ends = domain.ends(link.nodes, link.at)
        nodes = [self.equations.structure.nodes[node] for node in link.nodes]
        direction = link.direction or ("axial" if placed.device._axial else "x")
        along = turned(unit_vector(direction, nodes), link.angle)
        rows = range(len(placed.deformation.components))
        parts = placed.device._parts(placed.load)
        # The element, and the place in its response, of each part along each axis.
        gauges: dict[tuple[int, int], str] = {}
        springs: dict[bool, dict[tuple[int, int], Material]] = {True: {}, False: {}}
        for number, part in enumerate(parts):
            axes = [axis for axis in rows if part.axis in (None, axis)]
            twin = counterpart(part, link.count, coupled=len(axes) == 2)
            damped = self._is_damped(name, part)
            if isinstance(twin, Material):
                springs[damped] |= {(number, axis): twin for axis in axes}
                self.caveats |= {link.device: twin.caveat} if twin.caveat else {}
            else:
                tag = self._add_bearing(ends, twin, along, damped)
                gauges |= {(number, axis): f"{tag}, {axis + 1}" for axis in axes}
        for damped, group in springs.items():
            if group:
                materials = [(twin, axis + 1) for (_, axis), twin in group.items()]
                tag = domain.zero_length(ends, materials, along, damped)
                self._damped += [tag] * damped
                gauges |= {key: f"{tag}, {index}" for index, key in enumerate(group)}
        self._note_gauges(placed, parts, gauges)

    def _add_bearing(
        self, ends: list[int], bearing: Bearing, along: Vector, damped: bool
    ) -> int:
        tag = self.domain.bearing(ends, bearing, along, damped)
        if damped and bearing.kind != "HDR":
            self._damped.append(tag)
        elif damped and self._on_tangent:
            raise NoCounterpart("damping on the tangent stiffness of rubber")
        elif damped:
            dashpot = Material("Elastic", (0.0, self._on_stiffness * bearing.stiffness))
            self.domain.zero_length(ends, [(dashpot, 1), (dashpot, 2)], along)
        return tag

    def _note_gauges(
        self,
        link: PlacedLink,
        parts: tuple[Part, ...],
        gauges: dict[tuple[int, int], str],
    ) -> None:
        along_each = [
            [gauge for (_, axis), gauge in gauges.items() if axis == row]
            for row in range(len(link.deformation.components))
        ]
        forces = [" + ".join(f"force({at})" for at in each) for each in along_each]
        deformations = [
            f"deformation({each[0]})" if each else "" for each in along_each
        ]
        self.formulas += [(link.force, forces), (link.deformation, deformations)]
        for number, part in enumerate(parts):
            own = [f"force({at})" for (n, _), at in gauges.items() if n == number]
            if own and isinstance(part, Law):
                self.law_forces += [*own, "0.0"][:2]

    def _is_damped(self, name: str, part: Part) -> bool:
        damping, role = (
            self.equations.structure.damping,
            self.equations.links[name].role,
        )
        if not damping or not self._on_stiffness or isinstance(part, Dashpot):
            return False
        if role != "member" and not (role == "bearing" and damping.bearings):
            return False
        if isinstance(part, Law) and not part.stiffness and self._on_tangent:
            raise NoCounterpart("damping on the tangent of a damper or a gap")
        return bool(part.stiffness)

    def _add_rotational_spring(self, name: str, spring: RotationalSpring) -> None:
        self.domain.heading(f"{name!r}: a rotational spring")
        tag = self.domain.zero_length(
            self.domain.ends(spring.nodes),
            [(Material("Elastic", (spring.stiffness, spring.damping)), 4)],
            turned(AXES[spring.about], spring.angle),
        )
        rotation, moment = self.equations.rotations[name]
        self.formulas += [
            (rotation, [f"deformation({tag}, 0)"]),
            (moment, [f"force({tag}, 0)"]),
        ]

    def _add_gravity_column(self, name: str, column: GravityColumn) -> None:
        nodes = (self.equations.structure.nodes[node] for node in column.nodes)
        spring = Material("Elastic", (-column.load / abs(between(*nodes)[2]),))
        self.domain.heading(f"{name!r}: P-delta, as the stiffness -P/H")
        ends = self.domain.ends(column.nodes)
        self.domain.zero_length(ends, [(spring, 1), (spring, 2)], AXES["x"])

    def _add_damping(self) -> None:
        if self._on_mass or self._on_stiffness:
            self.domain.heading("Viscous damping")
        if self._on_mass:
            self.domain.call("rayleigh", self._on_mass, 0.0, 0.0, 0.0)
        if self._on_stiffness and self._damped:
            factors = [self._on_stiffness, 0.0][:: -1 if self._on_tangent else 1]
            self.domain.call(
                "region", 1, "-eleOnly", *self._damped, "-rayleigh", 0.0, 0.0, *factors
            )
