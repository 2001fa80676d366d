"""Least-cost buckling-restrained braces (Bonessio, Lomiento and Benzoni 2011).

The paper leaves open how the frame's stiffness and damping follow from the braces'.
Here each brace has the secant and the loop of its own ductility, modes take their
damping by strain energy, and drifts are combined by CQC.
"""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from isobridge.design.braced_frame import BracesBrief, Storey, limit_warnings
from isobridge.design.hazard import Hazard, SpectrumField
from isobridge.design.linearisation import NoSolution, settle
from isobridge.design.multimode import correlation
from isobridge.design.result import FAIL, Check, Design, Step
from isobridge.design.search import Score, Search
from isobridge.devices.buckling_restrained_brace import BucklingRestrainedBrace
from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    Fraction,
    Named,
    PositiveNumber,
    Quantity,
    Several,
    Stiffness,
    Stress,
)
from isobridge.inputs.schema import Spec
from isobridge.motions.spectrum import Spectrum

# A core smaller than this share of the largest is no brace at all.
_NEGLIGIBLE = 1e-7


class FrameStorey(Storey):
    stiffness: Stiffness
    """Of the bare frame, which stays elastic."""
    cost: PositiveNumber = 1.0
    """Of a cubic metre of core here, relative to the other storeys."""


class DriftLevel(Spec):
    drift: Annotated[float, Quantity(above=0, at_most=0.1)]
    """The largest drift of a storey, over its height."""
    intensity: PositiveNumber = 1.0
    spectrum: SpectrumField | None = None


@dataclass(frozen=True)
class _Sway:
    """The drifts at one level, and the period and damping of the first mode."""

    drifts: Floats
    period: float
    damping: float


class RestrainedBracesBrief(BracesBrief):
    storeys: Several[FrameStorey]
    levels: Named[DriftLevel]
    yield_stress: Stress
    largest_area: Annotated[float, Quantity("m^2", above=0)]
    """Of one core. The search runs from no brace to this."""
    damping_ratio: Fraction = 0.05
    """Of the bare frame's first mode."""
    most_damping: Annotated[float, Quantity(above=0, below=1)] = 0.3
    post_yield_ratio: Fraction = 0.007
    beta: Annotated[float, Quantity(above=1, at_most=100)] = 2.0

    @model_validator(mode="after")
    def _levels_use_the_hazard(self) -> Self:
        if not self.levels:
            raise InputError("there are none", "Add a level.", address="levels")
        own = [level.spectrum for level in self.levels.values()]
        for name, is_unused in (
            ("spectrum", all(own)),
            ("suite", all(isinstance(each, Spectrum) for each in own)),
        ):
            if is_unused and getattr(self, name):
                cause = "is not used, since each level has a spectrum of its own"
                raise InputError(cause, "Remove it.", address=name)
        return self

    def _solve(self, display: DisplayUnits) -> Design:
        frame = _Frame(self)
        areas = frame.cheapest()
        try:
            sways = {name: frame.sway(areas, name) for name in self.levels}
        except NoSolution as error:
            raise InputError(
                str(error), "Use a smoother one.", address="spectrum"
            ) from None
        braces = [
            self._brace(storey, area) if area else None
            for storey, area in zip(self.storeys, areas.tolist(), strict=True)
        ]
        model = self._frame(frame.springs, frame.dashpots, braces)
        steps = [
            Step("sizing", f"core area {number}", area, "m^2", "of one brace")
            for number, area in enumerate(areas.tolist(), 1)
        ]
        steps.append(
            Step("sizing", "cost", float(frame.costs @ areas), "m^3", "Σ cost × steel")
        )
        checks, cases = [], {}
        for name, level in self.levels.items():
            sway = sways[name]
            frame.hazards[name].require(sway.period)
            steps += self._steps(name, sway, braces)
            ratio = float((sway.drifts / self._column("height")).max())
            checks += [
                Check(f"{name}, drift", ratio, level.drift, "%", "of the worst storey"),
                Check(
                    f"{name}, damping", sway.damping, self.most_damping, "%", "mode 1"
                ),
            ]
            # The suite says nothing of a level that has a spectrum of its own.
            if not (self.suite and isinstance(level.spectrum, Spectrum)):
                drifts = enumerate(sway.drifts.tolist(), 1)
                predicted = {f"storey_{n}.displacement": drift for n, drift in drifts}
                cases[name] = model, level.intensity, predicted
        evidence = self._compared(cases)
        for name, (_, _, predicted) in cases.items():
            allowed = self.levels[name].drift * self._column("height")
            limits = dict(zip(predicted, allowed.tolist(), strict=True))
            evidence["warnings"] += limit_warnings(evidence["responses"], name, limits)
        if not areas.any() and all(check.verdict != FAIL for check in checks):
            evidence["warnings"] += ("the bare frame passes, and needs no braces.",)
        if unmet := "; ".join(check.name for check in checks if check.verdict == FAIL):
            evidence["shortfall"] = f"the nearest cores in the range miss: {unmet}"
        found = [
            f"devices.brace_{number}.{name}"
            for number, brace in enumerate(braces, 1)
            for name in ("stiffness", "yield_force")
            if brace
        ]
        return self._design(
            display, model, found, steps=steps, checks=checks, **evidence
        )

    def _brace(self, storey: Storey, area: float) -> BucklingRestrainedBrace:
        return BucklingRestrainedBrace(
            stiffness=self.elastic_modulus * area / storey._length(),
            yield_force=self.yield_stress * area,
            post_yield_ratio=self.post_yield_ratio,
            beta=self.beta,
        )

    def _steps(
        self, level: str, sway: _Sway, braces: list[BucklingRestrainedBrace | None]
    ) -> list[Step]:
        rows = [
            ("period", sway.period, "s", "of the first mode, on the secants"),
            ("damping", sway.damping, "%", "of that mode, by strain energy"),
        ]
        for index, brace in enumerate(braces):
            if brace:
                stroke = float(sway.drifts[index]) * self.storeys[index]._cosine()
                cycle, name = brace.effective_properties(stroke), f"brace {index + 1}"
                ductility = stroke / brace._yield_displacement()
                rows += [
                    (f"{name} ductility", ductility, "", "μ"),
                    (f"{name} stiffness", cycle.stiffness, "N/m", "the secant at μ"),
                    (f"{name} damping", cycle.damping, "%", "of the first reversal"),
                ]
        return [Step(level, *row) for row in rows]


