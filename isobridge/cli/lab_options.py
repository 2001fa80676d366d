"""What the commands that read or make tests share."""

import math
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from isobridge.cli.output import print_table
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.lab.loops import Loops
from isobridge.lab.readable import number_in, unit_in

TestFiles = Annotated[
    list[Path], typer.Argument(metavar="FILE...", help="Test files, in the order run.")
]
Bearings = Annotated[
    int, typer.Option(metavar="N", help="Bearings sheared together; divides the force.")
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
    str | None, typer.Option(metavar="COLUMN", help="The column to use.")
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


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    read = {os.path.realpath(each) for each in inputs if each}
    for output in outputs:
        if os.path.realpath(output) in read:
            raise InputError(
                "is an input of this command", "Give --out another name.", file=output
            )


def cycles_as_data(loops: Loops) -> list[dict[str, Any]]:
    names = (*PROPERTIES, "peak_displacements", "peak_forces", "intercepts")
    return [{name: getattr(each, name) for name in names} for each in loops.cycles]


def heading(loops: Loops, name: str) -> str:
    title, unit = PROPERTIES[name]
    return f"{title}\n{unit if unit == '%' else unit_in(loops.test.units, unit)}"


def cell(loops: Loops, name: str, value: float) -> str:
    unit = PROPERTIES[name][1]
    if math.isnan(value):
        return "-"
    if unit == "%":
        return f"{100 * value:z.1f}"
    number = number_in(loops.test.units, value, unit)
    return f"{number:#.4g}" if abs(number) < 1000 else f"{number:.0f}"


def print_loops(reduced: Sequence[Loops], thickness: float | None) -> None:
    """A table of cycles for each test and direction that has any."""
    for loops in reduced:
        if not loops.cycles:
            continue
        print(f"{loops.test.name}, along {loops.direction}")
        strain = ["Strain\n%"] if thickness else []
        print_table(
            ["Cycle", *strain, *(heading(loops, name) for name in PROPERTIES)],
            (
                [
                    str(number),
                    *([f"{100 * each.amplitude / thickness:.0f}"] if thickness else []),
                    *(cell(loops, name, getattr(each, name)) for name in PROPERTIES),
                ]
                for number, each in enumerate(loops.cycles, 1)
            ),
            left=0,
        )
        print()
