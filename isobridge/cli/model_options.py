"""The arguments that name a model and a motion, shared by several commands."""

from pathlib import Path
from typing import Annotated

import typer

from isobridge.bridge.bridge import Bridge
from isobridge.bridge.loading import load_model
from isobridge.cli.output import print_warnings
from isobridge.cli.record_options import time_step
from isobridge.inputs.document import parse_yaml
from isobridge.inputs.errors import InputError
from isobridge.inputs.slips import dropped_keys
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.loading import load_motion
from isobridge.motions.suite import load_suite
from isobridge.solver.structure import Structure


def _option(name: str, metavar: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(name, metavar=metavar, help=text)
    return option


ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A model file.")]
Changes = Annotated[
    list[str] | None,
    _option("--set", "ADDRESS=VALUE", "Change a value of the model; may be repeated."),
]
RecordX = Annotated[str | None, _option("--x", "FILE", "The record along x.")]
RecordY = Annotated[str | None, _option("--y", "FILE", "The record along y.")]
RecordZ = Annotated[str | None, _option("--z", "FILE", "The vertical record.")]
SuiteFile = Annotated[Path | None, _option("--suite", "SUITE", "A suite of motions.")]
MotionName = Annotated[str | None, _option("--motion", "NAME", "One of the suite's.")]
Scale = Annotated[float | None, _option("--scale", "S", "Replaces the model's scale.")]
AngleText = Annotated[
    str | None, _option("--angle", "ANGLE", "Replaces the model's angle: '30 deg'.")
]


def changed_model(file: Path, changes: list[str] | None) -> Bridge | Structure:
    model = load_model(file)
    values = {}
    for change in changes or ():
        address, equals, text = change.partition("=")
        if not equals or not text.strip():
            raise InputError(
                f"--set {change} gives no value",
                "Write --set 'ADDRESS=VALUE'; the value null removes a key.",
            )
        values[address.strip()] = parse_yaml(text, "--set")[0]
    print_warnings(list(dropped_keys(model, "--set", values)))
    try:
        return model.replace(values) if values else model
    except InputError as error:
        raise error.at("--set") from None


def chosen_motion(
    x: str | None,
    y: str | None,
    z: str | None,
    suite: Path | None,
    name: str | None,
    dt: str | None,
    units: str | None,
) -> GroundMotion | None:
    """The motion named by the options, or None to use the model's own."""
    if x and suite:
        raise InputError("both --x and --suite are given", "Give one of them.")
    for option, given, needed, present in (
        ("--y", y, "--x", x),
        ("--z", z, "--x", x),
        ("--motion", name, "--suite", suite),
    ):
        if given and not present:
            raise InputError(f"{option} needs {needed}", "Add it.")
    if (dt or units) and not (x or suite):
        raise InputError(
            "--dt and --units describe the records of --x or --suite",
            "For the step of the analysis, use --set 'analysis.time_step=0.001 s'.",
        )
    step = time_step(dt)
    if x:
        return load_motion(x, y, z=z, time_step=step, units=units)
    if not suite:
        return None
    motions = load_suite(suite, time_step=step, units=units, only=name and [name])
    if len(motions) > 1:
        raise InputError(
            "the suite has several motions",
            f"Choose one with --motion: {', '.join(motions)}.",
            file=suite,
        )
    return next(iter(motions.values()))
