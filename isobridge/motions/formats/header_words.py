"""The step, length and units that a free-text header states."""

import re

from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.record_text import RecordText

_LENGTH = r"(?:mm|cm|m|in|inch|inches|ft)"
_SECOND = r"(?:sec|s)"
_SQUARED = rf"(?:\s?/\s?{_SECOND}|\s?(?:\^|\*\*)?2|²)"
# What follows a unit must not change it, as in "g x 100" or "m/s".
_END = r"(?![\w/^]|\s?[x*×]\s?\d)"
ACCELERATION_UNIT = (
    rf"(?:{_LENGTH}\s?/\s?{_SECOND}{_SQUARED}|{_LENGTH}[ .*]?s\^?-2|gals?|%\s?g"
    rf"|m?g(?:\s?/\s?\d+)?){_END}"
)
UNIT = rf"(?:{ACCELERATION_UNIT}|(?:{_LENGTH}\s?/\s?{_SECOND}|counts?|mm|cm|m){_END})"

_IS = r"[\s\"',;:=]{1,40}"
_STEP_NAME = (
    r"(?:\bdt|\bdelta[ _]?t|Δt|time[ _]?(?:step|increment|interval)"
    r"|sampl(?:e|ing)[ _](?:interval|period)|(?:spacing|intervals?) of)"
)
_RATE_NAME = r"sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)"
_COUNT_NAME = (
    r"(?:\bnpts|\bndata|(?:number|no\.?) of (?:data )?(?:points|samples|values|data))"
)
_SUMMARY = re.compile(r"peak|pg[avd]|max|init", re.IGNORECASE)


def stated_step(header: RecordText) -> float | None:
    """The time step in s, from ``DT= .005 SEC`` or ``Sampling rate: 200 Hz``."""
    bracket = r"\s?(?:[\[(](?P<before>\w+)[\])])?"
    pattern = rf"{_STEP_NAME}{bracket}{_IS}(?P<step>{NUMBER}) ?(?P<after>ms)?"
    if found := header.search(pattern):
        step = header.part(found.start("step")).number(f"({NUMBER})") or 0.0
        unit = found["before"] or found["after"] or "s"
        return step / 1000 if unit.lower().startswith(("ms", "milli")) else step
    rate = header.number(
        rf"{_RATE_NAME}\s?(?:[\[(]hz[\])])?{_IS}({NUMBER})(?! ?(?:[\d.]|m?s\b|sec|khz))"
    )
    return 1 / rate if rate else None


def stated_count(header: RecordText) -> float | None:
    """The number of samples, from ``NPTS= 2000`` or ``1559 points``."""
    return header.number(rf"{_COUNT_NAME}{_IS}(\d+)\b(?!\.\d*[1-9])") or header.number(
        r"^\W{0,9}(\d\d+) (?:points|samples)\b(?! per|/| across)"
    )


def stated_units(header: RecordText) -> str | None:
    """The units of the data. Those of a peak value alone prove nothing."""
    text = "\n".join(_descriptions(header))
    gap = r"[ \t:=\[(\"',;]{0,40}"
    for pattern in (
        rf"\bacc[a-z]*\b[^\n\[(]{{0,40}}?(?:\bin\s|[\[(]){gap}({ACCELERATION_UNIT})",
        rf"\bunits?\b(?: of| are| is| in)?{gap}({ACCELERATION_UNIT})",
        rf"\bunits?\b(?: of| are| is| in)?{gap}({UNIT})",
    ):
        if found := re.search(pattern, text, re.IGNORECASE):
            return found[1]
    return None


def check_described_quantity(header: RecordText) -> None:
    """Refuse a file whose title lines say that it holds no accelerations."""
    text = "\n".join(_descriptions(header))
    pattern = (
        r"\b(acceleration|velocity|displacement)[ -]+"
        r"(?:time|data|history|series|record|in\b|[\[(])"
    )
    kinds = [each.lower() for each in re.findall(pattern, text, re.IGNORECASE)]
    if kinds and "acceleration" not in kinds and "wave" not in text.lower():
        raise header.holds(kinds[0])


def _descriptions(header: RecordText) -> list[str]:
    return [_SUMMARY.split(line)[0] for line in header.head.split("\n")]
