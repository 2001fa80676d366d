"""Where a noisy displacement turns back."""

import numpy as np

from isobridge.inputs.arrays import Floats


def noise_level(values: Floats) -> float:
    """The standard deviation of the white noise on a smooth signal.

    Fourth differences remove the signal and multiply the variance by 70. Their
    median ignores the corners of a triangular wave.
    """
    if len(values) < 20:
        return 0.0
    return float(np.median(np.abs(np.diff(values, 4))) / 0.6745 / np.sqrt(70))


def smallest_swing(values: Floats) -> float:
    """The least movement that is a reversal, and not noise or a rig's chatter."""
    travel = float(np.ptp(values))
    return min(max(10 * noise_level(values), 0.005 * travel), 0.2 * travel)


def turning_points(values: Floats) -> list[int]:
    """The indices of alternate maxima and minima, with one at or near each end."""
    swing = smallest_swing(values)
    samples = values.tolist()
    turns: list[int] = []
    low = high = 0
    rising = None
    for index, value in enumerate(samples):
        if value > samples[high]:
            high = index
        if value < samples[low]:
            low = index
        if rising is not False and samples[high] - value > swing:
            turns.append(high)
            rising, low = False, index
        elif rising is not True and value - samples[low] > swing:
            turns.append(low)
            rising, high = True, index
    return [*turns, high if rising else low]
