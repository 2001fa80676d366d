"""Finding values in a box that meet targets, or are the best within limits."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from isobridge.inputs.arrays import Floats

# A target counts as met within this share of it.
TOLERANCE = 1e-3

_SCAN_POINTS = 8
_ZOOMS = 3
_SAMPLES_PER_UNKNOWN = 16
_STARTS = 2
_MOST_ITERATIONS = 40
_DIFFERENCE = 2e-3
# Limits are approached to within this share, so that rounded values still keep them.
_MARGIN = 2e-4
# What an optimiser is told about a point at which the analysis fails.
_HOPELESS = 1e3


@dataclass(frozen=True)
class Score:
    """How a candidate fares. ``misses`` should be zero, and ``excesses`` no more.

    Both are shares of their target or limit. A failed analysis gives NaN.
    """

    misses: Floats
    excesses: Floats
    objective: float = 0.0

    @property
    def violation(self) -> float:
        """Zero if every target and limit is met."""
        worst = np.max([0.0, *(np.abs(self.misses) - TOLERANCE), *self.excesses])
        return math.inf if math.isnan(worst + self.objective) else float(worst)


def find_value(miss: Callable[[float], float], low: float, high: float) -> float:
    """The value in a range at which ``miss``, a share of a target, is nearest 0."""

    def evaluate(candidates: list[Floats]) -> list[Score]:
        return [Score(np.array([miss(each[0])]), np.empty(0)) for each in candidates]

    return float(Search([(low, high)], evaluate).meet_targets()[0])


class Search:
    """Works in the unit box, which is logarithmic where a range is all positive.

    ``evaluate`` takes several candidates at once, since they share a batch's lanes.
    """

    def __init__(
        self,
        ranges: Sequence[tuple[float, float]],
        evaluate: Callable[[list[Floats]], list[Score]],
    ) -> None:
        self._ranges, self._evaluate = ranges, evaluate
        self.tried: dict[tuple[float, ...], Score] = {}
        self.other_roots: list[float] = []

    def values(self, point: Sequence[float] | Floats) -> Floats:
        values: Floats = np.array(
            [
                low * (high / low) ** at if low > 0 else low + (high - low) * at
                for at, (low, high) in zip(point, self._ranges, strict=True)
            ]
        ).clip(*np.transpose(self._ranges))
        return values

    def meet_targets(self) -> Floats:
        """The values that meet one target for each unknown, or come nearest."""
        from scipy.optimize import least_squares

        if len(self._ranges) == 1:
            return self.values([self._root()])

        def misses(point: Floats) -> Floats:
            return np.nan_to_num(self._score(point).misses, nan=_HOPELESS)

        for start in self._starts(_distance):
            least_squares(
                misses,
                start,
                partial(self._slopes, misses),
                bounds=(0, 1),
                xtol=1e-7,
                max_nfev=_MOST_ITERATIONS,
            )
            if min(map(_distance, self.tried.values())) < TOLERANCE / 10:
                break
        return self._best(_distance)

    def minimise(self) -> Floats:
        """The best values tried that meet every goal, or else the nearest."""
        from scipy.optimize import minimize

        def rank(score: Score) -> tuple[float, float]:
            return score.violation, np.nan_to_num(score.objective)

        for start in self._starts(rank):
            first = self._score(start)
            size = abs(first.objective) or 1.0

            def objective(point: Floats, size: float = size) -> Floats:
                value = [self._score(point).objective / size]
                return np.nan_to_num(value, nan=_HOPELESS)

            def misses(point: Floats) -> Floats:
                return np.nan_to_num(self._score(point).misses, nan=_HOPELESS)

            def room(point: Floats) -> Floats:
                excesses = self._score(point).excesses
                return -np.nan_to_num(excesses, nan=_HOPELESS) - _MARGIN

            constraints = [
                {"type": kind, "fun": f, "jac": lambda at, f=f: self._slopes(f, at)}
                for kind, f in (("eq", misses), ("ineq", room))
                if len(f(start))
            ]
            minimize(  # type: ignore[call-overload]
                lambda at, f=objective: f(at)[0],
                start,
                jac=lambda at, f=objective: self._slopes(f, at)[0],
                method="SLSQP",
                bounds=[(0, 1)] * len(start),
                constraints=constraints,
                options={"maxiter": _MOST_ITERATIONS, "ftol": 1e-4},
            )
        return self._best(rank)

    def _root(self) -> float:
        """The lowest crossing on a scan, which closes in if it finds none."""
        from scipy.optimize import brentq

        def miss(at: float) -> float:
            return float(self._score([at]).misses[0])

        low, high = 0.0, 1.0
        for _ in range(_ZOOMS + 1):
            scan = np.linspace(low, high, _SCAN_POINTS)
            misses = np.array(
                [score.misses[0] for score in self._scores(scan[:, None])]
            )
            crossings = np.flatnonzero(misses[:-1] * misses[1:] <= 0)
            for number, index in enumerate(crossings, 1):
                try:
                    root = brentq(miss, scan[index], scan[index + 1], xtol=2e-6)
                except ValueError:
                    # An analysis failed between the two.
                    continue
                if abs(miss(root)) <= TOLERANCE:
                    self.other_roots = [
                        self.values([scan[later : later + 2].mean()])[0]
                        for later in crossings[number:]
                    ]
                    return float(root)
            if np.isnan(misses).all():
                break
            nearest = int(np.nanargmin(np.abs(misses)))
            low, high = scan[np.clip([nearest - 1, nearest + 1], 0, len(scan) - 1)]
        return min(self.tried, key=lambda point: _distance(self.tried[point]))[0]

    def _starts(self, rank: Callable[[Score], Any]) -> list[Floats]:
        """The best few of a sample spread over the box, and its two extreme corners."""
        size = len(self._ranges)
        # An additive recurrence on the generalised golden ratio fills a box evenly.
        ratio = max(np.roots([1, *[0] * (size - 1), -1, -1]).real)
        counts = np.arange(_SAMPLES_PER_UNKNOWN * size)[:, None]
        spread = (0.5 + counts * ratio ** -np.arange(1.0, size + 1)) % 1
        self._scores(np.vstack([spread, np.zeros(size), np.ones(size)]))
        usable = [at for at, score in self.tried.items() if score.violation < math.inf]
        usable.sort(key=lambda point: rank(self.tried[point]))
        return [np.array(point) for point in usable[:_STARTS]]

    def _best(self, rank: Callable[[Score], Any]) -> Floats:
        return self.values(min(self.tried, key=lambda at: rank(self.tried[at])))

    def _slopes(self, function: Callable[[Floats], Floats], point: Floats) -> Floats:
        steps = np.where(point + _DIFFERENCE > 1, -_DIFFERENCE, _DIFFERENCE)
        nearby = point + np.diag(steps)
        self._scores(nearby)
        rises = [function(at) - function(point) for at in nearby]
        return np.asarray(np.transpose(rises) / steps)

    def _score(self, point: Sequence[float] | Floats) -> Score:
        return self._scores(np.array([point]))[0]

    def _scores(self, points: Floats) -> list[Score]:
        keys = [tuple(point) for point in points.clip(0, 1).tolist()]
        new = [key for key in dict.fromkeys(keys) if key not in self.tried]
        if new:
            scores = self._evaluate([self.values(key) for key in new])
            self.tried.update(zip(new, scores, strict=True))
        return [self.tried[key] for key in keys]


def _distance(score: Score) -> float:
    return float(np.nan_to_num(np.linalg.norm(score.misses), nan=math.inf))
