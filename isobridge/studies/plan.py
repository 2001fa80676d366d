"""A study checked from end to end before its first analysis, and its table's shape."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isobridge.inputs.addresses import is_within, unit_at, value_at
from isobridge.inputs.errors import InputError, Problem
from isobridge.inputs.schema import Spec
from isobridge.solver.assembly import Assembly, assemble
from isobridge.solver.excitation import require_turnable
from isobridge.solver.jobs import Cases, make_jobs
from isobridge.solver.model import Model
from isobridge.solver.peaks import Outcomes
from isobridge.solver.runnable import Runnable
from isobridge.solver.time_step import first_substeps
from isobridge.studies.grid import Batch, Grid

Columns = dict[str, NDArray[Any]]

_MOST_PROBLEMS = 10
# Assemblies are kept for the run up to this many constants, and the rest made again.
_KEPT_CONSTANTS = 800_000
# A thread's share of a block, in steps times constants: a fraction of a second. It
# has enough analyses to keep the lanes full, and few enough to keep memory level.
_WORK_IN_A_SHARE = 2e8
_FEWEST_IN_A_SHARE, _MOST_IN_A_SHARE = 96, 2048


class Plan:
    """Raises `InputError` unless every variant can be run under every motion.

    ``units`` has the SI unit of each column, in the table's order: "" for a pure
    number, "%" for a ratio that people read as a percentage, and None for text.
    ``unchecked`` counts the analyses whose variant lacks a capacity.
    """

    def __init__(self, grid: Grid, motions: Sequence[str]) -> None:
        self.grid = grid
        self.motions = np.array(motions, dtype=object)
        self.own = np.empty((grid.shape[0], 2))
        self.kept: dict[int, Runnable] = {}
        self.outputs: dict[str, str] = {}
        self.warnings: dict[int, tuple[str, ...]] = {}
        self.unchecked = 0
        self._values: dict[str, list[Any]] = {
            address: [] for axis in grid.axes for address in axis.shown
        }
        # Read back, these would differ with each sample that is drawn within them.
        self._as_given = {
            outer
            for outer, inner in permutations(self._values, 2)
            if is_within(inner, outer)
        }
        self._units = {k: v for axis in grid.axes for k, v in axis.units.items()}
        self._timings: set[object] = set()
        self._rows_of_a_variant = grid.size // grid.shape[0]
        self._constants = 0
        self._work = 1.0
        self._check_variants()
        self._by_variant = self._variant_columns()
        self.units: dict[str, str | None] = {
            name: None if column.dtype == object else self._units.get(name, "")
            for name, column in self.labels(range(1)).items()
        }
        if "angle" in self.units:
            self.units["angle"] = "rad"
        self.units |= {"status": None, **self.outputs}

    def blocks(self, start: int, threads: int) -> Iterator[range]:
        """The rows from ``start`` on, in equal runs that suit so many threads."""
        share = _WORK_IN_A_SHARE / self._work
        share = min(max(share, _FEWEST_IN_A_SHARE), _MOST_IN_A_SHARE)
        left = self.grid.size - start
        count = max(round(left / (share * threads)), 1)
        edges = (start + left * index // count for index in range(count + 1))
        return (range(*ends) for ends in pairwise(edges) if left)

    def batch(self, rows: range) -> Batch:
        batch = self.grid.batch(rows, self.kept, self.own)
        each = self._rows_of_a_variant
        for finished in range(rows.start // each, rows.stop // each):
            self.kept.pop(finished, None)
        return batch

    def labels(self, rows: range) -> Columns:
        """The columns that say which analysis each row is."""
        grid, at = self.grid, self.grid.places(rows)
        scales, angles = grid.scales_and_angles(at, self.own)
        columns = {"motion": self.motions[at.motion], "scale": scales}
        if grid.angles or self.own[:, 1].any():
            columns["angle"] = angles
        if grid.components:
            columns["components"] = np.array(grid.components, object)[at.components]
        return columns | {k: v[at.variant] for k, v in self._by_variant.items()}

    def columns(self, rows: range, outcomes: Outcomes) -> Columns:
        absent = np.full(len(rows), np.nan)
        return {
            **self.labels(rows),
            "status": np.array(outcomes.status, dtype=object),
            **{name: outcomes.peaks.get(name, absent) for name in self.outputs},
        }

    def _check_variants(self) -> None:
        problems: dict[tuple[str, str], Problem] = {}
        for index in range(self.grid.shape[0]):
            try:
                self._take(index, self.grid.variant(index))
            except InputError as error:
                for problem in error.problems:
                    alike = problem.address, problem.remedy
                    problems.setdefault(alike, self._traced(problem, index))
                if len(problems) >= _MOST_PROBLEMS:
                    break
        if problems:
            raise InputError.of(problems.values())

    def _take(self, index: int, model: Model) -> None:
        grid, settings = self.grid, model.ground_motion
        assembly = assemble(model, grid.channels)
        self.own[index] = settings.scale, settings.angle
        require_turnable(grid.channels, grid.angles or [settings.angle])
        self._check_steps(model, assembly)
        reduction = assembly.reduction
        self.outputs.update(zip(reduction.names, reduction.units, strict=True))
        if _lacks_a_capacity(assembly):
            self.unchecked += self._rows_of_a_variant
        if assembly.warnings:
            self.warnings[index] = assembly.warnings
        for address, values in self._values.items():
            if address in self._as_given:
                values.append(grid.changes(index)[address])
                continue
            try:
                values.append(value_at(model, address))
            except InputError:  # The variant removes it.
                values.append(None)
            if address not in self._units and isinstance(values[-1], float):
                self._units[address] = unit_at(model, address) or ""
        self._constants += len(assembly.constants)
        if self._constants <= _KEPT_CONSTANTS:
            self.kept[index] = assembly.compact()

    def _check_steps(self, model: Model, assembly: Runnable) -> None:
        """The solver refuses too many steps."""
        analysis, records = model.analysis, self.grid.records
        timing = analysis.time_step, analysis.free_vibration, len(assembly.constants)
        if timing in self._timings and assembly.longest_stable_step == np.inf:
            return
        each, ones = np.arange(len(records)), np.ones((len(records), 2))
        cases = Cases(0 * each, each, ones[:, 0], ones[:, 0], ones)
        with model._located_errors():
            substeps = first_substeps([assembly], records, cases)
            steps = make_jobs([assembly], records, cases, substeps)["steps"].mean()
        # An automatic step runs each analysis again at half the step, at least.
        steps *= 1 if analysis.time_step else 3
        self._work = max(self._work, steps * len(assembly.constants))
        self._timings.add(timing)

    def _traced(self, problem: Problem, variant: int) -> Problem:
        """A variant's fault, placed where the study asks for it."""
        grid = self.grid
        chosen = list(zip(grid.axes, grid.levels(variant), strict=True))
        places = {
            address: f"{axis.key(level)}.{address}"
            for axis, level in chosen
            for address in axis.changes[level]
        }
        if not places:
            return problem
        for address, place in places.items():
            if is_within(problem.address, address):
                inner = problem.address.removeprefix(address)
                return Problem(problem.cause, problem.remedy, address=place + inner)
        near = (p for a, p in places.items() if a.startswith(f"{problem.address}."))
        changes = (f"{k} = {_text(v)}" for k, v in grid.changes(variant).items())
        return replace(
            problem,
            cause=f"with {', '.join(changes)}: "
            + ": ".join(filter(None, [problem.address, problem.cause])),
            file=None,
            line=None,
            address=next(near, next(iter(places.values()))),
        )

    def _variant_columns(self) -> Columns:
        grid = self.grid
        columns: Columns = {}
        levels = grid.levels(np.arange(grid.shape[0]))
        for axis, level in zip(grid.axes, levels, strict=True):
            columns |= {k: _column(v)[level] for k, v in axis.labels.items()}
            columns |= {k: _column(self._values.pop(k)) for k in axis.shown}
        return columns


def _lacks_a_capacity(assembly: Assembly) -> bool:
    """Whether a bearing states none, or nothing does."""
    return min(assembly.capacities, default=np.inf) == np.inf or any(
        link.role == "bearing" and not link.device.displacement_capacity
        for link in assembly.equations.links.values()
    )


def _column(values: Sequence[Any]) -> NDArray[Any]:
    kinds = set(map(type, values))
    if kinds <= {int, float, type(None)}:
        return np.array(values, dtype=int if kinds == {int} else float)
    return np.array([_text(value) for value in values], dtype=object)


def _text(value: Any) -> str:
    return value if isinstance(value, str) else data_text(value)


def data_text(value: Any) -> str:
    """JSON on one line, of data that may hold parts of a model."""

    def plain(part: Any) -> Any:
        if isinstance(part, Spec):
            return part.as_data()
        if isinstance(part, Mapping):
            return dict(part)
        return part.tolist() if hasattr(part, "tolist") else str(part)

    return json.dumps(value, default=plain, ensure_ascii=False)
