"""A pier and its foundation as nodes and elements."""

import math
from typing import Any

from isobridge.bridge.alignment import Place
from isobridge.bridge.kit import Connection, Kit, SpringAndDashpot
from isobridge.bridge.piers import Foundation, Pier
from isobridge.bridge.supports import Support
from isobridge.devices.device import initial_stiffness
from isobridge.solver.elements import GravityColumn, Node, RotationalSpring

# Sway along tilts a footing about the axis across, and sway across about minus along.
_ROCKING_AXES = {"along": math.pi / 2, "across": math.pi}


class Substructure:
    """``seat`` is the node under the bearings, or None for rigid ground."""

    def __init__(
        self, kit: Kit, name: str, support: Support, place: Place, load: float
    ) -> None:
        self._kit, self._name, self._place = kit, name, place
        self.seat: str | None = None
        self.pier: Connection = ()
        self.sway: Connection = ()
        self.rocking: Connection = ()
        self.gravity_column: str | None = None
        pier, foundation = support.pier, support.foundation
        if foundation or (pier and pier.p_delta):
            self._add_footing(foundation, (pier and pier.height) or 0.0)
        if pier:
            self._add_pier(pier, load)

    def _add_node(self, part: str, z: float, weight: float, fixed: list[str]) -> None:
        place = self._place
        node = Node(x=place.x, y=place.y, z=z, weight=weight, fixed=["z", "rz", *fixed])
        self.seat = self._kit.add("nodes", f"{self._name}.{part}", node)

    def _add_footing(self, foundation: Foundation | None, depth: float) -> None:
        sways = foundation is not None and foundation.stiffness
        rocks = foundation is not None and foundation.rocking_stiffness
        fixed = ([] if sways else ["x", "y"]) + ([] if rocks else ["rx", "ry"])
        self._add_node("footing", -depth, foundation.weight if foundation else 0, fixed)
        if foundation and sways:
            along, across = (
                SpringAndDashpot(
                    stiffness=foundation._value("stiffness", is_across),
                    coefficient=foundation._value("damping", is_across),
                )
                for is_across in (False, True)
            )
            self.sway = self._kit.two_links(
                f"{self._name}.foundation",
                {"device": along},
                {"device": across},
                nodes=self.seat,
                angle=self._place.heading,
                role="accessory",
            )
        if foundation and rocks:
            self.rocking = tuple(
                self._resist_rocking(
                    "rocking",
                    axis,
                    foundation._value("rocking_stiffness", axis == "across"),
                    foundation._value("rocking_damping", axis == "across"),
                )
                for axis in _ROCKING_AXES
            )

    def _resist_rocking(
        self, part: str, axis: str, stiffness: float, damping: float = 0.0
    ) -> str:
        spring = RotationalSpring(
            nodes=f"{self._name}.footing",
            stiffness=stiffness,
            damping=damping,
            about="x",
            angle=math.remainder(self._place.heading + _ROCKING_AXES[axis], math.tau),
        )
        return self._kit.add(
            "rotational_springs", f"{self._name}.{part}.{axis}", spring
        )

    def _add_pier(self, pier: Pier, load: float) -> None:
        footing = [self.seat] if self.seat else []
        self._add_node("top", 0.0, pier._top_weight(), ["rx", "ry"])
        keys: dict[str, Any] = {
            "nodes": [*footing, self.seat],
            "count": pier.columns,
            "angle": self._place.heading,
            "load": load + pier._top_weight(),
            "role": "member",
        }
        name = f"{self._name}.pier"
        if pier._is_alike_both_ways():
            self.pier = (self._kit.link(name, **self._bending(pier, "along"), **keys),)
        else:
            along, across = (self._bending(pier, axis) for axis in _ROCKING_AXES)
            self.pier = self._kit.two_links(name, along, across, **keys)
        if self.rocking:
            self._resist_tilt_of_fixed_heads(pier, keys["load"] / pier.columns)
        if pier.p_delta:
            column = GravityColumn(nodes=keys["nodes"], load=keys["load"])
            self.gravity_column = self._kit.add(
                "gravity_columns", f"{self._name}.p_delta", column
            )

    def _bending(self, pier: Pier, axis: str) -> dict[str, Any]:
        """A pier's shear acts at its point of contraflexure."""
        across = axis == "across"
        level = pier._shear_span(across) - (pier.height or 0.0)
        return {
            "device": pier._value("device", across) or pier._column(across),
            "at": self._place.point(z=level) if self.rocking else None,
        }

    def _resist_tilt_of_fixed_heads(self, pier: Pier, load: float) -> None:
        """Tilt also bends a column with a fixed head uniformly: EI/H = k H²/12."""
        for axis, link in zip(_ROCKING_AXES, self.pier * 2, strict=False):
            if pier._has_fixed_head(axis == "across"):
                parts = self._kit.parts
                device = parts["devices"][parts["links"][link].device]
                sway = sum(
                    initial_stiffness(part)
                    for part in device._at_bound(self._kit.bound)._parts(load)
                    if not part.axis
                )
                uniform = pier.columns * sway * (pier.height or 0.0) ** 2 / 12
                self._resist_rocking("pier_bending", axis, uniform)
