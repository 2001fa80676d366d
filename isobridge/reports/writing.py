"""A result of any kind as an HTML file."""

from isobridge.design.result import Design
from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.kinds import check_path
from isobridge.lab.calibration import Calibration
from isobridge.reports.pages.calibration import calibration_page
from isobridge.reports.pages.design import design_page
from isobridge.reports.pages.run import run_page
from isobridge.reports.pages.study import study_page
from isobridge.solver.result import Result
from isobridge.storage.atomic import write_text
from isobridge.studies.result import StudyResult


def write_report(
    result: Result | StudyResult | Design | Calibration, path: FilePath
) -> None:
    """Write one HTML file that needs no network, and prints on A4 or Letter."""
    check_path(path)
    match result:
        case Result():
            page = run_page(result)
        case StudyResult():
            page = study_page(result)
        case Design():
            page = design_page(result)
        case Calibration():
            page = calibration_page(result)
        case _:
            raise InputError(
                f"there is no report of a {type(result).__name__}",
                "Give the result of run(), Study.run(), design.solve() or calibrate().",
            )
    write_text(path, page.html())
