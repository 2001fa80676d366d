"""Results in a notebook. Nothing heavy is imported until one is shown."""

import sys
from typing import Any

_SHOWN = {
    "isobridge.solver.model": "Model",
    "isobridge.solver.result": "Result",
    "isobridge.solver.modal": "Modes",
    "isobridge.studies.result": "StudyResult",
    "isobridge.design.result": "Design",
    "isobridge.lab.calibration": "Calibration",
}


def register() -> None:
    """Give IPython, if this is running in it, an HTML form of models and results."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if shell is None:
        return
    formatter = shell.display_formatter.formatters["text/html"]
    for module, name in _SHOWN.items():
        formatter.for_type_by_name(module, name, _html)


def _html(thing: Any) -> str:
    from isobridge.reports.pages.summaries import summary_html

    return summary_html(thing)
