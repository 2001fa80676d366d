"""Rules that combine the peak responses to separate components of motion."""

import math
from dataclasses import dataclass, fields

from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import to_si


@dataclass(frozen=True)
class DirectionalPeaks:
    """One response's peaks under the design spectrum along ``x``, ``y`` and ``z``.

    ``cross`` is the cross term r_xy of the modal responses to x and to y, in the
    response's units squared. Below, ``ratio`` is γ, the minor horizontal spectrum
    over the major. Equations are those of Grant, Fenves and Auricchio (2005).
    """

    x: float
    y: float
    z: float = 0.0
    cross: float = 0.0

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, to_si(getattr(self, field.name), ""))
        if abs(self.cross) > abs(self.x * self.y) * (1 + 1e-9):
            raise InputError(
                "the cross term is larger than x times y",
                "Give the modal correlation times x times y.",
            )

    def percentage(self, share: float = 0.3) -> float:
        """All of the largest peak, and a ``share`` of the others: the 30 % rule."""
        *others, largest = sorted(map(abs, (self.x, self.y, self.z)))
        return largest + _fraction(share, "share") * sum(others)

    def srss(self) -> float:
        """The square root of the sum of the squares."""
        return math.hypot(self.x, self.y, self.z)

    def cqc3(self, ratio: float, angle: float | str | None = None) -> float:
        """Eq. 6.7, with the major axis at ``angle`` (rad) from x.

        Without an angle this is the largest value, Eq. 6.9.
        """
        steady, swing = self._square_terms(ratio)
        turn = 0.0 if angle is None else to_si(angle, "rad") - self.critical_angle()
        return math.sqrt(max(steady + swing * math.cos(2 * turn), 0.0))

    def critical_angle(self) -> float:
        """The angle of the major axis that gives the largest response, Eq. 6.8."""
        return math.atan2(2 * self.cross, self.x**2 - self.y**2) / 2

    def expected(self, ratio: float) -> float:
        """The mean of `cqc3` over all angles, Eq. 6.10: an elliptic integral."""
        from scipy.special import ellipe

        steady, swing = self._square_terms(ratio)
        parameter = min(2 * swing / (steady + swing), 1.0) if swing else 0.0
        return 2 / math.pi * self.cqc3(ratio) * float(ellipe(parameter))

    def _square_terms(self, ratio: float) -> tuple[float, float]:
        """The mean and the amplitude of r², which is a sinusoid in twice the angle."""
        square = _fraction(ratio, "ratio") ** 2
        steady = (1 + square) * (self.x**2 + self.y**2) / 2 + self.z**2
        return steady, (1 - square) * math.hypot(
            (self.x**2 - self.y**2) / 2, self.cross
        )


def _fraction(value: float, name: str) -> float:
    if not 0 <= (fraction := to_si(value, "")) <= 1:
        raise InputError(f"a {name} of {fraction:g} is out of range", "Give 0 to 1.")
    return fraction
