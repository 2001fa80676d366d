"""The multimode spectral method of the AASHTO guide specifications for isolation."""

import itertools
from dataclasses import replace

import numpy as np

from isobridge.design.hazard import Hazard
from isobridge.design.linearisation import LinearBridge, NoSolution, Shaking, settle
from isobridge.design.single_mode import first_guess, translation
from isobridge.devices.device import initial_stiffness
from isobridge.inputs.arrays import Floats
from isobridge.solver.modal import Modes, modes

ISOLATED_FROM = 0.8
OTHER_DAMPING = 0.05

# A mode near 0.8 T_eff can cross that line at every iteration. After so many, a mode
# that loses the isolators' damping does not get it back, which errs on the safe side.
_FREE_ITERATIONS = 25
# A mode with less than this share of the mass has only rounding for a response.
_UNEXCITED = 1e-12
# Periods or masses that agree to this share differ only by rounding.
_EQUAL = 1e-9


def correlation(periods: Floats, dampings: Floats) -> Floats:
    """The CQC coefficients of Der Kiureghian (1981), for unequal damping ratios."""
    r = periods[:, None] / periods
    i, j = np.maximum(dampings, 1e-6)[:, None], np.maximum(dampings, 1e-6)
    above = 8 * np.sqrt(i * j) * (i + r * j) * r**1.5
    below = (1 - r**2) ** 2 + 4 * i * j * r * (1 + r**2) + 4 * (i**2 + j**2) * r**2
    return np.asarray(above / below)


def shake_modes(linear: LinearBridge, hazard: Hazard, axis: str) -> Shaking:
    """Iterate on the bearings' displacements, with the spectrum along one axis.

    Modes longer than 0.8 T_eff take the damping of the mode that moves the deck most,
    whose period is T_eff, or their own if that is less. The others take 5 %.
    """
    column, iterations, isolated = "xy".index(axis), itertools.count(), 0
    deck = translation(linear, axis) * linear.equations.masses
    # A damper's force is out of phase with the displacement, so it is no spring.
    springs = {
        name
        for name, link in linear.yielding.items()
        if not (link.device._axial and link.device._depends_on_rate)
        or any(map(initial_stiffness, link.device._parts(link.load)))
    }

    def update(values: Floats) -> tuple[Floats, Shaking]:
        nonlocal isolated
        secants = linear.secants(values[:-1], values[-1])
        if any(secants[name].stiffness <= 0 for name in springs):
            raise NoSolution("an effective stiffness is not positive")
        amplitudes = {name: secants[name].amplitude for name in springs}
        found = modes(linear.bridge, amplitudes, period=float(values[-1]))
        found = _frame_by_frame(found, linear)
        moved = found.participation[:, column] * (deck @ found._vectors)
        main = int((moved >= (1 - _EQUAL) * moved.max()).argmax())
        period = float(found.periods[main])
        ratios = linear.damping(secants, found._vectors[:, main], 1.0, period)
        count = int(np.count_nonzero(found.periods >= ISOLATED_FROM * period))
        if next(iterations) > _FREE_ITERATIONS:
            count = max(min(count, isolated), main + 1)
        isolated = count
        dampings = np.full(len(found.periods), OTHER_DAMPING)
        dampings[:count] = sum(ratios)
        # Another frame, or a twist, may strain bearings that dissipate far less.
        for n in np.flatnonzero(found.mass_ratios[:count, column] > _UNEXCITED):
            own = linear.damping(secants, found._vectors[:, n], 1.0, found.periods[n])
            dampings[n] = min(sum(own), sum(ratios))
        reaches = np.empty(len(dampings))
        for damping in set(dampings.tolist()):
            alike = dampings == damping
            reaches[alike] = hazard.displacements(found.periods[alike], damping)
        factors = found.participation[:, column] * reaches
        coupling = correlation(found.periods, dampings)
        peaks = linear.link_rows @ found._vectors * factors
        squares = ((peaks @ coupling) * peaks).sum(axis=(1, 2))
        reach = float(reaches[main])
        shaking = Shaking(
            period, *ratios, reach, secants, found, factors, coupling, dampings
        )
        return np.append(np.sqrt(np.maximum(squares, 0)), period), shaking

    return settle(update, first_guess(linear, hazard))


def _frame_by_frame(found: Modes, linear: LinearBridge) -> Modes:
    """Of modes with one period, each moves one frame along one axis.

    Any mixture of them is a mode too, but would average the frames' damping.
    """
    frames, periods = linear.bridge._framing().deck.frames, found.periods
    if len(frames) == 1:
        return found
    masses, freedoms = linear.equations.masses, linear.equations.freedoms.numbers
    members = [{point.node for point in frame} for frame in frames]
    moved = np.array(
        [
            [way == axis and node in nodes for node, way in freedoms]
            for axis in "xy"
            for nodes in members
        ]
    ) * np.array(masses)
    turn = np.eye(len(periods))
    ends = np.flatnonzero(periods[1:] < periods[:-1] * (1 - _EQUAL)) + 1
    for group in np.split(np.arange(len(periods)), ends):
        if len(group) > 1:
            parts = moved @ found._vectors[:, group]
            excited = (parts**2).sum(axis=1) > _UNEXCITED * sum(masses)
            turn[np.ix_(group, group)] = np.linalg.qr(parts[excited].T, "complete")[0]
    participation = turn.T @ found.participation
    totals = [
        sum(masses[n] for (_, way), n in freedoms.items() if way == axis)
        for axis in "xy"
    ]
    return replace(
        found,
        participation=participation,
        mass_ratios=participation**2 / totals,
        shapes={node: turn.T @ shape for node, shape in found.shapes.items()},
        _vectors=found._vectors @ turn,
    )
