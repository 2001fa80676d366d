"""Lognormal bounds on properties over a set of tests (Özkaya 2010, §5.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import finite_array
from isobridge.inputs.errors import InputError
from isobridge.lab.cycle_properties import SAME_AMPLITUDE
from isobridge.lab.loops import Loops

_NINETY_PERCENT = 1.65
_OF_THE_BACKBONE = (
    "characteristic_strength",
    "post_yield_stiffness",
    "yield_displacement",
)
# These change with amplitude even in a perfectly bilinear bearing.
_OF_ONE_AMPLITUDE = ("effective_stiffness", "energy", "damping")


@dataclass(frozen=True)
class Bounds:
    """A sample's mean and standard deviation, and its 5 % and 95 % limits."""

    mean: float
    deviation: float
    lower: float
    upper: float


def lognormal_bounds(values: ArrayLike) -> Bounds:
    """The limits exp(λ ∓ 1.65 ζ), where ζ² = ln(1 + s²/m²) and λ = ln m − ζ²/2.

    m and s are the sample's mean and standard deviation (Eq. 5.2 to 5.4).
    """
    sample = finite_array(values, "the sample")
    if sample.ndim != 1 or len(sample) < 2 or (sample <= 0).any():
        raise InputError(
            "lognormal bounds need two or more values, all positive",
            "Give one value for each test.",
        )
    mean, deviation = float(sample.mean()), float(sample.std(ddof=1))
    variance = math.log1p((deviation / mean) ** 2)
    median = mean * math.exp(-variance / 2)
    spread = math.exp(_NINETY_PERCENT * math.sqrt(variance))
    return Bounds(mean, deviation, median / spread, median * spread)


def bounds_over(tests: Sequence[Loops]) -> dict[str, Bounds]:
    """Bounds on each property that is positive in every test's largest cycles."""
    if len(tests) < 2:
        return {}
    amplitudes = [_at_largest_amplitude(each, "amplitude") for each in tests]
    alike = min(amplitudes) >= (1 - SAME_AMPLITUDE) * max(amplitudes)
    names = _OF_THE_BACKBONE + (_OF_ONE_AMPLITUDE if alike else ())
    samples = {
        name: np.array([_at_largest_amplitude(each, name) for each in tests])
        for name in names
    }
    return {
        name: lognormal_bounds(sample)
        for name, sample in samples.items()
        if (sample > 0).all()
    }


def with_largest_cycles(directions: Sequence[Loops]) -> Loops:
    """Of one test's directions, the first that goes about as far as any."""
    reaches = [_at_largest_amplitude(each, "amplitude") for each in directions]
    alike = np.array(reaches) >= (1 - SAME_AMPLITUDE) * max(reaches)
    return directions[int(alike.argmax())]


def _at_largest_amplitude(loops: Loops, name: str) -> float:
    """The mean of a property of `Cycle` over a test's largest cycles."""
    least = (1 - SAME_AMPLITUDE) * max(each.amplitude for each in loops.cycles)
    largest = [each for each in loops.cycles if each.amplitude >= least]
    return float(np.mean([getattr(each, name) for each in largest]))