class _Frame:
    """The equivalent linear response of the frame, for any areas of the cores."""

    def __init__(self, brief: RestrainedBracesBrief) -> None:
        self.brief, storeys = brief, brief.storeys
        self.masses, self.springs = brief._column("mass"), brief._column("stiffness")
        self.heights = brief._column("height")
        self.cosines = np.array([storey._cosine() for storey in storeys])
        self.costs = np.array([s.cost * s.braces * s._length() for s in storeys])
        self.projection = brief._column("braces") * self.cosines**2
        self.unit_braces = [brief._brace(storey, 1.0) for storey in storeys]
        self.to_drifts = np.eye(len(storeys)) - np.eye(len(storeys), k=-1)
        slowest = self._modes(self.springs)[0][0]
        self.dashpots = 2 * brief.damping_ratio * self.springs / slowest
        usual = cache(lambda: brief._hazard(brief.spectrum).tabulated())
        self.hazards: dict[str, Hazard] = {}
        for name, level in brief.levels.items():
            own = (
                brief._hazard(level.spectrum).tabulated() if level.spectrum else usual()
            )
            self.hazards[name] = replace(own, factor=own.factor * level.intensity)

    def _modes(self, stiffnesses: Floats) -> tuple[Floats, Floats]:
        """The circular frequencies, and shapes of unit modal mass."""
        scaled = self.to_drifts / np.sqrt(self.masses)
        squares, vectors = np.linalg.eigh((scaled.T * stiffnesses) @ scaled)
        return np.sqrt(squares), vectors / np.sqrt(self.masses)[:, None]

    def sway(self, areas: Floats, level: str) -> _Sway:
        hazard, weights = self.hazards[level], areas * self.projection

        def update(drifts: Floats) -> tuple[Floats, _Sway]:
            strokes = zip(self.unit_braces, drifts * self.cosines, strict=True)
            cycles = [brace.effective_properties(stroke) for brace, stroke in strokes]
            added = weights * [each.stiffness for each in cycles]
            frequencies, shapes = self._modes(self.springs + added)
            modal, periods = self.to_drifts @ shapes, math.tau / frequencies
            lost = added * [each.damping for each in cycles]
            dampings = lost @ modal**2 / frequencies**2
            dampings += self.dashpots @ modal**2 / (2 * frequencies)
            reaches = list(map(hazard.displacement, periods, dampings))
            peaks = modal * (self.masses @ shapes) * reaches
            coupling = correlation(periods, np.minimum(dampings, 1))
            new = np.sqrt(((peaks @ coupling) * peaks).sum(axis=1))
            return new, _Sway(new, float(periods[0]), float(dampings[0]))

        return settle(update, self.heights * self.brief.levels[level].drift)

    def cheapest(self) -> Floats:
        """The areas of the cores. A range that proves far too wide is narrowed."""
        areas, largest = np.zeros(len(self.masses)), self.brief.largest_area
        if not self.scores([areas])[0].violation:
            return areas
        while True:
            areas = Search([(0.0, largest)] * len(areas), self.scores).minimise()
            areas[areas < _NEGLIGIBLE * largest] = 0
            if not 0 < areas.max() < largest / 10 or self.scores([areas])[0].violation:
                return areas
            largest = 3 * float(areas.max())

    def scores(self, candidates: list[Floats]) -> list[Score]:
        return [
            Score(
                np.empty(0),
                np.concatenate([self._excesses(areas, name) for name in self.hazards]),
                float(self.costs @ areas),
            )
            for areas in candidates
        ]

    def _excesses(self, areas: Floats, level: str) -> Floats:
        try:
            sway = self.sway(areas, level)
        except NoSolution:
            return np.full(len(areas) + 1, np.nan)
        allowed = self.heights * self.brief.levels[level].drift
        damping = sway.damping / self.brief.most_damping
        return np.append(sway.drifts / allowed - 1, damping - 1)
