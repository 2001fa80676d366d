"""What a `Structure` and a `Bridge` have in common."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, model_validator

from isobridge.devices.registry import AnyDevice
from isobridge.inputs.addresses import plain_quantities, with_changes
from isobridge.inputs.display import DisplayUnits, units_written_in
from isobridge.inputs.document import Document
from isobridge.inputs.errors import InputError, Problem, suggest
from isobridge.inputs.fields import FrozenDict, Named, reading
from isobridge.inputs.schema import Spec, Units, locate
from isobridge.inputs.slips import unscaled_numbers
from isobridge.solver.elements import (
    Beam,
    GravityColumn,
    Link,
    Node,
    RotationalSpring,
)
from isobridge.solver.settings import Analysis, Damping, MotionSettings

if TYPE_CHECKING:
    from isobridge.solver.equations import Equations
    from isobridge.solver.signals import Output

ELEMENT_KINDS = ("beams", "links", "rotational_springs", "gravity_columns")


@dataclass(frozen=True)
class Origin:
    """Where a model came from. It has no part in the model's equality."""

    document: Document | None = field(default=None, compare=False)
    changes: Mapping[str, Any] = field(default_factory=dict, compare=False)
    display: DisplayUnits = field(default=DisplayUnits(), compare=False)


class Cache(dict[Any, Any]):
    """What has been derived from a model. It is neither compared nor pickled."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cache)

    def __reduce__(self) -> tuple[Any, ...]:
        return Cache, ()


class Model(Spec):
    """A validated, immutable description of something to analyse, in SI units."""

    title: str = ""
    units: Units | None = None
    devices: Named[AnyDevice] = Field(default_factory=FrozenDict)
    nodes: Named[Node] = Field(default_factory=FrozenDict)
    beams: Named[Beam] = Field(default_factory=FrozenDict)
    links: Named[Link] = Field(default_factory=FrozenDict)
    rotational_springs: Named[RotationalSpring] = Field(default_factory=FrozenDict)
    gravity_columns: Named[GravityColumn] = Field(default_factory=FrozenDict)
    damping: Damping | None = None
    ground_motion: MotionSettings = MotionSettings()
    analysis: Analysis = Analysis()

    _origin: Origin = PrivateAttr(default_factory=Origin)
    _cache: Cache = PrivateAttr(default_factory=Cache)

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A copy with new values at dotted addresses; None removes a value."""
        changed = self._changed(changes)
        for warning in self._unscaled_numbers(changes):
            warnings.warn(warning, stacklevel=2)
        return changed

    def _unscaled_numbers(self, changes: Mapping[str, Any]) -> Iterator[str]:
        return unscaled_numbers(self, self.units.bare if self.units else None, changes)

    def _changed(self, changes: Mapping[str, Any]) -> Self:
        """`replace`, for numbers that are known to be SI."""
        with self._own_units():
            changed = with_changes(self, changes)
        origin = self._origin
        changed._origin = replace(origin, changes={**origin.changes, **changes})
        return changed

    def __copy__(self) -> Self:
        # Pydantic's model_copy may go on to change the copy.
        copy = super().__copy__()
        copy._cache = Cache()
        return copy

    @model_validator(mode="wrap")
    @classmethod
    def _units_leave_no_doubt(
        cls, data: Any, validate: ModelWrapValidatorHandler[Self]
    ) -> Self:
        """Plain numbers are SI, which is not what someone who gives `units` means."""
        model = validate(data)
        units = model.units
        if type(data) is dict and units and (units.length, units.force) != ("m", "N"):
            remedy = "Write it as text with its unit, or leave out 'units' for SI."
            problems = [
                Problem(
                    "is a plain number, which 'units' does not cover",
                    remedy,
                    address=at,
                )
                for at in plain_quantities(model, data)
            ]
            if problems:
                raise InputError.of(problems)
        return model

    @classmethod
    def _from_document(cls, document: Document) -> Self:
        model = super()._from_document(document)
        sections = ("deck", "supports", "nodes", "devices")
        display = units_written_in(*map(document.data.get, sections))
        model._origin = Origin(document, display=display)
        return model

    def _own_units(self) -> AbstractContextManager[None]:
        """Read bare numbers as this model's file does."""
        return reading(self.units.bare if self.units else None)

    def _display(self) -> DisplayUnits:
        if self.units:
            return DisplayUnits(self.units.length, self.units.force)
        return self._origin.display

    @contextmanager
    def _located_errors(self) -> Iterator[None]:
        """Place errors in the model's file, if it has one."""
        try:
            yield
        except InputError as error:
            problems = (
                replace(problem, address=self._own_address(problem.address))
                for problem in error.problems
            )
            raise locate(InputError.of(problems), self._origin.document) from None

    def _own_cautions(self) -> Iterator[str]:
        return iter(())

    def _own_address(self, address: str) -> str:
        """Where this model describes something at an address of its structure."""
        return address

    def _structure(self) -> "Model":
        """The same model as nodes and elements alone."""
        raise NotImplementedError

    def _outputs(self, equations: "Equations") -> dict[str, "Output"]:
        raise NotImplementedError

    def _unknown_device(self, name: str, address: str) -> Iterator[Problem]:
        if name not in self.devices:
            remedy = suggest(name, self.devices)
            yield Problem(f"there is no device '{name}'", remedy, address=address)
