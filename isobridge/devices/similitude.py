"""Scaling a description: lengths by η, forces by η², and time not at all."""

from functools import cache
from typing import Any

from isobridge.inputs.schema import Spec, quantities_of
from isobridge.inputs.units import parse_unit


def similar_values(spec: Spec, size_factor: float) -> dict[str, Any]:
    """The quantities of ``spec`` that change with its size."""
    return {
        name: times(value, size_factor**power)
        for name, power in _powers(type(spec)).items()
        if (value := getattr(spec, name)) is not None
    }


def times(value: float | tuple[float, ...], factor: float) -> Any:
    """A number, or each of a list, times ``factor``."""
    if isinstance(value, tuple):
        return tuple(each * factor for each in value)
    return value * factor


@cache
def _powers(cls: type[Spec]) -> dict[str, float]:
    dimensions = {
        name: parse_unit(quantity.unit).dimension
        for name, quantity in quantities_of(cls).items()
        # A limit that grew unseen would hide an overload.
        if name != "displacement_capacity"
    }
    return {
        name: power
        for name, dimension in dimensions.items()
        if (power := dimension.length + 2 * dimension.force)
    }
