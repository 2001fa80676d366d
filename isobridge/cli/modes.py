"""``isobridge modes``"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from isobridge.cli import model_options as options
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.report_options import PlotFile
from isobridge.inputs.display import figures
from isobridge.solver.cautions import static_cautions
from isobridge.solver.modal import Modes, modes

_MOST_DRAWN = 12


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
    plot: PlotFile = None,
    as_json: JsonFlag = False,
) -> None:
    """List periods and mass participation."""
    model = options.changed_model(model_file, changes)
    with model._own_units():
        found = modes(model, displacement, count=count)
    warnings = static_cautions(model)
    if as_json:
        keys = ("periods", "participation", "mass_ratios", "shapes")
        print_json({key: getattr(found, key) for key in keys} | {"warnings": warnings})
    else:
        _print_modes(found, found.model.title or str(model_file), displacement)
        print_warnings(warnings)
    if plot:
        _plot(found, plot)


def _plot(found: Modes, file: Path) -> None:
    from isobridge.reports.plots.canvas import Sheet
    from isobridge.reports.plots.shapes import plot_mode

    numbers = range(1, min(len(found.periods), _MOST_DRAWN) + 1)
    panels = [partial(plot_mode, found, number) for number in numbers]
    Sheet(panels, 2, 1.7, long_labels=True).save(file)


def _print_modes(found: Modes, title: str, displacement: str | None) -> None:
    basis = (
        f"effective stiffness at {displacement}"
        if displacement
        else "initial stiffness"
    )
    print(f"{title}\nBearings at their {basis}\n")
    totals = found.mass_ratios.cumsum(axis=0)
    print_table(
        ["Mode", "Period (s)", "Mass x", "Mass y", "Total x", "Total y"],
        (
            [str(index + 1), figures(period)]
            + [f"{ratio:.1%}" for ratio in (*found.mass_ratios[index], *totals[index])]
            for index, period in enumerate(found.periods)
        ),
    )
