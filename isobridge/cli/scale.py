"""``isobridge scale``: factors that fit a suite to a target, as a new suite file."""

import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np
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
    time_range,
    time_step,
    warnings_of,
)
from isobridge.cli.report_options import PlotFile
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import split_quantity
from isobridge.inputs.units import Dimension, parse_unit
from isobridge.inputs.weights import parse_weights
from isobridge.motions.design_spectra import TabulatedSpectrum, load_spectrum
from isobridge.motions.elastic_spectra import SuiteSpectrum, suite_spectra
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.scaling import (
    USUAL_MULTIPLE,
    factors_to_cover,
    factors_to_match,
    period_range,
    scale_warnings,
)
from isobridge.motions.spectrum import Spectrum, checked_damping
from isobridge.motions.suite import list_suite, load_entries
from isobridge.motions.suite_file import SuiteEntry, write_suite_file


def command(
    suite: Annotated[
        Path, typer.Argument(help="A suite CSV, folder or PEER download.")
    ],
    target: Annotated[
        str,
        typer.Option(
            metavar="SPECTRUM",
            help="A spectrum's YAML or CSV file; or one ordinate: 0.41m, 0.3g.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The suite file to write.")],
    periods: Annotated[
        str | None,
        typer.Option(
            "--periods",
            "--period",
            metavar="LIST",
            help=f"Match each motion here. {PERIODS_HELP}",
        ),
    ] = None,
    weights: Annotated[
        str | None, typer.Option(metavar="LIST", help="One weight for each period.")
    ] = None,
    linear: Annotated[
        bool,
        typer.Option("--linear", help="Fit the accelerations, not their logarithms."),
    ] = False,
    cover: Annotated[
        str | None,
        typer.Option(
            metavar="FROM:TO", help="Make the mean reach the target over these periods."
        ),
    ] = None,
    multiple: Annotated[
        float | None,
        typer.Option(
            metavar="M", help="With --cover, the multiple to reach. Default 1.3."
        ),
    ] = None,
    uniform: Annotated[
        bool,
        typer.Option("--uniform", help="With --cover, one factor for all motions."),
    ] = False,
    measure: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="The spectrum of a pair: by default mean, or srss with --cover.",
        ),
    ] = None,
    damping: DampingOption = "0.05",
    dt: StepOption = None,
    units: UnitsOption = None,
    plot: PlotFile = None,
    as_json: JsonFlag = False,
) -> None:
    """Scale a suite to a target spectrum. The records themselves are not changed."""
    matches = bool(periods or weights or linear)
    covers = bool(cover or uniform or multiple is not None)
    if matches == covers or not (periods or cover):
        raise InputError(
            "choose one way to scale",
            "Give --periods (with any --weights or --linear), or --cover (with any "
            "--multiple or --uniform).",
        )
    ratio = checked_damping(damping)
    compared = (
        period_list(periods)
        if periods
        else period_range(*time_range(cover or "", "--cover"))
    )
    spectrum = _target(target, compared, ratio)
    entries = list_suite(suite, time_step=time_step(dt), units=units)
    motions = load_entries(entries)
    protect_inputs([out], [suite, target, *sources_of(motions)])
    measure = (measure or ("srss" if cover else "mean")).lower()
    if multiple is None:
        multiple = USUAL_MULTIPLE if cover else 1.0
    if cover:
        factors = factors_to_cover(
            motions,
            spectrum,
            compared[0],
            compared[-1],
            multiple=multiple,
            damping=ratio,
            measure=measure,
            uniform=uniform,
        )
    else:
        factors = factors_to_match(
            motions,
            spectrum,
            compared,
            weights=parse_weights(weights, "--weights"),
            damping=ratio,
            measure=measure,
            logarithmic=not linear,
        )
    scales = {entry.name: entry.scale * factors[entry.name] for entry in entries}
    scaled = {name: motion.scaled(factors[name]) for name, motion in motions.items()}
    mean = SuiteSpectrum(scaled, measure).acceleration(compared, ratio)
    reached = mean / spectrum.acceleration(compared, ratio)
    write_suite_file(out, (replace(each, scale=scales[each.name]) for each in entries))

    if plot:
        _plot(plot, scaled, measure, ratio, spectrum, compared, multiple)

    warnings = warnings_of(motions) + scale_warnings(scales)
    print_warnings(warnings)
    if as_json:
        fit = {"lowest": reached.min(), "highest": reached.max()}
        found = {"suite": out, "measure": measure, "factors": factors, "scales": scales}
        print_json(found | {"mean_over_target": fit, "warnings": warnings})
        return
    _print_factors(entries, factors)
    ends = dict.fromkeys([reached.argmin(), reached.argmax()])
    fit_text = " to ".join(
        f"{reached[at]:.3f} (at {compared[at]:.3g} s)" for at in ends
    )
    print(f"\nSuite's average '{measure}' spectrum over the target: {fit_text}")
    print(f"Wrote {out}")


def _plot(
    file: Path,
    suite: dict[str, GroundMotion],
    measure: str,
    damping: float,
    target: Spectrum,
    compared: Floats,
    multiple: float,
) -> None:
    from isobridge.reports.plots.canvas import Sheet
    from isobridge.reports.plots.records import plot_fit

    shown = np.geomspace(compared.min() / 2, 1.5 * compared.max(), 150)
    spectra = suite_spectra(suite, shown, damping=damping, measures=[measure])[measure]
    aim = multiple * target.acceleration(compared, damping)
    label = "target" if multiple == 1 else f"{multiple:g} × target"
    Sheet([partial(plot_fit, spectra, compared, aim, label)], height=3.6).save(file)


def _print_factors(entries: list[SuiteEntry], factors: dict[str, float]) -> None:
    rows = []
    for entry in entries:
        factor = factors[entry.name]
        values = entry.scale, factor, entry.scale * factor
        rows.append([entry.name, *(f"{each:.3f}" for each in values)])
    print_table(["Motion", "Scale before", "Factor", "New scale"], rows)


def _target(text: str, periods: Floats, damping: float) -> Spectrum:
    """The spectrum in a file, or one with a single ordinate."""
    is_value = re.match(r"[-+]?[\d.]", text) and not re.search(r"\.[A-Za-z]", text)
    if not is_value or os.path.lexists(text):
        return load_spectrum(text)
    try:
        unit = split_quantity(text)[1]
        if not unit or len(periods) > 1:
            raise InputError(
                "a single ordinate needs a unit, and one period",
                "Write it like --target 0.41m --period 3, or name a spectrum file.",
            )
        is_length = parse_unit(unit).dimension == Dimension(length=1)
        key = "displacements" if is_length else "accelerations"
        values: dict[str, Any] = {key: text, "periods": periods, "damping": damping}
        return TabulatedSpectrum(**values)
    except InputError as error:
        raise error.at(address="--target") from None
