"""The unknowns of a design, and the targets and limits on its outputs."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from isobridge.inputs.addresses import unit_at
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.fields import Quantity
from isobridge.inputs.quantities import split_quantity, unit_factor
from isobridge.solver.model import Model

MOST_UNKNOWNS = 20


@dataclass(frozen=True)
class Unknown:
    """A value to find between ``low`` and ``high``, and the unit to write it in."""

    address: str
    low: float
    high: float
    unit: str
    written_unit: str

    def text(self, value: float) -> str:
        """Rounded as the designed file will hold it."""
        number = value / unit_factor(self.written_unit, self.unit)
        return f"{number:.6g} {self.written_unit}".strip()


@dataclass(frozen=True)
class Goal:
    """A value that an output should reach at a level, or may not pass."""

    level: str
    output: str
    value: float
    unit: str


@contextmanager
def at_address(address: str) -> Iterator[None]:
    """Place errors at this address of the design, whatever they were about."""
    try:
        yield
    except InputError as error:
        raise InputError.of(
            replace(each, address=address, file=None, line=None)
            for each in error.problems
        ) from None


def read_unknowns(
    model: Model, given: Mapping[str, Any], display: DisplayUnits
) -> list[Unknown]:
    if len(given) > MOST_UNKNOWNS:
        raise InputError(
            f"has {len(given)} unknowns, over the limit of {MOST_UNKNOWNS}",
            "Let several supports share a device.",
            address="find",
        )
    unknowns = []
    for address, ends in given.items():
        with at_address(f"find.{address}"):
            unknowns.append(_unknown(model, address, ends, display))
    for end in ("low", "high"):
        try:
            model._changed({each.address: getattr(each, end) for each in unknowns})
        except InputError as error:
            raise InputError.of(
                replace(
                    each,
                    cause=f"at the {end} end of the range, {each.cause}",
                    address=f"find.{each.address}",
                )
                for each in error.problems
            ) from None
    return unknowns


def _unknown(model: Model, address: str, ends: Any, display: DisplayUnits) -> Unknown:
    unit = unit_at(model, address)
    if unit is None:
        raise InputError(
            "is not a value that can vary smoothly",
            "Name a quantity. Compare counts and choices with a sweep.",
        )
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise InputError("expected a range", "Write it like [3, 10] or [1 MN, 5 MN].")
    low, high = map(Quantity(unit).read, ends)
    if not low < high:
        raise InputError("the range does not rise", "Give the lower end first.")
    written = split_quantity(ends[0])[1] if isinstance(ends[0], str) else ""
    # A temperature's unit may have a zero of its own.
    if not written or unit == "K":
        written = display.unit(unit)
    return Unknown(address, low, high, unit, written)


def read_goals(
    level: str, given: Mapping[str, Any], outputs: Mapping[str, str], place: str
) -> list[Goal]:
    goals = []
    for output, value in given.items():
        with at_address(f"{place}.{output}"):
            require_output(output, outputs)
            unit = outputs[output]
            number = Quantity("" if unit == "%" else unit, above=0).read(value)
            goals.append(Goal(level, output, number, unit))
    return goals


def require_output(name: str, outputs: Mapping[str, object]) -> None:
    if name not in outputs:
        raise InputError(f"there is no output '{name}'", suggest(name, outputs))
