"""Tuning a mass to one mode (Meinhardt, Siepe and Nawrotzki 2011).

μ is the mass ratio, β the structure's damping ratio, f the mass's frequency over the
structure's, and ζ the mass's damping ratio at its own frequency.
"""

import math
from typing import Annotated, Any, Literal

import numpy as np

from isobridge.bridge.bridge import Bridge
from isobridge.design.brief import DeviceBrief, largest_demand
from isobridge.design.hazard import SpectrumField
from isobridge.design.result import Check, Design, Step
from isobridge.devices.viscoelastic import Viscoelastic
from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.fields import AnyCase, Length, Quantity, Time
from isobridge.inputs.units import GRAVITY

Tuning = tuple[float, float]

_DETUNINGS = (-0.2, -0.1, 0.1, 0.2)


def den_hartog(mu: float, beta: float) -> Tuning:
    """Equal peaks under a harmonic force on an undamped structure."""
    return 1 / (1 + mu), math.sqrt(3 * mu / (8 * (1 + mu)))


def white_noise(mu: float, beta: float) -> Tuning:
    """The least RMS of an undamped structure on shaking ground (Eq. 4 and 5)."""
    zeta = math.sqrt(mu * (1 - mu / 4) / (4 * (1 + mu) * (1 - mu / 2)))
    return math.sqrt(1 - mu / 2) / (1 + mu), zeta


def equal_damping(mu: float, beta: float) -> Tuning:
    """Both modes have one frequency and one damping ratio: Eq. 6 has a double root."""
    from scipy.optimize import fsolve

    def gaps(tuning: Floats) -> list[float]:
        _, a3, a2, a1, _ = characteristic(mu, beta, *tuning)
        return [a1 - a3 * tuning[0], a2 - a3**2 / 4 - 2 * tuning[0]]

    # The fit of Sadek et al. (1997) is the root itself if β is zero.
    root = math.sqrt(mu / (1 + mu))
    start = (1 - beta * root) / (1 + mu), beta / (1 + mu) + root
    f, zeta = fsolve(gaps, start, full_output=True)[0]
    return float(f), float(zeta)


def characteristic(mu: float, beta: float, f: float, zeta: float) -> list[float]:
    """The coefficients of Eq. 6, which prints μ f² for (1 + μ) f²."""
    return [
        1.0,
        2 * f * zeta * (1 + mu) + 2 * beta,
        1 + (1 + mu) * f**2 + 4 * f * zeta * beta,
        2 * f * (zeta + beta * f),
        f**2,
    ]


def mean_squares(mu: float, beta: float, f: float, zeta: float) -> tuple[float, float]:
    """∫|H|² dω of the structure's displacement and of the stroke, for ω = 1 (Eq. 3)."""
    from scipy.linalg import solve_continuous_lyapunov

    spring, dashpot = f**2, 2 * zeta * f
    structure = np.array([-1, mu * spring, -2 * beta, mu * dashpot])
    stroke = np.array([0, -spring, 0, -dashpot]) - structure
    system = np.array([[0, 0, 1, 0], [0, 0, 0, 1], structure, stroke])
    covariance = solve_continuous_lyapunov(system, -np.diag([0, 0, math.tau, 0]))
    return float(covariance[0, 0]), float(covariance[1, 1])


_RULES = {rule.__name__: rule for rule in (equal_damping, white_noise, den_hartog)}
_Rule = Literal["equal_damping", "white_noise", "den_hartog"]


