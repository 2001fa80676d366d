"""``isobridge modes``"""

from typing import Annotated

import typer

from isobridge.cli import model_options as options
from isobridge.cli.output import JsonFlag, print_json, print_table
from isobridge.inputs.display import figures
from isobridge.inputs.fields import reading
from isobridge.solver.modal import modes


def command(
    model_file: options.ModelFile,
    displacement: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTH",
            help="Take the bearings at their effective stiffness for this amplitude.",
        ),
    ] = None,
    count: Annotated[int, typer.Option(help="The most modes to list.")] = 12,
    changes: options.Changes = None,
    as_json: JsonFlag = False,
) -> None:
    """List periods and mass participation."""
    model = options.changed_model(model_file, changes)
    with reading(model.units.bare if model.units else None):
        found = modes(model, displacement, count=count)
    if as_json:
        keys = ("periods", "participation", "mass_ratios", "shapes")
        print_json({key: getattr(found, key) for key in keys})
        return
    basis = (
        f"effective stiffness at {displacement}"
        if displacement
        else "initial stiffness"
    )
    print(f"{model.title or model_file}\nBearings at their {basis}\n")
    totals = found.mass_ratios.cumsum(axis=0)
    print_table(
        ["Mode", "Period (s)", "Mass x", "Mass y", "Total x", "Total y"],
        (
            [str(index + 1), figures(period)]
            + [f"{ratio:.1%}" for ratio in (*found.mass_ratios[index], *totals[index])]
            for index, period in enumerate(found.periods)
        ),
    )
