"""Changes to a record. Nothing here is applied unless it is asked for.

Baseline correction and high-pass filters alter the long periods at which
isolators respond.
"""

import math
from collections.abc import Callable

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import to_si
from isobridge.motions.ground_motion import MOST_POINTS, GroundMotion, check_motion


def resample(values: Floats, old_step: float, new_step: float) -> Floats:
    """Samples at a finer step, on the straight lines between the given ones."""
    points = math.floor((len(values) - 1) * old_step / new_step + 1e-6) + 1
    if points > MOST_POINTS:
        raise InputError(
            f"a step of {new_step:g} s needs {points:,} points, and the limit is "
            f"{MOST_POINTS:,}",
            "Give the components the same time step.",
        )
    old_time = np.arange(len(values)) * old_step
    return np.asarray(np.interp(np.arange(points) * new_step, old_time, values))


def integrate(values: Floats, time_step: float) -> Floats:
    """The running integral from zero, by the trapezoidal rule."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * time_step / 2])


def trim(
    motion: GroundMotion, start: float | str = 0.0, end: float | str | None = None
) -> GroundMotion:
    """The samples from ``start`` to ``end`` (s); time then begins again at zero."""
    check_motion(motion)
    first = to_si(start, "s")
    last = motion.duration if end is None else to_si(end, "s")
    if not 0 <= first <= last - motion.time_step <= motion.duration:
        raise InputError(
            f"cannot keep {first:g} s to {last:g} s of {motion.duration:g} s",
            "Give a start and a later end, within the record.",
        )
    kept = slice(
        math.ceil(first / motion.time_step - 1e-6),
        math.floor(last / motion.time_step + 1e-6) + 1,
    )
    return _each_component(motion, lambda values: values[kept])


def correct_baseline(motion: GroundMotion, degree: int = 1) -> GroundMotion:
    """Subtract the polynomial that leaves the least mean-square velocity.

    ``degree`` is that of the polynomial in acceleration: 0 removes an offset.
    """
    check_motion(motion)
    if degree not in range(7):
        raise InputError(f"a degree of {degree} is out of range", "Use 0 to 6.")
    degree = int(degree)
    shapes = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(motion.x)), degree)
    drifts = np.column_stack([integrate(shape, 1.0) for shape in shapes.T])

    def corrected(values: Floats) -> Floats:
        weights = np.linalg.lstsq(drifts, integrate(values, 1.0))[0]
        return np.asarray(values - shapes @ weights)

    return _each_component(motion, corrected)


def band_pass(
    motion: GroundMotion,
    low: float | str | None = None,
    high: float | str | None = None,
    *,
    order: int = 4,
) -> GroundMotion:
    """Keep the frequencies from ``low`` to ``high`` (Hz), without a shift in phase.

    The gain is that of a Butterworth filter run forwards and backwards, one half
    at each corner. The filter rings beyond both ends of the record, so the
    result is longer by 0.75 ``order`` / (lowest corner) seconds at each end:
    cutting that off again would bring back the drift that ``low`` removes.
    """
    from scipy import signal

    check_motion(motion)
    corners = {
        kind: to_si(corner, "Hz")
        for kind, corner in (("highpass", low), ("lowpass", high))
        if corner is not None
    }
    rate = 1 / motion.time_step
    edges = [0.0, *corners.values(), rate / 2]
    if not corners or np.any(np.diff(edges) <= 0) or order not in range(1, 13):
        raise InputError(
            "the filter's corners or order are out of range",
            f"Give 0 < low < high < {rate / 2:g} Hz, and an order from 1 to 12.",
        )
    padding = 0.75 * order / edges[1] * rate
    if len(motion.x) + 2 * padding > MOST_POINTS:
        raise InputError(
            f"a corner of {edges[1]:g} Hz needs more than {MOST_POINTS:,} points",
            "Raise the corner frequency.",
        )
    sections = np.vstack(
        [
            signal.butter(order, corner, kind, fs=rate, output="sos")  # type: ignore[call-overload]
            for kind, corner in corners.items()
        ]
    )
    return _each_component(
        motion,
        lambda values: signal.sosfiltfilt(
            sections, np.pad(values, math.ceil(padding)), padtype=None
        ),
    )


def _each_component(
    motion: GroundMotion, change: Callable[[Floats], Floats]
) -> GroundMotion:
    z = None if motion.z is None else change(motion.z)
    return motion.replace(x=change(motion.x), y=change(motion.y), z=z)
