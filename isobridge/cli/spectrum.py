"""``isobridge spectrum``: response spectra of a pair, or of a suite."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from isobridge.cli.out_option import protect_inputs
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.record_options import (
    PERIODS_HELP,
    DampingOption,
    StepOption,
    UnitsOption,
    period_list,
    sources_of,
    time_step,
    warnings_of,
)
from isobridge.cli.report_options import PlotFile
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.units import GRAVITY
from isobridge.motions.elastic_spectra import (
    MEASURES,
    ResponseSpectrum,
    SpectrumStatistics,
    suite_spectra,
)
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.loading import load_motion
from isobridge.motions.suite import is_suite, load_suite
from isobridge.storage.spreadsheet import write_csv

_PERIODS = "0,0.05,0.1,0.2,0.3,0.5,0.75,1,1.5,2,2.5,3,4,5,7.5,10"
_PAIR_MEASURES = "x,y,geometric_mean,srss,bidirectional,rotd50"
_STATISTICS = ("mean", "deviation", "lowest", "highest")
# Each quantity's attribute and SI unit, and the unit that the terminal shows.
_QUANTITIES = {
    "sd": ("displacement", "m", "Sd in m", 1.0),
    "psv": ("velocity", "m/s", "PSV in m/s", 1.0),
    "psa": ("acceleration", "m/s^2", "PSA in g", GRAVITY),
}


def command(
    source: Annotated[str, typer.Argument(help="A suite, or the record along x.")],
    y: Annotated[str | None, typer.Argument(help="The record along y.")] = None,
    motion: Annotated[
        str | None, typer.Option(metavar="NAME", help="One motion of the suite.")
    ] = None,
    periods: Annotated[
        str | None, typer.Option(metavar="LIST", help=PERIODS_HELP)
    ] = None,
    damping: DampingOption = "0.05",
    measure: Annotated[
        str | None,
        typer.Option(metavar="LIST", help=f"Any of {', '.join(MEASURES)}, z."),
    ] = None,
    quantity: Annotated[
        str, typer.Option(metavar="NAME", help="What to show: sd, psv or psa.")
    ] = "sd",
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write every ordinate as CSV.")
    ] = None,
    dt: StepOption = None,
    units: UnitsOption = None,
    plot: PlotFile = None,
    as_json: JsonFlag = False,
) -> None:
    """Compute elastic response spectra, and a suite's mean and spread."""
    if quantity.lower() not in _QUANTITIES:
        raise InputError(
            f"unknown quantity '{quantity}'", suggest(quantity, _QUANTITIES)
        )
    suite = _load(source, y, motion, time_step=time_step(dt), units=units)
    usual = _PAIR_MEASURES if len(suite) == 1 else "bidirectional"
    measures = [each.strip().lower() for each in (measure or usual).split(",")]
    spectra_at = partial(suite_spectra, suite, damping=damping, measures=measures)
    spectra = spectra_at(period_list(periods or _PERIODS))
    warnings = warnings_of(suite)
    print_warnings(warnings)
    if out:
        protect_inputs([out], [source, *sources_of(suite)])
        _write(out, spectra)
    if as_json:
        print_json(_as_data(spectra) | {"warnings": warnings})
    elif len(suite) == 1:
        columns = {key: each.mean for key, each in spectra.items()}
        _show(next(iter(suite)), columns, quantity)
    else:
        for key, each in spectra.items():
            columns = {name: getattr(each, name) for name in _STATISTICS}
            _show(f"{len(suite)} motions, {key}", columns, quantity)
    if plot:
        # The periods of the usual table are too few for a curve.
        curves = spectra if periods else spectra_at(None)
        _plot(plot, curves, _QUANTITIES[quantity.lower()][0])


def _plot(file: Path, spectra: Mapping[str, SpectrumStatistics], ordinate: str) -> None:
    from matplotlib.axes import Axes

    from isobridge.reports.plots.canvas import Sheet
    from isobridge.reports.plots.records import plot_spectra

    def of_suite(measure: str, ax: Axes) -> None:
        plot_spectra(spectra[measure], ordinate, ax=ax).set_title(measure, loc="right")

    if len(next(iter(spectra.values())).motions) > 1:
        Sheet([partial(of_suite, key) for key in spectra], height=3.6).save(file)
    else:
        curves = {key: each.mean for key, each in spectra.items()}
        Sheet([partial(plot_spectra, curves, ordinate)], height=3.6).save(file)


def _load(
    source: str, y: str | None, motion: str | None, **stated: Any
) -> dict[str, GroundMotion]:
    if Path(source).suffix.lower() in (".yaml", ".yml"):
        raise InputError(
            "is not a record or a suite",
            "To compare a suite with a design spectrum, use 'isobridge scale --plot'.",
            file=source,
        )
    if y is None and (motion or is_suite(source)):
        return load_suite(source, only=[motion] if motion else None, **stated)
    if motion:
        raise InputError("--motion needs a suite", "Name the suite alone.")
    pair = load_motion(source, y, **stated)
    return {pair.name: pair}


def _show(title: str, columns: Mapping[str, ResponseSpectrum], quantity: str) -> None:
    attribute, _, label, unit = _QUANTITIES[quantity.lower()]
    first = next(iter(columns.values()))
    values = [getattr(each, attribute) / unit for each in columns.values()]
    print(f"{title}: {label} at {first.damping * 100:g} % damping\n")
    rows = (
        [f"{period:.4g}", *(f"{each:.4f}" for each in row)]
        for period, *row in zip(first.periods, *values, strict=True)
    )
    print_table(["Period (s)", *columns], rows, left=0)
    print()


def _ordinates(spectrum: ResponseSpectrum) -> dict[str, Any]:
    return {name: getattr(spectrum, name) for name, *_ in _QUANTITIES.values()}


def _as_data(spectra: Mapping[str, SpectrumStatistics]) -> dict[str, Any]:
    first = next(iter(spectra.values())).mean
    measures = {
        key: {name: _ordinates(getattr(each, name)) for name in _STATISTICS}
        | {"motions": {name: _ordinates(own) for name, own in each.motions.items()}}
        for key, each in spectra.items()
    }
    return {"periods": first.periods, "damping": first.damping, "spectra": measures}


def _write(path: Path, spectra: Mapping[str, SpectrumStatistics]) -> None:
    ordinates = [f"{name} [{unit}]" for name, unit, *_ in _QUANTITIES.values()]
    rows = []
    for key, each in spectra.items():
        curves = [(name, "", own) for name, own in each.motions.items()]
        if len(curves) > 1:
            curves += [("", name, getattr(each, name)) for name in _STATISTICS]
        for name, statistic, curve in curves:
            points = zip(curve.periods, *_ordinates(curve).values(), strict=True)
            rows += [
                [name, statistic, key, curve.damping, *map(float, point)]
                for point in points
            ]
    write_csv(
        path,
        ["motion", "statistic", "measure", "damping", "period [s]", *ordinates],
        rows,
    )
