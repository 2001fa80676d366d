"""The report of a study."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from isobridge.inputs.document import Document
from isobridge.reports.columns import column_measure, variant_axes
from isobridge.reports.pages.layout import (
    Block,
    Facts,
    Page,
    Picture,
    Table,
    Verdict,
    drawing_if_extended,
    file_inputs,
    model_inputs,
)
from isobridge.reports.plots.canvas import Sheet
from isobridge.reports.plots.fragility import limit_state, plot_fragility
from isobridge.reports.plots.study import plot_curves
from isobridge.reports.wording import Measure, counted
from isobridge.solver.assembly import assemble
from isobridge.studies.answers import Answers
from isobridge.studies.fragility_fit import fragility
from isobridge.studies.groups import keys_of, outputs_of, verdicts_of
from isobridge.studies.result import StudyResult
from isobridge.studies.statistics import design_values, suite_statistics, worst_angles

MOST_ROWS = 25
MOST_PLOTS = 10
_MOST_OUTPUTS = 4
_MAIN_OUTPUTS = (
    ("bearings.displacement", "displacement"),
    ("pier.ductility", "base_shear", "force"),
)


def study_page(
    study: StudyResult,
    answers: Answers | None = None,
    motions: Mapping[str, Mapping[str, Any]] | None = None,
    source: Document | None = None,
) -> Page:
    """``motions`` is as in the summary of an output folder, and ``source`` the file."""
    answers = answers or Answers()
    outputs = list(answers.outputs[:_MOST_OUTPUTS]) or _main_outputs(study)
    return Page(
        "Study",
        study.title,
        study_verdict(study),
        {
            "": [_overview(study)],
            "Failures and exceeded capacities": _faults(study),
            "Response": _curves(study, outputs),
            "Over the suite": [t for name in outputs for t in _statistics(study, name)],
            "Fragility": _fragilities(study, answers),
            "The worst angle": _worst_angles(study, outputs),
            "Largest peaks": [largest_table(study)],
            "The model, before any variation": drawing_if_extended(study.model),
            "Inputs": [
                *file_inputs("Study", source),
                *model_inputs(study.model),
                *_motions(study, motions),
            ],
        },
    )


def study_verdict(study: StudyResult) -> Verdict:
    total = counted(len(study.table), "analysis", "analyses")
    verdict = partial(Verdict, warnings=study.warnings)
    if study.failed or study.exceeded:
        return verdict(
            "bad",
            f"Of {total}, {study.failed:,} failed and {study.exceeded:,} exceeded "
            "a capacity",
            "A failed analysis has no peaks. It ranks above all others, and a "
            "statistic that needs its value is left blank." * bool(study.failed),
        )
    if min(assemble(study.model).gauges.capacities, default=float("inf")) == float(
        "inf"
    ):
        detail = "The model, before any variation, states no displacement_capacity."
        return verdict("caution", f"{total}, all converged", detail)
    tone = "caution" if study.warnings else "good"
    return verdict(tone, f"{total}, all converged and within every stated capacity")


def _main_outputs(study: StudyResult) -> list[str]:
    """Of a kind of movement and a kind of force, the output with the largest peak."""
    wholes, chosen = outputs_of(study.table, None), []
    for endings in _MAIN_OUTPUTS:
        alike = ([n for n in wholes if n.endswith(f".{each}")] for each in endings)
        if names := next(filter(None, alike), None):
            chosen.append(str(study.table[names].max().fillna(0).idxmax()))
    return chosen or wholes[:1]


def _overview(study: StudyResult) -> Facts:
    facts = {"Motions": f"{study.table['motion'].nunique():,}"}
    for axis in keys_of(study.table, without=["motion"]):
        shown, values = column_measure(study, axis), study.table[axis].drop_duplicates()
        if len(values) > 8 and pd.api.types.is_numeric_dtype(values):
            low, high = shown.level(values.min()), shown.level(values.max())
            listed = f"{len(values):,} values from {low} to {high}"
        else:
            listed = ", ".join(map(shown.level, values.head(MOST_ROWS)))
            listed += ", …" * (len(values) > MOST_ROWS)
        facts[axis] = f"{listed} {shown.unit}"
    steps = " to ".join(dict.fromkeys(f"{step:g}" for step in study.time_steps))
    return Facts(facts | {"Time step": f"{steps} s"})


def _table(
    study: StudyResult,
    frame: pd.DataFrame,
    columns: Sequence[str],
    caption: str,
    output: str | None = None,
    by: str | None = None,
) -> Table:
    """Columns that are not the study's own have the unit of ``output``.

    Of too many rows, those with the largest ``by`` are kept, or else the first.
    """
    if len(frame) > MOST_ROWS:
        which = f"highest in '{by.replace('_', ' ')}'" if by else "that come first"
        caption += f" Of {len(frame):,} rows, these are the {MOST_ROWS} {which}."
        if by:
            frame = frame.sort_values(by, ascending=False, na_position="first")
        frame = frame.head(MOST_ROWS)
    shown = column_measure(study, output) if output else Measure()
    header, cells = [], []
    for name in columns:
        values = frame[name].tolist()
        if name in study.units:
            own = column_measure(study, name)
            header.append(own.titled(name))
            cells.append(list(map(own.level, values)))
        elif frame[name].dtype.kind == "f":
            header.append(shown.titled(name.replace("_", " ")))
            cells.append(list(map(shown.number, values)))
        else:
            header.append(name.replace("_", " "))
            cells.append(list(map(str, values)))
    numeric = [i for i, name in enumerate(columns) if frame[name].dtype.kind in "fiu"]
    return Table(header, list(zip(*cells, strict=True)), numeric, caption=caption)


def _faults(study: StudyResult) -> list[Block]:
    failed, exceeded = verdicts_of(study.table)
    named = ["motion", *study.axes]
    rows = study.table[[*named, "status"]].assign(row=study.table.index)
    over = rows[exceeded].assign(analyses=1)
    by_motion = over.groupby("motion", sort=False)["analyses"]
    firsts = over.assign(analyses=by_motion.transform("size")).drop_duplicates("motion")
    caption = "Analyses over a capacity: how many for each motion, and the first."
    tables = (
        _table(study, rows[failed], ["row", *named, "status"], "Analyses that failed."),
        _table(
            study, firsts, ["motion", "analyses", "row", *named[1:], "status"], caption
        ),
    )
    return [each for each in tables if each.rows]


def _curves(study: StudyResult, outputs: list[str]) -> list[Block]:
    axes = [a for a in study.axes if a != "sample"]
    # Bounds and cases tell curves apart by colour, unless nothing else varies.
    numbers = [a for a in axes if pd.api.types.is_numeric_dtype(study.table[a])]
    pairs = [(a, name) for a in numbers or axes or ["motion"] for name in outputs]
    caption = "Thin lines or dots are single records, and heavy ones their mean."
    return [
        Picture(
            Sheet([partial(plot_curves, study, name, axis)], 1, 3.0, not numbers),
            f"{name} against {axis}. {caption if axis != 'motion' else ''}",
        )
        for axis, name in pairs[:MOST_PLOTS]
    ]


def _statistics(study: StudyResult, output: str) -> list[Block]:
    table = study.table
    if table["motion"].nunique() == 1 and "sample" not in table:
        return []
    keys = variant_axes(study)
    counts = ["failed"] * bool(study.failed) + ["exceeded"] * bool(study.exceeded)
    if "sample" in table:
        pooled = suite_statistics(table, output)
        columns = [*keys, *counts, "mean", "p16", "median", "p84", "maximum"]
        caption = f"{output}, over motions and samples."
        return [_table(study, pooled, columns, caption, output, "mean")]
    design = design_values(table, output)
    rule = "The design value is the mean of 7 or more pairs, or the largest of 3 to 6"
    if "governing_bound" in design:
        columns = [k for k in keys if k in design] + counts
        columns += ["rule", "governing_bound", "design_value"]
        caption = f"{output}. {rule}, at the bound that governs."
        return [_table(study, design, columns, caption, output, "design_value")]
    pooled = suite_statistics(table, output).assign(design_value=design["design_value"])
    columns = [*keys, *counts, "mean", "median", "maximum", "design_value"]
    return [_table(study, pooled, columns, f"{output}. {rule}.", output, "mean")]


def _fragilities(study: StudyResult, answers: Answers) -> list[Block]:
    states = answers.limits(study.model, study.units)
    if not states and study.exceeded and "scale" in study.axes:
        states = [(None, None)]
    blocks: list[Block] = []
    for output, limit in states[:MOST_PLOTS]:
        fit = fragility(study.table, output, limit)
        columns = [*variant_axes(study, "scale"), "analyses", "reached"]
        columns += ["median", "dispersion", *["note"] * any(fit["note"])]
        state = limit_state(study, output, limit)
        blocks += [
            Picture(
                Sheet([partial(plot_fragility, study, output, limit)], height=2.6),
                "Dots are observed shares, and lines are lognormal fits. A failed "
                "analysis counts as reaching the limit state.",
            ),
            _table(
                study, fit, columns, f"{state}. The median is a scale.", by="reached"
            ),
        ]
    return blocks


def _worst_angles(study: StudyResult, outputs: list[str]) -> list[Block]:
    if "angle" not in study.axes:
        return []
    others = [axis for axis in study.axes if axis != "angle"]
    blocks: list[Block] = []
    for output in outputs:
        ranked = worst_angles(study.table, output).sort_values(
            "peak", ascending=False, na_position="first"
        )
        caption = f"{output}: each motion's worst case, and its least at any angle."
        columns = ["motion", *others, "angle", "peak", "least", "row"]
        blocks.append(
            _table(
                study,
                ranked.drop_duplicates("motion"),
                columns,
                caption,
                output,
                "peak",
            )
        )
    return blocks


def largest_table(study: StudyResult) -> Table:
    rows = []
    for name in outputs_of(study.table, None):
        peaks, shown = study.table[name], column_measure(study, name)
        if peaks.notna().any():
            row = int(peaks.argmax())
            motion = study.table["motion"].iloc[row]
            rows.append(
                [name, shown.unit, shown.number(peaks.iloc[row]), motion, str(row)]
            )
    caption = "Over all analyses that converged. Rows are counted from 0."
    return Table(
        ["Output", "Unit", "Largest", "Motion", "Row"], rows, (2, 4), (), caption
    )


def _motions(
    study: StudyResult, motions: Mapping[str, Mapping[str, Any]] | None
) -> list[Block]:
    if motions is None:
        return [Facts({"Motions": ", ".join(study.table["motion"].unique())})]
    rows = [
        [name, "\n".join(each["files"]), f"{each['own_scale']:g}", each["sha256"][:12]]
        for name, each in motions.items()
    ]
    return [Table(["Motion", "Files", "Own scale", "SHA-256 begins"], rows, (2,))]
