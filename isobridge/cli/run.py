"""``isobridge run``"""

from typing import Annotated

import typer

from isobridge.cli import model_options as options
from isobridge.cli.out_option import OutFolder
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.record_options import StepOption, UnitsOption
from isobridge.cli.report_options import NoReport, write_report
from isobridge.inputs.display import figures
from isobridge.solver.result import ConvergenceError, Result
from isobridge.solver.saving import components_of, shaking_of, summary, whole_outputs
from isobridge.solver.time_history import run
from isobridge.solver.verdicts import OK


def command(
    model_file: options.ModelFile,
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
    at_peak: Annotated[
        str | None,
        typer.Option(metavar="OUTPUT", help="Also list what acts when this one peaks."),
    ] = None,
    out: OutFolder = None,
    no_report: NoReport = False,
    as_json: JsonFlag = False,
) -> None:
    """Run one time-history analysis, and print its peaks."""
    model = options.changed_model(model_file, changes)
    shaking = options.chosen_motion(x, y, z, suite, motion, dt, units)
    try:
        result = run(model, shaking, scale=scale, angle=angle)
    except ConvergenceError as error:
        result = error.result
    if out:
        result.save(out)
    together = {"at_peak": result.at_peak(at_peak)} if at_peak else {}
    if as_json:
        print_json(summary(result) | together)
    else:
        _print_result(result)
        if at_peak:
            _print_instant(result, at_peak)
        if out:
            print(f"Results are in {out}")
        print_warnings(result.warnings)
    write_report(out, no_report, "run", result)
    if result.status != OK:
        typer.echo(f"error: {result.status}", err=True)
        raise typer.Exit(1)


def _print_result(result: Result) -> None:
    display, peaks = result.model._display(), result.peaks
    bound = result.model.analysis.bound
    if result.model.title:
        print(result.model.title)
    print(
        f"{shaking_of(result)}{f', {bound} bound' * (bound != 'nominal')}: "
        f"{result.time[-1]:g} s in steps of {result.time_step:g} s"
        f"{'' if result.model.analysis.time_step else ' (chosen by halving)'}\n"
    )
    rows = []
    for name in whole_outputs(peaks):
        unit = result._output(name).unit
        parts = [peaks[each] for each in components_of(name, peaks)]
        values: list[float | None] = [peaks[name], *(parts or (None, None))]
        if result.residuals:
            values.append(result.residuals.get(name))
        cells = ["" if v is None else figures(v * display.factor(unit)) for v in values]
        rows.append([name, display.unit(unit), *cells, f"{result.peak_time(name):.2f}"])
    residual = ["Residual"] if result.residuals else []
    header = ["Output", "Unit", "Peak", "Along/x", "Across/y", *residual, "At (s)"]
    print_table(header, rows, left=2)
    energy = result.energy
    terms = {
        "input": energy.input[-1],
        "links": sum(work[-1] for work in energy.links.values()),
        "damping": energy.damping[-1],
        "kinetic": energy.kinetic[-1],
        "strain": energy.strain[-1],
    }
    factor, least = display.factor("N*m"), 1e-9 * max(map(abs, terms.values()))
    listed = (f"{k} {figures(v * factor)}" for k, v in terms.items() if abs(v) > least)
    print(f"\nEnergy at the end, in {display.unit('N*m')}: {', '.join(listed) or 0}")
    print(
        f"Error in the energy balance: {result.energy_error:.3%} "
        "(this checks equilibrium, not the time step)"
    )


def _print_instant(result: Result, name: str) -> None:
    display, values = result.model._display(), result.at_peak(name)
    print(f"\nAt {result.peak_time(name):g} s, when {name} peaks:\n")
    rows = []
    for other in whole_outputs(values):
        unit = result._output(other).unit
        numbers = (values[other] * display.factor(unit)).reshape(-1)
        rows.append([other, display.unit(unit), *map(figures, numbers)])
    print_table(["Output", "Unit", "Value, along/x", "Across/y"], rows, left=2)
