"""``isobridge export``"""

from pathlib import Path
from typing import Annotated

import typer

from isobridge.cli import model_options as options
from isobridge.cli.out_option import protect_inputs
from isobridge.cli.output import print_warnings
from isobridge.cli.record_options import StepOption, UnitsOption
from isobridge.inputs.errors import InputError
from isobridge.reports.opensees.script import export
from isobridge.storage.atomic import write_text


def command(
    model_file: options.ModelFile,
    to: Annotated[
        str, typer.Option(metavar="PROGRAM", help="The program: opensees.")
    ] = "opensees",
    x: options.RecordX = None,
    y: options.RecordY = None,
    z: options.RecordZ = None,
    suite: options.SuiteFile = None,
    motion: options.MotionName = None,
    dt: StepOption = None,
    units: UnitsOption = None,
    scale: options.Scale = None,
    angle: options.AngleText = None,
    changes: options.Changes = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the script here.")
    ] = None,
) -> None:
    """Print a model and its motion as a stand-alone OpenSeesPy script."""
    if to.strip().lower() not in ("opensees", "openseespy"):
        raise InputError(f"cannot export to '{to}'", "Use --to opensees.")
    model = options.changed_model(model_file, changes)
    shaking = options.chosen_motion(x, y, z, suite, motion, dt, units)
    exported = export(model, shaking, scale, angle)
    if out:
        protect_inputs([out], [model_file, suite, *exported.records])
        write_text(out, exported.script)
    else:
        # As bytes: Python reads source as UTF-8, whatever the terminal's encoding.
        typer.echo(exported.script.encode(), nl=False)
    print_warnings(exported.warnings)
