"""The kinds of value that a `Spec` holds. Every quantity is stored in SI."""

import math
import operator
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, NoReturn, TypeVar

from pydantic import AfterValidator, BeforeValidator, WithJsonSchema
from pydantic_core import core_schema

from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import BareUnits, split_quantity, to_si, unit_factor


@dataclass(frozen=True)
class Reading:
    """What values in a file take from that file."""

    bare_units: BareUnits | None = None
    folder: Path = Path()


_OUTSIDE_A_FILE = Reading()
READING: ContextVar[Reading] = ContextVar("reading", default=_OUTSIDE_A_FILE)


@contextmanager
def reading(bare_units: BareUnits | None, folder: Path | None = None) -> Iterator[None]:
    """Validate with these units for bare numbers, and paths from this folder."""
    token = READING.set(Reading(bare_units, folder or READING.get().folder))
    try:
        yield
    finally:
        READING.reset(token)


@dataclass(frozen=True)
class Quantity:
    """Marks a field as a number in ``unit`` (SI, or "" for none), within limits."""

    unit: str = ""
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None

    def read(self, value: object) -> float:
        # A study validates thousands of plain floats, which need no conversion.
        if type(value) is float and math.isfinite(value):
            number = value
        else:
            number = to_si(value, self.unit, READING.get().bare_units)
        for limit, holds, words in (
            (self.above, operator.gt, "greater than"),
            (self.at_least, operator.ge, "at least"),
            (self.below, operator.lt, "less than"),
            (self.at_most, operator.le, "at most"),
        ):
            if limit is not None and not holds(number, limit):
                needed = f"{words} {self._in_unit_of(value, limit)}"
                hint = " For a percentage, add '%'." if self._percent(number) else ""
                raise InputError(
                    f"{value} is out of range", f"Give a value {needed}.{hint}"
                )
        if self.unit == "rad" and abs(number) > math.tau * (1 + 1e-9):
            raise InputError(
                f"{value} is more than a full turn",
                "In Python a plain angle is in radians; write degrees as '30 deg'.",
            )
        if abs(number) > 1e30 or (self.above == 0 and number < 1e-30):
            raise InputError(f"{value} is out of range", "Check its exponent.")
        return number

    def _in_unit_of(self, value: object, limit: float) -> str:
        """A limit, in the unit in which the value was written."""
        written = split_quantity(value)[1] if isinstance(value, str) else ""
        if limit and written and self.unit not in ("", "K"):
            return f"{limit / unit_factor(written, self.unit):.4g} {written}"
        return f"{limit:.4g} {self.unit if limit else ''}".strip()

    def _percent(self, number: float) -> bool:
        return not self.unit and 1 <= number <= 100 and 1 in (self.below, self.at_most)

    def write(self, number: float) -> float | str:
        return f"{number!r} {self.unit}" if self.unit else number

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            self.read,
            serialization=core_schema.plain_serializer_function_ser_schema(self.write),
        )

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        return {"type": ["string", "number"]}


Number = Annotated[float, Quantity()]
PositiveNumber = Annotated[float, Quantity(above=0)]
Fraction = Annotated[float, Quantity(at_least=0, below=1)]
Position = Annotated[float, Quantity("m")]
Distance = Annotated[float, Quantity("m", at_least=0)]
Length = Annotated[float, Quantity("m", above=0)]
Force = Annotated[float, Quantity("N", above=0)]
Weight = Annotated[float, Quantity("N", at_least=0)]
Stiffness = Annotated[float, Quantity("N/m", above=0)]
Viscosity = Annotated[float, Quantity("N*s/m", at_least=0)]
Stress = Annotated[float, Quantity("Pa", above=0)]
Mass = Annotated[float, Quantity("kg", at_least=0)]
Time = Annotated[float, Quantity("s", above=0)]
Angle = Annotated[float, Quantity("rad")]


def whole_number(value: object, least: int = 1, most: int = 10**6) -> int:
    """A count, also from text or from a float without a fraction."""
    number = to_si(value, "")
    if number != round(number) or not least <= number <= most:
        raise InputError(
            f"{value} is out of range", f"Give a whole number from {least} to {most:,}."
        )
    return round(number)


def _count(value: object) -> int:
    return whole_number(value)


Count = Annotated[int, BeforeValidator(_count)]


def _absolute(value: object) -> object:
    if not isinstance(value, str | os.PathLike):
        return value
    # A file written on Windows names its records with backslashes.
    path = Path(os.fspath(value).replace("\\", "/").strip())
    with suppress(RuntimeError):  # "~" before a name that is no user's
        path = path.expanduser()
    return str((READING.get().folder / path).absolute())


PathText = Annotated[str, BeforeValidator(_absolute)]


def _keyword(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


# For a Literal whose letter case need not matter.
AnyCase = BeforeValidator(_keyword)


def _listed(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return value if isinstance(value, list | tuple) else [value]


Item = TypeVar("Item")
# A list, in which a single item needs no brackets.
Several = Annotated[tuple[Item, ...], BeforeValidator(_listed), WithJsonSchema({})]


class FrozenDict(dict[str, Item]):
    """A mapping inside a model. Results are cached on models, so it cannot change."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a model cannot be changed in place; use its replace() method")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def _frozen(items: dict[str, Item]) -> FrozenDict[Item]:
    return FrozenDict(items)


Named = Annotated[dict[str, Item], AfterValidator(_frozen)]
