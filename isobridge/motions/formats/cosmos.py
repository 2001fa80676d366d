"""The COSMOS strong-motion format, version 1.20."""

from isobridge.motions.formats.header_words import UNIT
from isobridge.motions.formats.record_text import (
    UNCORRECTED,
    NotAnAccelerogramError,
    RecordText,
    StatedChannel,
)

_TITLE = r".{0,40}\(Format v\d+\.\d+ with +\d+ text lines\)"
_DATA = r"^ {0,9}(\d{1,15}) +([a-z][a-z. ]{0,30}?) *(?:pts|points),(.*)"
_WIDTH = r"Format *= *\(\d*[IFE](\d+)"
_UNKNOWN = -999
# Places in the header blocks, counted from 0.
_AZIMUTH = 53
_RAW_STEP, _STEP_IN_MS, _PEAK = 33, 61, 63
_VERTICAL_CODES = {400: "Up", 401: "Down", 402: "Vertical"}


def read(record: RecordText) -> list[StatedChannel] | None:
    if not record.search(f"^{_TITLE}"):
        return None
    channels, refusals = [], []
    # One file may hold velocity and displacement beside the acceleration.
    for section in record.sections(_TITLE):
        try:
            channels.append(_channel(section))
        except NotAnAccelerogramError as refusal:
            refusals.append(refusal)
    if not channels:
        raise refusals[0]
    return channels


def _channel(section: RecordText) -> StatedChannel:
    section.check_quantity(section.field(r"(.*)\(Format"))
    found = section.require(_DATA, "the number of points")
    section.check_quantity(found[2] + found[3])
    layout = section.part(found.start(), found.end())
    data = section.below(found).above("End-of-data")
    values, warnings = data.series(int(found[1]), int(layout.number(_WIDTH) or 0))
    reals = _block(section, "Real", r"Comment line")
    step = reals.get(_STEP_IN_MS, 0) / 1000
    # The instrument's step serves only if the data have not been resampled since.
    length = layout.number(r"approx +(\d+) +sec") or 0
    if not step and abs(reals.get(_RAW_STEP, 0) * len(values) - length) <= 1:
        step = reals.get(_RAW_STEP, 0)
    if section.search(r"\Auncorrected"):
        warnings += (UNCORRECTED,)
    return StatedChannel(
        values,
        step or None,
        layout.field(rf"units *= *({UNIT})") or None,
        orientation=_orientation(section),
        recording=" ".join(
            section.field(pattern)
            for pattern in (r"^(Record of.*)", r"^Statn No:(.*)", r"Location:(.*)")
        ),
        peak=reals.get(_PEAK),
        warnings=warnings,
    )


def _block(section: RecordText, kind: str, following: str) -> dict[int, float]:
    """The known values of a header block, by place."""
    found = section.require(
        rf"^ *(\d{{1,4}}) +{kind}.header values.*", f"its {kind} block"
    )
    width = section.part(found.start(), found.end()).number(_WIDTH)
    block = section.part(0, len(section.head)).below(found).above(following)
    values, _ = block.series(int(found[1]), int(width or 0))
    return {at: float(each) for at, each in enumerate(values) if each != _UNKNOWN}


def _orientation(section: RecordText) -> str:
    label = section.field(r"^Sta Chan[^:\n]*: *([^(\n]*)")
    if label and label.lower() not in ("other", "?"):
        return label
    code = int(_block(section, "Integer", r"Real.header").get(_AZIMUTH, 0))
    if code in _VERTICAL_CODES:
        return _VERTICAL_CODES[code]
    seed_letter = section.field(r"<SCNL>\w+\.\w\w(\w)")
    return seed_letter or (f"{code} Deg" if 0 < code <= 360 else label)
