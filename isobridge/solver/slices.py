"""Sparse matrices as the core takes them: four rows at a time, padded to one width."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

ROWS_IN_A_SLICE = 4
PADDING = -1
# Rows are sorted by length only within such a neighbourhood, which stays in the cache.
_NEIGHBOURHOOD = 64

Place = tuple[int, int]


class Sliced(NamedTuple):
    """Each slice is its first entry, its width and its rows.

    Each entry has a column, a slot among the factors if it has one, and a ``source``:
    its index in the list of places that was sliced, or `PADDING`.
    """

    slices: list[tuple[int, ...]]
    column: list[int]
    slot: list[int]
    source: list[int]


def sliced(
    places: Sequence[Place],
    slots: Mapping[Place, int] | None = None,
    groups: Iterable[Sequence[int]] | None = None,
) -> Sliced:
    """Slice each of ``groups`` of rows in turn; by default, rows of like length."""
    entries: dict[int, list[int]] = {}
    for index, (row, _) in enumerate(places):
        entries.setdefault(row, []).append(index)
    if groups is None:
        groups = [by_length({row: len(each) for row, each in entries.items()})]
    result = Sliced([], [], [], [])
    for group in groups:
        for first in range(0, len(group), ROWS_IN_A_SLICE):
            rows = group[first : first + ROWS_IN_A_SLICE]
            spare = ROWS_IN_A_SLICE - len(rows)
            own = [entries.get(row, []) for row in rows] + [[]] * spare
            width = max(1, *map(len, own))
            result.slices.append((len(result.source), width, *rows, *[rows[0]] * spare))
            for at in range(width):
                result.source.extend(e[at] if at < len(e) else PADDING for e in own)
    column = places[0][1] if places else 0
    for source in result.source:
        # Padding reads a column that is at hand, and multiplies it by zero.
        column = column if source == PADDING else places[source][1]
        result.column.append(column)
        if slots is not None:
            is_padding = source == PADDING
            result.slot.append(len(slots) if is_padding else slots[places[source]])
    return result


def by_length(lengths: Mapping[int, int]) -> list[int]:
    """An order of the rows that needs little padding."""
    return sorted(lengths, key=lambda row: (row // _NEIGHBOURHOOD, -lengths[row], row))
