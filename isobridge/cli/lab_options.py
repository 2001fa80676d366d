"""What the commands that read or make tests share."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from isobridge.cli.output import print_table
from isobridge.inputs.display import DisplayUnits, figures
from isobridge.inputs.document import parse_yaml
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.lab.loops import Loops

TestFiles = Annotated[
    list[Path], typer.Argument(metavar="FILE...", help="Test files, in the order run.")
]
Bearings = Annotated[
    int,
    typer.Option(
        metavar="N", min=1, help="Bearings sheared together; divides the force."
    ),
]
LengthUnit = Annotated[
    str | None, typer.Option(metavar="U", help="For displacements that state no unit.")
]
ForceUnit = Annotated[
    str | None, typer.Option(metavar="U", help="For forces that state no unit.")
]
TimeUnit = Annotated[
    str | None, typer.Option(metavar="U", help="For times that state no unit.")
]
Columns = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN", help="The column to use; twice for x and y."),
]
TimeColumn = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The column of times.")
]
ReverseForce = Annotated[
    bool, typer.Option("--reverse-force", help="Change the sign of the force.")
]
Load = Annotated[
    str | None, typer.Option(metavar="FORCE", help="The normal force on one device.")
]

# The heading and the SI unit of each property of a cycle; "%" marks a ratio.
PROPERTIES = {
    "amplitude": ("Amplitude", "m"),
    "effective_stiffness": ("K_eff", "N/m"),
    "characteristic_strength": ("Q_d", "N"),
    "post_yield_stiffness": ("K_2", "N/m"),
    "yield_displacement": ("d_y", "m"),
    "energy": ("Energy", "N*m"),
    "damping": ("Damping", "%"),
    "stiffness_loss": ("K_eff loss", "%"),
    "strength_loss": ("Q_d loss", "%"),
    "energy_loss": ("Energy loss", "%"),
}


def positive(text: str, si_unit: str, option: str) -> float:
    try:
        return Quantity(si_unit, above=0).read(text)
    except InputError as error:
        raise error.at(address=option) from None


def assignments(texts: Iterable[str] | None, option: str) -> dict[str, str]:
    """The values of an option that is written NAME=VALUE."""
    found: dict[str, str] = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.partition("="))
        if not (name and value) or name in found:
            raise InputError(
                f"'{text}' cannot be used",
                "Write NAME=VALUE, once for each name.",
                address=option,
            )
        found[name] = value
    return found


def parameters(texts: Iterable[str] | None, option: str) -> dict[str, Any]:
    """The same, with each value read as it would be in a model file."""
    given = assignments(texts, option)
    return {name: parse_yaml(text, option)[0] for name, text in given.items()}


def cycles_as_data(loops: Loops) -> list[dict[str, Any]]:
    names = (*PROPERTIES, "peak_displacements", "peak_forces", "intercepts")
    return [{name: getattr(each, name) for name in names} for each in loops.cycles]


def heading(units: DisplayUnits, name: str) -> str:
    title, si_unit = PROPERTIES[name]
    return f"{title}\n{units.unit(si_unit)}"


def cell(units: DisplayUnits, name: str, value: float) -> str:
    si_unit = PROPERTIES[name][1]
    shown = value * units.factor(si_unit)
    if math.isnan(shown):
        return "-"
    return f"{shown:z.1f}" if si_unit == "%" else figures(shown)


def print_loops(reduced: Sequence[Loops], thickness: float | None) -> None:
    """A table of cycles for each test and direction that has any."""
    for loops in reduced:
        if not loops.cycles:
            continue
        print(f"{loops.test.name}, along {loops.direction}")
        units = loops.test._units
        strain = ["Strain\n%"] if thickness else []
        print_table(
            ["Cycle", *strain, *(heading(units, name) for name in PROPERTIES)],
            (
                [
                    str(number),
                    *([f"{100 * each.amplitude / thickness:.0f}"] if thickness else []),
                    *(cell(units, name, getattr(each, name)) for name in PROPERTIES),
                ]
                for number, each in enumerate(loops.cycles, 1)
            ),
            left=0,
        )
        print()
