"""The tables that sum a study up, in its report and on the terminal alike."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from isobridge.reports.columns import column_measure, limit_state, variant_axes
from isobridge.reports.table import Table
from isobridge.reports.wording import Measure
from isobridge.studies.design_rule import FEWEST_PAIRS
from isobridge.studies.fragility_fit import fragility
from isobridge.studies.groups import outputs_of, verdicts_of
from isobridge.studies.result import StudyResult
from isobridge.studies.spectrum import is_spectrum
from isobridge.studies.statistics import design_values, suite_statistics, worst_angles

MOST_ROWS = 40
# Peaks that differ by less are the same but for the solver's tolerance.
_SAME_PEAK = 1e-5
_MOST_OUTPUTS = 4
_MAIN_OUTPUTS = (
    ("bearings.displacement", "displacement"),
    ("pier.ductility", "base_shear", "force"),
)


def main_outputs(study: StudyResult) -> list[str]:
    """Those asked for, or else the largest of a kind of movement and of force."""
    if study._answers.outputs:
        return list(study._answers.outputs[:_MOST_OUTPUTS])
    wholes, chosen = outputs_of(study.table, None), []
    for endings in _MAIN_OUTPUTS:
        alike = ([n for n in wholes if n.endswith(f".{each}")] for each in endings)
        if names := next(filter(None, alike), None):
            chosen.append(str(study.table[names].max().fillna(0).idxmax()))
    return chosen or wholes[:1]


def time_step_text(study: StudyResult) -> str:
    return " to ".join(dict.fromkeys(f"{step:g}" for step in study.time_steps)) + " s"


def unchecked_note(study: StudyResult) -> str:
    if not study.unchecked or is_spectrum(study):
        return ""
    some = "all" if study.unchecked == len(study.table) else f"{study.unchecked:,}"
    return (
        f"In {some} of the analyses, a device's displacement is not checked, for want "
        "of a displacement_capacity."
    )


def largest_table(study: StudyResult) -> Table:
    """With each design value too, if an output has only one."""
    table, rows = study.table, []
    header = ["Output", "Unit", "Motion", "Row", "Largest"]
    among = " of the analyses that converged" * bool(study.failed)
    caption = f"The largest peaks{among}. Rows count from 0."
    design = None
    is_one_design = "sample" not in table and not variant_axes(study, "bound")
    if is_one_design and table["motion"].nunique() >= FEWEST_PAIRS:
        design = design_values(table).set_index("output")
        header += ["Design value"] + ["Its bound"] * ("governing_bound" in design)
        caption += f" {_design_rule(design)}"
    for name in outputs_of(table, None):
        peaks, shown = table[name], column_measure(study, name)
        if peaks.isna().all():
            continue
        row = int(peaks.argmax())
        cells = [name, shown.unit, table["motion"].iloc[row], str(row)]
        cells.append(shown.number(peaks.iloc[row]))
        if design is not None:
            cells.append(shown.number(design["design_value"][name]))
            cells += [design["governing_bound"][name]] if "Its bound" in header else []
        rows.append(cells)
    return Table(header, rows, (3, 4, 5), (), caption)


def _design_rule(design: pd.DataFrame) -> str:
    rule, pairs = design["rule"].iloc[0], design["pairs"].iloc[0]
    bounds = ", enveloped over the bounds" * ("governing_bound" in design)
    return f"The design value is the {rule} of the {pairs} pairs{bounds}."


def fault_tables(study: StudyResult) -> list[Table]:
    failed, exceeded = verdicts_of(study.table)
    named = ["motion", *study.axes]
    rows = study.table[[*named, "status"]].assign(row=study.table.index)
    over = rows[exceeded].assign(analyses=1)
    by_motion = over.groupby("motion", sort=False)["analyses"]
    firsts = over.assign(analyses=by_motion.transform("size")).drop_duplicates("motion")
    firsts["where"] = [status.partition(": ")[2] for status in firsts["status"]]
    caption = "Capacity exceeded: the count under each motion, and its first such row."
    tables = (
        _table(study, rows[failed], ["row", *named, "status"], "Analyses that failed."),
        _table(
            study, firsts, ["motion", "analyses", "row", *study.axes, "where"], caption
        ),
    )
    return [each for each in tables if each.rows]


def suite_tables(study: StudyResult, output: str) -> list[Table]:
    """Statistics, and the design value where the suite has one."""
    table, percentiles = study.table, study._answers.percentiles
    motions = table["motion"].nunique()
    if motions == 1 and "sample" not in table:
        return []
    keys = variant_axes(study)
    counts = ["failed"] * bool(study.failed) + ["exceeded"] * bool(study.exceeded)
    counts = ["analyses", *counts] if counts else []
    pooled = suite_statistics(table, output, percentiles=percentiles)
    columns = [*keys, *counts, "mean", "median", "maximum"]
    if "sample" in table:
        columns[-1:-1] = pooled.loc[:, "maximum":].columns[1:]
        caption = f"{output}, over motions and samples."
        return [_table(study, pooled, columns, caption, output, "mean")]
    if motions < FEWEST_PAIRS:
        caption = f"{output}. A design value needs {FEWEST_PAIRS} pairs or more."
        return [_table(study, pooled, columns, caption, output, "mean")]
    design = design_values(table, output)
    caption = f"{output}. {_design_rule(design)}"
    if "governing_bound" not in design:
        pooled["design_value"] = design["design_value"]
        columns.append("design_value")
        return [_table(study, pooled, columns, caption, output, "mean")]
    enveloped = [key for key in keys if key in design]
    enveloped += [*counts, "governing_bound", "design_value"]
    return [
        _table(study, pooled, columns, f"{output}, at each bound.", output, "mean"),
        _table(study, design, enveloped, caption, output, "design_value"),
    ]


def limit_states(study: StudyResult) -> list[tuple[str | None, float | None]]:
    """Those asked for, or else an exceeded capacity if there is one to fit."""
    asked = study._answers.limits(study.model, study.units)
    if asked or not study.exceeded or "scale" not in study.axes:
        return asked
    return [(None, None)]


def fragility_table(
    study: StudyResult, output: str | None, limit: float | None
) -> Table:
    fit = fragility(study.table, output, limit)
    columns = [*variant_axes(study, "scale"), "analyses"]
    columns += ["failed"] * bool(study.failed) + ["reached", "median", "dispersion"]
    columns += ["note"] * any(fit["note"])
    caption = f"Fragility: {limit_state(study, output, limit)}. The median is a scale."
    return _table(study, fit, columns, caption, by="reached")


def worst_angle_table(study: StudyResult, output: str) -> Table | None:
    """Nothing if the peak is the same at every angle, for then none is the worst."""
    worst = worst_angles(study.table, output)
    if np.allclose(worst["peak"], worst["least"], rtol=_SAME_PEAK, atol=0):
        return None
    ranked = worst.sort_values("peak", ascending=False, na_position="first")
    others = [axis for axis in study.axes if axis in worst.loc[:, :"output"]]
    columns = ["motion", *others, "angle", "peak", "least", "row"]
    caption = f"{output}: each motion's worst case, and its least at any angle."
    each_motion = ranked.drop_duplicates("motion")
    return _table(study, each_motion, columns, caption, output, "peak")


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
            ranks = frame[by].rank(method="first", ascending=False, na_option="top")
            frame = frame[ranks <= MOST_ROWS]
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
