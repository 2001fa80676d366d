"""The ways in which a study changes its model: cases, bounds, lists and samples."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, get_args

from isobridge.devices.device import Bound
from isobridge.inputs.addresses import is_within, unit_at, value_at
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity, whole_number
from isobridge.solver.model import Model
from isobridge.studies import levels
from isobridge.studies.changes import (
    ANGLE_ADDRESS,
    BOUND_ADDRESS,
    SCALE_ADDRESS,
    by_address,
)
from isobridge.studies.levels import inside
from isobridge.studies.sampling import quantiles, stratified


@dataclass(frozen=True)
class Axis:
    """Alternatives, of which each variant takes one.

    Each has its ``changes`` to the model, and an entry in each column of ``labels``.
    The addresses in ``shown`` become columns too, read back from the variants in SI.
    ``keys`` says where each alternative is written, ahead of its addresses.
    ``recipe`` is what the user wrote, if the alternatives were drawn from that.
    """

    changes: Sequence[Mapping[str, Any]]
    keys: Sequence[str]
    labels: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    shown: Sequence[str] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    recipe: Any = None

    def key(self, level: int) -> str:
        return self.keys[level % len(self.keys)]


def read_axes(
    model: Model, cases: Any, bound: Any, vary: Any, samples: Any
) -> list[Axis]:
    """The axes in the order in which their changes are made."""
    axes = []
    if cases is not None:
        with inside("cases"):
            axes.append(_cases(cases))
    if bound is not None:
        with inside("bound"):
            bounds = levels.choices(bound, get_args(Bound))
        changes = [{BOUND_ADDRESS: each} for each in bounds]
        axes.append(Axis(changes, ["bound"], {"bound": bounds}))
    first_case = axes[0].changes[0] if cases is not None else {}
    with inside("vary"):
        for address, given in by_address(vary).items():
            with inside(address):
                if given is None:
                    raise InputError("has no values", "List them, like [a, b].")
                if levels.is_range(given):
                    unit = _unit(model, first_case, address)
                    given = levels.numbers(given, Quantity(unit))
                changes = [{address: each} for each in levels.listed(given)]
            axes.append(Axis(changes, ["vary"], shown=[address]))
    if samples is not None:
        with inside("samples"):
            axes.append(_samples(model, first_case, samples))
    return axes


def require_effect(axes: Sequence[Axis], replaced: Mapping[str, str]) -> None:
    """Refuse a change that would be ignored.

    ``replaced`` maps addresses to the keys of the study that take their place.
    """
    earlier: dict[str, str] = {}
    for axis in axes:
        own = {a: axis.key(i) for i, each in enumerate(axis.changes) for a in each}
        for address, key in own.items():
            rivals = (k for a, k in earlier.items() if is_within(a, address))
            if rival := replaced.get(address) or next(rivals, None):
                raise InputError(
                    f"is also set by '{rival}'",
                    "Set it in one place.",
                    address=f"{key}.{address}",
                )
            is_motion = is_within(address, "ground_motion")
            if is_motion and address not in (SCALE_ADDRESS, ANGLE_ADDRESS):
                raise InputError(
                    "of 'ground_motion', a study can change only 'scale' and 'angle'",
                    "List the records in a suite.",
                    address=f"{key}.{address}",
                )
        earlier |= own


def _cases(given: Any) -> Axis:
    if not isinstance(given, Mapping) or not given:
        raise InputError(
            "expected named cases", "Write 'NAME: {ADDRESS: value, ...}' for each."
        )
    names, changes = list(map(str, given)), []
    for name, each in zip(names, given.values(), strict=True):
        with inside(name):
            changes.append(by_address(each))
    return Axis(changes, [f"cases.{name}" for name in names], {"case": names})


def _samples(model: Model, first_case: Mapping[str, Any], given: Any) -> Axis:
    levels.keys_of(given, ("count", "seed", "vary"))
    with inside("count"):
        count = whole_number(given["count"], 1, levels.MOST_LEVELS)
    with inside("seed"):
        seed = whole_number(given["seed"], 0, 2**53)
    columns = {}
    with inside("vary"):
        for address, distribution in by_address(given["vary"]).items():
            with inside(address):
                unit = _unit(model, first_case, address)
                drawn = quantiles(distribution, unit, stratified(count, seed, address))
            columns[address] = drawn.tolist()
        if not columns:
            raise InputError("nothing is sampled", "Give 'ADDRESS: distribution'.")
    rows = zip(*columns.values(), strict=True)
    changes = [dict(zip(columns, row, strict=True)) for row in rows]
    labels, recipe = {"sample": range(count)}, [count, seed, given["vary"]]
    return Axis(changes, ["samples.vary"], labels, list(columns), recipe=recipe)


def _unit(model: Model, first_case: Mapping[str, Any], address: str) -> str:
    # The address may exist only once a case has changed the model. A faulty case is
    # reported with the other variants.
    with suppress(InputError):
        model = model._changed(first_case) if first_case else model
    try:
        unit, value = unit_at(model, address), value_at(model, address)
    except InputError as error:
        problem = error.problems[0]
        raise InputError(problem.cause, problem.remedy) from None
    if unit is None and type(value) is not int:
        raise InputError("is not a number", "List its values under 'vary'.")
    return unit or ""