class TunedMassBrief(DeviceBrief):
    modal_mass: Annotated[float, Quantity("kg", above=0)]
    """Of the mode, scaled to 1 where the mass stands."""
    period: Time
    damping_ratio: Annotated[float, Quantity(at_least=0, at_most=0.3)]
    mass_ratio: Annotated[float, Quantity(at_least=1e-4, at_most=0.5)]
    rule: Annotated[_Rule, AnyCase] = "equal_damping"
    spectrum: SpectrumField | None = None
    stroke: Length | None = None
    """The travel that the mass has room for."""

    def _solve(self, display: DisplayUnits) -> Design:
        mu, beta = self.mass_ratio, self.damping_ratio
        f, zeta = _RULES[self.rule](mu, beta)
        mass, frequency = mu * self.modal_mass, f * math.tau / self.period
        spring = Viscoelastic(
            stiffness=mass * frequency**2,
            coefficient=2 * zeta * mass * frequency,
            **({"displacement_capacity": self.stroke} if self.stroke else {}),
        )
        bare = self._bare()
        model = bare._changed(
            {
                "devices.tuned": spring,
                "tuned_masses.tuned": {"mass": mass, "device": "tuned"},
            }
        )
        alone = deck = stroke = None
        if beta and (self.spectrum or self.suite):
            hazard = self._hazard(self.spectrum)
            hazard.require(self.period)
            alone = hazard.displacement(self.period, beta)
            # An earthquake is too short to show the whole effect under white noise.
            structure, travel = self._rms_ratios(f, zeta)
            deck = hazard.displacement(self.period, beta / structure**2)
            stroke = deck * travel / structure
        tuned = {"deck.displacement": deck, "tuned.displacement": stroke}
        evidence = self._compared(
            {
                "without the mass": (bare, 1.0, {"deck.displacement": alone}),
                "with the mass": (model, 1.0, tuned),
            }
        )
        found = ["tuned_masses.tuned.mass"]
        found += ["devices.tuned.stiffness", "devices.tuned.coefficient"]
        steps, checks = self._steps(f, zeta), [self._stroke_check(evidence)]
        return self._design(
            display, model, found, steps=steps, checks=checks, **evidence
        )

    def _bare(self) -> Bridge:
        frequency = math.tau / self.period
        structure = Viscoelastic(
            stiffness=self.modal_mass * frequency**2,
            coefficient=2 * self.damping_ratio * self.modal_mass * frequency,
        )
        return Bridge.model_validate(
            {
                "title": self.title,
                "devices": {"structure": structure},
                "deck": {"weight": self.modal_mass * GRAVITY},
                "supports": {"S1": {"bearings": {"device": "structure"}}},
            }
        )

    def _rms_ratios(self, f: float, zeta: float) -> list[float]:
        """The structure's RMS and the stroke's, over the bare structure's."""
        bare = math.pi / (2 * self.damping_ratio)
        squares = mean_squares(self.mass_ratio, self.damping_ratio, f, zeta)
        return [math.sqrt(each / bare) for each in squares]

    def _steps(self, f: float, zeta: float) -> list[Step]:
        roots = np.roots(characteristic(self.mass_ratio, self.damping_ratio, f, zeta))
        least = float((-roots.real / np.abs(roots)).min())
        steps = [
            Step("tuning", "frequency ratio", f, "", f"f, by the rule {self.rule}"),
            Step("tuning", "period", self.period / f, "s", "of the mass alone"),
            Step("tuning", "damping ratio", zeta, "%", "ζ, of the mass alone"),
            Step("tuning", "modal damping", least, "%", "the lesser of the two modes'"),
        ]
        if not self.damping_ratio:
            return steps
        part, note = "under white noise", "with the mass over without"
        ratio = self._rms_ratios(f, zeta)[0]
        steps.append(Step(part, "RMS ratio", ratio, "", note))
        same, note = self.damping_ratio / ratio**2, "β/ratio², for the spectrum"
        steps.append(Step(part, "equivalent damping", same, "%", note))
        for shift in _DETUNINGS:
            ratio = self._rms_ratios(f * (1 + shift), zeta)[0]
            steps.append(Step(part, f"with f out by {shift:+.0%}", ratio, ""))
        return steps

    def _stroke_check(self, evidence: dict[str, Any]) -> Check:
        stroke = largest_demand(evidence["responses"], "tuned.displacement")
        note = "" if self.stroke else "needs stroke"
        if stroke is None:
            note = "needs a suite, or a spectrum and some damping"
        return Check("stroke", stroke, self.stroke, "m", note)
