"""Every method of design, by the name that files use."""

import os
from dataclasses import replace
from typing import Any

from isobridge.design.ball_rubber import BallRubberBrief
from isobridge.design.bridge_brief import TIME_HISTORY, BridgeBrief
from isobridge.design.bridge_design import design_bridge
from isobridge.design.brief import DeviceBrief
from isobridge.design.lead_rubber import LeadRubberBrief
from isobridge.design.restrained_braces import RestrainedBracesBrief
from isobridge.design.result import Design
from isobridge.design.rubber_braces import RubberBracesBrief
from isobridge.design.rubber_thickness import RubberThicknessBrief
from isobridge.design.spectral import LINEAR_METHODS
from isobridge.design.tuned_mass import TunedMassBrief
from isobridge.inputs.display import DisplayUnits, units_written_in
from isobridge.inputs.document import read_document
from isobridge.inputs.errors import FilePath, InputError, suggest
from isobridge.inputs.fields import reading
from isobridge.inputs.schema import translated_errors

METHODS: dict[str, type[BridgeBrief | DeviceBrief]] = {
    **dict.fromkeys([*LINEAR_METHODS, TIME_HISTORY], BridgeBrief),
    "rubber_thickness": RubberThicknessBrief,
    "lead_rubber": LeadRubberBrief,
    "ball_rubber": BallRubberBrief,
    "tuned_mass": TunedMassBrief,
    "rubber_braces": RubberBracesBrief,
    "restrained_braces": RestrainedBracesBrief,
}


def solve(file: FilePath | None = None, /, **keys: Any) -> Design:
    """Make the design in a file, or the one that the same keys describe.

    ``model``, ``suite`` and ``spectrum`` may be paths or objects. A target that is not
    met and a check that fails raise nothing: see the result's ``verdict``.
    """
    if file is not None and (keys or not isinstance(file, str | os.PathLike)):
        raise InputError(
            "expected either the path of a design file, or its keys",
            "Write solve('design.yaml'), or solve(method=..., ...).",
        )
    document = None if file is None else read_document(file)
    data = document.data if document else keys
    with translated_errors(document):
        kind = _brief_type(data.get("method"))
        brief = kind._from_document(document) if document else kind.model_validate(keys)
        units = brief.units
        with reading(units.bare if units else None):
            if isinstance(brief, BridgeBrief):
                design = design_bridge(brief)
            else:
                design = brief._solve(
                    DisplayUnits(units.length, units.force)
                    if units
                    else units_written_in(data)
                )
    assumed = document.warnings if document else ()
    return replace(design, warnings=(*assumed, *design.warnings))


def _brief_type(method: object) -> type[BridgeBrief | DeviceBrief]:
    name = str(method).strip().lower()
    if name not in METHODS:
        cause = "is missing" if method is None else f"unknown method '{method}'"
        hint = suggest("" if method is None else name, METHODS)
        raise InputError(cause, hint, address="method")
    return METHODS[name]
