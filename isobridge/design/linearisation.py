"""A bridge with each device at its secant stiffness and equivalent damping."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from isobridge.bridge.bridge import Bridge
from isobridge.devices.backfill import Backfill
from isobridge.devices.device import initial_stiffness
from isobridge.devices.gap import Gap
from isobridge.devices.parallel import members_of
from isobridge.devices.parts import Part, Spring
from isobridge.devices.takeda import Takeda
from isobridge.inputs.arrays import Floats
from isobridge.solver.assembly import assemble
from isobridge.solver.equations import Equations, Linear, PlacedLink
from isobridge.solver.modal import Modes
from isobridge.solver.signals import Row

# An amplitude is never taken below this (m), where a slider is as good as rigid.
LEAST_AMPLITUDE = 1e-7
# Eq. 6.21 and 6.22 of Grant et al. (2005) were fitted up to this ductility.
LARGEST_FITTED_DUCTILITY = 6.0

_SETTLED = 1e-7
_MOST_ITERATIONS = 400

Outcome = TypeVar("Outcome")


class NoSolution(Exception):
    """A linear method has no answer for this bridge."""


@dataclass(frozen=True)
class Secant:
    """One link's devices together, in a cycle of this ``amplitude``.

    ``loss`` is the loop's area over 2π amplitude²: the stiffness times the damping
    ratio, but also defined for a damper, which has no stiffness.
    """

    amplitude: float
    stiffness: float
    loss: float


@dataclass(frozen=True)
class Shaking:
    """The settled response to the spectrum along one axis.

    A mode's peak is its shape times its ``factors``, at its ratio in ``dampings``;
    ``correlation`` combines them. The other values are those of the mode that moves
    the deck most.
    """

    period: float
    hysteretic_damping: float
    viscous_damping: float
    displacement: float
    secants: dict[str, Secant]
    modes: Modes
    factors: Floats
    correlation: Floats
    dampings: Floats

    @property
    def damping(self) -> float:
        """Grant et al. (2005), Eq. 6.16."""
        return self.hysteretic_damping + self.viscous_damping


class LinearBridge:
    """``yielding`` holds the links whose stiffness depends on their amplitude.

    Unless ``piers_yield``, members keep their initial stiffness. Unless
    ``structural_damping``, only devices dissipate, and not the model's ``damping``
    or its foundations. Gaps and backfill are left out, and listed in ``contacts``.
    """

    def __init__(
        self, bridge: Bridge, *, piers_yield: bool, structural_damping: bool
    ) -> None:
        self.bridge = bridge
        self.equations = equations = assemble(bridge).equations
        self.size = len(equations.masses)
        with_laws = {placed.link for placed in equations.laws}
        self.contacts = {
            name: link
            for name, link in equations.links.items()
            if isinstance(link.device, Gap | Backfill)
        }
        self.yielding = {
            name: link
            for name, link in equations.links.items()
            if name in with_laws - self.contacts.keys()
            and (piers_yield or link.role != "member")
        }
        self.constant = self.with_secants({})
        self.link_rows = self.rows_of(self.yielding.values())
        on_mass, self._on_stiffness = (
            bridge.damping._coefficients()
            if bridge.damping and structural_damping
            else (0.0, 0.0)
        )
        self._mass_damping = on_mass
        dashpots = self._dashpots(structural_damping)
        self._dashpot_rows = self.matrix([each.row for each in dashpots])
        self._coefficients = np.array([each.value for each in dashpots])

    def with_secants(self, secants: Mapping[str, Secant]) -> Equations:
        """Linear equations, without any yielding link that has no secant."""

        def linearised(name: str, link: PlacedLink) -> tuple[Part, ...]:
            if name in secants:
                return (Spring(secants[name].stiffness / link.count),)
            if name in self.yielding or name in self.contacts:
                return (Spring(0.0),)
            parts = link.device._parts(link.load)
            return tuple(Spring(initial_stiffness(part), part.axis) for part in parts)

        return Equations(self.bridge._structure(), linearised)

    def matrix(self, rows: list[Row]) -> Floats:
        dense = np.zeros((len(rows), self.size))
        for target, row in zip(dense, rows, strict=True):
            target[list(row)] = list(row.values())
        return dense

    def rows_of(self, links: Iterable[PlacedLink]) -> Floats:
        """(links, 2, freedoms): the deformations that a displacement gives."""
        rows = [
            {index: value for (_, index), value in terms.items()}
            for link in links
            for terms in (*link.deformation.components, {})[:2]
        ]
        return self.matrix(rows).reshape(-1, 2, self.size)

    def secants(self, amplitudes: Floats, period: float) -> dict[str, Secant]:
        found = {}
        for (name, link), amplitude in zip(
            self.yielding.items(), amplitudes.tolist(), strict=True
        ):
            one = link.device.effective_properties(
                amplitude, period=period, load=link.load
            )
            loss = max(one.energy, 0.0) / (math.tau * amplitude**2)
            found[name] = Secant(
                amplitude, link.count * one.stiffness, link.count * loss
            )
        return found

    def damping(
        self, secants: Mapping[str, Secant], shape: Floats, mass: float, period: float
    ) -> tuple[float, float]:
        """The hysteretic and the viscous damping ratio of a shape of this modal mass.

        Each is the energy lost in a cycle over 4π times the strain energy, which is
        Eq. 6.36 of Grant et al. (2005) for a pier under a bearing. A viscous
        coefficient is divided by the critical one at the effective period, which is
        their correction λ₁ (Eq. 6.17 and 6.18).
        """
        frequency = math.tau / period
        squares = ((self.link_rows @ shape) ** 2).sum(axis=1)
        lost = [each.loss for each in secants.values()]
        damped = [self._damped_stiffness(name, each) for name, each in secants.items()]
        coefficient = (
            self._mass_damping * mass
            + self._coefficients @ (self._dashpot_rows @ shape) ** 2
            + self._on_stiffness * (squares @ damped)
        )
        return (
            float(squares @ lost) / (mass * frequency**2),
            float(coefficient) / (2 * mass * frequency),
        )

    def damping_matrix(self, secants: Mapping[str, Secant], period: float) -> Floats:
        """The C that loses what `damping` counts in a cycle of this period.

        It lacks the part on the mass, which damps every place alike.
        """
        of_links = [
            each.loss * period / math.pi
            + self._on_stiffness * self._damped_stiffness(name, each)
            for name, each in secants.items()
        ]
        rows = np.vstack([self.link_rows.reshape(-1, self.size), self._dashpot_rows])
        coefficients = np.append(np.repeat(of_links, 2), self._coefficients)
        return np.asarray((rows.T * coefficients) @ rows)

    def _dashpots(self, structural_damping: bool) -> list[Linear]:
        """Not those inside a yielding link, whose energy is already in its loop."""
        links = self.equations.links
        if structural_damping:
            dashpots = self.equations.dashpots + [
                Linear(spring.row, self._on_stiffness * spring.value)
                for spring in self.constant.springs
                if spring.damped and self._on_stiffness
            ]
        else:
            supports = self.bridge._framing().supports.values()
            soil = {link for each in supports for link in each.substructure.sway}
            dashpots = [d for n in links if n not in soil for d in links[n].dashpots]
        for name in self.yielding:
            for each in links[name].dashpots:
                dashpots.remove(each)
        return dashpots

    def _damped_stiffness(self, name: str, secant: Secant) -> float:
        """What stands for a yielding link in the K of C = a₀ M + a₁ K."""
        link, settings = self.yielding[name], self.bridge.damping
        if not settings or not self._on_stiffness:
            return 0.0
        if link.role != "member" and not (link.role == "bearing" and settings.bearings):
            return 0.0
        parts = link.device._parts(link.load)
        initial = link.count * sum(initial_stiffness(p) for p in parts if not p.axis)
        if settings.stiffness == "initial":
            return initial
        ductility = secant.amplitude / (link.device._yield_displacement() or math.inf)
        if not 1 < ductility <= LARGEST_FITTED_DUCTILITY:
            return secant.stiffness
        softening = secant.stiffness / initial
        hardening = (softening * ductility - 1) / (ductility - 1)
        is_takeda = all(isinstance(each, Takeda) for each in members_of(link.device))
        both = tangent_correction(ductility, hardening, is_takeda)
        return initial * both * math.sqrt(softening)


def tangent_correction(ductility: float, hardening: float, is_takeda: bool) -> float:
    """λ₁λ₂ for damping on the tangent (Grant et al. 2005, Eq. 6.21 and 6.22)."""
    return 1 - (0.095 if is_takeda else 0.11) * (ductility - 1) * (1 - hardening)


def settle(
    update: Callable[[Floats], tuple[Floats, Outcome]], start: Floats
) -> Outcome:
    """Iterate positive values until ``update`` returns what it was given.

    The steps are relaxed by the rule of Irons and Tuck (1969), since plain iteration
    swings on a bearing that stiffens, and crawls on one that barely slides.
    """
    logarithms, relaxation, last = np.log(start), 1.0, None
    for _ in range(_MOST_ITERATIONS):
        values, outcome = update(np.exp(logarithms))
        change = np.log(np.maximum(values, LEAST_AMPLITUDE)) - logarithms
        if np.abs(change).max() < _SETTLED:
            return outcome
        if last is not None and (turn := change - last).any():
            estimate = -relaxation * (last @ turn) / (turn @ turn)
            relaxation = min(max(estimate, 0.1), 4.0) if estimate > 0 else 1.0
        logarithms, last = logarithms + np.clip(relaxation * change, -1, 1), change
    raise NoSolution("the displacements do not settle")
