"""Text files of Taiwan's Central Weather Bureau."""

import re

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.columns import even_step, split_columns
from isobridge.motions.formats.header_words import UNIT
from isobridge.motions.formats.record_text import RecordText, StatedChannel


def read(record: RecordText) -> list[StatedChannel] | None:
    if not (record.search(r"^# ?StationCode") and record.search(r"^# ?SampleRate")):
        return None
    sequence = record.require(r"^# ?DataSequence: *Time(.*)", "the order of columns")
    labels = re.findall(r"([A-Za-z]\w*) *\(\+\)", sequence[1]) or sequence[1].split()
    rate = record.number(rf"^# ?SampleRate.*: *({NUMBER})")
    duration = record.number(rf"^# ?RecordLength.*: *({NUMBER})")
    time, *columns = split_columns(record, record.numbers(10), 1 + len(labels))
    # The length is rounded to whole seconds, so a longer record is not at fault.
    least = max(len(time), (rate or 0) * (duration or 0))
    record.counted(time, least)
    step = even_step(record, time, 1 / rate if rate else None)
    units = record.field(rf"^# ?AmplitudeUnit: *({UNIT})") or None
    keys = ("Origin Time", "StationCode")
    recording = " ".join(record.field(rf"^# ?{key}.*?:(.*)") for key in keys)
    return [
        StatedChannel(record.counted(column, least)[0], step, units, label, recording)
        for label, column in zip(labels, columns, strict=True)
    ]
