"""Design spectra: Eurocode 8, AASHTO and the user's table.

The codes' formulas have not been checked against the standards' text, so every
factor is an input with a default.
"""

import math
import warnings
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, PlainSerializer, PlainValidator, model_validator

from isobridge.inputs.arrays import Floats
from isobridge.inputs.document import read_document
from isobridge.inputs.errors import FilePath, InputError, suggest
from isobridge.inputs.fields import (
    AnyCase,
    Distance,
    Fraction,
    PathText,
    PositiveNumber,
    Quantity,
    Several,
    Time,
    whole_number,
)
from isobridge.inputs.kinds import check_path
from isobridge.inputs.schema import Spec, require_one, translated_errors
from isobridge.inputs.tables import read_table
from isobridge.inputs.units import GRAVITY
from isobridge.motions.spectrum import SHORTEST_PERIOD, Spectrum, checked_damping

Acceleration = Annotated[float, Quantity("m/s^2", above=0)]


def _warn_if_meant_in_g(value: object) -> object:
    if isinstance(value, Real) and 0 < float(value) < 1:
        warnings.warn(
            f"a spectrum's plain {value} is in m/s², which is only "
            f"{float(value) / GRAVITY:.2g} g. Write '{value} g' or '{value} m/s^2'.",
            stacklevel=1,
        )
    return value


SiteAcceleration = Annotated[Acceleration, BeforeValidator(_warn_if_meant_in_g)]
Correction = Annotated[Literal["eurocode8", "aashto", "asce7"], AnyCase]

_LEAST_FACTORS = {"eurocode8": 0.55, "aashto": 1 / 1.7, "asce7": 0.5}
_ASCE7_RATIOS = (0.02, 0.05, 0.10, 0.20, 0.30, 0.40, 0.50)
_ASCE7_DIVISORS = (0.8, 1.0, 1.2, 1.5, 1.7, 1.9, 2.0)
# S, T_B, T_C and T_D, by the spectrum's type and the ground.
_EUROCODE_SHAPES = {
    (1, "a"): (1.0, 0.15, 0.4, 2.0),
    (1, "b"): (1.2, 0.15, 0.5, 2.0),
    (1, "c"): (1.15, 0.2, 0.6, 2.0),
    (1, "d"): (1.35, 0.2, 0.8, 2.0),
    (1, "e"): (1.4, 0.15, 0.5, 2.0),
    (2, "a"): (1.0, 0.05, 0.25, 1.2),
    (2, "b"): (1.35, 0.05, 0.25, 1.2),
    (2, "c"): (1.5, 0.1, 0.25, 1.2),
    (2, "d"): (1.8, 0.1, 0.3, 1.2),
    (2, "e"): (1.6, 0.05, 0.25, 1.2),
}
_COLUMNS = {
    "period": ("period", "periods", "t"),
    "m/s^2": ("acceleration", "psa", "sa", "se"),
    "m": ("displacement", "sd"),
}


class DesignSpectrum(Spec, Spectrum):
    """A spectrum for 5 % damping, with a rule that corrects it for other ratios."""

    damping_correction: Correction = "eurocode8"
    """√(0.1/(0.05 + ξ)) for eurocode8, (0.05/ξ)^0.3 for aashto, or asce7's table."""
    least_damping_factor: Annotated[float, Quantity(above=0, at_most=1)] | None = None
    """The floor of the correction: by default 0.55, 1/1.7 or 0.5 for those rules."""

    def damping_factor(self, damping: float | str) -> float:
        """What multiplies the 5 % spectrum: η, or 1/B."""
        ratio, rule = checked_damping(damping), self.damping_correction
        if rule == "eurocode8":
            factor = math.sqrt(0.1 / (0.05 + ratio))
        elif rule == "aashto":
            # The formula has no bound at zero, and its table begins at 2 %.
            factor = (0.05 / max(ratio, 0.02)) ** 0.3
        else:
            factor = 1 / float(np.interp(ratio, _ASCE7_RATIOS, _ASCE7_DIVISORS))
        return max(factor, self.least_damping_factor or _LEAST_FACTORS[rule])


