"""The report of a study."""

from functools import partial

import pandas as pd

from isobridge.reports import study_tables as tables
from isobridge.reports.columns import column_measure, variant_axes
from isobridge.reports.pages.layout import (
    Block,
    Facts,
    Page,
    Picture,
    Verdict,
    drawing_if_extended,
    file_inputs,
    model_inputs,
)
from isobridge.reports.plots.canvas import Sheet
from isobridge.reports.plots.fragility import MOST_FITS, plot_fragility
from isobridge.reports.plots.study import MOST_VARIANTS, plot_study
from isobridge.reports.table import Table
from isobridge.reports.wording import counted, yielding_note
from isobridge.studies.changes import ANGLE_ADDRESS
from isobridge.studies.groups import Groups, keys_of
from isobridge.studies.result import StudyResult, fault_count
from isobridge.studies.spectrum import is_spectrum

MOST_PLOTS = 10
_MOST_LISTED = 25


def study_page(study: StudyResult) -> Page:
    outputs = tables.main_outputs(study)
    return Page(
        "Study",
        study.title,
        study_verdict(study),
        {
            "": [_overview(study)],
            "Failures and exceeded capacities": tables.fault_tables(study),
            "Response": _curves(study, outputs),
            "Over the suite": [
                t for n in outputs for t in tables.suite_tables(study, n)
            ],
            "Fragility": _fragilities(study),
            "The worst angle": _worst_angles(study, outputs),
            "Largest peaks": [tables.largest_table(study)],
            "The model, before any variation": []
            if is_spectrum(study)
            else drawing_if_extended(study.model),
            "Inputs": [
                *file_inputs("Study", study._document),
                *model_inputs(study.model),
                _motions(study),
            ],
        },
    )


def study_verdict(study: StudyResult) -> Verdict:
    total = counted(len(study.table), "analysis", "analyses")
    verdict = partial(Verdict, warnings=study.warnings)
    largest = study.table.filter(regex=r"\.pier\.ductility$").max()
    notes = tables.unchecked_note(study), yielding_note(dict(largest))
    remarks = " ".join(filter(None, notes))
    if study.failed or study.exceeded:
        failures = bool(study.failed) * (
            "A failed analysis has no peaks. It ranks above all others, and a "
            "statistic that needs its value is left blank. "
        )
        return verdict("bad", fault_count(study).capitalize(), failures + remarks)
    if is_spectrum(study):
        return verdict(
            "caution" if study.warnings else "good", f"{total}, all converged"
        )
    if remarks:
        return verdict("caution", f"{total}, all converged", remarks)
    tone = "caution" if study.warnings else "good"
    return verdict(tone, f"{total}, all converged and within every stated capacity")


def _overview(study: StudyResult) -> Facts:
    facts = {"Motions": f"{study.table['motion'].nunique():,}"}
    for axis in keys_of(study.table, without=["motion"]):
        shown, values = column_measure(study, axis), study.table[axis].drop_duplicates()
        if axis == "sample":
            facts["Samples"] = f"{len(values):,}"
        elif len(values) > 8 and pd.api.types.is_numeric_dtype(values):
            low, high = shown.level(values.min()), shown.level(values.max())
            facts[axis] = f"{len(values):,} values from {low} to {high} {shown.unit}"
        else:
            listed = ", ".join(map(shown.level, values.head(_MOST_LISTED)))
            facts[axis] = f"{listed}{', …' * (len(values) > _MOST_LISTED)} {shown.unit}"
    return Facts(facts | {"Time step": tables.time_step_text(study)})


def _curves(study: StudyResult, outputs: list[str]) -> list[Block]:
    axes = [a for a in study.axes if a != "sample"]
    # Bounds and cases tell curves apart by colour, unless nothing else varies.
    numbers = [a for a in axes if pd.api.types.is_numeric_dtype(study.table[a])]
    pairs = [(a, name) for a in numbers or axes or ["motion"] for name in outputs]
    blocks: list[Block] = [
        Picture(
            Sheet([partial(plot_study, study, name, axis)], 1, 3.0, not numbers),
            f"{name} against {axis}. {_key_to_curves(study, axis)}",
        )
        for axis, name in pairs[:MOST_PLOTS]
    ]
    if left_out := [f"{name} against {axis}" for axis, name in pairs[MOST_PLOTS:]]:
        blocks.append(Facts({"Not drawn": "; ".join(left_out)}))
    return blocks


def _key_to_curves(study: StudyResult, axis: str) -> str:
    key = "Thin lines or dots are single records, and heavy ones their mean. "
    key *= axis != "motion" and study.table["motion"].nunique() > 1
    variants = len(Groups(study.table, variant_axes(study, axis)).sizes)
    if variants > MOST_VARIANTS:
        key += f"Of {variants:,} variants, only that with the largest mean is drawn."
    return key


def _fragilities(study: StudyResult) -> list[Block]:
    blocks: list[Block] = []
    for index, state in enumerate(tables.limit_states(study)):
        table = tables.fragility_table(study, *state)
        caption = (
            "Dots are observed shares, and lines are lognormal fits. A failed "
            "analysis counts as reaching the limit state."
        )
        if len(table.rows) > MOST_FITS:
            caption += f" These are the {MOST_FITS} variants that reach it most often."
        if index < MOST_PLOTS:
            sheet = Sheet([partial(plot_fragility, study, *state)], height=2.6)
            blocks.append(Picture(sheet, caption))
        blocks.append(table)
    return blocks


def _worst_angles(study: StudyResult, outputs: list[str]) -> list[Block]:
    unsampled = keys_of(study.table, without=["sample"])
    if "angle" not in unsampled or not {"angle", ANGLE_ADDRESS} & set(study.axes):
        return []
    return [
        tables.worst_angle_table(study, name)
        or Facts({name: "is the same at every angle"})
        for name in outputs
    ]


def _motions(study: StudyResult) -> Block:
    if study._motions is None:
        return Facts({"Motions": ", ".join(study.table["motion"].unique())})
    rows = [
        [name, "\n".join(each["files"]), f"{each['own_scale']:g}", each["sha256"][:12]]
        for name, each in study._motions.items()
    ]
    return Table(["Motion", "Files", "Own scale", "SHA-256 begins"], rows, (2,))
