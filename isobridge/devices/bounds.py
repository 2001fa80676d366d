"""Property modification factors."""

from typing import Annotated, Literal

from isobridge.inputs.fields import Quantity
from isobridge.inputs.schema import Spec

Bound = Literal["lower", "nominal", "upper"]

_Reduction = Annotated[float, Quantity(above=0, at_most=1)]
_Increase = Annotated[float, Quantity(at_least=1, at_most=10)]


class LowerFactors(Spec):
    strength: _Reduction = 1.0
    """Multiplies the force at zero displacement."""
    stiffness: _Reduction = 1.0
    """Multiplies the stiffness after yield."""


class UpperFactors(Spec):
    strength: _Increase = 1.0
    """Multiplies the force at zero displacement."""
    stiffness: _Increase = 1.0
    """Multiplies the stiffness after yield."""


class Bounds(Spec):
    lower: LowerFactors | None = None
    """The factors of `analysis.bound: lower`."""
    upper: UpperFactors | None = None
    """The factors of `analysis.bound: upper`."""

    def _factors(self, bound: Bound) -> tuple[float, float]:
        """On strength, and on stiffness."""
        chosen = None if bound == "nominal" else getattr(self, bound)
        return (chosen.strength, chosen.stiffness) if chosen else (1.0, 1.0)
