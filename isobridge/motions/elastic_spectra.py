"""Elastic response spectra of a pair of components, and of a suite."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.kinds import check_kind, one_or_more
from isobridge.motions.ground_motion import GroundMotion, check_motion
from isobridge.motions.oscillators import peak_accelerations
from isobridge.motions.spectrum import Spectrum, checked_damping, checked_periods

MEASURES = (
    "x",
    "y",
    "mean",
    "geometric_mean",
    "larger",
    "srss",
    "bidirectional",
    "rotd50",
    "rotd100",
)
DEFAULT_PERIODS = np.geomspace(0.02, 10, 200)

_ROTD_ANGLES = 180


@dataclass(frozen=True, eq=False)
class ResponseSpectrum:
    """Ordinates at ``periods`` (s) for one damping ratio.

    ``acceleration`` is the pseudo-acceleration, PSA, in m/s².
    """

    periods: Floats
    damping: float
    acceleration: Floats

    @property
    def velocity(self) -> Floats:
        """The pseudo-velocity, PSV, in m/s."""
        return self.acceleration * self.periods / math.tau

    @property
    def displacement(self) -> Floats:
        """The peak displacement, Sd, in m."""
        return self.velocity * self.periods / math.tau


@dataclass(frozen=True, eq=False)
class SpectrumStatistics:
    """One measure's spectrum for each motion of a suite, and their statistics.

    ``deviation`` is the sample standard deviation, which is NaN for one motion.
    """

    motions: dict[str, ResponseSpectrum]
    mean: ResponseSpectrum
    deviation: ResponseSpectrum
    lowest: ResponseSpectrum
    highest: ResponseSpectrum


@dataclass(frozen=True, eq=False)
class SuiteSpectrum(Spectrum):
    """The mean spectrum of a suite, computed at whatever damping is asked for."""

    suite: Mapping[str, GroundMotion]
    measure: str = "bidirectional"

    def __post_init__(self) -> None:
        _motions(self.suite)
        check_kind(self.measure, str, "one measure")
        _checked_measures(self.measure)

    def _accelerations(self, periods: Floats, damping: float) -> Floats:
        rows = suite_accelerations(self.suite, periods, damping, self.measure)
        return np.asarray(rows.mean(axis=0))


def response_spectra(
    motion: GroundMotion,
    periods: ArrayLike | None = None,
    *,
    damping: float | str = 0.05,
    measures: str | Iterable[str] = MEASURES,
) -> dict[str, ResponseSpectrum]:
    """The spectra of a motion, by measure.

    ``x``, ``y`` and ``z`` are of one component. ``mean``, ``geometric_mean``,
    ``larger`` and ``srss`` combine those of x and y. ``bidirectional`` is the
    peak of the response vector (Grant, Fenves and Auricchio 2005, §6.1.5), which
    is also ``rotd100``. ``rotd50`` is the median over all directions (Boore 2010).
    """
    check_motion(motion)
    periods = checked_periods(DEFAULT_PERIODS if periods is None else periods)
    ratio = checked_damping(damping)
    found = _accelerations(motion, periods, ratio, _checked_measures(measures))
    return {key: ResponseSpectrum(periods, ratio, each) for key, each in found.items()}


def suite_spectra(
    suite: Mapping[str, GroundMotion],
    periods: ArrayLike | None = None,
    *,
    damping: float | str = 0.05,
    measures: str | Iterable[str] = MEASURES,
) -> dict[str, SpectrumStatistics]:
    """The spectra of every motion with their mean and spread, by measure."""
    periods = checked_periods(DEFAULT_PERIODS if periods is None else periods)
    ratio, wanted = checked_damping(damping), _checked_measures(measures)
    found = [_accelerations(each, periods, ratio, wanted) for each in _motions(suite)]

    def summary(rows: Floats) -> SpectrumStatistics:
        spread = rows.std(axis=0, ddof=1) if len(rows) > 1 else rows[0] * math.nan
        statistics = rows.mean(axis=0), spread, rows.min(axis=0), rows.max(axis=0)
        each = (ResponseSpectrum(periods, ratio, row) for row in rows)
        return SpectrumStatistics(
            dict(zip(suite, each, strict=True)),
            *(ResponseSpectrum(periods, ratio, values) for values in statistics),
        )

    return {key: summary(np.array([each[key] for each in found])) for key in wanted}


def suite_accelerations(
    suite: Mapping[str, GroundMotion], periods: Floats, damping: float, measure: str
) -> Floats:
    """One measure's pseudo-accelerations, in a row for each motion."""
    wanted = _checked_measures(measure)
    return np.array(
        [
            _accelerations(each, periods, damping, wanted)[measure]
            for each in _motions(suite)
        ]
    )


def _motions(suite: Mapping[str, GroundMotion]) -> Iterable[GroundMotion]:
    if not isinstance(suite, Mapping) or not suite:
        raise InputError(
            "the suite holds no motions", "Give a mapping of names to ground motions."
        )
    for each in suite.values():
        check_motion(each)
    return suite.values()


def _checked_measures(measures: str | Iterable[str]) -> tuple[str, ...]:
    wanted = tuple(one_or_more(measures, str, "the name of a measure"))
    for measure in wanted:
        if measure not in (*MEASURES, "z"):
            raise InputError(f"unknown measure '{measure}'", suggest(measure, MEASURES))
    return wanted


def _accelerations(
    motion: GroundMotion, periods: Floats, damping: float, measures: tuple[str, ...]
) -> dict[str, Floats]:
    settings = motion.time_step, periods, damping
    angles = _ROTD_ANGLES if "rotd50" in measures else 0
    peaks = peak_accelerations(motion.x, motion.y, *settings, angles)
    x, y, vector = peaks[:, :3].T.copy()
    # A component that was never recorded must not halve a mean.
    first, second = (x if x.any() else y), (y if y.any() else x)
    found = {
        "x": x,
        "y": y,
        "mean": (first + second) / 2,
        "geometric_mean": np.sqrt(first * second),
        "larger": np.maximum(x, y),
        "srss": np.hypot(x, y),
        "bidirectional": vector,
        "rotd100": vector,
    }
    if angles:
        middle = np.sort(peaks[:, 3:])[:, angles // 2 - 1 : angles // 2 + 1]
        found["rotd50"] = middle.mean(axis=1)
    if "z" in measures:
        if motion.z is None:
            raise InputError(
                f"the motion '{motion.name}' has no vertical component",
                "Name its file in a suite's column z, or leave out the measure z.",
            )
        found["z"] = peak_accelerations(motion.z, motion.z, *settings)[:, 0]
    return {measure: found[measure] for measure in measures}