def _one_or_two(value: object) -> int:
    return whole_number(value, 1, 2)


class Eurocode8Spectrum(DesignSpectrum):
    """The horizontal elastic spectrum of EN 1998-1."""

    type: Annotated[Literal["eurocode8"], AnyCase] = "eurocode8"
    a_g: SiteAcceleration
    """The design ground acceleration on rock, with the importance factor."""
    ground: Annotated[Literal["a", "b", "c", "d", "e"], AnyCase] | None = None
    """The ground type, which gives S, T_B, T_C and T_D unless they are stated."""
    shape: Annotated[int, BeforeValidator(_one_or_two)] = 1
    """The spectrum's type: 1 for large earthquakes, 2 for moderate ones."""
    soil_factor: PositiveNumber | None = None
    t_b: Time | None = None
    t_c: Time | None = None
    t_d: Time | None = None
    amplification: PositiveNumber = 2.5
    """The plateau over the peak ground acceleration."""

    @model_validator(mode="after")
    def _corners_in_order(self) -> Self:
        _, t_b, t_c, t_d = self._soil_and_corners()
        if not t_b <= t_c <= t_d:
            raise InputError(
                f"the corner periods {t_b:g}, {t_c:g} and {t_d:g} s are out of order",
                "Give t_b ≤ t_c ≤ t_d.",
            )
        return self

    def _soil_and_corners(self) -> tuple[float, ...]:
        """S, T_B, T_C and T_D, as stated or as the ground type gives them."""
        names = "soil_factor", "t_b", "t_c", "t_d"
        usual = _EUROCODE_SHAPES.get((self.shape, self.ground or ""), (0.0,) * 4)
        values = [
            getattr(self, key) or each for key, each in zip(names, usual, strict=True)
        ]
        if not all(values):
            raise InputError(
                "is missing",
                "Give it, or the 'ground' type.",
                address=names[values.index(0)],
            )
        return tuple(values)

    def _accelerations(self, periods: Floats, damping: float) -> Floats:
        soil_factor, *corners = self._soil_and_corners()
        peak = self.a_g * soil_factor
        plateau = peak * self.amplification * self.damping_factor(damping)
        return _code_shape(periods, peak, plateau, *corners)


class AashtoSpectrum(DesignSpectrum):
    """The three-point spectrum of the AASHTO guide specifications."""

    type: Annotated[Literal["aashto"], AnyCase] = "aashto"
    a_s: SiteAcceleration
    """The peak ground acceleration at the site."""
    s_ds: SiteAcceleration
    """The plateau at short periods."""
    s_d1: SiteAcceleration
    """The ordinate at one second."""
    damping_correction: Correction = "aashto"

    def _accelerations(self, periods: Floats, damping: float) -> Floats:
        corner = self.s_d1 / self.s_ds
        plateau = self.s_ds * self.damping_factor(damping)
        return _code_shape(periods, self.a_s, plateau, 0.2 * corner, corner)


def _code_shape(
    periods: Floats,
    peak: float,
    plateau: float,
    t_b: float,
    t_c: float,
    t_d: float = math.inf,
) -> Floats:
    """A ramp to ``t_b``, flat to ``t_c``, as 1/T to ``t_d``, and then as 1/T²."""
    ramp = np.interp(periods, [0, t_b], [peak, plateau])
    return np.asarray(
        ramp / np.maximum(periods / t_c, 1) / np.maximum(periods / t_d, 1)
    )


