"""What the column headings of a plain file say."""

import csv
import re

from isobridge.inputs.tables import Heading
from isobridge.motions.formats import header_words
from isobridge.motions.formats.record_text import RecordText

_TIME = re.compile(r"t|time.*|secs?|seconds|zeit|temps|tiempo|tempo|zaman")
_SPECTRAL = re.compile(r"periods?|freq\w*|p?s_?[adv]|spectr\w*")
_INTEGRAL = re.compile(r"(^|_)(vel|dis)")
_ACCELERATION = re.compile(
    r"(^|_)(acc\w*|a?[xyz]|h[12]|n_?s|e_?w|u_?d|f[np]|up|north|east|vert\w*)(_|$)"
    r"|^[anelv]$"
)
# A direction may be joined to the word, as in AccZ, and must outlive it.
_DIRECTION = r"([xyzhuv]|ns|ew|ud|up|down|vert[a-z]*)(?![a-z])"
_WORD_ACCELERATION = re.compile(
    rf"(ground.?)?acc((el(eration)?)?(?={_DIRECTION})|[a-z]*)|^a(?=_?[xyzhv]$|$)",
    re.IGNORECASE,
)


def find_headings(header: RecordText, width: int, delimited: bool) -> list[Heading]:
    """The column headings on the last lines of the header, if it has them.

    In ``delimited`` rows, further headings may stand above columns that are empty.
    """
    lines = [each for each in header.text.split("\n") if re.search(r"\w", each)]
    rows = [_cells(line.lstrip("#%/ "), width, delimited) for line in lines[-2:]]
    if not rows or not rows[-1]:
        return []
    cells = rows[-1]
    unit = rf"[\[(]?({header_words.UNIT}|m?s|sec|-)[\])]?"
    if all(re.fullmatch(unit, cell, re.IGNORECASE) for cell in cells):
        names = rows[0] if len(rows) == 2 and rows[0] else [""] * width
        cells = [_with_unit(*pair) for pair in zip(names, cells, strict=True)]
    headings = [Heading.parse(cell) for cell in cells]
    # A title can have as many words as the data have columns.
    recognised = any(
        is_time(each) or _is_acceleration(each) or _is_integral(each)
        for each in headings
    )
    return headings if recognised and not re.search("[:=]", lines[-1]) else []


def _with_unit(name: str, below: str) -> str:
    """A heading and the cell below it, which may repeat its unit or hold a dash."""
    unit, own = below.strip("[]()"), Heading.parse(name).unit
    return name if own and unit in ("-", own) else f"{name} [{unit}]"


def _cells(line: str, width: int, delimited: bool) -> list[str]:
    glued = re.sub(r"\s+(?=[\[(])", "", line)
    splits = [next(csv.reader([line], delimiter=each)) for each in ";\t,"]
    for cells in (*splits, re.split(r"\s{2,}", glued.strip()), glued.split()):
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) == width:
            return cells
    longer = (cells for cells in splits if delimited and len(cells) > width > 1)
    return [cell.strip() for cell in next(longer, [])[:width]]


def refuse_spectrum(header: RecordText, headings: list[Heading]) -> None:
    last = header.text.rstrip().rpartition("\n")[2]
    if any(_SPECTRAL.fullmatch(each.name) for each in headings) or re.match(
        r"\W*(periods?|freq\w*)(\s*[\[(]\w+[\])][\s,;]+|[\t,;] *)[a-z]",
        last,
        re.IGNORECASE,
    ):
        raise header.holds("a spectrum")


def is_time(heading: Heading) -> bool:
    """Whether a column is time. In g, one named T is the transverse component."""
    named = bool(_TIME.fullmatch(heading.name)) and not unit_of(heading)
    return named or heading.unit in ("s", "sec", "ms")


def accelerations_among(record: RecordText, headings: list[Heading]) -> list[int]:
    """The places of the columns that hold accelerations."""
    possible = [at for at, each in enumerate(headings) if not _is_integral(each)]
    if not headings:
        raise record.holds("only times")
    if not possible:
        speed = "vel" in headings[0].name or "/" in (headings[0].unit or "")
        raise record.holds("velocity" if speed else "displacement")
    return [at for at in possible if _is_acceleration(headings[at])] or possible


def left_out(headings: list[Heading], kept: list[int]) -> tuple[str, ...]:
    """A warning of the columns whose content could not be told."""
    unknown = [
        each.text
        for at, each in enumerate(headings)
        if at not in kept and not _is_integral(each)
    ]
    if not unknown:
        return ()
    return (f"not read, as not headed as accelerations: {', '.join(unknown)}",)


def unit_of(heading: Heading) -> str | None:
    """A heading's unit. In ``acc (N)`` or ``acc_N`` the letter is a direction."""
    unit = heading.unit or ""
    known = re.fullmatch(header_words.UNIT, unit, re.IGNORECASE)
    # One that cannot be understood is kept, to be refused rather than overridden.
    return unit if known or re.search(r"[/*^]|\bg\b", unit) else None


def orientation_of(heading: Heading) -> str:
    """What is left of a heading without its unit and the word acceleration."""
    label = heading.text
    if unit_of(heading):
        label = heading.name.upper()
    return _WORD_ACCELERATION.sub("", label).strip("_-.()[] ").replace("_", "-")


def _is_acceleration(heading: Heading) -> bool:
    return bool(_ACCELERATION.search(heading.name) or unit_of(heading))


def _is_integral(heading: Heading) -> bool:
    unit = re.fullmatch(r"(mm|cm|m|in|ft)(/s|/sec)?", heading.unit or "", re.IGNORECASE)
    return bool(unit or _INTEGRAL.search(heading.name))
