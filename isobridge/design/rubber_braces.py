"""Dissipative braces of high-damping rubber, by the capacity spectrum.

The method and its equation numbers are those of Dall'Asta, Ragni and Tubaldi.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from isobridge.design.braced_frame import BracesBrief, Storey, limit_warnings
from isobridge.design.brief import largest_demand
from isobridge.design.hazard import Hazard
from isobridge.design.result import Check, Design, Response, Step
from isobridge.design.search import TOLERANCE, find_value
from isobridge.devices.rubber_brace import RubberBrace
from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    AnyCase,
    Count,
    Force,
    Fraction,
    Length,
    PositiveNumber,
    Quantity,
    Several,
    Stiffness,
    Stress,
)
from isobridge.inputs.schema import Spec, require_one

_Ratio = Annotated[float, Quantity(above=0, below=1)]
# The braces' stiffness is sought in this range, as multiples of the frame's.
_RANGE = (1e-4, 100.0)
# The root lies this share inside the limit, so that its rounding cannot pass it.
_MARGIN = 3e-5


class ShapedStorey(Storey):
    shape: PositiveNumber = 1.0
    """The floor's displacement in the first mode, to any scale."""
    brace_inertia: Annotated[float, Quantity("m^4", above=0)] | None = None


class Capacity(Spec):
    """The bare frame's pushover, at the limit that the design must keep."""

    base_shear: Force
    displacement: Length
    """Of the top floor."""
    ductility: Annotated[float, Quantity(at_least=1, at_most=20)] | None = None
    damping_ratio: Fraction | None = None

    @model_validator(mode="after")
    def _one_damping(self) -> Self:
        require_one(self, "ductility", "damping_ratio")
        return self

    def _damping(self) -> float:
        """Eq. 3.10."""
        if self.ductility is None:
            return self.damping_ratio or 0.0
        return float(0.05 * self.ductility**0.34 + 0.215 * (1 - self.ductility**-0.642))


class Rubber(Spec):
    """The compound, at its design strain."""

    shear_modulus: Stress
    damping_ratio: _Ratio
    shear_strain: PositiveNumber
    layers: Count = 2


@dataclass(frozen=True)
class _Oscillator:
    stiffness: float
    period: float
    damping: float
    top_displacement: float


