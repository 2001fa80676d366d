"""Validated, immutable descriptions, built alike from files and from Python."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Self, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from isobridge.inputs.document import Document
from isobridge.inputs.errors import InputError, Problem, suggest
from isobridge.inputs.fields import Quantity, reading
from isobridge.inputs.quantities import BareUnits, unit_factor

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


@dataclass(frozen=True)
class _UnknownKey:
    """Stands in for an unknown key's value, to carry the remedy into the error."""

    remedy: str


class _RaisesInputError(ModelMetaclass):
    def __call__(cls, *arguments: Any, **values: Any) -> Any:
        try:
            return super().__call__(*arguments, **values)
        except ValidationError as error:
            raise InputError.of(_problems(error)) from None


class Spec(BaseModel, metaclass=_RaisesInputError):
    """The base of everything that a user describes.

    A validator reports a fault by raising `InputError`, whose ``address`` is relative
    to the value being validated. A string under a field documents it.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    # In a mapping of these, one that is not listed stands for one with no values.
    _implied: ClassVar[bool] = False

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_keys(cls, data: Any) -> Any:
        known = _keys(cls)
        if not isinstance(data, dict) or known.issuperset(data):
            return data
        unknown = [key for key in data if key not in known][:_MOST_PROBLEMS]
        return {key: value for key, value in data.items() if key in known} | {
            key: _UnknownKey(_remedy(key, data[key], known)) for key in unknown
        }

    @classmethod
    def _from_document(cls, document: Document) -> Self:
        """Validate a file's content, placing each error on its line."""
        with translated_errors(document):
            bare = None
            if "units" in cls.model_fields:
                given = {"units": document.data.get("units")}
                units = _WithUnits.model_validate(given).units
                bare = units.bare if units else None
            with reading(bare, document.folder):
                return cls.model_validate(document.data)

    def as_data(self) -> dict[str, Any]:
        """The values that were given, as a file would hold them, in SI units."""
        data = self.model_dump(mode="json", exclude_unset=True, by_alias=True)
        kind = getattr(self, "type", None)
        return {"type": kind, **data} if kind else data


@cache
def _keys(cls: type[Spec]) -> frozenset[str]:
    return frozenset(field.alias or name for name, field in cls.model_fields.items())


# Keys that are mistaken for each other without looking alike.
_KIN = {"mass": "weight", "dt": "time_step", "friction_coefficient": "friction"}


def _remedy(key: object, value: object, known: frozenset[str]) -> str:
    if value is None and str(key)[:1].isdigit():
        return "Inside { }, a comma ends a value. Write numbers with a decimal point."
    if value is None and ":" in str(key):
        return "Put a space after the colon."
    if _KIN.get(str(key)) in known:
        return f"Did you mean '{_KIN[str(key)]}'?"
    return suggest(str(key), sorted(known))


@cache
def quantities_of(cls: type[Spec]) -> dict[str, Quantity]:
    """The fields of a class that hold quantities, alone or in a list."""

    def search(annotations: Any) -> Quantity | None:
        for each in annotations:
            found = each if isinstance(each, Quantity) else search(get_args(each))
            if found:
                return found
        return None

    return {
        name: quantity
        for name, field in cls.model_fields.items()
        if (quantity := search([*field.metadata, field.annotation]))
    }


def require_one(spec: Spec, *names: str) -> None:
    """Refuse unless exactly one of these fields is given."""
    given = [name for name in names if getattr(spec, name) is not None]
    choices = " or ".join(f"'{name}'" for name in names)
    if not given:
        raise InputError(f"{choices} is missing", "Give one of them.")
    if len(given) > 1:
        raise InputError(
            f"both '{given[0]}' and '{given[1]}' are given",
            f"Give only one of {choices}.",
            address=given[1],
        )


class Units(Spec):
    """The units of a file's bare numbers."""

    length: str
    force: str
    angle: str | None = None

    @field_validator("length", "force", "angle")
    @classmethod
    def _of_its_kind(cls, unit: str | None, info: ValidationInfo) -> str | None:
        si_units: dict[Any, str] = {"length": "m", "force": "N", "angle": "rad"}
        if unit is not None:
            unit_factor(unit, si_units[info.field_name])
        return unit

    @property
    def bare(self) -> BareUnits:
        return BareUnits(self.length, self.force, self.angle)


class _WithUnits(Spec):
    units: Units | None = None


@contextmanager
def translated_errors(document: Document | None = None) -> Iterator[None]:
    """Raise validation errors as one `InputError`, located in ``document``."""
    try:
        yield
    except ValidationError as error:
        raise locate(InputError.of(_problems(error)), document) from None
    except InputError as error:
        raise locate(error, document) from None


def locate(error: InputError, document: Document | None) -> InputError:
    """Give each problem that has only an address its file and line."""
    if document is None:
        return error
    problems = [
        problem
        if problem.file
        else replace(
            problem,
            file=document.file,
            line=document.line_of_address(problem.address),
        )
        for problem in error.problems[:_MOST_PROBLEMS]
    ]
    return InputError.of(sorted(problems, key=lambda problem: problem.line or 0))


_MOST_PROBLEMS = 100
_KEYS_AND_VALUES = ("expected keys and values", "Write 'key: value', with the space.")
_WORDING = {
    "missing": ("is missing", "Add it."),
    "model_type": _KEYS_AND_VALUES,
    "model_attributes_type": _KEYS_AND_VALUES,
    "dict_type": _KEYS_AND_VALUES,
    "string_type": ("expected text", "Give one name or phrase."),
    "tuple_type": ("expected a list", "Write it like [a, b]."),
    "bool_parsing": ("expected true or false", "Give one of them."),
    "bool_type": ("expected true or false", "Give one of them."),
}


def _problems(error: ValidationError) -> list[Problem]:
    problems = [problem for entry in error.errors() for problem in _translate(entry)]
    # A misspelt key is one fault, not an unknown key and a missing one.
    misspelt = {
        problem.address.rpartition(".")[0] + "." + problem.remedy.split("'")[1]
        for problem in problems
        if problem.cause.startswith("unknown key") and problem.remedy.startswith("Did")
    }
    return [
        problem
        for problem in problems
        if problem.cause != "is missing"
        or not {problem.address, "." + problem.address} & misspelt
    ]


def _translate(entry: Mapping[str, Any]) -> list[Problem]:
    place = [str(part) for part in entry["loc"] if part != "[key]"]
    context = entry.get("ctx", {})
    if isinstance(inner := context.get("error"), InputError):
        return [
            problem
            if problem.file
            else replace(
                problem, address=".".join(filter(None, [*place, problem.address]))
            )
            for problem in inner.problems
        ]
    if isinstance(entry["input"], _UnknownKey):
        cause, remedy = f"unknown key '{place[-1]}'", entry["input"].remedy
    elif entry["type"] == "literal_error":
        cause = f"'{entry['input']}' is not a choice"
        remedy = f"Use {context['expected']}."
    else:
        cause, remedy = _WORDING.get(entry["type"], (entry["msg"], "Correct it."))
    return [Problem(cause, remedy, address=".".join(place))]
