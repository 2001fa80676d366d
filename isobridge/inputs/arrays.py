"""Arrays passed in from Python."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isobridge.inputs.errors import InputError

Floats = NDArray[np.float64]


def finite_array(values: ArrayLike, name: str) -> Floats:
    """A contiguous, read-only copy of ``values``, which must be finite numbers."""
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "iufO" or np.ma.is_masked(values):
            raise TypeError
        array = np.array(given, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is not an array of real numbers", "Give numbers in SI units."
        ) from None
    if not np.isfinite(array).all():
        first = np.argwhere(~np.isfinite(np.atleast_1d(array)))[0, 0]
        raise InputError(
            f"{name} is not finite at index {first}", "Remove NaN and infinity."
        )
    array.flags.writeable = False
    return array
