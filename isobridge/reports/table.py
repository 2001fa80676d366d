"""A table of text, for a page or a terminal."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """``numeric`` lists the columns that align right, and ``flagged`` the bad rows."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Collection[int] = ()
    flagged: Collection[int] = ()
    caption: str = ""
    kind = "table"
