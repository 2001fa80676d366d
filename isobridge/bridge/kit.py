"""Collects the nodes and elements of a structure as a bridge is framed."""

import math
from typing import Any, ClassVar

from isobridge.devices.device import Device
from isobridge.devices.elastic import Elastic
from isobridge.devices.parts import Dashpot, Part, Spring
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Stiffness, Viscosity
from isobridge.solver.elements import Link
from isobridge.solver.model import ELEMENT_KINDS, Model
from isobridge.solver.structure import Structure

# One link that acts in plan or along one line, or a link along and a link across.
Connection = tuple[str, ...]

# What is held rigidly is held by a spring on which its mass has this period, in s.
_LOCKED_PERIOD = 0.001


class SpringAndDashpot(Device):
    type: str = "spring_and_dashpot"
    stiffness: Stiffness
    coefficient: Viscosity

    _structural: ClassVar[bool] = True

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        return Spring(self.stiffness), Dashpot(self.coefficient)


def lock(mass: float) -> Device:
    return Elastic(stiffness=mass * (2 * math.pi / _LOCKED_PERIOD) ** 2)


class Kit:
    """Starts from the parts that a model lists by name."""

    def __init__(self, model: Model) -> None:
        # The model keeps its framing, so holding the model here would make a cycle,
        # and leave every variant of a study to the garbage collector.
        names = ("title", "units", "damping", "ground_motion", "analysis")
        self._settings = {name: getattr(model, name) for name in names}
        self.bound = model.analysis.bound
        kinds = ("devices", "nodes", *ELEMENT_KINDS)
        self.parts: dict[str, dict[str, Any]] = {
            kind: dict(getattr(model, kind)) for kind in kinds
        }

    def add(self, kind: str, name: str, part: object) -> str:
        if name in self.parts[kind]:
            raise InputError(
                f"the name '{name}' is also that of a part of the bridge",
                "Choose another.",
                address=f"{kind}.{name}",
            )
        self.parts[kind][name] = part
        return name

    def link(self, name: str, device: str | Device, angle: float, **keys: Any) -> str:
        if isinstance(device, Device):
            device = self.add("devices", name, device)
        return self.add(
            "links",
            name,
            Link(device=device, angle=math.remainder(angle, math.tau), **keys),
        )

    def two_links(
        self, name: str, along: dict[str, Any], across: dict[str, Any], **keys: Any
    ) -> Connection:
        return (
            self.link(f"{name}.along", direction="x", **along, **keys),
            self.link(f"{name}.across", direction="y", **across, **keys),
        )

    def structure(self) -> Structure:
        return Structure(**self._settings, **self.parts)
