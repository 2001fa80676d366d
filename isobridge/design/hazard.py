"""The spectrum and the records that a design is made for."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

import numpy as np
from pydantic import PlainValidator, TypeAdapter

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.fields import PathText
from isobridge.motions.design_spectra import AnyDesignSpectrum, load_spectrum
from isobridge.motions.elastic_spectra import MEASURES, SuiteSpectrum
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.spectrum import SHORTEST_PERIOD, Spectrum
from isobridge.motions.suite import load_suite

Suite = Mapping[str, GroundMotion]

# Spectra are defined below critical damping, where a search may stray.
MOST_DAMPING = 0.99
# A grid's steps in ln T and in ln(0.05 + ξ), and the periods computed together.
_PERIOD_STEP, _DAMPING_STEP, _TILE = 0.02, 0.15, 15


def path_in_file(value: Any) -> str:
    """A path, which in a design file is relative to that file."""
    return TypeAdapter(PathText).validate_python(value)


def _read_suite(value: Any) -> Suite:
    if isinstance(value, str | os.PathLike):
        return load_suite(path_in_file(value))
    motions = value.values() if isinstance(value, Mapping) else ()
    if not motions or not all(isinstance(each, GroundMotion) for each in motions):
        raise InputError(
            "expected a suite", "Give its path, or a mapping of names to motions."
        )
    return dict(value)


def _read_spectrum(value: Any) -> Spectrum | str:
    if isinstance(value, Spectrum):
        return value
    if not isinstance(value, str | os.PathLike):
        spectrum: Spectrum = TypeAdapter(AnyDesignSpectrum).validate_python(value)
        return spectrum
    word = os.fspath(value).strip()
    if word.lower() in MEASURES:
        return word.lower()
    if "." not in word:
        raise InputError(f"unknown spectrum '{word}'", suggest(word, MEASURES))
    return load_spectrum(path_in_file(value))


SuiteField = Annotated[Suite, PlainValidator(_read_suite)]
# A design spectrum, its file, or the name of a measure of the suite's own spectrum.
SpectrumField = Annotated[Spectrum | str, PlainValidator(_read_spectrum)]


class _Interpolated(Spectrum):
    """A spectrum computed on a grid, in tiles as they are needed, and interpolated."""

    def __init__(self, exact: Spectrum) -> None:
        self._exact = exact
        self._tiles: dict[tuple[int, int], Floats] = {}

    def _accelerations(self, periods: Floats, damping: float) -> Floats:
        row, rise = divmod(math.log1p(damping / 0.05) / _DAMPING_STEP, 1)
        values = []
        for period in periods.tolist():
            tile, place = divmod(math.log(period) / _PERIOD_STEP, _TILE)
            low, high = (
                np.interp(place, range(_TILE + 1), self._tile(int(tile), int(row) + up))
                for up in (0, 1)
            )
            values.append(low + rise * (high - low))
        return np.array(values)

    def _tile(self, tile: int, row: int) -> Floats:
        if (tile, row) not in self._tiles:
            periods = np.exp((tile * _TILE + np.arange(_TILE + 1)) * _PERIOD_STEP)
            damping = min(0.05 * math.expm1(row * _DAMPING_STEP), MOST_DAMPING)
            self._tiles[tile, row] = self._exact.acceleration(periods, damping)
        return self._tiles[tile, row]


@dataclass(frozen=True)
class Hazard:
    """A spectrum times a ``factor``."""

    spectrum: Spectrum
    factor: float = 1.0
    # The two axes of a regular bridge ask for the very same ordinates.
    _known: dict[tuple[bytes, float], Floats] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )

    @classmethod
    def of(
        cls,
        given: Spectrum | str | None,
        suite: Suite | None,
        scale: float,
        intensity: float = 1.0,
    ) -> "Hazard":
        """``scale`` belongs to the records, and so to their own spectrum only."""
        if isinstance(given, Spectrum):
            return cls(given, intensity)
        if suite is None:
            raise InputError(
                f"'{given}' is a measure of a suite, but there is none"
                if given
                else "this method needs a spectrum",
                "Give a design spectrum, or a 'suite' to use its own.",
                address="spectrum",
            )
        return cls(SuiteSpectrum(suite, given or "bidirectional"), scale * intensity)

    def displacement(self, period: float, damping: float) -> float:
        return float(self.displacements(np.array([period]), damping)[0])

    def displacements(self, periods: Floats, damping: float) -> Floats:
        """Beyond the ends of a table, its last acceleration is held.

        An iteration may pass that way; `require` then judges the period it ends at.
        """
        shortest, longest = self.spectrum._period_limits()
        known = periods.clip(max(shortest, SHORTEST_PERIOD), longest)
        key = known.tobytes(), min(damping, MOST_DAMPING)
        if key not in self._known:
            self._known[key] = self.spectrum.displacement(known, key[1])
        return np.asarray(self.factor * self._known[key] * (periods / known) ** 2)

    def tabulated(self) -> "Hazard":
        """The same, for a search that needs many thousands of a suite's ordinates."""
        if not isinstance(self.spectrum, SuiteSpectrum):
            return self
        return Hazard(_Interpolated(self.spectrum), self.factor)

    def covers(self, period: float) -> bool:
        shortest, longest = self.spectrum._period_limits()
        return shortest <= period <= longest

    def require(self, period: float) -> None:
        """Refuse a period that the spectrum does not reach."""
        if not self.covers(period):
            try:
                self.spectrum.acceleration(period)
            except InputError as error:
                raise error.at(address="spectrum") from None
