"""Bonded rubber layers in compression and bending (Kelly and Lai 2011).

The pressure p in a layer of thickness t obeys ∇²p − λ²p = −12 G ε/t², with
λ² = 12 G/(K t²) and p = 0 on every free edge (their Eq. 3-1).
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from isobridge.inputs.arrays import Floats

# Below this λ times the rubber's width, compressibility changes nothing, and the
# formulas would lose digits.
_INCOMPRESSIBLE = 0.02
_SERIES_TERMS = np.arange(1.0, 2001.0)
_QUADRATURE = (np.arange(200) + 0.5) / 200
_QUARTER_TURN = np.exp(1j * np.linspace(0, np.pi / 2, 181))


@dataclass(frozen=True)
class Ring:
    """A circle, or an annulus if ``hole`` (a diameter) is not zero."""

    diameter: float
    hole: float = 0.0

    @property
    def area(self) -> float:
        return math.pi * (self.diameter**2 - self.hole**2) / 4

    @property
    def perimeter(self) -> float:
        return math.pi * (self.diameter + self.hole)

    @property
    def width(self) -> float:
        return self.diameter

    def overlap(self, displacement: float) -> float:
        """The share of the outline that the top and the bottom still have in common."""
        angle = 2 * math.acos(min(displacement / self.diameter, 1.0))
        return (angle - math.sin(angle)) / math.pi

    def pressure_shares(self, decay: float) -> tuple[float, float]:
        """∫p dA/(K ε) in compression, and ∫p x dA/(K κ) in bending, for λ."""
        radius, ratio = self.diameter / 2, self.hole / self.diameter
        compression, bending = _ring_shares(decay * radius, ratio)
        return math.pi * radius**2 * compression, math.pi * radius**4 * bending


@dataclass(frozen=True)
class Rectangle:
    """``width`` is the shorter side. A ``hole`` takes its share of the area."""

    length: float
    width: float
    hole: float = 0.0

    @property
    def area(self) -> float:
        return self.length * self.width - math.pi * self.hole**2 / 4

    @property
    def perimeter(self) -> float:
        return 2 * (self.length + self.width) + math.pi * self.hole

    def overlap(self, displacement: float) -> float:
        """As for a ring, in the worst direction: for a square, often the diagonal."""
        if displacement >= self.width:
            return 0.0
        along = 1 - displacement / self.length * _QUARTER_TURN.real
        across = 1 - displacement / self.width * _QUARTER_TURN.imag
        return float((along * across).min())

    def pressure_shares(self, decay: float) -> tuple[float, float]:
        """As for a ring, bending about the weak axis.

        A hole reduces each as it does for the circle of the same area.
        """
        gross = self.length * self.width
        compression, bending = _rectangle_shares(
            decay * self.width, self.length / self.width
        )
        if self.hole:
            radius = math.sqrt(gross / math.pi)
            solid = _ring_shares(decay * radius, 0.0)
            holed = _ring_shares(decay * radius, self.hole / (2 * radius))
            compression *= holed[0] / solid[0]
            bending *= holed[1] / solid[1]
        return gross * compression, gross * self.width**2 * bending


@dataclass(frozen=True)
class Pad:
    """The rubber of a laminated bearing, in SI.

    ``_outline`` includes the side cover and carries the shear. ``_bonded`` is the plan
    of the shims, and carries the load.
    """

    _outline: Ring | Rectangle
    _bonded: Ring | Rectangle
    layer_thickness: float
    rubber_thickness: float
    shear_modulus: float
    bulk_modulus: float

    @property
    def shape_factor(self) -> float:
        """The loaded area of a layer over the area that is free to bulge, S."""
        return self._bonded.area / (self._bonded.perimeter * self.layer_thickness)

    @property
    def shear_stiffness(self) -> float:
        """G A/t_r, without load."""
        return self.shear_modulus * self._outline.area / self.rubber_thickness

    @property
    def compression_modulus(self) -> float:
        """E_c, on the net bonded area (Eq. 3-4 and 3-6)."""
        return self._rigidities()[0] / self._bonded.area

    @property
    def vertical_stiffness(self) -> float:
        """E_c A/t_r."""
        return self._rigidities()[0] / self.rubber_thickness

    @property
    def bending_rigidity(self) -> float:
        """The effective EI of the rubber."""
        return self._rigidities()[1]

    @property
    def buckling_load(self) -> float:
        """√(P_S P_E) = π √(G A EI)/t_r (Eq. 4-1 to 4-3)."""
        shear = self.shear_modulus * self._bonded.area
        return (
            math.pi * math.sqrt(shear * self.bending_rigidity) / self.rubber_thickness
        )

    def shear_stiffness_under(self, load: float) -> float:
        """G A/t_r [1 − (P/P_cr)²]."""
        return self.shear_stiffness * (1 - (load / self.buckling_load) ** 2)

    def _rigidities(self) -> tuple[float, float]:
        """EA and EI."""
        decay = math.sqrt(12 * self.shear_modulus / self.bulk_modulus)
        least = 2 * _INCOMPRESSIBLE / (self._bonded.width - self._bonded.hole)
        decay = max(decay / self.layer_thickness, least)
        bulk_modulus = 12 * self.shear_modulus / (decay * self.layer_thickness) ** 2
        compression, bending = self._bonded.pressure_shares(decay)
        return bulk_modulus * compression, bulk_modulus * bending


@lru_cache(maxsize=1024)
def _ring_shares(x: float, ratio: float) -> tuple[float, float]:
    """Of a ring with outer radius 1 and λ = x, each over π.

    With n = 0 in compression and 1 in bending, the pressure varies as
    rⁿ − a Iₙ(x r) − b Kₙ(x r), where a and b make it zero at both edges.
    """
    i_outer = _scaled_bessel_i(x)
    if not ratio:
        return float(i_outer[2] / i_outer[0]), float(i_outer[3] / i_outer[1]) / 4
    fade = math.exp(-x * (1 - ratio))
    i_inner = fade * _scaled_bessel_i(x * ratio)
    k_outer, k_inner = fade * _scaled_bessel_k(x), _scaled_bessel_k(x * ratio)

    def integral(n: int) -> float:
        edges = [[i_outer[n], k_outer[n]], [i_inner[n], k_inner[n]]]
        a, b = np.linalg.solve(edges, [1.0, ratio**n])
        arm = ratio ** (n + 1)
        relief = a * (i_outer[n + 1] - arm * i_inner[n + 1])
        relief -= b * (k_outer[n + 1] - arm * k_inner[n + 1])
        return float((1 - arm**2) / (2 * n + 2) - relief / x)

    return 2 * integral(0), integral(1)


@lru_cache(maxsize=1024)
def _rectangle_shares(x: float, length: float) -> tuple[float, float]:
    """Of a rectangle with width 1 and λ = x, each over its area, by Fourier series."""
    waves = np.pi * _SERIES_TERMS
    rates = np.hypot(x, waves)
    ends = 1 - np.tanh(rates * length / 2) / (rates * length / 2)
    terms = (x / (waves * rates)) ** 2 * ends
    return float(8 * terms[::2].sum()), float(2 * terms[1::2].sum())


# SciPy has both functions, but takes longer to import than an analysis takes to run.
def _scaled_bessel_i(x: float) -> Floats:
    """Iₙ(x) exp(−x) for n = 0 to 3, from Poisson's integral."""
    end = math.acos(max(1 - 50 / x, -1.0))
    angle, orders = end * _QUADRATURE, np.arange(4)[:, None]
    integrand = np.exp(x * (np.cos(angle) - 1)) * (x * np.sin(angle) ** 2) ** orders
    values: Floats = integrand.mean(axis=1) * end / (np.pi * np.array([1, 1, 3, 15]))
    return values


def _scaled_bessel_k(x: float) -> Floats:
    """Kₙ(x) exp(x) for n = 0 to 2, from ∫ exp(−x cosh t) cosh nt dt."""
    end = math.acosh(1 + 50 / x)
    t, orders = end * _QUADRATURE, np.arange(3)[:, None]
    values: Floats = (np.exp(x * (1 - np.cosh(t))) * np.cosh(orders * t)).mean(axis=1)
    return end * values
