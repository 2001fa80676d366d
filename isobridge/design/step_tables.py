"""A design's steps, arranged to be read: like parts side by side, like links once."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from isobridge.design.result import Step

_MOST_COLUMNS = 4
# The step of one link of a group, such as "P1.bearings.2 stiffness".
_NUMBERED = re.compile(r"(.+\..+)\.(\d+) (.+)")
_MODE = re.compile(r"mode \d+ \w+$")

# A step's name, unit and formula.
Label = tuple[str, str, str]


@dataclass(frozen=True)
class StepTable:
    """``columns`` names each part by the words that the ``title`` does not hold."""

    title: str
    columns: list[list[str]]
    rows: dict[Label, list[str]]


def step_tables(
    steps: Iterable[Step], number: Callable[[float, str], str]
) -> list[StepTable]:
    """``number`` writes a value of an SI unit. A step that a part lacks is blank."""
    groups: list[dict[str, dict[Label, str]]] = []
    for part, own in groupby(steps, lambda step: step.part):
        cells = {(s.name, s.unit, s.formula): number(s.value, s.unit) for s in own}
        for group in groups:
            if len(group) < _MOST_COLUMNS and _belongs(part, cells, group):
                group[part] = cells
                break
        else:
            groups.append({part: cells})
    return [_table(group) for group in groups]


def _belongs(
    part: str, cells: dict[Label, str], group: dict[str, dict[Label, str]]
) -> bool:
    """Whether it has the group's subject, and most of its steps."""
    first, known = next(iter(group.items()))
    is_alike = 2 * len(cells.keys() & known.keys()) > max(len(cells), len(known))
    return is_alike and _subject(part) == _subject(first)


def _subject(part: str) -> list[str]:
    """All but the last phrase; a level's axes are also set together across bounds."""
    *phrases, last = part.split(", ")
    return phrases[:1] if last.startswith("along ") else phrases


def _table(group: dict[str, dict[Label, str]]) -> StepTable:
    names = [part.split(", ") for part in group]
    shared = [words for words in names[0] if all(words in each for each in names)]
    columns = [[words for words in each if words not in shared] for each in names]
    # As in "storey 1" and "storey 2".
    leads = {", ".join(each).rpartition(" ")[0] for each in columns}
    if len(leads) == 1 and (lead := leads.pop()):
        shared, columns = [*shared, lead], [each[-1].split()[-1:] for each in columns]
    title = ", ".join(shared) or "step"
    labels: list[Label] = []
    for cells in group.values():
        place = 0
        for label in cells:
            if label not in labels:
                labels.insert(place, label)
            place = labels.index(label) + 1
    # Each axis lists its own modes.
    places = [n for n, label in enumerate(labels) if _MODE.match(label[0])]
    modes = sorted((labels[n] for n in places), key=_mode_order)
    for place, label in zip(places, modes, strict=True):
        labels[place] = label
    rows = {key: [each.get(key, "") for each in group.values()] for key in labels}
    columns = [each or ["Value"] for each in columns]
    return StepTable(title[:1].upper() + title[1:], columns, _links_once(rows))


def _mode_order(label: Label) -> tuple[int, bool]:
    _, number, what = label[0].split()
    return int(number), what != "period"


def _links_once(rows: dict[Label, list[str]]) -> dict[Label, list[str]]:
    """Links of one group that read the same throughout share their rows."""
    links: dict[tuple[str, int], list[object]] = {}
    for (name, *rest), cells in rows.items():
        if match := _NUMBERED.fullmatch(name):
            own = links.setdefault((match[1], int(match[2])), [])
            own.append((match[3], rest, cells))
    merged = {}
    for (name, unit, formula), cells in rows.items():
        if match := _NUMBERED.fullmatch(name):
            group, own = match[1], links[match[1], int(match[2])]
            alike = [n for (at, n), each in links.items() if (at, each) == (group, own)]
            name = f"{group}.{_listed(alike)} {match[3]}"
            formula += " (each)" * (len(alike) > 1)
        merged[name, unit, formula] = cells
    return merged


def _listed(numbers: Sequence[int]) -> str:
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]}–{numbers[-1]}"
    return ",".join(map(str, numbers))