class TabulatedSpectrum(DesignSpectrum):
    """Ordinates joined by straight lines on logarithmic axes, never extrapolated."""

    type: Annotated[Literal["table"], AnyCase] = "table"
    periods: Several[Annotated[float, Quantity("s", at_least=0)]] = ()
    accelerations: Several[Acceleration] | None = None
    displacements: Several[Distance] | None = None
    file: PathText | None = None
    """A CSV file of period and acceleration or displacement, in place of lists."""
    damping: Fraction = 0.05
    """The damping ratio of the ordinates."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        require_one(self, "accelerations", "displacements", "file")
        periods, ordinates, unit = self._points
        fault = ""
        if self.file and self.periods:
            fault = "both 'file' and 'periods' are given"
        elif not 0 < len(periods) == len(ordinates):
            fault = f"there are {len(periods)} periods and {len(ordinates)} ordinates"
        elif periods[0] < 0 or (np.diff(periods) <= 0).any():
            fault = "the periods do not rise"
        elif min(ordinates[unit == "m" and not periods[0] :], default=0) <= 0:
            fault = "an ordinate is not above zero"
        if fault:
            remedy = "Give rising periods, each with one positive ordinate."
            raise InputError(fault, remedy, file=self.file)
        return self

    @cached_property
    def _points(self) -> tuple[tuple[float, ...], tuple[float, ...], str]:
        """The periods, the ordinates and their unit."""
        if not self.file:
            unit = "m" if self.accelerations is None else "m/s^2"
            return self.periods, self.accelerations or self.displacements or (), unit
        table = read_table(self.file, sum(_COLUMNS.values(), ()))
        periods = table.require(*_COLUMNS["period"])
        # As in the files that `isobridge spectrum` writes.
        if (column := table.find("damping")) is not None and not np.allclose(
            table.numbers(column), self.damping
        ):
            raise table.header_error(
                f"the ordinates are taken as for {self.damping * 100:g} % damping, "
                "but the column 'damping' says otherwise",
                "Name this file in a spectrum of type 'table', with its 'damping'.",
            )
        found = (
            each for each in ("m/s^2", "m") if table.find(*_COLUMNS[each]) is not None
        )
        unit = next(found, "m/s^2")
        return (
            tuple(table.quantity(row, periods, "s", "s") for row in table.rows),
            tuple(table.numbers(table.require(*_COLUMNS[unit]), unit).tolist()),
            unit,
        )

    def _period_limits(self) -> tuple[float, float]:
        periods, _, unit = self._points
        # Displacements say nothing of a rigid oscillator's acceleration.
        return max(periods[0], SHORTEST_PERIOD if unit == "m" else 0), periods[-1]

    def _accelerations(self, periods: Floats, damping: float) -> Floats:
        known, ordinates = map(np.array, self._points[:2])
        factor = self.damping_factor(damping) / self.damping_factor(self.damping)
        ordinates = ordinates * np.where(known > 0, factor, 1)
        values = np.interp(periods, known, ordinates)
        # From a period of zero, the first line is straight on linear axes.
        if (positive := known > 0).any():
            curved = periods >= known[positive][0]
            logarithms = np.log(known[positive]), np.log(ordinates[positive])
            values[curved] = np.exp(np.interp(np.log(periods[curved]), *logarithms))
        if self._points[2] == "m":
            values *= (math.tau / periods) ** 2
        return np.asarray(values)


SPECTRUM_TYPES: dict[str, type[DesignSpectrum]] = {
    "eurocode8": Eurocode8Spectrum,
    "aashto": AashtoSpectrum,
    "table": TabulatedSpectrum,
}


def _type_of(data: Any) -> type[DesignSpectrum]:
    if not isinstance(data, dict) or "type" not in data:
        raise InputError("a spectrum needs a 'type'", suggest("", SPECTRUM_TYPES))
    name = str(data["type"]).strip().lower()
    if name not in SPECTRUM_TYPES:
        hint = suggest(name, SPECTRUM_TYPES)
        raise InputError(f"unknown spectrum type '{name}'", hint, address="type")
    return SPECTRUM_TYPES[name]


def _validate(data: Any) -> DesignSpectrum:
    if isinstance(data, DesignSpectrum):
        return data
    return _type_of(data).model_validate(data)


# A field that holds a design spectrum of any type.
AnyDesignSpectrum = Annotated[
    DesignSpectrum, PlainValidator(_validate), PlainSerializer(Spec.as_data)
]


def load_spectrum(path: FilePath) -> DesignSpectrum:
    """The design spectrum in a YAML file, or in a CSV table of ordinates."""
    check_path(path)
    if Path(path).suffix.lower() not in (".yaml", ".yml"):
        return TabulatedSpectrum(file=str(path))
    document = read_document(path)
    with translated_errors(document):
        return _type_of(document.data)._from_document(document)
