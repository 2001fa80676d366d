"""Fitting a device to a series of tests (Grant et al. 2005, chapter 5)."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from isobridge.devices.device import Device
from isobridge.devices.registry import DEVICE_TYPES, device, type_name
from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.kinds import check_kind, one_or_more
from isobridge.inputs.quantities import to_si
from isobridge.inputs.weights import weight_shares
from isobridge.lab.block import device_data, rounded_values
from isobridge.lab.doubts import (
    fit_warnings,
    off_centre,
    on_given_bounds,
    softens_beyond,
    too_noisy,
    undetermined,
    without_a_rest,
)
from isobridge.lab.measurement import Measurement
from isobridge.lab.misfit import Misfit, Target, residual, total_work
from isobridge.lab.search import (
    Objective,
    from_several_starts,
    simplex,
    two_stage_simplex,
)
from isobridge.lab.series import check_loading, cycle, earlier_reaches, read_load
from isobridge.lab.unknowns import Limits, family_for
from isobridge.storage.yaml_text import yaml_text

METHODS = ("least_squares", "simplex")
_RUBBER = "high_damping_rubber"


@dataclass(frozen=True, eq=False)
class Comparison:
    """A test, the model's force (n, 2), and θ; at no weight, a prediction."""

    test: Measurement
    model_force: Floats
    weight: float
    residual: float


@dataclass(frozen=True, eq=False)
class Calibration:
    """A fitted device, and how well it fits.

    ``block`` is the device as YAML in the units of the first test. ``device`` and
    every residual come from exactly those digits. ``parameters`` holds the fitted
    values in SI. The largest displacement (m) and shear strain are those of the
    weighted tests; the strain is None without a rubber thickness.
    """

    device: Device
    block: str
    parameters: dict[str, float]
    residual: float
    comparisons: tuple[Comparison, ...]
    largest_displacement: float
    largest_shear_strain: float | None
    undetermined: tuple[str, ...]
    load: float | None
    warnings: tuple[str, ...]
    _units: DisplayUnits = field(repr=False)


