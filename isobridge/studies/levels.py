"""The values that one thing takes in a study: a list, one value, or a range."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.fields import Quantity
from isobridge.inputs.quantities import split_quantity, unit_factor
from isobridge.inputs.schema import Spec

MOST_LEVELS = 1_000_000
_RANGE = ("from", "to", "step")
# In steps. It forgives an end that was rounded when it was typed.
_REACH = 1e-6


@contextmanager
def inside(address: str) -> Iterator[None]:
    """Put an address in front of those of the errors raised."""
    try:
        yield
    except InputError as error:
        raise InputError.of(
            problem
            if problem.file
            else replace(problem, address=f"{address}.{problem.address}".rstrip("."))
            for problem in error.problems
        ) from None


def keys_of(given: Any, needed: Iterable[str], optional: Iterable[str] = ()) -> None:
    """Refuse anything but a mapping with these keys."""
    known = [*needed, *optional]
    if not isinstance(given, Mapping):
        raise InputError("expected keys and values", f"Give {', '.join(known)}.")
    for key in given:
        if key not in known:
            raise InputError(f"unknown key '{key}'", suggest(key, known), address=key)
    for key in needed:
        if key not in given:
            raise InputError("is missing", "Add it.", address=key)


def is_range(given: Any) -> bool:
    return isinstance(given, Mapping) and not given.keys().isdisjoint(_RANGE)


def listed(given: Any) -> list[Any]:
    """The items of a list or an array, or else the one value given."""
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, str) and ", " in given:
        raise InputError("a list needs brackets", f"Write [{given[:60]}].")
    if isinstance(given, str | Mapping | Spec) or not isinstance(given, Iterable):
        return [given]
    items = list(given)
    if not items:
        raise InputError("the list is empty", "Give at least one value.")
    return items


def numbers(given: Any, quantity: Quantity) -> list[float]:
    """The values of a list or of ``{from, to, step}``, in SI."""
    if is_range(given):
        return _stepped(given, quantity)
    values = []
    for index, item in enumerate(listed(given)):
        try:
            values.append(quantity.read(item))
        except InputError as error:
            raise error.at(address=str(index)) from None
    return values


def choices(given: Any, known: Iterable[str]) -> list[str]:
    words = [str(item).strip().lower() for item in listed(given)]
    for word in words:
        if word not in known:
            raise InputError(f"'{word}' is not a choice", suggest(word, known))
    return words


def is_percentage(given: Any) -> bool:
    return isinstance(given, str) and given.rstrip().endswith("%")


def read_at(given: Mapping[str, Any], key: str, quantity: Quantity) -> float:
    with inside(key):
        return quantity.read(given[key])


def difference_at(given: Mapping[str, Any], key: str, quantity: Quantity) -> float:
    """A step or a spread, in which 10 degC is 10 K and not 283 K."""
    value = given[key]
    if quantity.unit == "K" and isinstance(value, str):
        with inside(key):
            number, unit = split_quantity(value)
            if unit:
                return quantity.read(number * unit_factor(unit, "K"))
    return read_at(given, key, quantity)


def _stepped(given: Mapping[str, Any], quantity: Quantity) -> list[float]:
    keys_of(given, _RANGE)
    first, last = (read_at(given, key, quantity) for key in ("from", "to"))
    step = difference_at(given, "step", Quantity(quantity.unit))
    steps = (last - first) / step if step else -1.0
    if steps < 0:
        raise InputError(
            "does not lead from 'from' to 'to'",
            "Give a step that is not zero, with the sign of 'to' less 'from'.",
            address="step",
        )
    if steps >= MOST_LEVELS:
        raise InputError(
            f"gives {steps:.3g} values, over the limit of {MOST_LEVELS:,}",
            "Lengthen the step.",
            address="step",
        )
    # Rounded, so that three steps of 0.1 make 0.3 in the table.
    digits = 13 - math.floor(math.log10(max(abs(first), abs(last), abs(step))))
    before_last = range(1, math.ceil(steps - _REACH))
    between = [round(first + index * step, digits) for index in before_last]
    return [first, *between, last] if steps > _REACH else [first]
