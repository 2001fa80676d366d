"""``isobridge calibrate``: fit a device to tests."""

from pathlib import Path
from typing import Annotated, Any

import typer

from isobridge.cli import lab_options as options
from isobridge.cli.out_option import OutFolder, protect_inputs
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.report_options import REPORT, NoReport, write_report
from isobridge.inputs.errors import InputError
from isobridge.inputs.weights import parse_weights
from isobridge.lab.calibration import Calibration, calibrate
from isobridge.lab.files import load_tests, write_tests
from isobridge.lab.unknowns import Limits
from isobridge.storage.atomic import write_text
from isobridge.storage.json_text import json_text

FORMAT_VERSION = 1
_FILES = ("device.yaml", "calibration.json", "forces.csv")


def command(
    files: options.TestFiles,
    kind: Annotated[
        str, typer.Option("--type", metavar="TYPE", help="See 'isobridge devices'.")
    ],
    fix: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="A parameter that is known."),
    ] = None,
    bound: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=LOW:HIGH", help="Limits; either may be left out."),
    ] = None,
    weights: Annotated[
        str | None,
        typer.Option(metavar="W,W,...", help="One for each test; 0 only predicts it."),
    ] = None,
    load: options.Load = None,
    separate: Annotated[
        bool, typer.Option("--separate", help="Each test was of a new specimen.")
    ] = False,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="least_squares or simplex.")
    ] = "least_squares",
    first_stage_weights: Annotated[
        str | None,
        typer.Option(metavar="W,W,...", help="For rubber by the two-stage simplex."),
    ] = None,
    average: Annotated[
        int, typer.Option(metavar="N", min=1, help="Average N readings at a time.")
    ] = 1,
    bearings: options.Bearings = 1,
    length_unit: options.LengthUnit = None,
    force_unit: options.ForceUnit = None,
    time_unit: options.TimeUnit = None,
    displacement: options.Columns = None,
    force: options.Columns = None,
    time: options.TimeColumn = None,
    reverse_force: options.ReverseForce = False,
    out: OutFolder = None,
    no_report: NoReport = False,
    as_json: JsonFlag = False,
) -> None:
    """Fit a device to a series of tests, and print it as a block for a model."""
    if out:
        protect_inputs((out / name for name in (*_FILES, REPORT)), files)
    tests = load_tests(
        files,
        bearings=bearings,
        length_unit=length_unit,
        force_unit=force_unit,
        time_unit=time_unit,
        displacement=displacement or (),
        force=force or (),
        time=time,
        reverse_force=reverse_force,
    )
    limits = options.assignments(bound, "--bound")
    result = calibrate(
        [test.averaged(average) for test in tests],
        kind,
        weights=parse_weights(weights, "--weights"),
        fixed=options.parameters(fix, "--fix"),
        bounds={name: _limits(text) for name, text in limits.items()},
        load=load,
        separate=separate,
        method=method.strip().lower().replace("-", "_"),
        first_stage_weights=parse_weights(first_stage_weights, "--first-stage-weights"),
    )
    if out:
        _write(result, out)
    if as_json:
        print_json(_as_data(result))
    else:
        _print(result)
    inputs = {f"File {number}": str(file) for number, file in enumerate(files, 1)}
    inputs |= {
        "Method": method,
        "Fixed": ", ".join(fix or ["nothing"]),
        "Bounds": ", ".join(bound or ["none given"]),
        "Specimen": "a new one for each test" if separate else "one, tested in order",
        "Bearings in each test": str(bearings),
        "Readings averaged": str(average),
    }
    write_report(out, no_report, "calibration", result, inputs)


def _limits(text: str) -> Limits:
    if text.count(":") != 1:
        raise InputError(
            f"'{text}' is not a range",
            "Write LOW:HIGH, each with its unit; either may be left out.",
            address="--bound",
        )
    low, high = (each.strip() or None for each in text.split(":"))
    return low, high


def _as_data(result: Calibration) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "residual": result.residual,
        "device": result.device.as_data(),
        "parameters": result.parameters,
        "tests": [
            {
                "name": each.test.name,
                "weight": each.weight,
                "residual": each.residual,
                "largest_displacement": each.test.largest_displacement,
            }
            for each in result.comparisons
        ],
        "largest_displacement": result.largest_displacement,
        "largest_shear_strain": result.largest_shear_strain,
        "undetermined": result.undetermined,
        "warnings": result.warnings,
    }


def _write(result: Calibration, folder: Path) -> None:
    block, summary, forces = (folder / name for name in _FILES)
    write_text(block, result.block)
    write_text(summary, json_text(_as_data(result)) + "\n")
    write_tests(
        forces,
        [each.test for each in result.comparisons],
        [each.model_force for each in result.comparisons],
    )


def _print(result: Calibration) -> None:
    print_table(
        ["Test", "Largest displacement", "Weight", "Residual"],
        (
            [
                each.test.name,
                result._units.text(each.test.largest_displacement, "m"),
                f"{each.weight:.3g}" if each.weight else "predicted",
                f"{each.residual:.4f}",
            ]
            for each in result.comparisons
        ),
    )
    print(f"\n{result.block}", end="", flush=True)
    print_warnings(result.warnings)
