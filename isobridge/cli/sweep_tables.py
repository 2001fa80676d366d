"""A study's result on the terminal, in the model's units."""

from isobridge.cli.output import print_table
from isobridge.reports import study_tables as tables
from isobridge.studies.result import StudyResult


def print_result(result: StudyResult) -> None:
    if result.title:
        print(result.title)
    print(
        f"Analyses: {len(result.table):,} ({result.failed:,} failed, "
        f"{result.exceeded:,} exceeded a capacity). "
        f"Motions: {result.table['motion'].nunique():,}. "
        f"Time step: {tables.time_step_text(result)}."
    )
    scales = result.table["scale"].unique()
    # No table shows a lone scale, which may have come unasked from the model.
    if len(scales) == 1 and scales[0] != 1:
        print(f"Every motion is scaled by {scales[0]:g}, times any factor of its own.")
    if note := tables.unchecked_note(result):
        print(note)
    outputs = result._answers.outputs or tables.main_outputs(result)[:1]
    for table in (
        tables.largest_table(result),
        *(each for output in outputs for each in tables.suite_tables(result, output)),
        *(tables.fragility_table(result, *s) for s in tables.limit_states(result)),
        *tables.fault_tables(result),
    ):
        print(f"\n{table.caption}\n")
        print_table(table.header, table.rows, left=min(table.numeric, default=0))
