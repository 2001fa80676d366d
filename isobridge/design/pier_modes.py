"""The vibration of the piers under a still deck, which the one-mode methods omit."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from isobridge.design.brief import NOTABLE_EXCESS
from isobridge.design.linearisation import Shaking
from isobridge.design.multimode import OTHER_DAMPING, correlation
from isobridge.design.single_mode import deck_freedoms
from isobridge.design.spectral import Prediction, peak_of
from isobridge.solver.matrices import as_scipy, matrix_of

# Beyond this share, as under free bearings, a percentage says nothing.
_DOMINANT = 10.0
_LEAST_FORCE = 1e-6


def pier_mode_warnings(predictions: Iterable[Prediction]) -> Iterator[str]:
    """Name the pier whose force the one-mode methods understate the most.

    A pier swings many times while the deck is near its peak, so the two peaks are
    added. That is an upper estimate.
    """
    shares: dict[str, float] = {}
    for prediction in predictions:
        for output, share in _added_shares(prediction):
            shares[output] = max(share, shares.get(output, 0.0))
    notable = [output for output, share in shares.items() if share > NOTABLE_EXCESS]
    if notable:
        worst, others = max(notable, key=shares.__getitem__), len(notable) - 1
        rest = f", and over {NOTABLE_EXCESS:.0%} at {others} more" if others else ""
        effect = f"may add up to {shares[worst]:.0%} to"
        if shares[worst] > _DOMINANT:
            effect = "is nearly all of"
        yield (
            f"the method leaves out the piers' own vibration, which {effect} "
            f"{worst}{rest}; take the piers' forces from time_history."
        )


def _added_shares(prediction: Prediction) -> Iterator[tuple[str, float]]:
    """Each pier's force in its own modes, over its predicted force."""
    supports = prediction.linear.bridge.supports
    outputs = [f"{name}.pier.force" for name, each in supports.items() if each.pier]
    for axis in "xy" if outputs and prediction.method.has_rigid_deck else "":
        if own := _shake_below_deck(prediction, axis):
            for output in outputs:
                predicted = max(prediction.peaks[output], _LEAST_FORCE)
                yield output, peak_of(own, output) / predicted


def _shake_below_deck(prediction: Prediction, axis: str) -> Shaking | None:
    """The modes with the deck held, on the settled secants and at 5 % damping."""
    from scipy.linalg import eigh

    linear, settled = prediction.linear, prediction.shakings[axis]
    equations, deck = linear.with_secants(settled.secants), deck_freedoms(linear)
    below = {
        number: freedom
        for (_, freedom), number in equations.freedoms.numbers.items()
        if number not in deck
    }
    numbers = list(below)
    masses = np.array(equations.masses)[numbers]
    if not masses.any():
        return None
    stiffness = as_scipy(matrix_of(equations.springs), linear.size).toarray()
    # Solving for 1/ω² allows freedoms without mass, whose values are the least.
    values, shapes = eigh(np.diag(masses), stiffness[np.ix_(numbers, numbers)])
    kept = values > 1e-12 * values.max()
    periods = math.tau * np.sqrt(values[kept])
    vectors = np.zeros((linear.size, len(periods)))
    vectors[numbers] = shapes[:, kept] / np.sqrt(values[kept])
    moved = masses * [freedom == axis for freedom in below.values()]
    reaches = prediction.hazard.displacements(periods, OTHER_DAMPING)
    dampings = np.full(len(periods), OTHER_DAMPING)
    return replace(
        settled,
        modes=replace(settled.modes, periods=periods, _vectors=vectors),
        factors=moved @ vectors[numbers] * reaches,
        correlation=correlation(periods, dampings),
        dampings=dampings,
    )
