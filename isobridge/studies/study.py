"""A study: one model, a suite, and what to vary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from isobridge.inputs.document import Document
from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.fields import FrozenDict, Quantity, whole_number
from isobridge.inputs.kinds import check_kind, check_path
from isobridge.inputs.schema import translated_errors
from isobridge.inputs.slips import dropped_keys
from isobridge.motions.ground_motion import GroundMotion
from isobridge.solver.excitation import (
    Excitation,
    ForceHistory,
    channels_of,
    is_ground,
    samples_of,
)
from isobridge.solver.model import Model
from isobridge.solver.result import Result
from isobridge.solver.settings import SCALE
from isobridge.solver.time_history import _own_motion, run
from isobridge.studies import levels
from isobridge.studies.answers import Answers
from isobridge.studies.axes import Axis, read_axes, require_effect
from isobridge.studies.changes import ANGLE_ADDRESS, SCALE_ADDRESS
from isobridge.studies.description import outline, provenance
from isobridge.studies.execution import Execution, Progress
from isobridge.studies.grid import COMPONENTS, Grid
from isobridge.studies.levels import inside
from isobridge.studies.plan import Plan
from isobridge.studies.result import StudyResult
from isobridge.studies.threads import thread_count

MOST_VARIANTS = 1_000_000
MOST_ANALYSES = 50_000_000

Suite = Mapping[str, Excitation] | Excitation | None


class Study:
    """Every combination of what is given, under every motion of a suite.

    ``suite`` is a mapping of motions or force histories, one of them, or None for the
    model's own motion. ``scale`` and ``angle`` replace those of the model.
    ``components`` lists "both", "x" or "y", and ``bound`` lists "lower", "nominal" or
    "upper". ``vary`` maps addresses to lists; a list of numbers may be written
    ``{"from": , "to": , "step": }``. ``cases`` maps names to changes made together.
    ``samples`` is ``{"count": , "seed": , "vary": {address: distribution}}``.
    """

    def __init__(
        self,
        model: Model,
        suite: Suite = None,
        *,
        scale: Any = None,
        angle: Any = None,
        components: str | Sequence[str] | None = None,
        bound: str | Sequence[str] | None = None,
        vary: Mapping[str, Any] | None = None,
        cases: Mapping[str, Mapping[str, Any] | None] | None = None,
        samples: Mapping[str, Any] | None = None,
        title: str = "",
    ) -> None:
        check_kind(model, Model, "a model, as load_model() returns")
        self.title = str(title or model.title)
        self._suite = FrozenDict(_named(_own_motion(model) if suite is None else suite))
        self._document: Document | None = None
        self._answers = Answers()
        channels = channels_of(self.suite.values())
        with model._own_units():
            with inside("scale"):
                scales = [] if scale is None else levels.numbers(scale, SCALE)
            with inside("angle"):
                angles = [] if angle is None else levels.numbers(angle, Quantity("rad"))
            axes = read_axes(model, cases, bound, vary, samples)
        with inside("components"):
            parts = [] if components is None else levels.choices(components, COMPONENTS)
            if parts and not is_ground(channels):
                raise InputError("forces on nodes have no components", "Remove this.")
        records = [samples_of(motion, channels) for motion in self.suite.values()]
        self._grid = Grid(model, [], channels, records, scales, angles, parts)
        self._extend(axes)
        self._warnings = [
            warning
            for axis in axes
            for level, changes in enumerate(axis.changes)
            for warning in dropped_keys(model, axis.key(level), changes)
        ]
        for changes in (vary, *(cases or {}).values(), samples and samples["vary"]):
            self._warnings += model._unscaled_numbers(changes or {})
        self._warnings += _missing_components(self.suite, parts)

    @property
    def model(self) -> Model:
        """The model before any variation."""
        return self._grid.model

    @property
    def suite(self) -> Mapping[str, Excitation]:
        """The motions, by name."""
        return self._suite

    def __len__(self) -> int:
        """The number of analyses."""
        return self._grid.size

    def __repr__(self) -> str:
        return f"Study({self.title!r}, {len(self)} analyses)"

    def run(
        self,
        *,
        workers: int | None = None,
        scheduler: Any = None,
        out: FilePath | None = None,
        overwrite: bool = False,
        progress: Progress | None = None,
    ) -> StudyResult:
        """Check every variant, then run every analysis.

        It uses ``workers`` threads (by default, all cores), or else the Dask client or
        address ``scheduler``. With ``out``, rows reach that folder as they finish, and
        an interrupted study resumes; a folder with other results is refused unless
        ``overwrite``. ``progress`` is called with the analyses done and their total.
        """
        if workers is not None and scheduler is not None:
            raise InputError(
                "both workers and a scheduler are given",
                "Give one: a cluster has its own workers.",
            )
        if out is not None:
            check_path(out)
        if progress is not None and not callable(progress):
            raise InputError(
                "'progress' is not a function",
                "Give one that takes the analyses done and their total.",
            )
        threads = thread_count(workers) if scheduler is None else 1
        with translated_errors(self._document):
            plan = Plan(self._grid, list(self.suite))
            self._answers.limits(self.model, plan.units)
        execution = Execution(plan, threads, scheduler, progress or (lambda *_: None))
        description = outline(plan, self.suite, self.title, self._answers)
        description["warnings"] += dict.fromkeys(self._warnings)
        if out is None:
            result = execution.in_memory(description)
        else:
            description |= provenance(self._grid, self.suite)
            result = execution.in_folder(description, out, overwrite)
        return replace(result, _document=self._document)

    def rerun(self, row: int) -> Result:
        """The analysis in a row of the table, counted from 0, with its histories."""
        with inside("row"):
            row = whole_number(row, 0, len(self) - 1)
        grid = self._grid
        variant, motion, scale, angle, parts = map(
            int, np.unravel_index(row, grid.shape)
        )
        shaking = list(self.suite.values())[motion]
        if grid.components and isinstance(shaking, GroundMotion):
            x, y = COMPONENTS[grid.components[parts]]
            shaking = shaking.replace(x=x * shaking.x, y=y * shaking.y)
        return run(
            grid.variant(variant),
            shaking,
            scale=grid.scales[scale] if grid.scales else None,
            angle=grid.angles[angle] if grid.angles else None,
        )

    def _extend(self, axes: Sequence[Axis]) -> None:
        """Put more axes ahead of those that the study has."""
        grid = replace(self._grid, axes=[*axes, *self._grid.axes])
        for count, limit, what in (
            (grid.shape[0], MOST_VARIANTS, "variants"),
            (grid.size, MOST_ANALYSES, "analyses"),
        ):
            if count > limit:
                raise InputError(
                    f"the study has {count:,} {what}, over the limit of {limit:,}",
                    "Use fewer values, or samples in place of a grid.",
                )
        replaced = {SCALE_ADDRESS: "scale"} if grid.scales else {}
        require_effect(
            grid.axes, replaced | ({ANGLE_ADDRESS: "angle"} if grid.angles else {})
        )
        self._grid = grid


def _missing_components(
    suite: Mapping[str, Excitation], parts: Sequence[str]
) -> Iterator[str]:
    for axis in sorted({"x", "y"}.intersection(parts)):
        if names := [n for n, each in suite.items() if not getattr(each, axis).any()]:
            yield (
                f"{', '.join(names)}: there is no {axis} component, so those rows have "
                "no horizontal shaking, and lower the statistics"
            )


def _named(suite: Any) -> dict[str, Excitation]:
    if isinstance(suite, GroundMotion | ForceHistory):
        return {suite.name or "motion": suite}
    if not isinstance(suite, Mapping) or not suite:
        raise InputError(
            "expected one motion, or a mapping of names to motions",
            "Read records with load_motion() or load_suite().",
            address="suite",
        )
    return {str(name): motion for name, motion in suite.items()}
