"""Arguments passed in from Python, which may be of the wrong kind."""

import os
from collections.abc import Iterable
from typing import TypeVar

from isobridge.inputs.errors import InputError

Kind = TypeVar("Kind")


def check_kind(value: object, kind: type | tuple[type, ...], wanted: str) -> None:
    """Refuse a value that is not of this kind, which ``wanted`` says in words."""
    if not isinstance(value, kind):
        found = "nothing" if value is None else type(value).__name__
        raise InputError(f"expected {wanted}, but found {found}", f"Give {wanted}.")


def check_path(value: object) -> None:
    check_kind(value, (str, os.PathLike), "the path of a file")


def one_or_more(
    values: Kind | Iterable[Kind], kind: type[Kind], wanted: str
) -> list[Kind]:
    """One value of this kind, or several, as a list that is not empty."""
    if isinstance(values, kind | str) or not isinstance(values, Iterable):
        check_kind(values, kind, wanted)
        return [values]
    listed = list(values)
    for each in listed or [None]:
        check_kind(each, kind, wanted)
    return listed
