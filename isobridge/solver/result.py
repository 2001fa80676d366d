"""The result of one analysis."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import FilePath, InputError, suggest
from isobridge.solver.assembly import Assembly, assemble
from isobridge.solver.energy import Energy, energy_histories
from isobridge.solver.excitation import Excitation, channels_of, is_ground
from isobridge.solver.model import Model
from isobridge.solver.signals import Output, Variable, magnitudes
from isobridge.solver.verdicts import NO_CONVERGENCE

_COLUMNS_KEPT = 64


def named_output(outputs: dict[str, Output], name: str) -> Output:
    if name not in outputs:
        raise InputError(f"there is no output '{name}'", suggest(name, outputs))
    return outputs[name]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Peaks and histories, in SI units.

    ``status`` is "ok", or says which capacity was exceeded or where the analysis
    failed. ``energy_error`` is the largest imbalance over the largest energy.
    """

    model: Model
    motion: Excitation
    scale: float
    angle: float
    status: str
    peaks: dict[str, float]
    time_step: float
    energy_error: float
    warnings: tuple[str, ...]
    _states: Floats = field()

    @property
    def time(self) -> Floats:
        return np.arange(len(self._states), dtype=float) * self.time_step

    def history(self, name: str) -> Floats:
        """An output at each time: (n, 2) for a vector, else (n,).

        For the largest of several places, it is that of the place with the peak.
        """
        return self._output(name).values(self._column, len(self._states))

    def unit(self, name: str) -> str:
        """The SI unit of an output; "" for a pure number."""
        return self._output(name).unit.replace("%", "")

    def peak_time(self, name: str) -> float:
        return self._peak_step(name) * self.time_step

    def at_peak(self, name: str) -> dict[str, Floats]:
        """Every output, with its sign, at the instant when ``name`` peaks."""
        step = self._peak_step(name)
        return {
            other: output.values(lambda v: self._column(v)[step : step + 1], 1)[0]
            for other, output in self._assembly.gauges.outputs.items()
        }

    @cached_property
    def residuals(self) -> dict[str, float]:
        """The displacements that remain; empty without ``analysis.free_vibration``.

        Each is the magnitude of the mean over the second half of the free vibration,
        weighted by a Hann window so that a lingering oscillation cancels.
        """
        steps = int(self.model.analysis.free_vibration / self.time_step / 2)
        if self.status.startswith(NO_CONVERGENCE) or not 2 < steps < len(self._states):
            return {}
        weights = np.hanning(steps) / np.hanning(steps).sum()

        def settled(variable: Variable) -> Floats:
            return np.array([weights @ self._column(variable)[-steps:]])

        return {
            name: float(magnitudes(output.values(settled, 1))[0])
            for name, output in self._assembly.gauges.outputs.items()
            if output.unit == "m"
        }

    @cached_property
    def energy(self) -> Energy:
        equations = self._assembly.equations
        return energy_histories(equations, self._column, len(self._states))

    def save(self, folder: FilePath) -> None:
        """Write ``histories.csv`` and ``summary.json`` into a folder."""
        from isobridge.solver.saving import save_result

        save_result(self, folder)

    def __repr__(self) -> str:
        return (
            f"Result({self.status!r}, {len(self.peaks)} peaks, "
            f"{len(self._states) - 1} steps of {self.time_step:g} s)"
        )

    def __getstate__(self) -> dict[str, Any]:
        names = (*self.__dataclass_fields__, "_arrangement")
        return {name: getattr(self, name) for name in names}

    @cached_property
    def _arrangement(self) -> tuple[object, ...]:
        """A pickle keeps its own, since another version may order the states anew."""
        return self._assembly.arrangement()

    @cached_property
    def _assembly(self) -> Assembly:
        return assemble(self.model, channels_of([self.motion]))

    def _output(self, name: str) -> Output:
        return named_output(self._assembly.gauges.outputs, name)

    def _peak_step(self, name: str) -> int:
        return int(magnitudes(self.history(name)).argmax())

    def _column(self, variable: Variable) -> Floats:
        section, index = variable
        if section == "ground":
            if not is_ground(self._assembly.channels):
                return np.zeros(len(self._states))
            variable = "excitation", index
        return self._gathered(self._assembly.layout.index(variable))

    @cached_property
    def _gathered(self) -> Callable[[int], Floats]:
        """A column lies across all the rows in memory, so recent ones are kept."""
        if self._arrangement != self._assembly.arrangement():
            raise InputError(
                "these histories were pickled by another version of isobridge",
                "Run result.model again. To keep a result, use its save().",
            )
        states = self._states
        return lru_cache(_COLUMNS_KEPT)(lambda index: states[:, index].copy())


class ConvergenceError(RuntimeError):
    """An analysis that could not go on. ``result`` holds it to its last good step."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return str(self.result.status)
