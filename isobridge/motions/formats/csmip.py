"""Volume 2 files of the California Strong Motion Instrumentation Program."""

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.header_words import UNIT
from isobridge.motions.formats.record_text import RecordText, StatedChannel

# Files joined with "copy" or "cat" keep their marks between the channels.
_TITLE = r"[ \x1a\f\ufeff]{0,9}corrected accelerogram"
_DATA = r"^ {0,9}(\d{1,15}) +points of accel data equally spaced at"


def read(record: RecordText) -> list[StatedChannel] | None:
    if record.search(r"\A\s*response and fourier amplitude spectra"):
        raise record.holds("a spectrum")
    if record.search(r"\A\s*uncorrected accelerogram data"):
        raise record.holds("uncorrected (Volume 1) data")
    if not (record.search(f"^{_TITLE}") and record.search("chan +\\d|points of accel")):
        return None
    sections = record.sections(_TITLE)
    if record.text.lower().count("points of accel data") > len(sections):
        raise record.error(
            "a channel has lost its header", "The file is damaged: get it again."
        )
    return [_channel(section) for section in sections]


def _channel(section: RecordText) -> StatedChannel:
    found = section.require(_DATA, "the number of points")
    layout = section.part(found.start(), found.start() + 100)
    data = section.below(found).above(r"points of|/&")
    width = int(layout.number(r"\(\d+[fe](\d+)\.") or 10)
    values, warnings = data.series(int(found[1]), width)
    if "/&" not in section.text:
        warnings += ("the file has no end mark, so later channels may be missing",)
    return StatedChannel(
        values,
        layout.number(rf"spaced at +({NUMBER})"),
        layout.field(rf"(?:units:|\bin) +({UNIT})") or None,
        orientation=section.field(r"^chan +\d+: *(\S+(?: deg)?)"),
        recording=section.field(r"accelerogram +(\S+) +chan"),
        peak=section.number(rf"peak acceleration = *({NUMBER})"),
        warnings=warnings,
    )
