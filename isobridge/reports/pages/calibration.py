"""The report of a calibration."""

from collections.abc import Mapping
from functools import partial

from isobridge.lab.calibration import Calibration
from isobridge.reports.pages.layout import Facts, Listing, Page, Verdict, grid
from isobridge.reports.plots.measurements import plot_measurement
from isobridge.reports.table import Table
from isobridge.reports.wording import counted, measure

MOST_PANELS = 24


def calibration_page(fit: Calibration, inputs: Mapping[str, str] | None = None) -> Page:
    panels = [
        partial(plot_measurement, each.test, axis, model_force=each.model_force)
        for each in fit.comparisons
        for axis in each.test.directions
    ]
    caption = "The force of one device, measured and from the fitted model."
    if len(panels) > MOST_PANELS:
        caption += f" These are the first {MOST_PANELS} of {len(panels)}."
    facts = dict(inputs or {})
    facts |= {"Load": measure(fit._units, "N").text(fit.load)} if fit.load else {}
    tests = counted(len(fit.comparisons), "test")
    alone = len(panels) == 1
    return Page(
        "Calibration",
        f"The {fit.device.type} model, fitted to {tests}",
        calibration_verdict(fit),
        {
            "The fitted device": [Listing(fit.block)],
            "Fit": [
                residual_table(fit),
                *grid(panels[:MOST_PANELS], 2 - alone, 3.6 if alone else 2.6, caption),
            ],
            "Inputs": [Facts(facts)] if facts else [],
        },
    )


def calibration_verdict(fit: Calibration) -> Verdict:
    reach = measure(fit._units, "m").text(fit.largest_displacement)
    strain = (
        f", a shear strain of {fit.largest_shear_strain:.0%}"
        if fit.largest_shear_strain
        else ""
    )
    return Verdict(
        "caution" if fit.warnings else "good",
        f"Fitted with a residual of {fit.residual:.4f}",
        f"The tests reach {reach}{strain}. Beyond that, the model is an extrapolation.",
        fit.warnings,
    )


def residual_table(fit: Calibration) -> Table:
    length = measure(fit._units, "m")
    rows = [
        [
            each.test.name,
            f"{len(each.test.force):,}",
            length.number(each.test.largest_displacement),
            f"{each.weight:.3g}" if each.weight else "predicted",
            f"{each.residual:.4f}",
        ]
        for each in fit.comparisons
    ]
    header = [
        "Test",
        "Points",
        length.titled("Largest displacement"),
        "Weight",
        "Residual",
    ]
    caption = (
        "The residual is that of Grant et al. (2005), Eq. 5.1; 0 is a perfect fit."
    )
    return Table(header, rows, range(1, 5), caption=caption)
