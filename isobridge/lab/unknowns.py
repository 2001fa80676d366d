"""The parameters that a calibration looks for, and the devices that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from isobridge.devices.device import Device
from isobridge.devices.parts import Part
from isobridge.devices.registry import device
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, Problem, suggest
from isobridge.inputs.fields import Quantity
from isobridge.inputs.quantities import to_si
from isobridge.lab.guesses import guesses_for, outline_of, with_values
from isobridge.lab.misfit import Target

Limits = tuple[float | str | None, float | str | None]

# The search stays within this factor of a first guess.
_WIDEST_FACTOR = 1e4
# Clear of an excluded limit by enough to survive rounding.
_MARGIN = 1e-3


@dataclass(frozen=True)
class Unknown:
    """A parameter in SI, searched as z = asinh(value / scale).

    That is logarithmic for values above ``scale``, yet passes through zero.
    """

    name: str
    unit: str
    start: float
    lower: float
    upper: float
    scale: float


@dataclass(frozen=True)
class Family:
    """The devices of one type that share ``fixed`` and differ in the unknowns."""

    type: str
    fixed: Mapping[str, Any]
    unknowns: tuple[Unknown, ...]
    load: float | None

    def coordinates(self, which: str = "start") -> Floats:
        """The point of each unknown's "start", "lower" or "upper" value."""
        return np.arcsinh([getattr(each, which) / each.scale for each in self.unknowns])

    def values(self, point: Floats) -> dict[str, float]:
        return {
            each.name: min(max(each.scale * math.sinh(z), each.lower), each.upper)
            for each, z in zip(self.unknowns, point.tolist(), strict=True)
        }

    def device(self, point: Floats) -> Device:
        return device(
            self.type, **with_values({}, {**self.fixed, **self.values(point)})
        )

    def parts(self, point: Floats) -> tuple[Part, ...] | None:
        """None where the values, each within its limits, contradict each other."""
        try:
            return self.device(point)._parts(self.load)
        except InputError:
            return None

    def scattered(self, count: int) -> Floats:
        """Points around the start, up to about ten times either side of it."""
        shifts = np.random.default_rng(0).normal(size=(count, len(self.unknowns)))
        lower, upper = self.coordinates("lower"), self.coordinates("upper")
        points = self.coordinates() + shifts * np.minimum(1.2, (upper - lower) / 3)
        # Reflection keeps points off the limits, where a search tends to stick.
        points = np.where(points < lower, 2 * lower - points, points)
        return np.clip(
            np.where(points > upper, 2 * upper - points, points), lower, upper
        )

    def on_near_limits(self, point: Floats) -> Floats:
        """A search only approaches a limit; this puts such a value on it."""
        for limit in map(self.coordinates, ("lower", "upper")):
            moved = np.where(np.abs(point - limit) < 1e-3, limit, point)
            point = moved if self.parts(moved) is not None else point
        return point

    def starting_at(self, values: Mapping[str, float]) -> "Family":
        moved = (replace(u, start=values.get(u.name, u.start)) for u in self.unknowns)
        return replace(self, unknowns=tuple(moved))

    def holding(self, values: Mapping[str, float]) -> "Family":
        """The same, with these values no longer unknown."""
        return replace(self.without(*values), fixed={**self.fixed, **values})

    def without(self, *names: str) -> "Family":
        kept = (each for each in self.unknowns if each.name not in names)
        return replace(self, unknowns=tuple(kept))


def family_for(
    kind: str,
    targets: Sequence[Target],
    fixed: Mapping[str, Any],
    bounds: Mapping[str, Limits],
    load: float | None,
) -> Family:
    """What to look for in these tests, with a valid device to start from."""
    for name in {"type", "size_factor"} & {*fixed, *bounds}:
        raise InputError(
            f"'{name}' has no place in a fit",
            "Fit the specimen as it was tested, and scale the result in the model.",
        )
    widest = max(targets, key=lambda target: target.test.largest_displacement)
    loop = outline_of(widest.thinned(len(widest.test.force)).test)
    guesses = guesses_for(kind, with_values({}, fixed), loop, load)
    for name in bounds:
        if name not in guesses:
            raise InputError(
                f"'{name}' cannot be bounded",
                "It is fixed." if name in fixed else suggest(name, guesses),
            )
    unknowns = tuple(
        _unknown(name, guess, quantity, bounds.get(name, (None, None)))
        for name, (guess, quantity) in guesses.items()
        if guess is not None or name in bounds
    )
    family = _made_valid(Family(kind, fixed, unknowns, load), bounds)
    # A setting such as `degradation: none` leaves some parameters with no effect.
    parts = family.parts(family.coordinates())
    for index, unknown in reversed(list(enumerate(family.unknowns))):
        point = family.coordinates()
        point[index] += 0.01 if unknown.start < unknown.upper else -0.01
        fewer = family.without(unknown.name)
        if family.parts(point) == parts == fewer.parts(fewer.coordinates()):
            family = fewer
    return family


