"""The older three-column files of Türkiye's AFAD."""

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.columns import split_columns
from isobridge.motions.formats.record_text import RecordText, StatedChannel


def read(record: RecordText) -> list[StatedChannel] | None:
    if not record.search(r"^STRONG GROUND MOTION RECORDS OF T"):
        return None
    headings = record.require(r"^(?:[ \t]*[NEU]-[SWD]){3}", "its column headings")
    count = record.require(r"^NUMBER OF DATA *: *(\d{1,15})", "the number of data")
    step = record.number(rf"^SAMPLING INTERVAL.*: *({NUMBER})")
    units = record.field(r"PGA VALUES \((.*?)\)") or None
    keys = ("EARTHQUAKE DATE", "STATION ID")
    recording = " ".join(record.field(rf"^{key} *:(.*)") for key in keys)
    columns = split_columns(record, record.below(headings).numbers(), 3)
    channels = []
    for label, column in zip(headings[0].split(), columns, strict=False):
        values, warnings = record.counted(column, int(count[1]))
        peak = record.number(rf"\({label}\) *({NUMBER})")
        channels.append(
            StatedChannel(values, step, units, label, recording, peak, warnings)
        )
    return channels
