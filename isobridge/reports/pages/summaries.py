"""The short form of a model or a result, for a notebook."""

from isobridge.design.result import Design
from isobridge.inputs.display import figures
from isobridge.lab.calibration import Calibration
from isobridge.reports.demands import demands
from isobridge.reports.pages import calibration, design, run, study
from isobridge.reports.pages.layout import Listing, drawing, fragment
from isobridge.reports.study_tables import largest_table
from isobridge.reports.table import Table
from isobridge.solver.modal import Modes
from isobridge.solver.model import Model
from isobridge.solver.result import Result
from isobridge.studies.result import StudyResult

_MOST_MODES = 20


def summary_html(
    thing: Model | Result | Modes | StudyResult | Design | Calibration,
) -> str:
    match thing:
        case Model():
            return fragment(thing.title, None, [drawing(thing)])
        case Result():
            verdict = run.run_verdict(thing, demands(thing))
            return fragment(thing.model.title, verdict, [run.peak_table(thing)])
        case Modes():
            return fragment(thing.model.title, None, [_mode_table(thing)])
        case StudyResult():
            verdict = study.study_verdict(thing)
            return fragment(thing.title, verdict, [largest_table(thing)])
        case Design():
            tables = design.found_table(thing), design.check_table(thing)
            verdict = design.design_verdict(thing)
            return fragment(
                thing.title, verdict, [each for each in tables if each.rows]
            )
        case Calibration():
            blocks = calibration.residual_table(thing), Listing(thing.block)
            return fragment("", calibration.calibration_verdict(thing), blocks)


def _mode_table(modes: Modes) -> Table:
    rows = [
        [str(index + 1), figures(period)]
        + [f"{ratio:.1%}" for ratio in modes.mass_ratios[index]]
        for index, period in enumerate(modes.periods[:_MOST_MODES])
    ]
    x, y = modes.mass_ratios[:_MOST_MODES].sum(axis=0)
    caption = (
        f"{len(rows)} of {len(modes.periods)} modes, with {x:.1%} of the mass along x "
        f"and {y:.1%} along y."
    )
    return Table(
        ["Mode", "Period (s)", "Mass x", "Mass y"], rows, range(4), (), caption
    )