def _unknown(
    name: str, guess: float | None, quantity: Quantity, given: Limits
) -> Unknown:
    if not isinstance(given, tuple | list | np.ndarray) or len(given) != 2:
        raise InputError(
            f"the bounds of '{name}' are not a pair",
            "Give (lower, upper), of which one may be None.",
        )
    try:
        low, high = (
            None if each is None else to_si(each, quantity.unit) for each in given
        )
    except InputError as error:
        raise error.at(address=name) from None
    if guess is None:
        if low is None or high is None:
            raise InputError(
                f"'{name}' is not normally fitted, so has no first guess",
                "Bound it on both sides.",
            )
        guess = math.sqrt(low * high) if low > 0 < high else (low + high) / 2
    size = abs(guess) or max(abs(low or 0.0), abs(high or 0.0)) or 1.0
    lower, upper = _limits(quantity, size)
    asked = (-math.inf if low is None else low, math.inf if high is None else high)
    lower, upper = max(lower, asked[0]), min(upper, asked[1])
    if not lower < upper:
        raise InputError(
            f"the bounds leave '{name}' no room",
            "Give the lower and then the upper, within the parameter's own limits.",
        )
    start = min(max(guess, lower), upper)
    if start != guess:
        inward = min(0.1 * (upper - lower), 0.1 * (abs(start) or size))
        start += inward if start == lower else -inward
        size = abs(start) or size
    if quantity.above == 0 and low is None:
        lower = max(lower, size / _WIDEST_FACTOR)
    lower = max(lower, -_WIDEST_FACTOR * size)
    upper = min(upper, _WIDEST_FACTOR * size)
    scale = size if lower < 0 else size / (_WIDEST_FACTOR if lower > 0 else 30)
    return Unknown(name, quantity.unit, start, lower, upper, scale)


def _limits(quantity: Quantity, size: float) -> tuple[float, float]:
    lower = -math.inf if quantity.at_least is None else quantity.at_least
    upper = math.inf if quantity.at_most is None else quantity.at_most
    if quantity.above is not None:
        lower = quantity.above + (_MARGIN * abs(quantity.above) or 1e-12 * size)
    if quantity.below is not None:
        upper = quantity.below - _MARGIN * (abs(quantity.below) or size)
    return lower, upper


def _made_valid(family: Family, bounds: Mapping[str, Limits]) -> Family:
    try:
        family.device(family.coordinates())._parts(family.load)
    except InputError as error:
        # The user has named a parameter that stands in place of one of ours.
        rivals = [
            each.name
            for each in family.unknowns
            if each.name not in bounds
            and any(_is_rival(each.name, problem) for problem in error.problems)
        ]
        if rivals:
            return _made_valid(family.without(*rivals), bounds)
        for point in family.scattered(300):
            if family.parts(point):
                return family.starting_at(family.values(point))
        raise InputError.of(map(_asking_to_fix, error.problems)) from None
    return family


def _is_rival(address: str, problem: Problem) -> bool:
    holder, _, name = address.rpartition(".")
    named = problem.cause.startswith("both ") and f"'{name}'" in problem.cause
    return named and problem.address.rpartition(".")[0] == holder


def _asking_to_fix(problem: Problem) -> Problem:
    if "missing" not in problem.cause and "must be given" not in problem.cause:
        return problem
    return replace(
        problem,
        cause=f"{problem.cause}, and a test cannot determine it",
        remedy=f"Give it, as in --fix {problem.address or 'NAME'}=VALUE.",
    )
