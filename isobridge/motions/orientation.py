"""What the label of a channel says about its direction."""

import re

_DOWN = re.compile(r"(DWN|DOWN|DN)\d?")
_VERTICAL = re.compile(
    r"(UP|U|UD|DU|UPDOWN|V|VT|VER|VRT|VERT|VERTICAL|Z|ZDIR|[A-Z][HNGLT]Z|[HB][HNGL]U|DWN|DOWN|DN)\d?"
)
_COMPASS = {
    "N": 0,
    "NS": 0,
    "E": 90,
    "EW": 90,
    "S": 180,
    "SN": 180,
    "W": 270,
    "WE": 270,
}


def label_key(label: str) -> str:
    """A label without case, punctuation, "deg" or leading zeros: 090 is 90."""
    key = re.sub(r"[\W_]+|(?<![A-Z])DEG(REES)?\b", "", label.upper())
    return key.lstrip("0") or key[:1] if key.isdigit() else key


def is_vertical(label: str) -> bool:
    """Whether a label such as UP, U-D, HNZ or ``acc_z`` names the vertical."""
    return _has_word(_VERTICAL, label)


def points_down(label: str) -> bool:
    """Whether the channel is positive downwards."""
    return _has_word(_DOWN, label)


def azimuth(label: str) -> float | None:
    """Degrees clockwise from north, for 270, E-W or N28W; None if not stated."""
    key = label_key(label)
    if (
        re.fullmatch(r"[0-9]{1,3}", key)
        and int(key) <= 360
        and label not in ("1", "2", "3")
    ):
        return float(key)
    if bearing := re.fullmatch(r"([NS])(\d\d?)([EW])", key):
        turn = int(bearing[2]) * (1 if bearing[1] + bearing[3] in ("NE", "SW") else -1)
        return float((_COMPASS[bearing[1]] + turn) % 360)
    return _COMPASS.get(key)


def angle_between(first: str, second: str) -> float | None:
    """The angle between two channels' axes, 0 to 90 degrees, if both state one."""
    one, other = azimuth(first), azimuth(second)
    if one is None or other is None:
        return None
    return 90 - abs((one - other) % 180 - 90)


def _has_word(pattern: re.Pattern[str], label: str) -> bool:
    words = re.findall(r"[A-Z]+\d?", label.upper())
    return any(map(pattern.fullmatch, [label_key(label), *words]))
