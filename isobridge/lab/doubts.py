"""What the tests leave open about a fitted device."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from isobridge.devices.device import Device
from isobridge.inputs.arrays import Floats
from isobridge.lab.measurement import AXES, Measurement
from isobridge.lab.reversals import noise_level, turning_points
from isobridge.lab.search import QUICK_STEPS, Objective, descend
from isobridge.lab.unknowns import Limits, Unknown

# A rise in the residual that is too small to tell two fits apart.
_RELATIVE_RISE, _ABSOLUTE_RISE = 0.01, 1e-4
_BEYOND_THE_TESTS = 1.5
# The worst of the tests that Grant et al. fitted had 0.35 (Table 5.1).
_POOR_FIT = 0.35
# The noise of the displacement, over the mean step.
_NOISY, _QUIET = 0.3, 0.05
# The mean error, over the largest force.
_OFF_CENTRE = 0.04


def undetermined(objective: Objective, point: Floats) -> tuple[str, ...]:
    """The unknowns that can be halved or doubled at no cost, refitting the others."""
    family, misfit = objective.family, objective.misfit.thinned(QUICK_STEPS)
    quick = Objective(family, misfit)
    best = descend(quick, point, steps=20)
    least, values = quick.at(best), family.values(best)
    tolerated = least + max(_RELATIVE_RISE * least, _ABSOLUTE_RISE)

    def fits_as_well(name: str, value: float) -> bool:
        others = Objective(family.starting_at(values).holding({name: value}), misfit)
        start = others.family.coordinates()
        return (
            others.at(descend(others, start, steps=10, good_enough=tolerated))
            < tolerated
        )

    return tuple(
        each.name
        for each in family.unknowns
        if any(fits_as_well(each.name, v) for v in _far_from(values[each.name], each))
    )


def _far_from(value: float, unknown: Unknown) -> list[float]:
    """Twice and half the value, or halfway to a nearer limit.

    For a value that is all but zero, a typical one.
    """
    size = abs(unknown.start) or unknown.scale
    near_zero = abs(value) <= 0.05 * size
    trials = [size, -size] if near_zero else [2 * value, value / 2]
    low, high = (value + unknown.lower) / 2, (value + unknown.upper) / 2
    within = [min(max(each, low), high) for each in trials]
    least_change = 0.04 * (size if near_zero else abs(value))
    return [each for each in within if abs(each - value) > least_change]


def on_given_bounds(
    objective: Objective, point: Floats, bounds: Mapping[str, Limits]
) -> list[str]:
    """A warning for each unknown that one of the user's bounds holds back."""
    family = objective.family
    return [
        f"{unknown.name} ended at its {end} bound, so the tests would take it further"
        for side, end in enumerate(("lower", "upper"))
        for unknown, z, limit in zip(
            family.unknowns, point, family.coordinates(end), strict=True
        )
        if bounds.get(unknown.name, (None, None))[side] is not None
        and abs(z - limit) < 2e-3
    ]


def too_noisy(test: Measurement) -> list[str]:
    """A warning if the gauge's noise rivals the steps between readings.

    A model takes each tremor for a reversal, which the device itself never felt.
    """
    paths = [test.displacement[:, AXES.index(axis)] for axis in test.directions]
    travel = sum(np.abs(np.diff(each[turning_points(each)])).sum() for each in paths)
    noise_in_steps = max(map(noise_level, paths)) * len(test.force) / travel
    if noise_in_steps < _NOISY:
        return []
    # Averaging n readings makes a step n times longer, and its noise √n times less.
    readings = math.ceil((noise_in_steps / _QUIET) ** (2 / 3))
    return [
        f"the noise in the displacement of {test.name} rivals its steps, which biases "
        f"the fit; average {readings} readings at a time (--average {readings})"
    ]


def off_centre(test: Measurement, model_force: Floats) -> list[str]:
    """A warning if the error keeps one sign, as when a gauge was not zeroed."""
    lengths = np.hypot(*np.diff(test.displacement, axis=0).T)
    shift = np.average((test.force - model_force)[1:], axis=0, weights=lengths)
    share = np.hypot(*shift) / np.hypot(*test.force.T).max()
    if share < _OFF_CENTRE:
        return []
    return [
        f"the force in {test.name} lies to one side of the model's by {share:.0%} of "
        "its peak, which biases the fit; check that the gauges were zeroed"
    ]


def softens_beyond(device: Device, reach: float, load: float | None) -> list[str]:
    """A warning if the force falls away not far beyond the tests."""
    push = np.linspace(0, _BEYOND_THE_TESTS * reach, 300)
    force = device.drive(push, time=np.linspace(0, 1, len(push)), load=load)
    if force[-1] >= 0.9 * force.max():
        return []
    return [
        f"the fitted force falls beyond {push[force.argmax()] / reach:.0%} of the "
        "largest displacement tested; bound its parameters, or test further"
    ]


def fit_warnings(kind: str, total: float, open_names: Sequence[str]) -> list[str]:
    """Warnings of a poor residual, and of the undetermined parameters."""
    warnings = []
    if total > _POOR_FIT:
        warnings.append(f"the type '{kind}' fits these tests poorly; try another")
    if open_names:
        warnings.append(
            f"the tests do not determine {', '.join(open_names)}: quite different "
            "values fit as well; fix them from other evidence, or add tests"
        )
    return warnings


def without_a_rest(objective: Objective) -> list[str]:
    """A warning if both kinds of softening were fitted, with no rest to part them."""
    family = objective.family
    fits_both = {"c1", "c4"} <= {each.name for each in family.unknowns}
    rested = any(each.scragging for each in objective.misfit.targets)
    if family.type != "high_damping_rubber" or not fits_both or rested:
        return []
    return [
        "no test follows a rest, so none shows how much of the softening lasts; "
        "do not rely on 'prescragged_to' with these parameters"
    ]
