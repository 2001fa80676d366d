"""Trial values of a bridge's unknowns, analysed at every level and bound."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from isobridge.bridge.bridge import Bridge
from isobridge.design.bridge_brief import TIME_HISTORY, BridgeBrief
from isobridge.design.brief import DESIGN_LEVEL
from isobridge.design.goals import (
    Goal,
    at_address,
    read_goals,
    read_unknowns,
    require_output,
)
from isobridge.design.hazard import Hazard
from isobridge.design.linearisation import NoSolution
from isobridge.design.omissions import refuse_damper_forces
from isobridge.design.search import Score
from isobridge.design.spectral import (
    LINEAR_METHODS,
    Prediction,
    predict,
    require_covered,
    require_linearisable,
)
from isobridge.design.suite_response import (
    Shake,
    SuiteResponse,
    output_units,
    statistic_for,
    suite_responses,
)
from isobridge.devices.bounds import Bound
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.solver.assembly import assemble
from isobridge.solver.model import Model

Peaks = dict[str, float]

# The method whose prediction stands beside a design by time history.
_ESTIMATE = "displacement_based"


@dataclass(frozen=True)
class Case:
    level: str
    bound: Bound

    def __str__(self) -> str:
        nominal = self.bound == "nominal"
        return self.level if nominal else f"{self.level}, {self.bound} bound"


class Trials:
    """A brief with its unknowns and goals read, ready to try values."""

    def __init__(self, brief: BridgeBrief) -> None:
        self.brief, model = brief, brief.model
        self.levels, self.outputs = brief._levels(), output_units(model)
        self.is_linear = brief.method != TIME_HISTORY
        if self.is_linear:
            require_linearisable(model, brief.method)
        self.unknowns = read_unknowns(model, brief.find, model._display())
        self.targets: list[Goal] = []
        self.limits: list[Goal] = []
        for name, level in self.levels.items():
            at = "" if name == DESIGN_LEVEL else f"levels.{name}."
            self.targets += read_goals(name, level.target, self.outputs, f"{at}target")
            self.limits += read_goals(name, level.limits, self.outputs, f"{at}limits")
            if level.suite:
                statistic_for(level.suite, brief.statistic)
            if self.is_linear:
                self._hazard(model, name)
        if brief.minimise:
            with at_address("minimise"):
                require_output(brief.minimise, {**self.outputs, **brief.find})
        named = [goal.output for goal in (*self.targets, *self.limits)]
        self.asked = self.outputs.keys() & {*named, brief.minimise}
        equations = assemble(model).equations
        if self.is_linear:
            refuse_damper_forces(equations.links, self.asked)
        links = equations.structure.links.values()
        used = {link.device for link in links} & model.devices.keys()
        has_bounds = any(model.devices[name]._has_bounds() for name in used)
        usual: tuple[Bound, ...] = ("lower", "upper") if has_bounds else ("nominal",)
        self.cases = [
            Case(level, bound)
            for level in self.levels
            for bound in dict.fromkeys(brief.bound or usual)
        ]

    def at_cases(self, model: Model) -> dict[Case, Model]:
        bounded = {
            bound: model.replace({"analysis.bound": bound})
            for bound in {case.bound for case in self.cases} - {model.analysis.bound}
        }
        return {case: bounded.get(case.bound, model) for case in self.cases}

    def predict(
        self, model: Model, case: Case, only: Collection[str] = ()
    ) -> Prediction:
        assert isinstance(model, Bridge)
        return predict(
            model,
            LINEAR_METHODS[self.brief.method if self.is_linear else _ESTIMATE],
            self._hazard(model, case.level),
            piers_yield=case.level != DESIGN_LEVEL,
            share=self.brief.direction_share,
            only=only,
        )

    def estimates(self, variant: dict[Case, Model]) -> dict[Case, Peaks]:
        """The displacement-based prediction, if it takes in the whole model."""
        try:
            require_linearisable(self.brief.model, _ESTIMATE)
            found = {case: self.predict(model, case) for case, model in variant.items()}
            for prediction in found.values():
                require_covered(prediction)
        except (InputError, NoSolution):
            return {}
        if any(each.linear.contacts for each in found.values()):
            return {}
        return {case: each.peaks for case, each in found.items()}

    def shake(
        self, variants: Sequence[dict[Case, Model]]
    ) -> list[dict[Case, SuiteResponse]]:
        """Of each variant, at the cases that have a suite."""
        cases = [case for case in self.cases if self.levels[case.level].suite]
        shakes = [self._shake(each[case], case) for each in variants for case in cases]
        responses = iter(suite_responses(shakes, self.brief.statistic))
        return [{case: next(responses) for case in cases} for _ in variants]

    def scores(self, candidates: list[Floats]) -> list[Score]:
        """A candidate that is no valid model, or has no solution, scores NaN."""
        variants = {}
        for index, values in enumerate(candidates):
            changes = zip(self.brief.find, values.tolist(), strict=True)
            try:
                variant = self.at_cases(self.brief.model._changed(dict(changes)))
                for model in variant.values():
                    assemble(model)
            except InputError:
                continue
            variants[index] = variant
        if self.is_linear:
            peaks = [self._predicted(variant) for variant in variants.values()]
        else:
            runs = self.shake(list(variants.values()))
            peaks = [{case: run.peaks for case, run in each.items()} for each in runs]
        by_index = dict(zip(variants, peaks, strict=True))
        return [
            self.score(values, by_index.get(index, {}))
            for index, values in enumerate(candidates)
        ]

    def score(self, values: Floats, peaks: dict[Case, Peaks]) -> Score:
        misses = [self.governing(goal, peaks) / goal.value - 1 for goal in self.targets]
        excesses = [
            peak / goal.value - 1
            for goal in self.limits
            for peak in self._at_bounds(goal.level, goal.output, peaks)
        ]
        name, objective = self.brief.minimise, 0.0
        if name in self.brief.find:
            objective = values[list(self.brief.find).index(name)]
        elif name:
            objective = float(np.max(self._at_bounds(DESIGN_LEVEL, name, peaks)))
        if not all(peaks.get(case) for case in self.cases):
            misses, objective = [math.nan] * len(misses), math.nan
        return Score(np.array(misses), np.array(excesses), objective)

    def governing(self, goal: Goal, peaks: dict[Case, Peaks]) -> float:
        return float(np.max(self._at_bounds(goal.level, goal.output, peaks)))

    def _at_bounds(
        self, level: str, output: str, peaks: dict[Case, Peaks]
    ) -> list[float]:
        found = [peaks.get(case) for case in self.cases if case.level == level]
        return [each[output] if each else math.nan for each in found]

    def _predicted(self, variant: dict[Case, Model]) -> dict[Case, Peaks]:
        try:
            return {
                case: self.predict(m, case, self.asked).peaks
                for case, m in variant.items()
            }
        except NoSolution:
            return {}

    def _hazard(self, model: Model, name: str) -> Hazard:
        level, scale = self.levels[name], self.brief._scale_of(model)
        return Hazard.of(level.spectrum, level.suite, scale, level.intensity)

    def _shake(self, model: Model, case: Case) -> Shake:
        level = self.levels[case.level]
        assert level.suite
        scale = level.intensity * self.brief._scale_of(model)
        return Shake(str(case), model, level.suite, scale)