def calibrate(
    tests: Measurement | Sequence[Measurement],
    type: str,
    *,
    weights: ArrayLike | None = None,
    fixed: Mapping[str, Any] | None = None,
    bounds: Mapping[str, Limits] | None = None,
    load: float | str | None = None,
    separate: bool = False,
    method: str = "least_squares",
    first_stage_weights: ArrayLike | None = None,
) -> Calibration:
    """The device of this type with the least weighted residual (Eq. 5.2).

    ``tests`` are of one specimen in the order run, unless ``separate``. ``weights``
    are equal by default. ``bounds`` maps a parameter to (lower, upper), of which one
    may be None. ``load`` is the normal force on one device. With the method
    "simplex", rubber is fitted in two stages, the first by ``first_stage_weights``.
    """
    series = one_or_more(tests, Measurement, "a Measurement")
    for given in (fixed, bounds):
        check_kind(given or {}, Mapping, "parameters by name")
    kind, bounds, normal_force = type_name(type), bounds or {}, read_load(load)
    if method not in METHODS:
        raise InputError(f"unknown method '{method}'", suggest(method, METHODS))
    in_two_stages = (kind, method) == (_RUBBER, "simplex")
    if first_stage_weights is not None and not in_two_stages:
        raise InputError(
            "this fit has no first stage to weight",
            f"Leave those weights out, or fit a {_RUBBER} by the simplex method.",
        )
    everything = _targets(series, weights, separate)
    misfit = Misfit([each for each in everything if each.weight])
    family = family_for(kind, misfit.targets, fixed or {}, bounds, normal_force)
    for test in series:
        check_loading(family.device(family.coordinates()), test)

    first_stage = None
    if in_two_stages:
        first = weights if first_stage_weights is None else first_stage_weights
        virgin = [each for each in _targets(series, first, separate) if each.weight]
        first_stage = Misfit(virgin, first_half_cycles=True)

    objective = Objective(family, misfit)
    # A wild candidate may overflow; it then has an infinite residual, and loses.
    with np.errstate(all="ignore"):
        point = _best_point(objective, method, first_stage)
        open_names = undetermined(objective, point)

    units = series[0]._units
    written = _fewest_digits(objective, point, units)
    data = device_data(family, point, written)
    reach = max(each.test.largest_displacement for each in misfit.targets)
    thickness = family.device(point)._rubber_height()
    strain = reach / thickness if thickness else None
    if (
        strain
        and "calibrated_to" in DEVICE_TYPES[kind].model_fields.keys() - family.fixed
    ):
        # An analysis that goes beyond the tests will then say so.
        data["calibrated_to"] = f"{math.ceil(100 * strain - 1e-9)} %"
    fitted = device(**data)
    comparisons = _compare(fitted, everything, normal_force, separate)
    total = sum(each.weight * each.residual for each in comparisons)
    covered = units.text(reach, "m") + (f" ({strain:.0%} strain)" if strain else "")
    warnings = [
        *dict.fromkeys(note for test in series for note in test.warnings),
        *(note for each in misfit.targets for note in too_noisy(each.test)),
        *(
            n
            for c in comparisons
            if c.weight
            for n in off_centre(c.test, c.model_force)
        ),
        *fit_warnings(kind, total, open_names),
        *on_given_bounds(objective, point, bounds),
        *softens_beyond(fitted, reach, normal_force),
        *fitted._range_warnings(reach, normal_force),
        *without_a_rest(objective),
    ]
    return Calibration(
        device=fitted,
        block=yaml_text(
            {"devices": {"fitted": data}},
            f"Fitted to tests up to {covered}, with a residual of {total:.4f}.",
        ),
        parameters={u.name: to_si(written[u.name], u.unit) for u in family.unknowns},
        residual=total,
        comparisons=comparisons,
        largest_displacement=reach,
        largest_shear_strain=strain,
        undetermined=open_names,
        _units=units,
        load=normal_force,
        warnings=tuple(warnings),
    )


def _targets(
    series: Sequence[Measurement], weights: ArrayLike | None, separate: bool
) -> list[Target]:
    shares = weight_shares(weights, len(series), "test")
    for test in series:
        total_work(test)
    before = [0.0] * len(series) if separate else earlier_reaches(series)
    return list(map(Target, series, shares.tolist(), before))


def _best_point(
    objective: Objective, method: str, first_stage: Misfit | None
) -> Floats:
    family, misfit = objective.family, objective.misfit
    if first_stage:
        point = two_stage_simplex(family, first_stage, misfit)
    elif method == "simplex":
        point = simplex(objective)
    else:
        point = from_several_starts(family, misfit)
    snapped = family.on_near_limits(point)
    return snapped if objective.at(snapped) < objective.at(point) + 1e-5 else point


def _fewest_digits(
    objective: Objective, point: Floats, units: DisplayUnits
) -> dict[str, float | str]:
    """The fitted values, rounded as far as keeps the residual."""
    family, misfit = objective.family, objective.misfit
    tolerated = objective.at(point) + 2e-5
    for digits in (4, 5, 6, 9):
        written = rounded_values(family, point, units, digits)
        with suppress(InputError):
            parts = device(**device_data(family, point, written))._parts(family.load)
            if misfit.total(misfit.errors([parts]))[0] <= tolerated:
                return written
    return rounded_values(family, point, units, 15)


def _compare(
    fitted: Device, targets: Sequence[Target], load: float | None, separate: bool
) -> tuple[Comparison, ...]:
    tests = [each.test for each in targets]
    runs = [[test] for test in tests] if separate else [tests]
    forces = [
        each.force for run in runs for each in cycle(fitted, run, load=load).tests
    ]
    return tuple(
        Comparison(target.test, force, target.weight, residual(target.test, force))
        for target, force in zip(targets, forces, strict=True)
    )
