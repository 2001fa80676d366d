"""The SMC format of the United States Geological Survey."""

from isobridge.motions.formats import header_words, peer
from isobridge.motions.formats.record_text import UNCORRECTED, RecordText, StatedChannel

# Eleven lines of text, six of integers and ten of real numbers.
_HEADER = (
    r"\A\s*\d +[A-Z].*\n(?:.*\n){10}"
    r"((?:(?: {0,9}-?\d{1,10}\b){8} *\n){6})((?:.*\n){10})"
)
_NO_INTEGER, _NO_REAL = -32768, 1e38
# Places in the header blocks, counted from 0.
_FROM_UPWARD, _AZIMUTH, _POINTS, _PRECISION = 12, 13, 16, 46
_RATE = 1


def read(record: RecordText) -> list[StatedChannel] | None:
    found = record.search(_HEADER)
    if not found:
        return None
    kind = record.field(r"\A\s*(.*)").upper()
    record.check_quantity(kind)
    integers = record.part(*found.span(1)).series(48)[0].astype(int)
    rate = record.part(*found.span(2)).series(50, width=15)[0][_RATE]
    if not 0 < rate < _NO_REAL:
        raise record.error(
            "the samples are not evenly spaced in time",
            "Use the record's corrected acceleration file.",
        )
    rest = record.part(found.end())
    comments = rest.part(
        0, rest.require(r"\A(?:[ \t]*(?:[|*].*)?\n)*", "comments").end()
    )
    if "ACCEL" not in kind:
        header_words.check_described_quantity(comments)
    values, warnings = rest.part(len(comments.text)).series(
        integers[_POINTS] if integers[_POINTS] > 0 else None,
        width=14 if integers[_PRECISION] == 8 else 10,
    )
    if "UNCORRECTED" in kind:
        warnings += (UNCORRECTED,)
    recording, orientation = peer.describe(comments.text)
    if station := record.field(r"^station *=(.*?)component"):
        recording = f"{record.field(r'^ *([0-9]{4} .*)')} {station}"
    if integers[_FROM_UPWARD] in (0, 180):
        orientation = "down" if integers[_FROM_UPWARD] else "up"
    elif integers[_AZIMUTH] != _NO_INTEGER:
        orientation = str(integers[_AZIMUTH])
    orientation = record.field(r"^station.*component *= *(\S+)") or orientation
    # Comments may name the units of the file that this one was made from.
    units = "cm/s^2"
    return [
        StatedChannel(values, 1 / rate, units, orientation, recording, None, warnings)
    ]
