"""A frame of storeys that sways along x, as the model of a design of braces."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from isobridge.design.brief import DeviceBrief
from isobridge.design.hazard import Hazard, SpectrumField, Suite
from isobridge.design.result import Response
from isobridge.design.search import TOLERANCE
from isobridge.devices.device import Device
from isobridge.devices.viscoelastic import Viscoelastic
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Count, Length, Quantity, Stress
from isobridge.inputs.schema import Spec
from isobridge.solver.structure import Structure

MOST_STOREYS = 20


class Storey(Spec):
    mass: Annotated[float, Quantity("kg", above=0)]
    """Of the floor at its top."""
    height: Length
    bay: Length
    """The horizontal run of a brace."""
    braces: Count = 1
    brace_length: Length | None = None
    """Of the steel that stretches; by default, the diagonal."""

    def _cosine(self) -> float:
        return self.bay / math.hypot(self.bay, self.height)

    def _length(self) -> float:
        return self.brace_length or math.hypot(self.bay, self.height)


class BracesBrief(DeviceBrief):
    storeys: Sequence[Storey]
    """From the ground up. A bridge bent has one."""
    spectrum: SpectrumField | None = None
    elastic_modulus: Stress = 210e9

    @model_validator(mode="after")
    def _some_storeys(self) -> Self:
        if not 0 < len(self.storeys) <= MOST_STOREYS:
            raise InputError(
                f"has {len(self.storeys)}",
                f"Give 1 to {MOST_STOREYS}.",
                address="storeys",
            )
        return self

    def _column(self, name: str) -> Floats:
        return np.array([getattr(storey, name) for storey in self.storeys], dtype=float)

    def _hazard(self, spectrum: SpectrumField | None, intensity: float = 1) -> Hazard:
        """The frame feels only the records' x components."""
        return super()._hazard(spectrum or (self.suite and "x") or None, intensity)

    def _records(self) -> Suite | None:
        motions = (self.suite or {}).items()
        return {name: motion.replace(y=None, z=None) for name, motion in motions}

    def _frame(
        self, springs: Floats, dashpots: Floats, braces: Sequence[Device | None]
    ) -> Structure:
        """A spring and dashpot for each storey, and its braces if it has any."""
        parts: dict[str, dict[str, Any]] = {"devices": {}, "nodes": {}, "links": {}}
        parts["nodes"]["floor_0"] = {"fixed": "all"}
        x = z = 0.0
        for n, (storey, brace) in enumerate(zip(self.storeys, braces, strict=True), 1):
            # Each floor's node stands at the top of its brace.
            floors = [f"floor_{n - 1}", f"floor_{n}"]
            x, z = x + storey.bay, z + storey.height
            node = {"x": x, "z": z, "mass": storey.mass, "fixed": ["y", "z"]}
            parts["nodes"][floors[1]] = node
            frame = Viscoelastic(stiffness=springs[n - 1], coefficient=dashpots[n - 1])
            for name, device, keys in (
                (f"storey_{n}", frame, {"direction": "x", "role": "member"}),
                (f"brace_{n}", brace, {"count": storey.braces}),
            ):
                if device:
                    parts["devices"][name] = device
                    parts["links"][name] = {"nodes": floors, "device": name, **keys}
        return Structure.model_validate({"title": self.title, **parts})


def limit_warnings(
    responses: Iterable[Response], case: str, limits: Mapping[str, float]
) -> tuple[str, ...]:
    """Of the output that the time history takes furthest past its limit."""
    shares = [
        (each.nonlinear / limits[each.output], each.output)
        for each in responses
        if each.case == case and each.nonlinear and each.output in limits
    ]
    share, output = max(shares, default=(0.0, ""))
    if share <= 1 + TOLERANCE:
        return ()
    return (f"{case}: by time history, {output} is {share - 1:.1%} over its limit.",)
