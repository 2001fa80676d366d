"""Factors that bring a suite to a target spectrum.

Each function returns one factor for each motion as it stands, with any scale
that it already has. One factor serves all of a motion's components.
"""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.kinds import check_kind
from isobridge.inputs.quantities import to_si
from isobridge.inputs.weights import weight_shares
from isobridge.motions.elastic_spectra import suite_accelerations
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.spectrum import Spectrum, checked_damping, checked_periods

USUAL_FACTORS = (0.25, 4.0)

# Periods this close leave the spectra no room to cross unseen by more than 0.2 %.
_RANGE_SPACING = 0.002
# Of the target, which the codes ask a suite's mean SRSS spectrum to reach.
USUAL_MULTIPLE = 1.3


def factors_to_match(
    suite: Mapping[str, GroundMotion],
    target: Spectrum,
    periods: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    damping: float | str = 0.05,
    measure: str = "mean",
    logarithmic: bool = True,
) -> dict[str, float]:
    """Match each motion to ``target`` at one period, or by least squares at several.

    The weighted squares are of the errors in the logarithm, which gives short and
    long periods an equal say, or else of those in pseudo-acceleration itself.
    """
    own, wanted = _ordinates(suite, target, checked_periods(periods), damping, measure)
    shares = weight_shares(weights, len(wanted), "period")
    if logarithmic:
        factors = np.exp(np.log(wanted / own) @ shares)
    else:
        factors = (own * wanted) @ shares / (own**2 @ shares)
    return dict(zip(suite, factors.tolist(), strict=True))


def factors_to_cover(
    suite: Mapping[str, GroundMotion],
    target: Spectrum,
    shortest: float | str,
    longest: float | str,
    *,
    multiple: float = USUAL_MULTIPLE,
    damping: float | str = 0.05,
    measure: str = "srss",
    uniform: bool = False,
) -> dict[str, float]:
    """Make the mean spectrum just reach ``multiple`` times ``target`` over a range.

    Each motion is first fitted to the target over the range, unless ``uniform``
    asks for one factor, which keeps the motions' present proportions.
    """
    if (multiple := to_si(multiple, "")) <= 0:
        raise InputError(
            f"a multiple of {multiple:g} is out of range", "Give 1.3, say."
        )
    own, wanted = _ordinates(
        suite, target, period_range(shortest, longest), damping, measure
    )
    factors = (
        np.ones(len(own)) if uniform else np.exp(np.log(wanted / own).mean(axis=1))
    )
    mean = factors @ own / len(own)
    factors *= multiple * (wanted / mean).max()
    return dict(zip(suite, factors.tolist(), strict=True))


def period_range(shortest: float | str, longest: float | str) -> Floats:
    """The periods at which `factors_to_cover` compares the spectra."""
    first, last = checked_periods([to_si(shortest, "s"), to_si(longest, "s")])
    if not 0 < first < last:
        raise InputError(
            f"{first:g} to {last:g} s is not a range of periods",
            "Give a period above zero, and then a longer one.",
        )
    count = math.ceil(math.log(last / first) / _RANGE_SPACING) + 1
    return np.asarray(np.geomspace(first, last, count), dtype=float)


def scale_warnings(scales: Mapping[str, float]) -> list[str]:
    """A warning for each total scale that makes a record unlike a real one."""
    low, high = USUAL_FACTORS
    return [
        f"{name}: the scale of {scale:.3g} is outside {low:g} to {high:g}"
        for name, scale in scales.items()
        if not low <= abs(scale) <= high
    ]


def _ordinates(
    suite: Mapping[str, GroundMotion],
    target: Spectrum,
    periods: Floats,
    damping: float | str,
    measure: str,
) -> tuple[Floats, Floats]:
    check_kind(target, Spectrum, "a target spectrum")
    check_kind(measure, str, "one measure")
    ratio = checked_damping(damping)
    wanted = target.acceleration(periods, ratio)
    if not wanted.all():
        period = periods[wanted.argmin()]
        raise InputError(
            f"the target is zero at {period:g} s", "Give a target above zero."
        )
    own = suite_accelerations(suite, periods, ratio, measure)
    for name, row in zip(suite, own, strict=True):
        if row.min() < 1e-100:
            raise InputError(
                f"the {measure} spectrum of '{name}' is zero, so it cannot be scaled",
                "Remove it from the suite, or choose another measure.",
            )
    return own, wanted
