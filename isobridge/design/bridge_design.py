"""The design of a whole bridge: search, analyse the result, and check it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from isobridge.bridge.bridge import Bridge
from isobridge.design.bridge_brief import BridgeBrief
from isobridge.design.bridge_checks import (
    BridgeAssessment,
    column_drifts,
    link_capacities,
    require_known_names,
)
from isobridge.design.brief import DESIGN_LEVEL, excess_warnings
from isobridge.design.goals import Goal
from isobridge.design.hazard import Hazard
from isobridge.design.linearisation import NoSolution
from isobridge.design.model_file import model_text
from isobridge.design.omissions import omissions, range_checks, range_warnings
from isobridge.design.pier_modes import pier_mode_warnings
from isobridge.design.result import FAIL, Check, Design, Response, Step
from isobridge.design.search import TOLERANCE, Search
from isobridge.design.spectral import Prediction, require_covered, require_given
from isobridge.design.spectral_steps import steps_of
from isobridge.design.suite_response import statistic_for
from isobridge.design.trials import Case, Peaks, Trials
from isobridge.design.uneven_damping import uneven_damping_warnings
from isobridge.inputs.addresses import value_at
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import FrozenDict
from isobridge.motions.spectrum import Spectrum
from isobridge.solver.assembly import assemble
from isobridge.solver.model import Model

_USUAL_OUTPUTS = (
    "bearings.displacement",
    "bearings.shear_strain",
    "bearings.force",
    "pier.force",
    "pier.ductility",
    "deck.displacement",
)
_EN_DISPLACEMENT_FACTOR = 1.5


def design_bridge(brief: BridgeBrief) -> Design:
    model = brief.model
    if isinstance(model, Bridge):
        require_known_names(model, brief.checks)
    elif "checks" in brief.model_fields_set:
        raise InputError(
            "these checks need a deck and supports", "Use 'limits'.", address="checks"
        )
    trials = Trials(brief)
    steps, warnings = [], []
    if trials.unknowns:
        search = Search([(u.low, u.high) for u in trials.unknowns], trials.scores)
        values = search.minimise() if brief.minimise else search.meet_targets()
        chosen = zip(trials.unknowns, values.tolist(), strict=True)
        model = model.replace({each.address: each.text(at) for each, at in chosen})
        steps = _search_steps(trials, search)
        warnings = _search_warnings(trials, search)
    proof = _Proof(trials, model)
    responses = tuple(proof.responses())
    warnings += proof.warnings()
    warnings += excess_warnings(responses) if trials.is_linear else []
    named = {name for name in model.devices for at in brief.find if _is_in(at, name)}
    return Design(
        method=brief.method,
        title=brief.title or model.title,
        found=FrozenDict({address: value_at(model, address) for address in brief.find}),
        units=FrozenDict({each.address: each.unit for each in trials.unknowns}),
        model=model,
        model_text=model_text(model),
        devices=FrozenDict({k: v for k, v in model.devices.items() if k in named}),
        steps=(*steps, *proof.steps()),
        responses=responses,
        checks=tuple(proof.checks()),
        warnings=tuple(dict.fromkeys(warnings)),
        shortfall=proof.shortfall(),
        failures=tuple(proof.failures),
        _display=model._display(),
    )


def _is_in(address: str, device: str) -> bool:
    return address.startswith(f"devices.{device}.")


def _search_steps(trials: Trials, search: Search) -> list[Step]:
    steps = [
        Step("search", f"{each.address} {word}", end, each.unit)
        for each in trials.unknowns
        for word, end in (("from", each.low), ("to", each.high))
    ]
    return [*steps, Step("search", "trials", len(search.tried), "")]


def _search_warnings(trials: Trials, search: Search) -> list[str]:
    first, warnings = trials.unknowns[0], []
    if search.other_roots:
        near = ", ".join(first.text(float(f"{at:.2g}")) for at in search.other_roots)
        warnings.append(f"the target is also met with {first.address} near {near}.")
    if failed := sum(score.violation == np.inf for score in search.tried.values()):
        warnings.append(
            f"{failed} of the {len(search.tried)} trials in the range gave an invalid "
            "model or a failed analysis, and were passed over."
        )
    return warnings


class _Proof:
    """The final model at every case: by the method, and by time history."""

    def __init__(self, trials: Trials, model: Model) -> None:
        self.trials, self.brief, self.model = trials, trials.brief, model
        self.models = trials.at_cases(model)
        self.predictions: dict[Case, Prediction] = {}
        self.failures = []
        for case in trials.cases if trials.is_linear else ():
            try:
                self.predictions[case] = found = trials.predict(self.models[case], case)
            except NoSolution as error:
                self.failures.append(f"{case}: {error}")
                continue
            require_given(trials.asked, found.peaks)
            require_covered(found)
        (self.runs,) = trials.shake([self.models])
        self.failures += [line for run in self.runs.values() for line in run.failures]
        self.nonlinear = {case: run.peaks for case, run in self.runs.items()}
        self.predicted = {case: each.peaks for case, each in self.predictions.items()}
        self.own = self.predicted if trials.is_linear else self.nonlinear
        self.wants_estimate = not trials.is_linear and any(
            level.spectrum for level in trials.levels.values()
        )
        if self.wants_estimate:
            self.predicted = trials.estimates(self.models)
        self.assessments = {
            case: self._assessment(bridge, case)
            for case, bridge in self.models.items()
            if isinstance(bridge, Bridge) and self.own.get(case)
        }

    def _demands(self, case: Case) -> Peaks:
        """The larger response, so that a poor prediction cannot pass a check."""
        nonlinear = self.nonlinear.get(case, {})
        return {k: max(v, nonlinear.get(k, 0.0)) for k, v in self.own[case].items()}

    def _assessment(self, bridge: Bridge, case: Case) -> BridgeAssessment:
        peaks, criteria = self._demands(case), self.brief.checks
        is_raised = (
            self.brief.method.startswith("en1998") and case.level == DESIGN_LEVEL
        )
        usual = _EN_DISPLACEMENT_FACTOR if is_raised else 1.0
        factor = criteria.displacement_factor or usual
        return BridgeAssessment(bridge, peaks, criteria, factor)

    def steps(self) -> Iterator[Step]:
        for name, level in self.trials.levels.items():
            if level.suite:
                rule = statistic_for(level.suite, self.brief.statistic)
                scale = level.intensity * self.brief._scale_of(self.model)
                part = f"{name}, suite"
                note = f"the response is the {rule} of the peaks"
                yield Step(part, "motions", len(level.suite), "", note)
                yield Step(part, "scale", scale, "", "times the suite's own factors")
        for case in self.trials.cases:
            if case in self.predictions:
                level = self.trials.levels[case.level]
                scale = level.intensity * self.brief._scale_of(self.model)
                is_apart = level.suite and isinstance(level.spectrum, Spectrum)
                records = Hazard.of(None, level.suite, scale) if is_apart else None
                yield from steps_of(self.predictions[case], str(case), records)
            if case.level == DESIGN_LEVEL and case in self.assessments:
                yield from self.assessments[case].steps(str(case))

    def responses(self) -> Iterator[Response]:
        trials = self.trials
        usual = _USUAL_OUTPUTS if isinstance(self.model, Bridge) else ("displacement",)
        for case in trials.cases:
            for output, unit in trials.outputs.items():
                if output in trials.asked or (
                    output.endswith(usual) and "single_bearing" not in output
                ):
                    predicted = self.predicted.get(case, {}).get(output)
                    nonlinear = self.nonlinear.get(case, {}).get(output)
                    yield Response(str(case), output, unit, predicted, nonlinear)

    def checks(self) -> Iterator[Check]:
        for level in self.trials.levels:
            cases = [case for case in self.trials.cases if case.level == level]
            worst = _worst((case, self._noted_checks(case)) for case in cases)
            prefix = "" if level == DESIGN_LEVEL else f"{level}, "
            yield from (replace(each, name=prefix + each.name) for each in worst)

    def _noted_checks(self, case: Case) -> Iterator[Check]:
        """A mean can keep a capacity that many motions pass, so its row says so."""
        motions = self.runs[case].singly() if case in self.runs else []
        failing: dict[str, list[float]] = {}
        for peaks in motions:
            singly = list(link_capacities(self.models[case], peaks))
            if case in self.assessments:
                singly += self.assessments[case].capacities_at(peaks)
            for each in singly:
                if each.verdict == FAIL:
                    failing.setdefault(each.name, []).append(each.demand or 0.0)
        for check in self._checks_at(case):
            if check.verdict != FAIL and (demands := failing.get(check.name)):
                most = self.model._display().text(max(demands), check.unit)
                count = f"{len(demands)} of {len(motions)} motions"
                note = f"{check.note}; but {count} would fail it, at up to {most}"
                check = replace(check, note=note)
            yield check

    def _checks_at(self, case: Case) -> Iterator[Check]:
        peaks = self.own.get(case, {})
        for goal in self.trials.limits:
            if goal.level == case.level:
                note = "the design's limit" if peaks else "an analysis failed"
                demand = peaks.get(goal.output)
                yield Check(goal.output, demand, goal.value, goal.unit, note)
        if assessment := self.assessments.get(case):
            is_design = case.level == DESIGN_LEVEL
            yield from (
                assessment.checks(peaks) if is_design else assessment.capacities()
            )
        if peaks:
            yield from link_capacities(self.models[case], self._demands(case))
            yield from column_drifts(self.models[case], self.runs.get(case))
        if case in self.predictions:
            most_damping = self.brief.checks.most_damping
            yield from range_checks(self.predictions[case], most_damping)

    def warnings(self) -> Iterator[str]:
        for case, prediction in self.predictions.items():
            yield from assemble(self.models[case]).warnings
            yield from omissions(prediction)
            yield from (f"{case}, {line}" for line in range_warnings(prediction))
        yield from uneven_damping_warnings(self.predictions.values())
        yield from pier_mode_warnings(
            each
            for case, each in self.predictions.items()
            if case.level == DESIGN_LEVEL
        )
        if self.wants_estimate and not self.predicted:
            yield "'spectrum' is not used: it gives no linear estimate for this model."
        for run in self.runs.values():
            yield from run.warnings
        for goal in self.trials.limits if self.trials.is_linear else ():
            if self.trials.governing(goal, self.nonlinear) > goal.value:
                reached = self._reached(goal, self.nonlinear, "limit")
                yield f"by time history, {reached}."
        for each in self.trials.unknowns if self.brief.minimise else ():
            value = value_at(self.model, each.address)
            if min(value - each.low, each.high - value) < 1e-5 * (each.high - each.low):
                yield f"{each.address} is at an end of its range."

    def shortfall(self) -> str:
        trials, own = self.trials, self.own
        lines = [
            self._reached(goal, own, "target")
            for goal in trials.targets
            if abs(trials.governing(goal, own) / goal.value - 1) > 2 * TOLERANCE
        ]
        lines += [
            self._reached(goal, own, "limit")
            for goal in trials.limits
            if self.brief.minimise and trials.governing(goal, own) > goal.value
        ]
        if not lines:
            return ""
        return f"at the nearest values found in the range, {'; '.join(lines)}"

    def _reached(self, goal: Goal, peaks: dict[Case, Peaks], kind: str) -> str:
        text = self.model._display().text
        level = "" if goal.level == DESIGN_LEVEL else f" at the level {goal.level}"
        return (
            f"{goal.output}{level} is "
            f"{text(self.trials.governing(goal, peaks), goal.unit)} against a {kind} "
            f"of {text(goal.value, goal.unit)}"
        )


def _worst(by_case: Iterable[tuple[Case, Iterable[Check]]]) -> list[Check]:
    """Each check at the bound that comes nearest to failing it."""
    worst: dict[str, Check] = {}
    for case, checks in by_case:
        for check in checks:
            if case.bound != "nominal" and check.utilisation is not None:
                check = replace(check, note=f"{check.note} ({case.bound} bound)")
            worst[check.name] = max(worst.get(check.name, check), check, key=_severity)
    return list(worst.values())


def _severity(check: Check) -> tuple[int, float]:
    """A failure outranks a check that was not made, which outranks a pass."""
    if check.utilisation is None:
        return 1, -(check.limit or 0.0)
    return (2 if check.verdict == "fail" else 0), check.utilisation
