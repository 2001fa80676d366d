"""The rubber's moduli from a bearing's stiffnesses (Kelly and Lai 2011, §5)."""

import math
from dataclasses import dataclass, replace
from typing import Any

from isobridge.devices.laminated_rubber import LaminatedRubber
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity

# Bulk moduli over the shear modulus, far to either side of any rubber's.
_SOFTEST, _STIFFEST = 1.0, 1e8
_DOUBTFUL_SENSITIVITY = 5.0
_PLAUSIBLE = (1e9, 4e9)


@dataclass(frozen=True)
class Moduli:
    """G, K and the compression modulus E_c, in Pa.

    ``sensitivity`` is the percentage by which K moves for 1 % of vertical stiffness.
    """

    shear_modulus: float
    bulk_modulus: float
    compression_modulus: float
    sensitivity: float
    warnings: tuple[str, ...]


def identify_moduli(
    shear_stiffness: float | str, vertical_stiffness: float | str, **geometry: Any
) -> Moduli:
    """G = K_h t_r/A, and the K at which compressible layers have the measured K_v.

    ``geometry`` has the keys of a `laminated_rubber`. As in the paper, the shear
    stiffness is not corrected for the load under which it was measured.
    """
    from scipy.optimize import brentq

    for name in geometry.keys() & {"shear_modulus", "bulk_modulus", "size_factor"}:
        raise InputError(
            f"'{name}' is no part of the geometry",
            "Give the dimensions of the bearing as it was tested.",
        )
    measured = Quantity("N/m", above=0).read(vertical_stiffness)
    given: dict[str, Any] = {**geometry, "shear_stiffness": shear_stiffness}
    pad = LaminatedRubber(**given).pad

    def log_excess(log_bulk_modulus: float) -> float:
        trial = replace(pad, bulk_modulus=math.exp(log_bulk_modulus))
        return math.log(trial.vertical_stiffness / measured)

    low, high = (math.log(pad.shear_modulus * each) for each in (_SOFTEST, _STIFFEST))
    if not log_excess(low) < 0 < log_excess(high):
        least, most = (measured * math.exp(log_excess(end)) for end in (low, high))
        raise InputError(
            f"no bulk modulus gives a vertical stiffness of {measured / 1e6:.4g} MN/m",
            f"Check the geometry. It allows from {least / 1e6:.4g} MN/m to "
            f"{most / 1e6:.4g} MN/m, which is for incompressible rubber.",
        )
    root = brentq(log_excess, low, high)
    sensitivity = 0.02 / max(log_excess(root + 0.01) - log_excess(root - 0.01), 1e-12)
    found = replace(pad, bulk_modulus=math.exp(root))
    warnings = []
    if sensitivity > _DOUBTFUL_SENSITIVITY:
        warnings.append(
            "these layers are too thick to measure the bulk modulus well: an error of "
            f"1 % in the vertical stiffness moves it by {sensitivity:.0f} %"
        )
    if not _PLAUSIBLE[0] <= found.bulk_modulus <= _PLAUSIBLE[1]:
        warnings.append("the bulk modulus is far from rubber's usual 2300 MPa")
    return Moduli(
        found.shear_modulus,
        found.bulk_modulus,
        found.compression_modulus,
        sensitivity,
        tuple(warnings),
    )
