"""Warnings about changes to a model that are valid, but unlikely to be meant."""

import math
import statistics
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

from isobridge.inputs.addresses import unit_at, value_at
from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import BareUnits
from isobridge.inputs.schema import Spec
from isobridge.inputs.units import parse_unit

# Where a range or a distribution says what size its values have.
_TYPICAL = ("from", "to", "mean", "median")


def unscaled_numbers(
    model: Spec, bare: BareUnits | None, changes: Mapping[str, Any]
) -> Iterator[str]:
    """Warn of plain numbers, which are SI, that seem to be in the file's ``units``.

    They seem so if reading them in those units comes nearer to the present value.
    """
    if bare is None:
        return
    for address, given in changes.items():
        try:
            unit, old = unit_at(model, str(address)), value_at(model, str(address))
        except InputError:  # The change adds it.
            continue
        factor = bare.factor(parse_unit(unit).dimension) if unit else None
        sizes = _sizes(given)
        if factor is None or factor == 1 or not sizes:
            continue
        size = statistics.median_low(sizes)
        excess = math.log(size / abs(old)) if isinstance(old, float) and old else None
        if excess is None or abs(excess + math.log(factor)) < abs(excess):
            yield (
                f"{address} is set to {size:g} {unit}, since a plain number in Python "
                "is SI whatever the model's 'units'. For another unit, write text."
            )


def _sizes(given: Any) -> list[float]:
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, Mapping):
        given = [given.get(key) for key in _TYPICAL]
    items = given if isinstance(given, list | tuple | range) else [given]
    sizes = (abs(float(each)) for each in items if isinstance(each, Real))
    return [size for size in sizes if 0 < size < math.inf]


def dropped_keys(model: Spec, key: str, changes: Mapping[str, Any]) -> Iterator[str]:
    """Warn where ``deck: {weight: ...}`` may have been meant as ``deck.weight: ...``.

    ``key`` says where the changes are written.
    """
    for address, value in changes.items():
        # One that states its type is plainly meant as a new whole.
        if not isinstance(value, Mapping) or "type" in value:
            continue
        try:
            old = value_at(model, address)
        except InputError:  # The change adds it.
            continue
        if lost := ", ".join(_lost(old, value, address)):
            yield (
                f"'{key}' replaces the whole of '{address}', and so drops {lost}. To "
                "change one value, give its dotted address."
            )


def _lost(old: Any, new: Any, address: str) -> Iterator[str]:
    if isinstance(old, Spec):
        old = {name: value for name, value in old if name in old.model_fields_set}
    if isinstance(old, Mapping) and isinstance(new, Mapping) and "type" not in new:
        for name, value in old.items():
            if name in new:
                yield from _lost(value, new[name], f"{address}.{name}")
            elif value is not None:
                yield f"{address}.{name}"
