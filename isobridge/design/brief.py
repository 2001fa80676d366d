"""The keys that every design takes, and the proof of a design by time history."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import model_validator

from isobridge.design.hazard import Hazard, SpectrumField, Suite, SuiteField
from isobridge.design.model_file import model_text
from isobridge.design.result import Design, Response
from isobridge.design.suite_response import Shake, output_units, suite_responses
from isobridge.inputs.addresses import unit_at, value_at
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import AnyCase, FrozenDict, PositiveNumber
from isobridge.inputs.schema import Spec, Units
from isobridge.solver.model import Model

DESIGN_LEVEL = "design"
# A nonlinear response further above its prediction than this share gets a warning.
NOTABLE_EXCESS = 0.1


class Brief(Spec):
    """What is asked of a design."""

    method: Annotated[str, AnyCase]
    title: str = ""
    units: Units | None = None
    suite: SuiteField | None = None
    """The records under which the designed model is run."""
    scale: PositiveNumber | None = None
    """Multiplies the suite, in place of the model's `ground_motion.scale`."""
    statistic: Annotated[Literal["mean", "maximum"], AnyCase] | None = None
    """By default, the maximum of 3 to 6 motions and the mean of 7 or more."""

    @model_validator(mode="after")
    def _nothing_is_ignored(self) -> Self:
        for name in ("scale", "statistic"):
            if getattr(self, name) and not self._has_records():
                remedy = "Remove it, or add a 'suite'."
                raise InputError("applies only to records", remedy, address=name)
        return self

    def _has_records(self) -> bool:
        return self.suite is not None

    def _scale_of(self, model: Model) -> float:
        return self.scale or model.ground_motion.scale


class DeviceBrief(Brief):
    """The design of one kind of device, which builds its own model."""

    def _solve(self, display: DisplayUnits) -> Design:
        raise NotImplementedError

    def _hazard(self, spectrum: SpectrumField | None, intensity: float = 1) -> Hazard:
        return Hazard.of(spectrum, self.suite, self.scale or 1.0, intensity)

    def _records(self) -> Suite | None:
        """The motions under which the designed model is run."""
        return self.suite

    def _compared(
        self, cases: Mapping[str, tuple[Model, float, Mapping[str, float | None]]]
    ) -> dict[str, Any]:
        """A design's responses, failures and warnings.

        Each case has a model, an intensity, and a prediction of some of its outputs.
        """
        suite = self._records()
        shakes = [
            Shake(case, model, suite, intensity * self._scale_of(model))
            for case, (model, intensity, _) in cases.items()
            if suite
        ]
        runs = dict(zip(cases, suite_responses(shakes, self.statistic), strict=False))
        responses = tuple(
            Response(
                case,
                output,
                output_units(model)[output],
                predicted,
                runs[case].peaks.get(output) if runs else None,
            )
            for case, (model, _, predictions) in cases.items()
            for output, predicted in predictions.items()
            if runs or predicted is not None
        )
        remarks = [line for run in runs.values() for line in run.warnings]
        return {
            "responses": responses,
            "failures": tuple(line for run in runs.values() for line in run.failures),
            "warnings": (*remarks, *excess_warnings(responses)),
        }

    def _design(
        self,
        display: DisplayUnits,
        model: Model,
        found: list[str],
        **evidence: Any,
    ) -> Design:
        """``found`` lists the addresses in ``model`` of what was designed."""
        designed = {address.split(".")[1] for address in found}
        frozen: dict[str, Any] = {
            key: tuple(value) if isinstance(value, list) else value
            for key, value in evidence.items()
        }
        return Design(
            method=self.method,
            title=self.title,
            found=FrozenDict({at: value_at(model, at) for at in found}),
            units=FrozenDict({at: unit_at(model, at) or "" for at in found}),
            model=model,
            model_text=model_text(model),
            devices=FrozenDict(
                {k: v for k, v in model.devices.items() if k in designed}
            ),
            _display=display,
            **frozen,
        )


def largest_demand(responses: Iterable[Response], output: str) -> float | None:
    """Of the prediction and the time history, so that a check needs both to pass."""
    values = (
        value
        for each in responses
        if each.output == output
        for value in (each.predicted, each.nonlinear)
    )
    return max((value for value in values if value is not None), default=None)


def excess_warnings(responses: tuple[Response, ...]) -> list[str]:
    """One warning for each case in which the method is on the unsafe side."""
    worst: dict[str, Response] = {}
    for each in sorted(responses, key=lambda response: response.ratio or 0):
        if (each.ratio or 0) > 1 + NOTABLE_EXCESS:
            worst[each.case] = each
    return [
        f"{case}: by time history, {each.output} is {each.ratio:.2f} times its "
        "prediction."
        for case, each in worst.items()
    ]
