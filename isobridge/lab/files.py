"""Test files, as laboratories save them and as `isobridge cycle` writes them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.fields import whole_number
from isobridge.inputs.kinds import check_path
from isobridge.inputs.numbers import NUMBER
from isobridge.inputs.tables import Table, read_table
from isobridge.lab.columns import (
    DISPLACEMENT,
    FORCE,
    TIME,
    Kind,
    direction,
    find_columns,
    has_column,
)
from isobridge.lab.measurement import AXES, Loading, Measurement, step_work
from isobridge.storage.spreadsheet import from_text, write_csv

MOST_TESTS = 1000
TIME_NOT_USED = "the time is not used"
_USUAL_HEADINGS = ("displacement", "force", "time", "deformation", "load")
_LARGEST_START = 0.1
_SUMMARY = re.compile(
    r"(total|sum|max(imum)?|min(imum)?|mean|average|avg|std|stdev|range)\b",
    re.IGNORECASE,
)
_MOST_SUMMARY_ROWS = 20
_SIDEWAYS = re.compile("shear|lateral|horizontal")

Names = str | Sequence[str]


def load_tests(
    paths: FilePath | Iterable[FilePath],
    *,
    bearings: int = 1,
    length_unit: str | None = None,
    force_unit: str | None = None,
    time_unit: str | None = None,
    displacement: Names = (),
    force: Names = (),
    time: str | None = None,
    reverse_force: bool = False,
) -> tuple[Measurement, ...]:
    """The tests in one file, or in several in order. A column ``test`` divides a file.

    Forces are divided by the number of ``bearings`` that were sheared together.
    The units serve where a heading has none. ``displacement``, ``force`` and
    ``time`` name the columns (x, then y) where their headings leave a doubt.
    """
    factor = (-1 if reverse_force else 1) / whole_number(bearings, most=1000)
    tests = []
    for path in _each_path(paths):
        table = _read(path, displacement, force)
        moved = find_columns(table, DISPLACEMENT, _listed(displacement))
        resisting = find_columns(table, FORCE, _listed(force))
        _check_pairing(table, moved, resisting)
        points = _values(table, moved, DISPLACEMENT, length_unit)
        forces = _values(table, resisting, FORCE, force_unit) * factor
        units = DisplayUnits(
            table.headings[moved[0]].unit or length_unit or "m",
            table.headings[resisting[0]].unit or force_unit or "N",
        )
        try:
            times, notes = _times(table, time, time_unit), []
        except InputError as error:
            if time or time_unit:
                raise
            times, notes = None, [f"{TIME_NOT_USED}: {_on_one_line(error)}"]
        for name, rows in _tests(table):
            try:
                _check_sense(points[rows], forces[rows])
                own_times = None if times is None else times[rows]
                test = Measurement(points[rows], forces[rows], own_times, name=name)
            except InputError as error:
                raise error.at(path, table.rows[rows.start].line) from None
            warnings = (*notes, *_offset_warning(name, points[rows]))
            tests.append(test._as_read(units, warnings))
    return tuple(tests)


def load_path(
    path: FilePath,
    *,
    length_unit: str | None = None,
    time_unit: str | None = None,
    displacement: Names = (),
    time: str | None = None,
) -> tuple[Loading, ...]:
    """The displacements, and any times, in a file that is read as by `load_tests`."""
    table = _read(path, displacement)
    columns = find_columns(table, DISPLACEMENT, _listed(displacement))
    points = _values(table, columns, DISPLACEMENT, length_unit)
    if [direction(table.headings[at], DISPLACEMENT) for at in columns] == ["y"]:
        points = points[:, ::-1]
    times = _times(table, time, time_unit)
    try:
        return tuple(
            Loading(points[rows], None if times is None else times[rows], name=name)
            for name, rows in _tests(table)
        )
    except InputError as error:
        raise error.at(path) from None


def write_tests(
    path: FilePath, tests: Sequence[Measurement], model_forces: Sequence[Floats] = ()
) -> None:
    """Write tests in SI units, with a model's forces beside them if given."""
    timed = all(test.time is not None for test in tests)
    header = ["test", *(["time [s]"] if timed else [])]
    header += [f"displacement {axis} [m]" for axis in AXES]
    for name in ("force", "model force") if model_forces else ("force",):
        header += [f"{name} {axis} [N]" for axis in AXES]

    def rows() -> Iterator[list[object]]:
        seen: Counter[str] = Counter()
        for index, test in enumerate(tests):
            # Tests of one name would be read back as one test.
            seen[test.name] += 1
            name = test.name + (f" ({seen[test.name]})" if seen[test.name] > 1 else "")
            columns = [test.time] if timed and test.time is not None else []
            columns += [test.displacement, test.force, *model_forces[index : index + 1]]
            yield from ([name, *row] for row in np.column_stack(columns).tolist())

    write_csv(path, header, rows())


def _each_path(paths: FilePath | Iterable[FilePath]) -> list[FilePath]:
    if isinstance(paths, str) or not isinstance(paths, Iterable):
        return [paths]
    if not (listed := list(paths)):
        raise InputError("no test file is named", "Name at least one.")
    return listed


