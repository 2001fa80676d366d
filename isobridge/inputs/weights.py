"""The weights of a fit."""

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats, finite_array
from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import to_si


def weight_shares(weights: ArrayLike | None, count: int, item: str) -> Floats:
    """The weights of ``count`` items, scaled to add up to 1; equal by default."""
    given = np.ones(count) if weights is None else finite_array(weights, "weights")
    given = np.atleast_1d(given)
    if given.shape != (count,) or (given < 0).any() or not given.any():
        raise InputError(
            f"the weights do not suit the {item}s",
            f"Give one for each {item}, {count} in all: none negative, and not all "
            "zero.",
        )
    # Dividing by the largest first keeps the sum finite.
    relative = given / given.max()
    return np.asarray(relative / relative.sum())


def parse_weights(text: str | None, option: str) -> list[float] | None:
    """The numbers in an option such as ``--weights 1,0,2``."""
    try:
        return None if text is None else [to_si(each, "") for each in text.split(",")]
    except InputError as error:
        raise error.at(address=option) from None
