"""The report of a design."""

from functools import partial
from itertools import groupby

from isobridge.bridge.bridge import Bridge
from isobridge.design.result import FAIL, NOT_CHECKED, OK, PASS, Design
from isobridge.design.step_tables import step_tables
from isobridge.inputs.document import Document
from isobridge.reports.pages.layout import (
    Block,
    Facts,
    Listing,
    Page,
    Picture,
    Verdict,
    drawing,
    file_inputs,
)
from isobridge.reports.plots.canvas import Sheet
from isobridge.reports.plots.checks import plot_checks, tightest_checks
from isobridge.reports.table import Table
from isobridge.reports.wording import counted, measure


def design_page(design: Design, source: Document | None = None) -> Page:
    """``source`` is the design file."""
    model = design.model
    has_spans = isinstance(model, Bridge) and len(model.supports) > 1
    return Page(
        "Design",
        design.title,
        design_verdict(design),
        {
            "": [Facts({"Method": design.method})],
            "Result": [found_table(design)] if design.found else [],
            "Checks": _checks(design),
            "Response": _responses(design),
            "Steps": _steps(design),
            "The designed model": [drawing(model)] * has_spans
            + [Listing(design.model_text)],
            "Inputs": file_inputs("Design", source),
        },
    )


def design_verdict(design: Design) -> Verdict:
    verdicts = [check.verdict for check in design.checks]
    passed, failed, unmade = map(verdicts.count, (PASS, FAIL, NOT_CHECKED))
    tally = (
        f"Of {counted(len(verdicts), 'check')}: {passed} passed, {failed} failed, "
        f"{unmade} not checked."
    )
    tally = tally if verdicts else "No checks were asked for."
    if design.verdict == OK:
        tone = "good" if passed and not unmade and not design.warnings else "caution"
        return Verdict(tone, "The design meets its target", tally, design.warnings)
    causes = design._causes()[:5]
    detail = f"{'; '.join(causes).rstrip('.')}. {tally}"
    return Verdict("bad", design.verdict.capitalize(), detail, design.warnings)


def _text(design: Design, value: float | None, unit: str) -> str:
    return measure(design._display, unit).text(value)


def found_table(design: Design) -> Table:
    heading = "Nearest result" if design.shortfall or design.failures else "Found"
    rows = [[at, _text(design, v, design.units[at])] for at, v in design.found.items()]
    return Table([heading, "Value"], rows, (1,))


def check_table(design: Design) -> Table:
    rows = [
        [
            check.name,
            _text(design, check.demand, check.unit),
            ("" if check.limit is None else "≥ " if check.at_least else "≤ ")
            + _text(design, check.limit, check.unit),
            check.verdict,
            check.note,
        ]
        for check in design.checks
    ]
    failed = [i for i, check in enumerate(design.checks) if check.verdict == FAIL]
    return Table(["Check", "Demand", "Limit", "Verdict", "Note"], rows, (1, 2), failed)


def _checks(design: Design) -> list[Block]:
    blocks: list[Block] = []
    if count := len(tightest_checks(design)):
        sheet = Sheet(
            [partial(plot_checks, design)], 1, 0.6 + 0.2 * count, long_labels=True
        )
        blocks.append(Picture(sheet, "The tightest checks. Beyond 1, a check fails."))
    return [*blocks, check_table(design)] if design.checks else []


def _steps(design: Design) -> list[Block]:
    shown = partial(measure, design._display)
    return [
        Table(
            [table.title, *map(", ".join, table.columns), "Unit", "Rule"],
            [
                [name, *cells, shown(unit).unit, formula]
                for (name, unit, formula), cells in table.rows.items()
            ],
            range(1, len(table.columns) + 1),
        )
        for table in step_tables(design.steps, lambda v, unit: shown(unit).number(v))
    ]


def _responses(design: Design) -> list[Block]:
    tables: list[Block] = []
    for case, group in groupby(design.responses, lambda each: each.case):
        listed = list(group)
        columns = {
            case[:1].upper() + case[1:]: [each.output for each in listed],
            "Predicted": [_text(design, r.predicted, r.unit) for r in listed],
            "Time history": [_text(design, r.nonlinear, r.unit) for r in listed],
            "Ratio": [_text(design, each.ratio, "") for each in listed],
        }
        shown = {
            title: cells for title, cells in columns.items() if set(cells) != {"–"}
        }
        rows = list(zip(*shown.values(), strict=True))
        tables.append(Table(list(shown), rows, range(1, len(shown))))
    return tables
