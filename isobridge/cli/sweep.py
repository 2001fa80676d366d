"""``isobridge sweep``"""

from pathlib import Path
from typing import Annotated, Any

import typer

from isobridge.cli.out_option import protect_inputs
from isobridge.cli.output import JsonFlag, print_json, print_warnings
from isobridge.cli.progress import shown_progress
from isobridge.cli.report_options import NoReport, write_report
from isobridge.cli.sweep_tables import print_result
from isobridge.solver.result import ConvergenceError
from isobridge.solver.saving import summary
from isobridge.solver.verdicts import OK
from isobridge.studies.answer_files import fragilities
from isobridge.studies.description import provenance
from isobridge.studies.result import fault_count
from isobridge.studies.study import Study
from isobridge.studies.study_file import load_study
from isobridge.studies.summary_file import PEAKS, SUMMARY, read_summary, require_same

_INTERRUPTED = 130


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def command(
    file: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    out: Annotated[Path, _option("DIR", "Write the results here, or resume them.")],
    suite: Annotated[Path | None, _option("PATH", "Use this suite instead.")] = None,
    workers: Annotated[int | None, _option("N", "Threads; default, all cores.")] = None,
    scheduler: Annotated[
        str | None, _option("ADDRESS", "Run on this Dask scheduler.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the results in DIR.")
    ] = False,
    row: Annotated[
        int | None, _option("N", "Run only this row, from 0, with its histories.")
    ] = None,
    no_report: NoReport = False,
    as_json: JsonFlag = False,
) -> None:
    """Run a study of many analyses, and write DIR/peaks.csv."""
    protect_inputs([out / SUMMARY], [file])
    study = load_study(file, suite=suite)
    if row is not None:
        _run_row(study, row, out, no_report, as_json)
        return
    try:
        with shown_progress() as progress:
            result = study.run(
                workers=workers,
                scheduler=scheduler,
                out=out,
                overwrite=overwrite,
                progress=progress,
            )
    except KeyboardInterrupt:
        again = ", without --overwrite," if overwrite else ""
        typer.echo(f"Interrupted. The same command{again} resumes.", err=True)
        raise typer.Exit(_INTERRUPTED) from None
    if as_json:
        stored = read_summary(out)
        del stored["checkpoint"]
        fits = fragilities(result)
        fragility = [each for fit in fits for each in fit.to_dict("records")]
        print_json(stored | {"table": out / PEAKS, "fragility": fragility})
    else:
        print_result(result)
        names = ", ".join(sorted(each.name for each in out.glob("*.csv")))
        print(f"\nResults are in {out}: {names}")
        print_warnings(result.warnings)
    write_report(out, no_report, "study", result)
    if result.failed or result.exceeded:
        table = out / PEAKS
        typer.echo(f"error: {fault_count(result)}; see 'status' in {table}", err=True)
        raise typer.Exit(1)


def _run_row(study: Study, row: int, out: Path, no_report: bool, as_json: bool) -> None:
    if (out / SUMMARY).exists():
        described = provenance(study._grid, study.suite)
        require_same(read_summary(out), described, out)
    try:
        result = study.rerun(row)
    except ConvergenceError as error:
        result = error.result
    result.save(out / f"row_{row}")
    if as_json:
        print_json(summary(result))
    else:
        shaking = f"{result.motion.name} at scale {result.scale:g}"
        print(f"Row {row}, {shaking}: {result.status}")
        print(f"Its histories are in {out / f'row_{row}'}")
        print_warnings(result.warnings)
    write_report(out / f"row_{row}", no_report, "run", result)
    if result.status != OK:
        raise typer.Exit(1)
