"""K-NET and KiK-net ASCII files from Japan's NIED."""

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.record_text import RecordText, StatedChannel

# KiK-net numbers its channels: three in the borehole, then three at the surface.
_KIK_NET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def read(record: RecordText) -> list[StatedChannel] | None:
    if not (record.search(r"^Origin Time") and record.search(r"^Sampling Freq\(Hz\)")):
        return None
    full_scale = record.number(rf"^Scale Factor\s+({NUMBER}) *\(")
    full_count = record.number(rf"^Scale Factor.*/ *({NUMBER})")
    if not (full_scale and full_count):
        raise record.holds("raw counts without a scale")
    rate = record.number(rf"^Sampling Freq\(Hz\)\s+({NUMBER})")
    duration = record.number(rf"^Duration Time\(s\)\s+({NUMBER})")
    data = record.below(record.require(r"^Memo", "its last line, Memo"))
    numbers = data.numbers()
    # The duration is in whole seconds, so a longer record is not at fault.
    least = max(len(numbers), (rate or 0) * (duration or 0))
    counts, _ = data.counted(numbers, least)
    direction = record.field(r"^Dir\.(.*)")
    recording = [
        record.field(rf"^{key}(.*)") for key in ("Origin Time", "Station Code")
    ]
    if direction in _KIK_NET:
        direction = _KIK_NET[direction]
        recording.append("borehole" if direction.endswith("1") else "surface")
    # The counts carry the digitiser's offset, which NIED's own peak leaves out.
    offset = counts.mean() if len(counts) else 0.0
    return [
        StatedChannel(
            (counts - offset) * (full_scale / full_count),
            1 / rate if rate else None,
            record.field(r"^Scale Factor.*\((.*)\)"),
            orientation=direction,
            recording=" ".join(recording),
            peak=record.number(rf"^Max\. Acc\. \(gal\)\s+({NUMBER})"),
        )
    ]
