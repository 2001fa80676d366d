"""The step, length and units that a free-text header states."""

import math
import re

from isobridge.inputs.errors import InputError
from isobridge.inputs.numbers import NUMBER
from isobridge.motions.formats.acceleration_units import acceleration_factor
from isobridge.motions.formats.record_text import RecordText

_LENGTH = r"(?:mm|cm|m|in|inch|inches|ft)"
_SECOND = r"(?:sec|s)"
_SQUARED = rf"(?:\s?/\s?{_SECOND}|\s?(?:\^|\*\*)?2|²)"
# What follows a unit must not change it, as in "(g) x 100" or "m/s".
_END = r"(?![\w/^]|[\])]? ?[x*×/] ?\d)"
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
_GAP = r"[ \t:=\[(\"',;]{0,40}"
_ACCELERATION_IN = rf"\bacc[a-z]*\b[^\n\[(]{{0,40}}?(?:\bin\s|[\[(]){_GAP}"
_UNITS_ARE = rf"\bunits?\b(?: of| are| is| in)?{_GAP}"
_STEP = re.compile(
    rf"{_STEP_NAME}\s?(?:[\[(](?P<before>\w+)[\])])?{_IS}(?P<step>{NUMBER})"
    r"(?: ?/ ?(?P<divisor>[1-9]\d{0,6})\b)?(?P<multiplied> ?[x*×] ?\d)?"
    # "Ms" is a magnitude.
    r"(?=[ \t]{0,9}[\[(]?(?P<after>(?!(?-i:Ms\b)|\w+ ?=)\w+)?)",
    re.IGNORECASE,
)
_IN_A_SECOND = {
    r"s|se[cgk]\w*": 1.0,
    r"ms|msecs?|millis\w*": 1e3,
    r"[uµμ]s(ecs?)?|micros\w*": 1e6,
}
# A slower "rate" is a step in seconds, or has a comma between its thousands.
_SLOWEST_RATE = 10.0
_SUMMARY = re.compile(r"peak|pg[avd]|max|init", re.IGNORECASE)


def stated_step(header: RecordText) -> float | None:
    """The time step in s, from ``DT= .005 SEC`` or ``Sampling rate: 200 Hz``."""
    if steps := _steps(header):
        return steps[0] if _agree(steps) else None
    rate = header.number(
        rf"{_RATE_NAME}\s?(?:[\[(]hz[\])])?{_IS}({NUMBER})(?! ?(?:[\d.]|m?s\b|sec|khz))"
    )
    return 1 / rate if rate and rate >= _SLOWEST_RATE else None


def stated_count(header: RecordText) -> float | None:
    """The number of samples, from ``NPTS= 2000`` or ``1559 points``."""
    return header.number(rf"{_COUNT_NAME}{_IS}(\d+)\b(?!\.\d*[1-9])") or header.number(
        r"^\W{0,9}(\d\d+) (?:points|samples)\b(?! per|/| across)"
    )


def stated_units(header: RecordText) -> str | None:
    """The units of the data. Those of a peak value alone prove nothing."""
    if units := _acceleration_units(header):
        return next(iter(units)) if _agree([*units.values()]) else None
    # One of another kind is kept, so that the file is refused for what it holds.
    found = re.search(f"{_UNITS_ARE}({UNIT})", _description(header), re.IGNORECASE)
    return found[1] if found else None


def contradictions(header: RecordText) -> tuple[str, ...]:
    """Warnings of several steps or units, none of which can be taken on trust."""
    steps, units = _steps(header), _acceleration_units(header)
    listed = [
        *([] if _agree(steps) else [[f"{each:g} s" for each in steps]]),
        *([] if _agree([*units.values()]) else [list(units)]),
    ]
    return tuple(
        f"the header gives both {' and '.join(dict.fromkeys(each))}" for each in listed
    )


def check_described_quantity(header: RecordText) -> None:
    """Refuse a file whose title lines say that it holds no accelerations."""
    text = _description(header)
    pattern = (
        r"\b(acceleration|velocity|displacement)[ -]+"
        r"(?:time|data|history|series|record|in\b|[\[(])"
    )
    kinds = [each.lower() for each in re.findall(pattern, text, re.IGNORECASE)]
    if kinds and "acceleration" not in kinds and "wave" not in text.lower():
        raise header.holds(kinds[0])


def _steps(header: RecordText) -> list[float]:
    steps = []
    for found in _STEP.finditer(header.head):
        step = header.part(*found.span("step")).number(f"({NUMBER})") or 0.0
        step /= int(found["divisor"] or 1)
        parts = [
            count
            for word in (found["before"], found["after"])
            for unit, count in _IN_A_SECOND.items()
            if re.fullmatch(unit, word or "", re.IGNORECASE)
        ]
        # Without a unit of time, 1 or more is a count, or is not in seconds.
        if not found["multiplied"] and (parts or step < 1):
            steps.append(step / parts[0] if parts else step)
    return steps


def _acceleration_units(header: RecordText) -> dict[str, float]:
    """Each unit of acceleration that the data are said to have, and its size."""
    text, sizes = _description(header), {}
    for lead in (_ACCELERATION_IN, _UNITS_ARE):
        for unit in re.findall(f"{lead}({ACCELERATION_UNIT})", text, re.IGNORECASE):
            try:
                sizes[unit] = acceleration_factor(unit)
            except InputError as error:
                raise error.at(header.file) from None
    return sizes


def _agree(values: list[float]) -> bool:
    return all(math.isclose(each, values[0], rel_tol=1e-3) for each in values)


def _description(header: RecordText) -> str:
    return "\n".join(_SUMMARY.split(line)[0] for line in header.head.split("\n"))
