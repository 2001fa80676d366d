"""Which columns of a laboratory's file hold the displacement, force and time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import unit_factor
from isobridge.inputs.tables import Heading, Table


@dataclass(frozen=True)
class Kind:
    """What a column may hold, and a pattern for the words that name it."""

    name: str
    si_unit: str
    unit_option: str
    words: str


DISPLACEMENT = Kind(
    "displacement",
    "m",
    "--length-unit",
    "displacements?|displ?|dsp|deformation|def|deflection|elongation|stroke|position"
    "|delta|δ|u|d",
)
FORCE = Kind("force", "N", "--force-unit", "forces?|load|shear|reaction|f|v|p")
TIME = Kind("time", "s", "--time-unit", "time|t")

_ALONG_X = {"x", "long", "longitudinal"}
_ALONG_Y = {"y", "trans", "transverse"}
_OUT_OF_PLAN = {"z", "vertical", "vert", "normal", "axial"}
_OTHER_QUANTITIES = {"strain", "stress", "modulus", "rate", "step", "velocity"}


def find_columns(table: Table, kind: Kind, chosen: Sequence[str] = ()) -> list[int]:
    """One column, or those for x and y; ``chosen`` names them outright."""
    if len(chosen) > 2:
        raise InputError(
            f"{len(chosen)} {kind.name} columns are named", "Name one, or x and then y."
        )
    if chosen:
        return [table.require(name) for name in chosen]
    found = _candidates(table, kind)
    if len(found) == 2:
        found.sort(key=lambda at: direction(table.headings[at], kind))
    directions = [direction(table.headings[at], kind) for at in found]
    if len(found) == 1 or directions == ["x", "y"]:
        return found
    shown = [table.headings[at].text for at in found] or [
        heading.text for heading in table.headings
    ]
    listed = ", ".join(f"'{text}'" for text in shown[:30])
    raise table.header_error(
        f"the {kind.name} could be any of the columns {listed}"
        if found
        else f"none of the columns {listed} is named as the {kind.name}",
        f"Name it with --{kind.name} COLUMN (twice for x and y), "
        f"or head it '{kind.name} [{kind.si_unit}]'.",
    )


def has_column(table: Table, kind: Kind) -> bool:
    return bool(_candidates(table, kind))


def direction(heading: Heading, kind: Kind) -> str:
    """The axis that a heading names: "x", "y", "z" or none."""
    words = set(heading.name.split("_"))
    words |= {
        found[1] or found[2]
        for word in words
        if (found := re.fullmatch(f"(?:{kind.words})([xyz])|([xyz]){kind.name}", word))
    }
    for axis, names in (("z", _OUT_OF_PLAN), ("x", _ALONG_X), ("y", _ALONG_Y)):
        if words & names:
            return axis
    return ""


def _candidates(table: Table, kind: Kind) -> list[int]:
    """Columns with a fitting unit or name. A name alone serves only without a unit."""
    found = [
        at
        for at, heading in enumerate(table.headings)
        if _measures(heading, kind) or (_is_named(heading, kind) and not heading.unit)
    ]
    # A brace's force is axial, but beside a shear force an axial one is the load.
    found = [at for at in found if direction(table.headings[at], kind) != "z"] or found
    named = [at for at in found if _is_named(table.headings[at], kind)]
    if found:
        return named if kind is TIME and named else found
    # With a unit of another kind, the error should be about that unit.
    return [
        at
        for at, heading in enumerate(table.headings)
        if kind.name in heading.name.split("_")
    ]


def _is_named(heading: Heading, kind: Kind) -> bool:
    words = heading.name.split("_")
    if _OTHER_QUANTITIES.intersection(words):
        return False
    if kind is FORCE and any(len(word) > 2 and word[:3] == "dis" for word in words):
        return False
    pattern = f"[xyz]?{kind.name}|(?:{kind.words})[xyz]?"
    return any(re.fullmatch(pattern, word) for word in words)


def _measures(heading: Heading, kind: Kind) -> bool:
    try:
        return bool(heading.unit and unit_factor(heading.unit, kind.si_unit))
    except InputError:
        return False
