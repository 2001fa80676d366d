"""``isobridge cycle``: one device along an orbit, a protocol or a path."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from isobridge.cli import lab_options as options
from isobridge.cli.out_option import protect_inputs
from isobridge.cli.output import JsonFlag, print_json, print_warnings
from isobridge.cli.record_options import seconds
from isobridge.cli.report_options import PlotFile
from isobridge.inputs.errors import InputError
from isobridge.lab import orbits
from isobridge.lab.device_file import read_device
from isobridge.lab.files import load_path, write_tests
from isobridge.lab.loops import Loops, reduce_loops
from isobridge.lab.measurement import Loading, Measurement
from isobridge.lab.series import cycle


def command(
    model: Annotated[
        Path, typer.Argument(metavar="MODEL", help="A file that holds 'devices:'.")
    ],
    name: Annotated[
        str | None,
        typer.Argument(metavar="DEVICE", help="Its name, if there are several."),
    ] = None,
    amplitude: Annotated[
        str | None,
        typer.Option(metavar="A,A,...", help="Lengths, or shear strains such as 100%."),
    ] = None,
    orbit: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"{', '.join(orbits.ORBITS)}; or 1 to 4."),
    ] = None,
    amplitude_y: Annotated[
        str | None, typer.Option(metavar="A", help="An orbit's amplitude along y.")
    ] = None,
    protocol: Annotated[
        bool, typer.Option("--protocol", help="The calibration protocol for rubber.")
    ] = False,
    path: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Displacements from a file.")
    ] = None,
    cycles: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="By default 3, or 1 of an orbit."),
    ] = None,
    period: Annotated[
        str | None, typer.Option(metavar="S", help="The duration of one cycle.")
    ] = None,
    points: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="Steps from zero to a peak; by default 400."
        ),
    ] = None,
    load: options.Load = None,
    changes: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Change a parameter."),
    ] = None,
    length_unit: options.LengthUnit = None,
    time_unit: options.TimeUnit = None,
    displacement: options.Columns = None,
    time: options.TimeColumn = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write cycle.csv here; or name a .csv file."),
    ] = None,
    plot: PlotFile = None,
    as_json: JsonFlag = False,
) -> None:
    """Drive a device through sine cycles, an orbit, a protocol or a file's path."""
    if [bool(amplitude), protocol, bool(path)].count(True) != 1:
        raise InputError(
            "the path is not clear", "Give one of --amplitude, --protocol and --path."
        )
    for given, needed, rule in (
        (
            orbit or period or cycles,
            amplitude,
            "--orbit, --cycles and --period need --amplitude",
        ),
        (amplitude_y, orbit, "--amplitude-y needs --orbit"),
        (points, not path, "--points cannot change the points of --path"),
        (
            length_unit or time_unit or displacement or time,
            path,
            "units and columns need --path",
        ),
    ):
        if given and not needed:
            raise InputError(rule, "Leave out what does not apply.")
    device, units = read_device(model, name, options.parameters(changes, "--set"))
    thickness = device._at_full_size()._rubber_height()
    loadings: Sequence[Loading]
    if path:
        loadings = load_path(
            path,
            length_unit=length_unit,
            time_unit=time_unit,
            displacement=displacement or (),
            time=time,
        )
    elif amplitude:
        peaks = [_length(each, thickness) for each in amplitude.split(",")]
        across = (
            _length(amplitude_y, thickness, "--amplitude-y") if amplitude_y else None
        )
        timing: dict[str, Any] = {"points": points or orbits.POINTS}
        timing |= {"period": seconds(period, "--period")} if period else {}
        timing |= {} if cycles is None else {"cycles": cycles}
        loadings = [_generated(orbit, peaks, across, timing)]
    else:
        loadings = orbits.rubber_protocol(
            _length("100 %", thickness), points=points or orbits.POINTS
        )

    result = cycle(device, loadings, load=load)
    tests = [test._as_read(units) for test in result.tests]
    reduced = [[reduce_loops(test, axis) for axis in test.directions] for test in tests]
    notes = (note for loops in reduced for each in loops for note in each.warnings)
    warnings = list(dict.fromkeys([*result.warnings, *notes]))
    if out:
        table = out if out.suffix.lower() == ".csv" else out / "cycle.csv"
        protect_inputs([table], [model, path])
        write_tests(table, tests)
    if as_json:
        data = list(map(_as_data, tests, reduced))
        print_json({"device": device.as_data(), "tests": data, "warnings": warnings})
    else:
        for test, loops in zip(tests, reduced, strict=True):
            force = units.text(_largest_force(test), "N")
            reach = units.text(test.largest_displacement, "m")
            print(f"{test.name}: largest displacement {reach}, largest force {force}\n")
            options.print_loops(loops, thickness)
        print_warnings(warnings)
    if plot:
        _plot(plot, tests)


def _plot(file: Path, tests: Sequence[Measurement]) -> None:
    from isobridge.reports.plots.canvas import Sheet
    from isobridge.reports.plots.measurements import plot_measurement

    panels = [
        partial(plot_measurement, t, axis) for t in tests for axis in t.directions
    ]
    alone = len(panels) == 1
    Sheet(panels, 1 if alone else 2, 4.0 if alone else 2.8).save(file)


def _length(text: str, thickness: float | None, option: str = "--amplitude") -> float:
    if not text.strip().endswith("%"):
        return options.positive(text, "m", option)
    if thickness is None:
        raise InputError(
            "a shear strain needs the device's rubber thickness",
            "Give it 'rubber_thickness', or give the amplitude as a length.",
        )
    return options.positive(text, "", option) * thickness


def _generated(
    orbit: str | None, peaks: list[float], across: float | None, timing: dict[str, Any]
) -> Loading:
    if not orbit:
        return orbits.sine_cycles(peaks, **timing)
    if len(peaks) > 1:
        raise InputError("an orbit has one amplitude", "For y, use --amplitude-y.")
    return orbits.orbit(orbit, peaks[0], across, **timing)


def _largest_force(test: Measurement) -> float:
    return float(np.hypot(*test.force.T).max())


def _as_data(test: Measurement, reduced: Sequence[Loops]) -> dict[str, Any]:
    return {
        "name": test.name,
        "largest_displacement": test.largest_displacement,
        "largest_force": _largest_force(test),
        "cycles": {each.direction: options.cycles_as_data(each) for each in reduced},
    }
