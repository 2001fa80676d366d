"""The keys of a design for a whole bridge."""

import os
from typing import Annotated, Any, Self

from pydantic import PlainValidator, model_validator

from isobridge.bridge.loading import load_model
from isobridge.design.brief import DESIGN_LEVEL, Brief
from isobridge.design.criteria import Criteria
from isobridge.design.hazard import SpectrumField, Suite, SuiteField, path_in_file
from isobridge.devices.bounds import Bound
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    AnyCase,
    FrozenDict,
    Named,
    PositiveNumber,
    Quantity,
    Several,
)
from isobridge.inputs.schema import Spec
from isobridge.motions.spectrum import Spectrum
from isobridge.solver.model import Model

TIME_HISTORY = "time_history"


def _read_model(value: Any) -> Model:
    if isinstance(value, str | os.PathLike):
        return load_model(path_in_file(value))
    if not isinstance(value, Model):
        raise InputError("expected a model", "Give the path of its file.")
    return value


class Level(Spec):
    """A performance level. By default it has the design's spectrum and suite."""

    intensity: PositiveNumber = 1.0
    """Multiplies the spectrum and the suite: I in Grant et al. (2005), Eq. 6.39."""
    spectrum: SpectrumField | None = None
    suite: SuiteField | None = None
    target: Named[Any] = FrozenDict()
    limits: Named[Any] = FrozenDict()


class BridgeBrief(Brief):
    model: Annotated[Model, PlainValidator(_read_model)]
    spectrum: SpectrumField | None = None
    """By default, the suite's mean bidirectional spectrum."""
    find: Named[Any] = FrozenDict()
    """The range of each unknown, by address. With none, the model is only checked."""
    target: Named[Any] = FrozenDict()
    """The value that each output should have, at the bound that governs it."""
    limits: Named[Any] = FrozenDict()
    minimise: str | None = None
    """An output at the design level, or the address of an unknown."""
    levels: Named[Level] = FrozenDict()
    bound: Several[Annotated[Bound, AnyCase]] | None = None
    """By default lower and upper, if any device has bounds."""
    direction_share: Annotated[float, Quantity(at_least=0, at_most=1)] | None = None
    """Of the response to the other axis: 30 % for the multimode method, and else 0."""
    checks: Criteria = Criteria()

    @model_validator(mode="after")
    def _well_posed(self) -> Self:
        if DESIGN_LEVEL in self.levels:
            raise InputError(
                "is the name of the level at the top of the file",
                "Choose another.",
                address=f"levels.{DESIGN_LEVEL}",
            )
        if self.bound == ():
            raise InputError("is empty", "List one, or remove it.", address="bound")
        if self.method == TIME_HISTORY and self.direction_share is not None:
            cause = "has no meaning in a time history"
            raise InputError(cause, "Remove it.", address="direction_share")
        for name, level in self._levels().items():
            if self.method == TIME_HISTORY and not level.suite:
                raise InputError(
                    "time_history needs a 'suite'",
                    "Add one.",
                    address="method" if name == DESIGN_LEVEL else f"levels.{name}",
                )
        levels = self._levels().values()
        targets, unknowns = sum(len(each.target) for each in levels), len(self.find)
        if self.minimise and targets >= unknowns:
            raise InputError(
                f"{unknowns} unknowns and {targets} targets leave nothing to minimise",
                "Add an unknown to 'find', or move a target to 'limits'.",
                address="minimise",
            )
        if not self.minimise and targets != unknowns:
            raise InputError(
                f"there are {unknowns} unknowns and {targets} targets",
                "Give one target for each unknown, or 'minimise' under 'limits'.",
                address="target" if targets else "find",
            )
        return self

    def _levels(self) -> dict[str, Level]:
        """Every level, with the spectrum and the suite that apply to it."""
        first = Level.model_construct(target=self.target, limits=self.limits)
        return {
            name: level.model_copy(
                update={
                    "spectrum": level.spectrum or self._spectrum_for(level),
                    "suite": level.suite or self._suite_for(level),
                }
            )
            for name, level in {DESIGN_LEVEL: first, **self.levels}.items()
        }

    def _spectrum_for(self, level: Level) -> Spectrum | str | None:
        """A design spectrum says nothing of a level with records of its own."""
        is_foreign = level.suite and isinstance(self.spectrum, Spectrum)
        return None if is_foreign else self.spectrum

    def _suite_for(self, level: Level) -> Suite | None:
        """The design's records say nothing of a level with a spectrum of its own."""
        return None if isinstance(level.spectrum, Spectrum) else self.suite

    def _has_records(self) -> bool:
        return any(level.suite for level in self._levels().values())
