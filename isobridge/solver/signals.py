"""Results as linear combinations of the state of an analysis."""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import NamedTuple, TypeVar

import numpy as np

from isobridge.inputs.arrays import Floats

Key = TypeVar("Key")
# Coefficients on the degrees of freedom.
Row = dict[int, float]
# A section of the state, such as "velocity" or "link_force", and an index into it.
Variable = tuple[str, int]
Terms = dict[Variable, float]


def combine(weighted: Iterable[tuple[float, Mapping[Key, float]]]) -> dict[Key, float]:
    """The weighted sum of sparse rows, without its zeros."""
    total: dict[Key, float] = {}
    for weight, row in weighted:
        for key, value in row.items():
            total[key] = total.get(key, 0.0) + weight * value
    return {key: value for key, value in total.items() if value}


def terms_on(section: str, row: Row) -> Terms:
    return {(section, index): value for index, value in row.items()}


class Signal(NamedTuple):
    """A scalar or a plane vector: ``factor`` times one or two sums of terms.

    Signals that share ``components`` are computed once in the time loop.
    """

    components: tuple[Terms, ...]
    factor: float = 1.0

    def scaled(self, factor: float) -> "Signal":
        return Signal(self.components, self.factor * factor)

    def terms(self, component: int) -> Terms:
        return combine([(self.factor, self.components[component])])

    def values(self, column: Callable[[Variable], Floats], count: int) -> Floats:
        """Its components, (count, 1 or 2), from the values of each variable."""
        values = np.zeros((len(self.components), count))
        for total, terms in zip(values, self.components, strict=True):
            for variable, coefficient in terms.items():
                total += self.factor * coefficient * column(variable)
        return values.T


def add_signals(signals: list[Signal]) -> Signal:
    if len(signals) == 1:
        return signals[0]
    return Signal(
        tuple(
            combine((signal.factor, signal.components[index]) for signal in signals)
            for index in range(len(signals[0].components))
        )
    )


class Output(NamedTuple):
    """A named result: the largest of one or more readings.

    A reading is a signal and one of its components, or None for its magnitude.
    ``unit`` is the SI unit, or "%" for a ratio that people read as a percentage.
    """

    unit: str
    readings: tuple[tuple[Signal, int | None], ...]

    def values(self, column: Callable[[Variable], Floats], count: int) -> Floats:
        """The reading with the largest peak: (count, 2) for a vector, else (count,)."""

        def read(signal: Signal, component: int | None) -> Floats:
            values = signal.values(column, count)
            is_vector = component is None and values.shape[1] == 2
            return values if is_vector else values[:, component or 0]

        candidates = (read(*reading) for reading in self.readings)
        return max(candidates, key=lambda values: float(magnitudes(values).max()))


def magnitudes(values: Floats) -> Floats:
    return np.abs(values) if values.ndim == 1 else np.hypot(*values.T)


def largest_of(unit: str, signals: Iterable[Signal], *components: int) -> Output:
    """The largest magnitude of the signals, or of the given components of them."""
    parts = components or (None,)
    return Output(unit, tuple(product(signals, parts)))


def with_components(
    name: str, unit: str, signals: list[Signal], axes: tuple[str, str]
) -> dict[str, Output]:
    """An output and, for a vector, one more for each of its components."""
    outputs = {name: largest_of(unit, signals)}
    if len(signals[0].components) == 2:
        for index, axis in enumerate(axes):
            outputs[f"{name}.{axis}"] = largest_of(unit, signals, index)
    return outputs