class RubberBracesBrief(BracesBrief):
    storeys: Several[ShapedStorey]
    frame: Capacity
    rubber: Rubber
    damping_ratio: _Ratio
    """Of a damper and its steel brace in series, ξ_d."""
    added_stiffness: Stiffness | None = None
    """K_d, to check a chosen one."""
    distribution: Annotated[Literal["mode", "uniform"], AnyCase] = "mode"
    """Storey shears from mass times shape (Eq. 3.6), or from mass alone."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.damping_ratio >= self.rubber.damping_ratio:
            raise InputError(
                "is not below the rubber's own",
                "The steel in series can only lower it: give less.",
                address="damping_ratio",
            )
        if (np.diff(self._column("shape")) <= 0).any():
            raise InputError(
                "their 'shape' does not rise from floor to floor",
                "Give each floor's displacement in the first mode.",
                address="storeys",
            )
        return self

    def _shape(self) -> Floats:
        return self._column("shape") / self.storeys[-1].shape

    def _modal(self) -> tuple[float, float]:
        """m* and Γ."""
        moved = self._column("mass") * self._shape()
        return float(moved.sum()), float(moved.sum() / (moved @ self._shape()))

    def _storey_stiffnesses(self, whole: float, uniform: bool = False) -> Floats:
        """Each storey's shear over its drift (Eq. 3.6 to 3.8, 3.13 and 3.14)."""
        forces = self._column("mass") * (1 if uniform else self._shape())
        shears = np.cumsum(forces[::-1])[::-1] / forces.sum()
        return np.asarray(whole * shears / np.diff(self._shape(), prepend=0))

    def _oscillator(self, added: float, hazard: Hazard) -> _Oscillator:
        """Eq. 3.11 and 3.12."""
        mass, gamma = self._modal()
        own = self.frame.base_shear / self.frame.displacement
        stiffness = own + added
        damping = (self.frame._damping() * own + self.damping_ratio * added) / stiffness
        period = math.tau * math.sqrt(mass / stiffness)
        return _Oscillator(
            stiffness, period, damping, gamma * hazard.displacement(period, damping)
        )

    def _solve(self, display: DisplayUnits) -> Design:
        hazard, limit = self._hazard(self.spectrum), self.frame.displacement
        bare = self._oscillator(0.0, hazard)

        def miss(added: float) -> float:
            reach = self._oscillator(added, hazard).top_displacement
            return reach / limit - 1 + _MARGIN

        added, shortfall = self.added_stiffness or 0.0, ""
        if not added and miss(0.0) > 0:
            added = find_value(miss, *(bare.stiffness * end for end in _RANGE))
            if miss(added) > TOLERANCE:
                shortfall = f"the top still moves {1 + miss(added):.3g} times its limit"
        braced = self._oscillator(added, hazard)
        for each in (bare, braced):
            hazard.require(each.period)
        steps, braces = self._steps(bare, braced), list[RubberBrace]()
        reach = braced.top_displacement
        checks = [Check("top displacement", reach, limit, "m", "by the spectrum")]
        shares = self._storey_stiffnesses(added, self.distribution == "uniform")
        top = f"floor_{len(shares)}.displacement"
        predicted = {top: reach}
        for number, share in enumerate(shares.tolist() if added else (), 1):
            brace, own_steps, force = self._brace(number, share, braced.period)
            braces.append(brace)
            steps += own_steps
            predicted[f"brace_{number}.force"] = force * self.storeys[number - 1].braces
        springs = self._storey_stiffnesses(bare.stiffness)
        viscosity = springs * self.frame._damping() / math.pi
        none = [None] * len(springs)
        alone = self._frame(springs, viscosity * bare.period, none)
        model = self._frame(springs, viscosity * braced.period, braces or none)
        cases = {"without braces": (alone, 1.0, {top: bare.top_displacement})}
        evidence = self._compared(
            cases | ({"with braces": (model, 1.0, predicted)} if added else {})
        )
        responses = evidence["responses"]
        checks += [self._buckling(n, responses) for n in range(1, len(braces) + 1)]
        case = "with braces" if added else "without braces"
        evidence["warnings"] += limit_warnings(responses, case, {top: limit})
        if not added:
            evidence["warnings"] += ("the bare frame passes, and needs no braces.",)
        found = [
            f"devices.brace_{number}.{name}"
            for number in range(1, len(braces) + 1)
            for name in ("rubber_area", "rubber_thickness", "brace_stiffness")
        ]
        evidence |= {"steps": steps, "checks": checks, "shortfall": shortfall}
        return self._design(display, model, found, **evidence)

    def _split(self) -> tuple[float, float]:
        """α = K_b/K₀ and β = K₀/K_c (Eq. 2.5 to 2.8)."""
        own, whole = self.rubber.damping_ratio, self.damping_ratio
        eta = 1 + 4 * own**2
        alpha = eta * whole / (own - whole)
        return alpha, ((1 + alpha) ** 2 + 4 * own**2) / (alpha**2 + alpha * eta)

    def _steps(self, bare: _Oscillator, braced: _Oscillator) -> list[Step]:
        (mass, gamma), (alpha, beta) = self._modal(), self._split()
        shear = braced.stiffness * self.frame.displacement
        frame = [
            ("modal mass", mass, "kg", "m* = Σ m u"),
            ("participation", gamma, "", "Γ = m*/Σ m u²"),
            ("frame stiffness", bare.stiffness, "N/m", "K_f = V_f/s_u"),
            ("frame damping", bare.damping, "%", "ξ_f"),
            ("frame period", bare.period, "s", "2π √(m*/K_f)"),
        ]
        both = [
            ("added stiffness", braced.stiffness - bare.stiffness, "N/m", "K_d"),
            ("stiffness", braced.stiffness, "N/m", "K = K_f + K_d"),
            ("damping", braced.damping, "%", "ξ = (ξ_f K_f + ξ_d K_d)/K"),
            ("period", braced.period, "s", "T = 2π √(m*/K), with Γ Sd(T, ξ) = s_u"),
            ("base shear", shear, "N", "K s_u"),
            ("steel over rubber", alpha, "", "α = K_b/K₀"),
            ("rubber over whole", beta, "", "β = K₀/K_c"),
        ]
        parts = {"bare frame": frame, "braced": both}
        return [Step(part, *row) for part, rows in parts.items() for row in rows]

    def _brace(
        self, number: int, share: float, period: float
    ) -> tuple[RubberBrace, list[Step], float]:
        storey, rubber = self.storeys[number - 1], self.rubber
        alpha, beta = self._split()
        whole = share / (storey.braces * storey._cosine() ** 2)
        drift = self.frame.displacement * np.diff(self._shape(), prepend=0)[number - 1]
        stroke = float(drift) * storey._cosine()
        thickness, steel = stroke / rubber.shear_strain, alpha * beta * whole
        area = beta * whole * thickness / rubber.shear_modulus
        force = whole * stroke * math.hypot(1, 2 * self.damping_ratio)
        viscosity = self.damping_ratio * whole * period / math.pi
        steel_area = steel * storey._length() / self.elastic_modulus
        rows = [
            ("storey stiffness", share, "N/m", "K_di, of all its braces"),
            ("brace stiffness", whole, "N/m", "K_c = K_di/(n cos²θ)"),
            ("brace viscosity", viscosity, "N*s/m", "2 ξ_d K_c/ω"),
            ("stroke", stroke, "m", "s_c = drift × cos θ"),
            ("peak force", force, "N", "K_c s_c √(1 + 4 ξ_d²)"),
            ("layer thickness", thickness, "m", "h₀ = s_c/γ"),
            ("layer area", area / rubber.layers, "m^2", "β K_c h₀/(G layers)"),
            ("steel area", steel_area, "m^2", "α β K_c L/E"),
        ]
        brace = RubberBrace(
            shear_modulus=rubber.shear_modulus,
            rubber_area=area,
            rubber_thickness=thickness,
            brace_stiffness=steel,
            damping_ratio=rubber.damping_ratio,
            period=period,
        )
        return brace, [Step(f"storey {number}", *row) for row in rows], force

    def _buckling(self, number: int, responses: tuple[Response, ...]) -> Check:
        storey = self.storeys[number - 1]
        together = largest_demand(responses, f"brace_{number}.force") or 0.0
        force = together / storey.braces
        euler, note = None, "needs the storey's brace_inertia"
        if storey.brace_inertia:
            rigidity, note = self.elastic_modulus * storey.brace_inertia, "π² E I/L²"
            euler = math.pi**2 * rigidity / storey._length() ** 2
        return Check(f"brace {number}: buckling", force, euler, "N", note)
