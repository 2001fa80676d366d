"""PEER AT2 files: NGA-West2, the older database, and files derived from them."""

import re

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats import header_words
from isobridge.motions.formats.record_text import RecordText, StatedChannel

_NAMES_FIRST = r"^ {0,40}NPTS\s*=\s*\d+[ ,;\t]+DT\s*="
_VALUES_FIRST = rf"^ {{0,40}}(\d{{1,15}})[ ,\t]+({NUMBER})[ ,\t]+NPTS\s*,?\s*DT"


def read(record: RecordText) -> list[StatedChannel] | None:
    found = record.search(_NAMES_FIRST) or record.search(_VALUES_FIRST)
    if not found:
        return None
    data = record.below(found)
    if _is_table(data):
        return None
    header = record.part(0, len(record.text) - len(data.text))
    header_words.check_described_quantity(header)
    if found.groups():
        count: float | None = int(found[1])
        step = header.part(found.start(2)).number(f"({NUMBER})")
    else:
        line = header.part(found.start())
        count, step = header_words.stated_count(line), header_words.stated_step(line)
    values, warnings = data.series(count)
    recording, orientation = describe(header.text)
    units = header_words.stated_units(header)
    if not units:
        warnings += header_words.contradictions(header)
    return [StatedChannel(values, step, units, orientation, recording, None, warnings)]


def describe(header: str) -> tuple[str, str]:
    """The earthquake and station, and the orientation, in a PEER header."""
    if turned := re.search(r"(\w+) component, azimuth = *(\d+)", header):
        return "", f"{turned[2]} ({turned[1]})"
    if title := re.search(r"PEER.*\n(.*),(.*)|PACIFIC ENG.*\n(.*),(.*)", header):
        line = re.sub(r"\([^()]*\)?\s*$", "", title[0].split("\n")[1])
        recording, _, orientation = line.rpartition(",")
        return " ".join(recording.strip("| ").split()), orientation.strip()
    words = {"north.south": "N-S", "east.west": "E-W", "vertical comp": "UP"}
    found = (name for word, name in words.items() if re.search(word, header, re.I))
    return "", next(found, "")


def _is_table(data: RecordText) -> bool:
    """Whether someone kept the NPTS line above headings, or a time column."""
    rows = [row.split() for row in data.head.split("\n")[:6] if row.strip()]
    return len(rows) > 2 and (
        bool(re.match(r"\W*(time|acc)", rows[0][0], re.IGNORECASE))
        or all(len(row) == 2 or "," in row[0] for row in rows)
    )
