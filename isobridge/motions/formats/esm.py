"""ESM and ITACA ASCII files, which AFAD also uses, and ITACA's older layout."""

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.header_words import UNIT
from isobridge.motions.formats.record_text import RecordText, StatedChannel

_IDENTITY = ("EVENT_ID", "EVENT_NAME", "NETWORK", "STATION_CODE", "LOCATION")


def read(record: RecordText) -> list[StatedChannel] | None:
    if not (record.search(r"^EVENT_NAME:") and record.search(r"^STATION_CODE:")):
        return None
    record.check_quantity(record.field(r"^DATA_TYPE:(.*)"))
    count = record.require(r"^NDATA: *(\d{1,15})", "NDATA")
    header = record.require(r"^EVENT_NAME:.*(?:\n+[A-Z][\w/^]*:.*)*", "its keys")
    values, warnings = record.below(header).series(int(count[1]))
    stream = record.field(r"^STREAM:(.*)")
    identity = [record.field(rf"^{key}:(.*)") for key in _IDENTITY]
    return [
        StatedChannel(
            values,
            record.number(rf"^SAMPLING_INTERVAL_S: *({NUMBER})"),
            record.field(r"^UNITS:(.*)") or None,
            orientation=stream,
            recording=" ".join(filter(None, [*identity, stream[:-1]])),
            peak=record.number(rf"^PGA_CM/S\^2: *({NUMBER})"),
            warnings=warnings,
        )
    ]


def read_older(record: RecordText) -> list[StatedChannel] | None:
    if not (record.search(r"^Event Date & Time") and record.search("^Station Code /")):
        return None
    if record.search(r"^.{0,40}spectr.*\n *[-\d.]"):
        raise record.holds("a spectrum")
    title = record.require(rf"^(.*) time series in +({UNIT})?", "its units")
    record.check_quantity(title[1])
    count = record.require(r"^Number of Data *: *(\d{1,15})", "the number of data")
    values, warnings = record.below(title).series(int(count[1]), width=14)
    identity = [record.field(rf"^{key}.*?:(.*)") for key in ("Event", "Station")]
    return [
        StatedChannel(
            values,
            record.number(rf"^Time Increment \(s\) *: *({NUMBER})"),
            title[2],
            orientation=record.field(r"^Orientation *:(.*)"),
            recording=" ".join(identity),
            peak=record.number(rf"^PGA.*: *({NUMBER})"),
            warnings=warnings,
        )
    ]
