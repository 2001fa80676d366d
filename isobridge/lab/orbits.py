"""Test paths: the orbits and protocol of Grant et al. (2005), and plain cycles."""

from collections.abc import Sequence

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.fields import Quantity, whole_number
from isobridge.lab.measurement import MOST_POINTS, Loading

POINTS = 400
# In the order of their numbers in Fig. 2.2.
ORBITS = ("cruciform", "box", "hourglass", "figure_eight")
# The corners of one cycle, as shares of the amplitudes.
_CORNERS = {
    "cruciform": [(0, 0), (1, 0), (0, 0), (-1, 0), (0, 0), (0, 1), (0, 0), (0, -1)],
    "box": [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)],
    "hourglass": [(0, 0), (1, 1), (0, 1), (-1, 1), (0, 0), (1, -1), (0, -1), (-1, -1)],
}
_PROTOCOL_STRAINS = (1.0, 2.0, 2.5, 3.5)
_SLOW_PERIOD, _SEISMIC_PERIOD = 100.0, 2.0

_LENGTH, _TIME = Quantity("m", above=0), Quantity("s", above=0)
Value = float | str


def orbit(
    name: str | int,
    amplitude: Value,
    amplitude_y: Value | None = None,
    *,
    cycles: int = 1,
    period: Value | None = None,
    points: int = POINTS,
) -> Loading:
    """Cycles of a test orbit, from the origin and back, by its name or its number.

    A leg as long as an amplitude has ``points`` steps, and takes an eighth of
    ``period``.
    """
    numbered = {str(number): each for number, each in enumerate(ORBITS, 1)}
    key = str(name).strip().lower().replace("-", "_")
    key = numbered.get(key, key)
    if key not in ORBITS:
        raise InputError(f"unknown orbit '{name}'", suggest(key, ORBITS))
    along = _LENGTH.read(amplitude)
    across = along if amplitude_y is None else _LENGTH.read(amplitude_y)
    cycles, points = whole_number(cycles), whole_number(points)
    if key == "figure_eight":
        angle = np.pi / 4 * _legs(8 * cycles, points)
        shape = np.column_stack([np.sin(angle), np.sin(2 * angle)])
    else:
        legs = _legs(8 * cycles + 2 * (key == "box"), points)
        corners = [*_CORNERS[key] * cycles, _CORNERS[key][0]]
        if key == "box":
            corners = [(0, 0), *corners, (0, 0)]
        shape = np.column_stack(
            [
                np.interp(legs, range(len(corners)), each)
                for each in np.transpose(corners)
            ]
        )
    return Loading(
        shape * [along, across], _times(len(shape), period, 8 * points), name=key
    )


def sine_cycles(
    amplitudes: Value | Sequence[Value],
    *,
    cycles: int = 3,
    period: Value | None = None,
    points: int = POINTS,
    name: str = "cycles",
) -> Loading:
    """Cycles along x at each amplitude in turn, with ``points`` steps a quarter."""
    listed = np.atleast_1d(np.asarray(amplitudes, dtype=object))
    if not listed.size:
        raise InputError("there is no amplitude", "Give at least one.")
    peaks = [_LENGTH.read(each) for each in listed]
    cycles, points = whole_number(cycles), whole_number(points)
    quarters = _legs(4 * cycles * len(peaks), points)
    envelope = np.append(np.repeat(peaks, 4 * cycles * points), 0.0)
    path = envelope * np.sin(np.pi / 2 * quarters)
    return Loading(path, _times(len(path), period, 4 * points), name=name)


def rubber_protocol(
    rubber_thickness: Value, *, points: int = POINTS
) -> tuple[Loading, ...]:
    """The programme of §5.5, as five tests with a rest after each.

    Three cycles at 100, 200, 250 and 350 % strain, at the 0.01 Hz of Table 5.1, and
    then three at 200 % at its rapid 0.5 Hz.
    """
    thickness = _LENGTH.read(rubber_thickness)
    steps = [(each, _SLOW_PERIOD, "slow") for each in _PROTOCOL_STRAINS]
    return tuple(
        sine_cycles(
            strain * thickness,
            period=period,
            points=points,
            name=f"{rate} {strain:.0%}",
        )
        for strain, period, rate in [*steps, (2.0, _SEISMIC_PERIOD, "rapid")]
    )


def _legs(count: int, points: int) -> Floats:
    """The number of legs covered at each point."""
    if count * points >= MOST_POINTS:
        raise InputError(
            f"the path would have more than {MOST_POINTS:,} points",
            "Ask for fewer cycles or points.",
        )
    return np.arange(count * points + 1) / points


def _times(count: int, period: Value | None, steps_in_period: int) -> Floats | None:
    if period is None:
        return None
    return np.arange(count, dtype=float) * (_TIME.read(period) / steps_in_period)
