"""How far one damping ratio for each undamped shape understates the response.

Damping that is far from proportional to the stiffness changes the shape itself: a
strong dashpot locks, and a lightly damped frame swings apart from its neighbour.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from isobridge.design.hazard import MOST_DAMPING
from isobridge.design.single_mode import rigid_deck_basis, translation
from isobridge.design.spectral import Prediction
from isobridge.solver.matrices import as_scipy, matrix_of

_NOTABLE_EXCESS = 0.1
# With it, an RMS response follows the spectra's √(0.1/(0.05 + ξ)).
_ADDED_DAMPING = 0.05
# Over the effective frequency, in steps that resolve a peak of that damping.
_FREQUENCIES = np.geomspace(0.25, 4, 70)
# A place that moves less than this share of the most is not compared.
_SLIGHT = 0.3


def uneven_damping_warnings(predictions: Iterable[Prediction]) -> Iterator[str]:
    excesses = (_excess(each, axis) for each in predictions for axis in "xy")
    if (excess := max(excesses, default=0.0)) > _NOTABLE_EXCESS:
        yield (
            "the method overstates the damping, which is too uneven for its undamped "
            f"shapes, so the deck may move about {excess:.0%} more (real records gave "
            "0.83 to 1.04 times such an estimate of the displacement); use "
            "time_history."
        )


def _excess(prediction: Prediction, axis: str) -> float:
    """Of the deck's RMS displacement with the whole damping matrix, over the modes'."""
    from scipy.sparse import csc_array, diags_array
    from scipy.sparse.linalg import spsolve

    linear, shaking = prediction.linear, prediction.shakings[axis]
    deck, equations = translation(linear, axis), linear.with_secants(shaking.secants)
    masses, shapes = np.array(equations.masses), shaking.modes._vectors
    basis = np.eye(linear.size)
    if prediction.method.has_rigid_deck:
        basis, masses = rigid_deck_basis(linear, axis), masses * deck
        shapes = shapes / math.sqrt(masses.sum())
    load = masses * [way == axis for _, way in equations.freedoms.numbers]
    damping = linear.damping_matrix(shaking.secants, shaking.period)
    natural, effective = math.tau / shaking.modes.periods, math.tau / shaking.period
    own = (shapes * (damping @ shapes)).sum(axis=0)
    # The prediction read its spectrum at no more than this damping.
    counted = np.minimum(own, 2 * np.minimum(shaking.dampings, MOST_DAMPING) * natural)
    springs = as_scipy(matrix_of(equations.springs), linear.size)
    reduce = csc_array(basis)
    k, c, m = (
        reduce.T @ csc_array(each) @ reduce
        for each in (springs, damping, diags_array(masses))
    )
    whole, modal = np.zeros((2, linear.size))
    reaches = prediction.hazard.displacements(shaking.period / _FREQUENCIES, 0.05)
    for omega, reach in zip(effective * _FREQUENCIES, reaches, strict=True):
        # The spectrum implies a power of Sd² ω³, over a band that grows with ω.
        power = reach**2 * omega**4
        inertia = 2j * omega * _ADDED_DAMPING * effective - omega**2
        exact = spsolve(csc_array(k + 1j * omega * c + inertia * m), reduce.T @ load)
        gains = (load @ shapes) / (natural**2 + 1j * omega * counted + inertia)
        whole += power * np.abs(deck * (reduce @ exact)) ** 2
        modal += power * np.abs(deck * (shapes @ gains)) ** 2
    moving = whole >= _SLIGHT**2 * whole.max()
    return math.sqrt((whole[moving] / modal[moving]).max()) - 1