def _listed(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _read(path: FilePath, displacement: Names = (), force: Names = ()) -> Table:
    check_path(path)
    table = read_table(
        path, (*_USUAL_HEADINGS, *_listed(displacement), *_listed(force))
    )
    if len(table.rows) < 2:
        raise table.header_error(
            "there are fewer than two rows under the header", "Add the readings."
        )
    _refuse_summaries(table)
    return table


def _refuse_summaries(table: Table) -> None:
    """A row of maxima above or below the readings would pass for one of them."""
    rows = table.rows
    usual = rows[len(rows) // 2].cells
    for row in (*rows[:_MOST_SUMMARY_ROWS], *rows[-_MOST_SUMMARY_ROWS:]):
        for column, cell in enumerate(row.cells):
            if _SUMMARY.match(cell) and re.fullmatch(NUMBER, usual[column]):
                error = InputError(
                    f"the row '{cell[:40]}' is a summary, and not a reading",
                    "Remove it, or start it with #.",
                )
                raise table.locate(error, row, column)


def _values(table: Table, columns: list[int], kind: Kind, unit: str | None) -> Floats:
    values = np.zeros((len(table.rows), 2))
    for axis, column in enumerate(columns):
        heading = table.headings[column]
        if not (heading.unit or unit):
            raise table.header_error(
                f"the column '{heading.text}' states no unit",
                f"Give {kind.unit_option}, or head it like "
                f"'{heading.text} [{kind.si_unit}]'.",
            )
        values[:, axis] = table.numbers(column, kind.si_unit, unit)
    return values


def _check_pairing(table: Table, moved: list[int], resisting: list[int]) -> None:
    # A brace's axial force may go with a plain displacement; a vertical load may not.
    # Nor may the axial load on a specimen that another column shows to be sheared.
    axial = any("axial" in table.headings[at].name for at in (*moved, *resisting))
    axial &= not any(_SIDEWAYS.search(each.name) for each in table.headings)
    axes = {
        direction(table.headings[moved[0]], DISPLACEMENT),
        direction(table.headings[resisting[0]], FORCE),
    }
    unlike = {"x", "y"} <= axes or ("z" in axes and len(axes) > 1 and not axial)
    if len(moved) != len(resisting) or unlike or {*moved} & {*resisting}:
        first, second = (
            " and ".join(f"'{table.headings[at].text}'" for at in columns)
            for columns in (moved, resisting)
        )
        raise table.header_error(
            f"the displacement ({first}) and the force ({second}) do not pair up",
            "Give both for each direction; --displacement and --force choose columns.",
        )


def _times(table: Table, name: str | None, unit: str | None) -> Floats | None:
    if not name and not has_column(table, TIME):
        return None
    column = find_columns(table, TIME, [name] if name else [])[0]
    times = _values(table, [column], TIME, unit)[:, 0]
    for _, rows in _tests(table):
        if (stalled := np.flatnonzero(np.diff(times[rows]) <= 0)).size:
            error = InputError("does not rise", "Save the times with more digits.")
            raise table.locate(error, table.rows[rows.start + stalled[0] + 1], column)
    return times


def _on_one_line(error: InputError) -> str:
    return str(error).replace("\n  ", ". ")


def _tests(table: Table) -> list[tuple[str, slice]]:
    """The name and the rows of each test in a table."""
    column = table.find("test", "test no", "test number", "test name", "test id")
    stem = Path(table.file).stem
    if column is None:
        return [(stem, slice(0, len(table.rows)))]
    tests: list[tuple[str, slice]] = []
    start = 0
    for label, rows in groupby(row.cells[column] for row in table.rows):
        stop = start + sum(1 for _ in rows)
        if label or not tests:
            tests.append((from_text(label) or stem, slice(start, stop)))
        else:
            # A name is often typed on a test's first row alone.
            tests[-1] = (tests[-1][0], slice(tests[-1][1].start, stop))
        start = stop
    for name, span in tests:
        if span.stop - span.start < 2:
            error = InputError(
                f"the test '{name}' has only one row",
                "Spell a test's name alike in all its rows, or rename this column.",
            )
            raise table.locate(error, table.rows[span.start], column)
    if len(tests) > MOST_TESTS:
        raise table.header_error(
            f"the column 'test' divides the file into more than {MOST_TESTS} tests",
            "Rename that column, or keep the rows of each test together.",
        )
    return tests


def _check_sense(points: Floats, forces: Floats) -> None:
    """A passive device either stores work or dissipates it."""
    if max(np.abs(points).max(), np.abs(forces).max()) > 1e100:
        return
    travel = np.ptp(points, axis=0)
    for axis in np.flatnonzero(travel > 0.2 * travel.max()):
        displacement, force = points[:, [axis]], forces[:, [axis]]
        work = step_work(displacement, force)
        if not np.ptp(force) or not work.any():
            if travel[axis] == travel.max():
                raise InputError("the force never changes", "Check its column.")
            continue
        alignment = np.corrcoef(displacement.T, force.T)[0, 1]
        if alignment + work.sum() / np.abs(work).sum() < 0:
            raise InputError(
                f"the force along {AXES[axis]} has the opposite sign to the "
                "displacement, as if the device gave out energy",
                "Give --reverse-force, or change the sign of that column.",
            )


def _offset_warning(name: str, points: Floats) -> list[str]:
    distances = np.hypot(*points.T)
    if distances[0] <= _LARGEST_START * distances.max():
        return []
    return [
        f"{name} starts at {distances[0] / distances.max():.0%} of its largest "
        "displacement, and not at rest; check that the gauge was zeroed"
    ]
