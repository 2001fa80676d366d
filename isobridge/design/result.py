"""What every design returns. Numbers are SI; a unit of "%" marks a plain ratio."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from isobridge.devices.device import Device
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import FilePath, InputError, suggest
from isobridge.solver.model import Model
from isobridge.storage.atomic import write_text
from isobridge.storage.json_text import json_text

FORMAT_VERSION = 1
MODEL_FILE = "designed_model.yaml"
SUMMARY_FILE = "design.json"

PASS, FAIL, NOT_CHECKED = "pass", "fail", "not checked"
OK, CHECK_FAILED = "ok", "a check failed"
TARGET_NOT_MET, ANALYSIS_FAILED = "target not met", "an analysis failed"

# A demand that was designed to equal its limit may pass it by rounding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Step:
    """One line of the calculation, under the heading ``part``."""

    part: str
    name: str
    value: float
    unit: str
    formula: str = ""


@dataclass(frozen=True)
class Response:
    """An output at one level and bound, the ``case``.

    ``predicted`` is from a linear method, and ``nonlinear`` is the suite's design
    value by time history. Either is None if that analysis was not part of the design.
    """

    case: str
    output: str
    unit: str
    predicted: float | None
    nonlinear: float | None

    @property
    def ratio(self) -> float | None:
        """The nonlinear response over the prediction."""
        if self.nonlinear is None or not self.predicted:
            return None
        return self.nonlinear / self.predicted


@dataclass(frozen=True)
class Check:
    """A demand that may not pass its limit, or with ``at_least``, must reach it.

    ``note`` gives the rule, or what is missing if there is no demand or no limit.
    """

    name: str
    demand: float | None = None
    limit: float | None = None
    unit: str = ""
    note: str = ""
    at_least: bool = False

    @property
    def utilisation(self) -> float | None:
        """The share of the limit that is used: over 1 fails."""
        if self.demand is None or self.limit is None:
            return None
        used, allowed = self.demand, self.limit
        if self.at_least:
            used, allowed = allowed, used
        if allowed > 0:
            return used / allowed
        return 0.0 if used <= allowed else math.inf

    @property
    def verdict(self) -> str:
        """``pass``, ``fail`` or ``not checked``."""
        if self.utilisation is None:
            return NOT_CHECKED
        return PASS if self.utilisation <= 1 + _ROUNDING else FAIL


@dataclass(frozen=True)
class Design:
    """The values that a method found, and the evidence for them.

    ``found`` is keyed by address, and ``units`` holds the SI unit of each. If
    ``shortfall`` says why the target is not met, ``found`` is the nearest result.
    ``model`` is the designed model, and ``model_text`` its file. ``devices`` are
    those of its devices that were designed. ``failures`` lists failed analyses.
    """

    method: str
    title: str
    found: Mapping[str, float]
    units: Mapping[str, str]
    model: Model = field(repr=False)
    model_text: str = field(repr=False)
    devices: Mapping[str, Device] = field(repr=False)
    steps: tuple[Step, ...] = field(repr=False)
    responses: tuple[Response, ...] = field(default=(), repr=False)
    checks: tuple[Check, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = ()
    shortfall: str = ""
    failures: tuple[str, ...] = ()
    _display: DisplayUnits = field(default=DisplayUnits(), repr=False)

    @property
    def verdict(self) -> str:
        """``ok``, ``an analysis failed``, ``target not met`` or ``a check failed``."""
        if self.failures:
            return ANALYSIS_FAILED
        if self.shortfall:
            return TARGET_NOT_MET
        return CHECK_FAILED if any(c.verdict == FAIL for c in self.checks) else OK

    def _causes(self) -> list[str]:
        """Why the verdict is not ``ok``."""
        # In quotes, since a name such as "pier stays elastic" reads as good news.
        failed = ", ".join(f"'{c.name}'" for c in self.checks if c.verdict == FAIL)
        return list(self.failures) or [self.shortfall or failed]

    def step(self, name: str, *, part: str = "") -> float:
        """The value of the first step so named, whose heading holds ``part``."""
        steps = [step for step in self.steps if part in step.part]
        for step in steps:
            if step.name == name:
                return step.value
        remedy = suggest(name, (step.name for step in steps))
        raise InputError(f"there is no step '{name}'", remedy)

    def as_data(self) -> dict[str, Any]:
        """What ``isobridge design --json`` prints."""
        return {
            "format_version": FORMAT_VERSION,
            "method": self.method,
            "title": self.title,
            "verdict": self.verdict,
            "shortfall": self.shortfall,
            "failures": list(self.failures),
            "found": dict(self.found),
            "units": dict(self.units),
            "devices": {name: each.as_data() for name, each in self.devices.items()},
            "steps": [asdict(step) for step in self.steps],
            "responses": [asdict(each) for each in self.responses],
            "checks": [asdict(c) | {"verdict": c.verdict} for c in self.checks],
            "warnings": list(self.warnings),
        }

    def save(self, folder: FilePath) -> Path:
        """Write the designed model and ``design.json``; return the model's path."""
        target, source = Path(folder, MODEL_FILE), self.model._origin.document
        if source and target.resolve() == Path(source.file).resolve():
            raise InputError(
                "is the model that this design started from",
                "Nothing was written. Choose another folder.",
                file=target,
            )
        heading = f"# Designed by the method {self.method}: {self.verdict}.\n"
        write_text(target, heading + self.model_text)
        write_text(Path(folder, SUMMARY_FILE), json_text(self.as_data()) + "\n")
        return target
