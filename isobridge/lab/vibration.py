"""Frequency, damping and amplification from recorded vibrations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity, whole_number

_FREQUENCY, _TIME = Quantity("Hz", above=0), Quantity("s", above=0)
_FEWEST_SEGMENTS = 1000
_LEAST_COHERENCE = 0.6
# Where the input has less than this share of its peak power, H is a ratio of noise.
_LEAST_POWER = 1e-4

Band = tuple[float | str, float | str]


@dataclass(frozen=True, eq=False)
class RandomDecrement:
    """A mode's damped ``frequency`` (Hz) and ``damping`` ratio.

    ``signature`` is the mean of ``segments`` pieces of the signal, scaled to start
    at 1, at the lags ``time``.
    """

    frequency: float
    damping: float
    time: Floats
    signature: Floats
    segments: int
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class TransferFunction:
    """The ``gain``, ``phase`` (rad) and ``coherence`` at each of ``frequencies`` (Hz).

    The gain peaks at ``period`` (s), where it is ``amplification``. ``peak_ratio``
    is the response's largest value over the input's.
    """

    period: float
    amplification: float
    peak_ratio: float
    frequencies: Floats
    gain: Floats
    phase: Floats
    coherence: Floats
    warnings: tuple[str, ...]


def random_decrement(
    response: ArrayLike,
    time_step: float | str,
    band: Band,
    *,
    thresholds: Sequence[float] = (1.0, math.sqrt(2), 2.0),
    cycles: int = 8,
) -> RandomDecrement:
    """The mode within ``band`` (Hz) of a response to ambient, broad-band forces.

    Pieces that start where the filtered signal crosses a threshold, a multiple of
    its RMS, average to a free decay (Meinhardt, Siepe and Nawrotzki 2011, Eq. 8).
    Its logarithmic decrement Λ gives the damping ratio Λ/√(4π² + Λ²).
    """
    from scipy import signal

    step, values = _TIME.read(time_step), _signal(response, "the response")
    low, high = _band(band, step)
    cycles = whole_number(cycles, least=3, most=1000)
    levels = finite_array(thresholds, "thresholds").ravel()
    if not levels.size or (levels <= 0).any():
        raise InputError("a threshold is not positive", "Give multiples of the RMS.")
    if len(values) * step < 10 * cycles / low:
        raise InputError(
            f"the record lasts only {len(values) * step:.3g} s",
            f"Give at least {10 * cycles / low:.3g} s, and ideally a thousand periods.",
        )
    sections = signal.butter(4, (low, high), "bandpass", fs=1 / step, output="sos")
    filtered = signal.sosfiltfilt(sections, values)
    crossings = np.count_nonzero(np.diff(np.signbit(filtered)))
    length = round((cycles + 0.25) * 2 * len(values) / max(int(crossings), 1))

    signatures, segments = [], 0
    for level in levels * filtered.std():
        starts = _crossing_weights(filtered[:-length], level)
        if starts.any():
            total = signal.correlate(filtered, starts, "valid")
            signatures.append(total / total[0])
            segments += round(starts.sum())
    if not signatures:
        raise InputError("the signal never reaches a threshold", "Give lower ones.")
    signature = np.mean(signatures, axis=0)
    time = np.arange(len(signature), dtype=float) * step
    frequency, decrement = _free_decay(time, signature)
    damping = decrement / math.hypot(2 * math.pi, decrement)

    warnings = []
    if segments < _FEWEST_SEGMENTS * len(signatures):
        warnings.append("the record is short, so the damping is uncertain")
    if min(frequency - low, high - frequency) < 4 * damping * frequency:
        warnings.append(
            "the band is narrow for this mode, so the damping may be the filter's own"
        )
    return RandomDecrement(
        frequency, damping, time, signature, segments, tuple(warnings)
    )


def transfer_function(
    base: ArrayLike,
    response: ArrayLike,
    time_step: float | str,
    *,
    band: Band | None = None,
    window: float | str | None = None,
) -> TransferFunction:
    """H = S_xy / S_xx between two motions recorded together, by Welch's method.

    Its peak within ``band`` (Hz) gives the isolated period (Nakamura et al. 2011,
    §4). ``window`` is the length of the averaged pieces: a quarter of the record,
    but at most 200 s, unless given.
    """
    from scipy import signal

    step = _TIME.read(time_step)
    below, above = _signal(base, "the base motion"), _signal(response, "the response")
    if len(below) != len(above):
        raise InputError(
            f"the motions have {len(below)} and {len(above)} points",
            "Give motions that start together and have one length and time step.",
        )
    duration = len(below) * step
    seconds = min(duration / 4, 200.0) if window is None else _TIME.read(window)
    size = round(seconds / step)
    if not 16 <= size <= len(below) // 2:
        raise InputError(
            f"a window of {seconds:.3g} s does not suit this record",
            f"Give from {16 * step:.3g} to {duration / 2:.3g} s.",
        )

    # Zeros at both ends give the start of a transient its full weight.
    below, above = (np.pad(each - each.mean(), size) for each in (below, above))

    def density(first: Floats, second: Floats) -> tuple[Floats, np.ndarray]:
        return signal.csd(
            first, second, 1 / step, "hann", size, 3 * size // 4, 8 * size, False
        )

    frequencies, cross = density(below, above)
    power, response_power = (
        np.maximum(density(each, each)[1].real, 1e-150) for each in (below, above)
    )
    gain = np.abs(cross) / power
    coherence = gain**2 * power / response_power
    low, high = (2 / seconds, 0.4 / step) if band is None else _band(band, step)
    usable = (frequencies >= low) & (frequencies <= high)
    usable &= power > _LEAST_POWER * power.max()
    if not usable.any():
        raise InputError("the base motion has no power in the band", "Widen the band.")
    peak = int(np.argmax(np.where(usable, gain, 0.0)))
    period = float(1 / frequencies[peak])

    warnings = []
    if not usable[peak - 1 : peak + 2].all():
        warnings.append(
            "the gain is largest at the edge of the band, so is no resonance"
        )
    if coherence[peak] < _LEAST_COHERENCE:
        warnings.append(f"the coherence at the peak is only {coherence[peak]:.2f}")
    # A resonance of amplification A rings for about A periods.
    if seconds < 4 * gain[peak] * period:
        warnings.append(
            "the window is short for this peak, so understates its height and may "
            "shift its period"
        )
    return TransferFunction(
        period,
        float(gain[peak]),
        float(np.abs(above).max() / np.abs(below).max()),
        frequencies,
        gain,
        np.angle(cross),
        coherence,
        tuple(warnings),
    )


def _signal(values: ArrayLike, name: str) -> Floats:
    array = finite_array(values, name)
    if array.ndim != 1 or len(array) < 64 or not np.ptp(array):
        raise InputError(
            f"{name} is not a varying series", "Give one channel of 64 points or more."
        )
    return array


def _band(band: Band, step: float) -> tuple[float, float]:
    edges = [_FREQUENCY.read(each) for each in np.atleast_1d(np.array(band, object))]
    if len(edges) != 2 or not edges[0] < edges[1] < 0.5 / step:
        raise InputError(
            f"the band {band} cannot be used",
            f"Give a low and a high frequency, both under {0.5 / step:g} Hz.",
        )
    return edges[0], edges[1]


def _crossing_weights(values: Floats, level: float) -> Floats:
    """Each crossing of ``level``, shared between the samples on either side."""
    before = np.flatnonzero(np.diff(values > level))
    share = (level - values[before]) / (values[before + 1] - values[before])
    weights = np.zeros(len(values))
    weights[before] += 1 - share
    weights[before + 1] += share
    return weights


def _free_decay(time: Floats, signature: Floats) -> tuple[float, float]:
    """The frequency and logarithmic decrement, from the zeros and the lobes between."""
    before = np.flatnonzero(np.diff(np.signbit(signature)))
    share = signature[before] / (signature[before] - signature[before + 1])
    zeros = time[before] + share * time[1]
    if len(zeros) < 4:
        raise InputError("the signal shows no oscillation", "Choose another band.")
    # A lobe's area falls as its height does, and depends less on the sampling.
    areas = np.add.reduceat(np.abs(signature), before + 1)[:-1]
    lobes = np.arange(len(areas))
    half_period = np.polyfit(lobes, (zeros[1:] + zeros[:-1]) / 2, 1, w=areas)[0]
    slope = np.polyfit(lobes, np.log(areas), 1, w=areas)[0]
    return float(0.5 / half_period), float(-2 * slope)
