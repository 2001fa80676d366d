"""The files of a folder, paired into motions by their headers and names."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from isobridge.inputs.errors import InputError, Problem
from isobridge.motions.formats.record_text import NotAnAccelerogramError
from isobridge.motions.loading import motion_name
from isobridge.motions.orientation import angle_between, is_vertical
from isobridge.motions.record import PLAIN, load_record
from isobridge.motions.suite_file import SuiteEntry

_TAGS = "[XYZ]|H[12]|[NEUVLT]|NS|EW|UD|F[NP]|LN|TR|UP|DWN|VERT?|[HBE][NGHL][ENZ123]"
_COMPONENT = re.compile(
    rf"(?<=[-_. ])({_TAGS})(?=[-_. ]|$)|(?<=\d)([XYZ]|NS|EW|UD|UP)$|(\d{{3}})$",
    re.IGNORECASE,
)
# PEER's velocities and displacements come with every download.
_EXPECTED_EXTRAS = (".vt2", ".dt2")
# Bare numbers do not say what they are, and would take the units of accelerations.
_NAMED_INTEGRAL = re.compile(
    r"(?!.*acc)(.*[^a-z])?(vel|velocity|dis|disp|displacement)(?![a-z])", re.IGNORECASE
)


@dataclass(frozen=True)
class _Component:
    """A file that holds one horizontal channel."""

    path: Path
    recording: str
    family: str
    tag: str


def pair_files(
    files: Sequence[Path], time_step: float | str | None, units: str | None
) -> list[SuiteEntry]:
    """One entry for each motion in ``files``. Verticals are left out."""
    whole, components, notes = _survey(files, time_step, units)
    groups, rest = _group(components, lambda each: each.recording)
    by_name, singles = _group(rest, lambda each: each.family, _are_partners)
    _refuse_crowds(singles)
    entries = [SuiteEntry(path.stem, str(path)) for path in whole]
    for first, second in map(_in_order, groups + by_name):
        name = first.family if first.family == second.family else ""
        name = name or motion_name([first.path.name, second.path.name])
        entries.append(SuiteEntry(name, str(first.path), str(second.path)))
        if first.recording and second.recording and first.recording != second.recording:
            note = f"{name}: paired by name, but the headers name different recordings"
            entries[-1] = replace(entries[-1], warnings=(note,))
    for each in singles:
        note = f"{each.path}: no second horizontal component was found"
        entries.append(SuiteEntry(each.path.stem, str(each.path), warnings=(note,)))
    uses = Counter(entry.name for entry in entries)
    return [
        replace(
            entry,
            name=entry.name if uses[entry.name] == 1 else _longer_name(entry),
            time_step=time_step,
            units=units,
            warnings=entry.warnings + notes,
        )
        for entry in sorted(entries, key=lambda entry: _natural_order(entry.x))
    ]


def _survey(
    files: Sequence[Path], time_step: float | str | None, units: str | None
) -> tuple[list[Path], list[_Component], tuple[str, ...]]:
    """Files that hold a whole motion, single horizontals, and warnings of the rest."""
    whole, components, skipped, named_vertical, integrals = [], [], [], [], []
    problems: list[Problem] = []
    for path in files:
        try:
            record = load_record(path, time_step=time_step, units=units)
        except NotAnAccelerogramError:
            if path.suffix.lower() not in _EXPECTED_EXTRAS:
                skipped.append(path.name)
            continue
        except InputError as error:
            problems.extend(error.problems)
            continue
        family, tag = _split_name(path)
        channels = record.channels
        if record.format == PLAIN and _NAMED_INTEGRAL.match(path.name):
            integrals.append(path.name)
        elif len(channels) > 1:
            whole.append(path)
        elif not is_vertical(channels[0].orientation or tag):
            components.append(_Component(path, channels[0]._recording, family, tag))
        elif not channels[0].orientation:
            named_vertical.append((path, family))
    if problems:
        raise InputError.of(dict.fromkeys(problems))
    # Files that end in _u and _v may well be a horizontal pair.
    families = {(each.path.parent, each.family) for each in components}
    lone = [
        p.name for p, family in named_vertical if (p.parent, family) not in families
    ]
    reasons = {
        "no accelerograms": skipped,
        "verticals by their names alone": lone,
        "velocities or displacements by their names alone": integrals,
    }
    notes = (f"left out, as {k}: {', '.join(v)}" for k, v in reasons.items() if v)
    return whole, components, tuple(notes)


def _split_name(path: Path) -> tuple[str, str]:
    """A file's name without its component, and that component: Kobe, NS."""
    if re.fullmatch(r"\.(NS|EW|UD)[12]?", path.suffix, re.IGNORECASE):
        # KiK-net ends the borehole's files in 1, and the surface's in 2.
        level = "-borehole" if path.suffix.endswith("1") else ""
        return path.stem + level, path.suffix[1:3]
    found = list(_COMPONENT.finditer(path.stem))
    if not found:
        return path.stem, ""
    before, after = path.stem[: found[-1].start()], path.stem[found[-1].end() :]
    return (before.rstrip("-_. ") + after) or path.parent.name, found[-1][0].upper()


def _group(
    components: Iterable[_Component],
    key: Callable[[_Component], str],
    accept: Callable[[_Component, _Component], bool] = lambda *_: True,
) -> tuple[list[list[_Component]], list[_Component]]:
    """The pairs in one folder that alone share a key, and the components left."""
    groups = defaultdict(list)
    for each in components:
        groups[each.path.parent, key(each)].append(each)
    pairs, rest = [], []
    for (_, shared), group in groups.items():
        if shared and len(group) == 2 and accept(*group):
            pairs.append(group)
        else:
            rest.extend(group)
    return pairs, rest


def _are_partners(first: _Component, second: _Component) -> bool:
    """Whether two names differ as components do: gm001 and gm002 do not."""
    if first.tag.isdigit() or second.tag.isdigit():
        return angle_between(first.tag, second.tag) == 90
    return bool(first.tag and second.tag) and first.tag != second.tag


def _refuse_crowds(singles: Sequence[_Component]) -> None:
    """Refuse several horizontals of one recording, as on an instrumented bridge."""
    counts = Counter((each.path.parent, each.recording) for each in singles)
    for (folder, recording), count in counts.items():
        if recording and count > 2:
            raise InputError(
                f"has {count} horizontal components of '{recording}'",
                "List the pairs that you want in a suite CSV file.",
                file=folder,
            )


def _in_order(pair: list[_Component]) -> list[_Component]:
    return sorted(pair, key=lambda each: _natural_order(each.path.name))


def _natural_order(text: str) -> list[str]:
    """A key that puts RSN9 before RSN10."""
    return [
        part.zfill(20) if part.isdigit() else part.lower()
        for part in re.split(r"(\d+)", text)
    ]


def _longer_name(entry: SuiteEntry) -> str:
    path = Path(entry.x)
    return f"{path.parent.name}-{path.name}"
