"""Latin-hypercube samples of distributions."""

import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.studies.levels import (
    choices,
    difference_at,
    inside,
    is_percentage,
    keys_of,
    read_at,
)

_ENDS = ("from", "to")
_PARAMETERS = {
    "uniform": _ENDS,
    "normal": ("mean", "standard_deviation"),
    "lognormal": ("median", "dispersion"),
}


def stratified(count: int, seed: int, address: str) -> Floats:
    """One probability from each of ``count`` equal strata, in random order.

    Each address has its own stream, so adding one leaves the others as they were.
    """
    # NumPy keeps for good a seed's raw bits, but not its Generator's draws.
    bits = np.random.PCG64([seed, zlib.crc32(address.encode())])
    order, within = bits.random_raw((2, count))
    shares = ((within >> np.uint64(32)) + 0.5) / 2**32
    return np.asarray((order.argsort(kind="stable") + shares) / count)


def quantiles(given: Any, unit: str, probabilities: Floats) -> Floats:
    """Values in SI. ``from`` and ``to`` cut off the tails of a distribution."""
    if not isinstance(given, Mapping) or "distribution" not in given:
        raise InputError(
            "names no distribution",
            "Write it like {distribution: uniform, from: 5, to: 6}.",
        )
    with inside("distribution"):
        kind = choices(str(given["distribution"]), _PARAMETERS)[0]
    if kind == "lognormal" and unit == "K":
        raise InputError(
            "a lognormal temperature depends on where its scale has zero",
            "Use a normal or a uniform distribution.",
            address="distribution",
        )
    keys_of(given, ("distribution", *_PARAMETERS[kind]), _ENDS)
    quantity = Quantity(unit, above=0 if kind == "lognormal" else None)
    low, high = (
        read_at(given, key, quantity) if key in given else end
        for key, end in zip(_ENDS, (-np.inf, np.inf), strict=True)
    )
    if low >= high:
        raise InputError("is not above 'from'", "Give a larger value.", address="to")
    if kind == "uniform":
        return low + (high - low) * probabilities
    centre = read_at(given, _PARAMETERS[kind][0], quantity)
    if kind == "normal":
        if is_percentage(given["standard_deviation"]) > is_percentage(given["mean"]):
            raise InputError(
                "is a percentage, but the mean is not",
                "Give it as the mean is given: it is not a share of the mean.",
                address="standard_deviation",
            )
        spread = difference_at(given, "standard_deviation", Quantity(unit, above=0))
        return _normal(centre, spread, low, high, probabilities)
    spread = read_at(given, "dispersion", Quantity(above=0, at_most=5))
    low = np.log(low) if low > 0 else -np.inf
    return np.exp(_normal(np.log(centre), spread, low, np.log(high), probabilities))


def _normal(
    mean: float, spread: float, low: float, high: float, probabilities: Floats
) -> Floats:
    from scipy.special import ndtr, ndtri

    below, above = ndtr((low - mean) / spread), ndtr((high - mean) / spread)
    if above - below < 1e-6:
        raise InputError(
            "almost none of the distribution lies between 'from' and 'to'",
            "Check their values and units.",
        )
    return np.asarray(mean + spread * ndtri(below + (above - below) * probabilities))
