"""The error raised for bad input, with where it is and what to do about it."""

import difflib
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Problem:
    """One fault in the input."""

    cause: str
    remedy: str = ""
    file: str | None = None
    line: int | None = None
    address: str = ""

    def __str__(self) -> str:
        line = "" if self.line is None else f"line {self.line}"
        place = ", ".join(part for part in (self.file, line) if part)
        text = ": ".join(part for part in (place, self.address, self.cause) if part)
        return f"{text}\n  {self.remedy}" if self.remedy else text


class InputError(ValueError):
    """Input that cannot be used. ``problems`` lists every fault found."""

    def __init__(
        self,
        cause: str,
        remedy: str = "",
        *,
        file: FilePath | None = None,
        line: int | None = None,
        address: str = "",
    ) -> None:
        super().__init__(cause)
        name = None if file is None else os.fspath(file)
        self.problems: tuple[Problem, ...] = (
            Problem(cause, remedy, name, line, address),
        )

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        """One error that reports several problems at once."""
        error = cls("")
        error.problems = tuple(problems)
        return error

    def at(
        self, file: FilePath | None = None, line: int | None = None, address: str = ""
    ) -> Self:
        """The same error, with a place given to the problems that lack one."""
        name = None if file is None else os.fspath(file)
        return self.of(
            problem
            if problem.file
            else replace(
                problem,
                file=name,
                line=problem.line or line,
                address=problem.address or address,
            )
            for problem in self.problems
        )

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def __reduce__(self) -> tuple[Any, ...]:
        return self.of, (self.problems,)


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy for an unknown word: the nearest known one, or else the choices."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(str(word).lower(), by_lower_case, n=1)
    if nearest:
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    names = list(by_lower_case.values())
    if not names:
        return "None is defined."
    more = ", ..." if len(names) > 30 else "."
    return f"Use one of: {', '.join(names[:30])}{more}"
