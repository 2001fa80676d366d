"""The substitute structure: a deck that translates as a rigid body, on massless piers.

This is the displacement-based method of Grant et al. (2005), §6.2.3. The AASHTO
simplified method and the fundamental mode method of EN 1998-2 differ from it only in
what dissipates energy, and in how damping reduces the spectrum.
"""

import math

import numpy as np

from isobridge.design.hazard import Hazard
from isobridge.design.linearisation import (
    LinearBridge,
    NoSolution,
    Secant,
    Shaking,
    settle,
)
from isobridge.inputs.arrays import Floats
from isobridge.solver.matrices import as_scipy, matrix_of
from isobridge.solver.modal import Modes

_FIRST_PERIOD = 2.5
# Piers start elastic: the iteration moves them out if the bearings' force demands it.
_FIRST_SHARE_OF_A_MEMBER = 0.01


def first_guess(linear: LinearBridge, hazard: Hazard) -> Floats:
    """The amplitude of each yielding link, and then the period."""
    reach = float(hazard.displacements(np.array([_FIRST_PERIOD]), 0.05)[0])
    if not reach > 0:
        raise NoSolution("the spectrum is zero")
    shares = [
        _FIRST_SHARE_OF_A_MEMBER if link.role == "member" else 1.0
        for link in linear.yielding.values()
    ]
    return np.array([*(reach * share for share in shares), _FIRST_PERIOD])


def deck_freedoms(linear: LinearBridge) -> dict[int, str]:
    """The number and the direction of each freedom of the deck."""
    frames = linear.bridge._framing().deck.frames
    nodes = {point.node for frame in frames for point in frame}
    numbers = linear.equations.freedoms.numbers
    return {n: freedom for (node, freedom), n in numbers.items() if node in nodes}


def translation(linear: LinearBridge, axis: str) -> Floats:
    """The deck moved by 1 along an axis, with all else still."""
    shape = np.zeros(linear.size)
    shape[[n for n, freedom in deck_freedoms(linear).items() if freedom == axis]] = 1
    return shape


def rigid_deck_basis(linear: LinearBridge, axis: str) -> Floats:
    """In columns: the deck's translation, and then each freedom under the deck."""
    deck = deck_freedoms(linear)
    below = [{n: 1.0} for n in range(linear.size) if n not in deck]
    return np.vstack([translation(linear, axis), linear.matrix(below)]).T


def shake_rigid_deck(linear: LinearBridge, hazard: Hazard, axis: str) -> Shaking:
    """Iterate until the deck's displacement is the spectrum's at its own T and ξ."""
    mass = float(translation(linear, axis) @ linear.equations.masses)
    basis = rigid_deck_basis(linear, axis)
    springs = as_scipy(matrix_of(linear.constant.springs), linear.size)
    constant, rows = basis.T @ (springs @ basis), linear.link_rows @ basis
    flat = rows.reshape(-1, rows.shape[-1])

    def update(
        values: Floats,
    ) -> tuple[Floats, tuple[dict[str, Secant], Floats, float, float, float, float]]:
        secants = linear.secants(values[:-1], values[-1])
        weights = np.repeat([each.stiffness for each in secants.values()], 2)
        matrix = constant + (flat.T * weights) @ flat
        try:
            np.linalg.cholesky(matrix)
        except np.linalg.LinAlgError:
            raise NoSolution("the effective stiffness is not positive") from None
        follow = np.append(1.0, -np.linalg.solve(matrix[1:, 1:], matrix[1:, 0]))
        period = math.tau * math.sqrt(mass / (matrix[0] @ follow))
        shape = basis @ follow
        ratios = linear.damping(secants, shape, mass, period)
        reach = float(hazard.displacements(np.array([period]), sum(ratios))[0])
        amplitudes = reach * np.linalg.norm(rows @ follow, axis=1)
        return np.append(amplitudes, period), (secants, shape, period, *ratios, reach)

    secants, shape, period, hysteretic, viscous, reach = settle(
        update, first_guess(linear, hazard)
    )
    outputs = linear.bridge._outputs(linear.with_secants(secants))
    # A deck that is held rigid has no twist and no forces of its own to report.
    known = {
        name: output
        for name, output in outputs.items()
        if not name.startswith("deck.")
        or name.startswith(("deck.displacement", "deck.acceleration"))
    }
    whole = np.array([[axis == "x", axis == "y"]], dtype=float)
    mode = Modes(
        linear.bridge, np.array([period]), whole, whole, {}, shape[:, None], known
    )
    factors, dampings = np.array([reach]), np.array([hysteretic + viscous])
    return Shaking(
        period, hysteretic, viscous, reach, secants, mode, factors, np.eye(1), dampings
    )


def excess_if_free(linear: LinearBridge, shaking: Shaking, axis: str) -> float:
    """By what share the deck's largest displacement grows if it may twist and bend."""
    from scipy.sparse.linalg import spsolve

    equations = linear.with_secants(shaking.secants)
    stiffness = as_scipy(matrix_of(equations.springs), linear.size)
    inertia = translation(linear, axis) * equations.masses
    shape = spsolve(stiffness.tocsc(), inertia * (math.tau / shaking.period) ** 2)
    deck = linear.bridge._outputs(equations)["deck.displacement"]
    largest = deck.values(lambda variable: shape[[variable[1]]], 1)
    return float(np.linalg.norm(largest)) - 1
