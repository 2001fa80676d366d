"""Volume 1 and 2 files (V1A, V2A) of New Zealand's GeoNet."""

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.header_words import UNIT
from isobridge.motions.formats.record_text import UNCORRECTED, RecordText, StatedChannel

_TITLE = r"(?:un)?corrected accelerogram"
_HEADER = r"\A(?:.*\n){19}(.*\n)(?:.*\n){6}"


def read(record: RecordText) -> list[StatedChannel] | None:
    if not (record.search(f"^{_TITLE}") and record.search(r"^Component +\S")):
        return None
    return [_channel(section) for section in record.sections(_TITLE)]


def _channel(section: RecordText) -> StatedChannel:
    header = section.require(_HEADER, "all of its 26 lines")
    count = int(section.require(r"^Number of points +(\d{1,15})", "its length")[1])
    # Velocities and displacements follow the accelerations without a break.
    lengths, _ = section.part(*header.span(1)).series(10, width=8)
    values, warnings = section.part(header.end()).series(
        count + lengths[4:6].sum(), width=8
    )
    if section.search(r"\Auncorrected"):
        warnings += (UNCORRECTED,)
    return StatedChannel(
        values[:count] * (section.number(rf"readings in units of +({NUMBER})") or 1),
        # The numeric header holds the instrument's step, not the data's.
        section.number(rf"(?:data at|at intervals of) +({NUMBER}) +s"),
        section.field(rf"^Acceleration: +peak +\S+ +({UNIT})") or None,
        orientation=section.field(r"^Component +(\S+)"),
        recording=section.field(rf"^{_TITLE} +(\S+)"),
        peak=section.number(rf"^Acceleration: +peak +({NUMBER})"),
        warnings=warnings,
    )
