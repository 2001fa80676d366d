"""The searches for the parameters with the least residual."""

from dataclasses import dataclass

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.lab.misfit import Misfit
from isobridge.lab.unknowns import Family

QUICK_STEPS = 2500
_SCATTERED, _STARTS = 128, 6
_DIFFERENCE, _LONGEST_STEP, _LEAST_GAIN = 1e-5, 1.5, 2e-4
_EXACT = 1e-6
# As a share of the mean error; it bounds the weights.
_SMALLEST_ERROR = 0.1
# Factors on the damping and on the step. Reweighted steps tend to fall short.
_TRIALS = ((0.1, 1.0), (0.1, 2.0), (1.0, 2.0), (10.0, 1.0))
# Candidates times steps in one call, which bounds the memory.
_BATCH = 2**20
_FIRST_STAGE = {"c3": 1.0, "c4": 0.0}
_SECOND_STAGE = ("c1", "c3", "c4")


@dataclass(frozen=True)
class Objective:
    """The misfit of a family's devices, at points in its coordinates."""

    family: Family
    misfit: Misfit

    def errors(self, points: Floats) -> Floats:
        """A row for each point, driven in lanes; NaN for an impossible device."""
        devices = [self.family.parts(point) for point in points]
        valid = [(at, parts) for at, parts in enumerate(devices) if parts]
        errors = np.full((len(points), len(self.misfit.shares)), np.nan)
        size = 8 * max(1, _BATCH // (8 * errors.shape[1]))
        for first in range(0, len(valid), size):
            rows, batch = zip(*valid[first : first + size], strict=True)
            errors[list(rows)] = self.misfit.errors(batch)
        return errors

    def residuals(self, points: Floats) -> Floats:
        totals = self.misfit.total(self.errors(points))
        return np.where(np.isnan(totals), np.inf, totals)

    def at(self, point: Floats) -> float:
        return float(self.residuals(point[None])[0])


def from_several_starts(family: Family, misfit: Misfit) -> Floats:
    """Descend from the first guess and the best of a scatter, on thinned tests.

    The best result is then refined on every point of the tests.
    """
    quick = Objective(family, misfit.thinned(QUICK_STEPS))
    full = Objective(family, misfit)
    first = descend(quick, family.coordinates(), steps=12)
    if full.at(first) <= _EXACT:
        return first
    scatter = family.scattered(_SCATTERED)
    best = scatter[np.argsort(quick.residuals(scatter))[: _STARTS - 1]]
    found = np.array([first, *(descend(quick, start, steps=12) for start in best)])
    leaders = found[np.argsort(quick.residuals(found))[:2]]
    finalists = np.array([descend(quick, each, steps=60) for each in leaders])
    return descend(full, finalists[np.argmin(full.residuals(finalists))], steps=40)


def descend(
    objective: Objective, start: Floats, steps: int, good_enough: float = 0.0
) -> Floats:
    """Minimise a sum of absolute errors by reweighted Levenberg–Marquardt steps.

    Each squared error is weighted by one over its present size, so that the squares
    have the gradient of the absolute values. The differences for the Jacobian fill
    one batch of lanes, and trial steps at several dampings fill another. Given
    ``good_enough``, it stops there, or as soon as that is out of reach.
    """
    family, shares = objective.family, objective.misfit.shares
    lower, upper = family.coordinates("lower"), family.coordinates("upper")
    point, least, damping, stalls = start, objective.at(start), 1e-2, 0
    for _ in range(steps if start.size else 0):
        if stalls == 2 or not max(good_enough, _EXACT) < least < np.inf:
            break
        nudges = np.where(point + _DIFFERENCE < upper, _DIFFERENCE, -_DIFFERENCE)
        errors = objective.errors(np.vstack([point, point + np.diag(nudges)]))
        slopes = (errors[1:] - errors[0]) / nudges[:, None]
        slopes[~np.isfinite(slopes.sum(axis=1))] = 0.0
        floor = _SMALLEST_ERROR * least / shares.sum()
        weighted = slopes * (shares / np.maximum(np.abs(errors[0]), floor) / least)
        # Not BLAS, whose threads cost far more than this product on a busy machine.
        curvature = np.einsum("ik,jk->ij", weighted, slopes)
        gradient = np.einsum("ik,k->i", weighted, errors[0])
        free = np.where(gradient > 0, point > lower, point < upper)

        trials = np.tile(point, (len(_TRIALS), 1))
        for trial, (factor, stretch) in zip(trials, _TRIALS, strict=True):
            matrix = curvature[np.ix_(free, free)]
            matrix += factor * damping * np.eye(len(matrix))
            step = -stretch * np.linalg.solve(matrix, gradient[free])
            trial[free] += step / max(1.0, np.abs(step).max(initial=0) / _LONGEST_STEP)
        trials = np.clip(np.nan_to_num(trials), lower, upper)
        residuals = objective.residuals(trials)
        best = int(np.argmin(residuals))
        gain = least - residuals[best]
        needed = (least - good_enough) / 8 if good_enough else _LEAST_GAIN * least
        stalls = 0 if gain > needed else stalls + 1
        if gain > 0:
            point, least = trials[best], residuals[best]
            damping = max(damping * _TRIALS[best][0], 1e-6)
        else:
            damping *= 100
    return point


def simplex(objective: Objective) -> Floats:
    """The downhill simplex of Nelder and Mead (1965), restarted while it gains.

    It starts on thinned tests, and ends on every point.
    """
    family = objective.family
    point = family.coordinates()
    if not point.size:
        return point
    quick = Objective(family, objective.misfit.thinned(QUICK_STEPS))
    for _ in range(4):
        before, point = quick.at(point), _nelder_mead(quick, point, 0.3)
        if quick.at(point) > 0.999 * before:
            break
    return _nelder_mead(objective, point, 0.05)


def _nelder_mead(objective: Objective, start: Floats, size: float) -> Floats:
    from scipy.optimize import Bounds, minimize

    lower, upper = map(objective.family.coordinates, ("lower", "upper"))
    edges = np.minimum(size, (upper - lower) / 4)
    edges = np.where(start + edges < upper, edges, -edges)
    found = minimize(
        objective.at,
        start,
        method="Nelder-Mead",
        bounds=Bounds(lower, upper),
        options={
            "initial_simplex": np.vstack([start, start + np.diag(edges)]),
            "adaptive": start.size > 2,
            "xatol": 0.05,
            "fatol": 1e-5,
        },
    )
    return found.x


def two_stage_simplex(family: Family, first: Misfit, second: Misfit) -> Floats:
    """The procedure of Grant et al. (2005, §5.1) for high-damping rubber.

    All but Mullins' effect is fitted to ``first``, the first half cycles. Then c₁,
    c₃ and c₄ are fitted to ``second``, all the cycles.
    """
    names = [each.name for each in family.unknowns]
    virgin = family.holding({n: v for n, v in _FIRST_STAGE.items() if n in names})
    values = virgin.values(simplex(Objective(virgin, first)))
    held = {name: value for name, value in values.items() if name not in _SECOND_STAGE}
    degrading = family.starting_at(values).holding(held)
    values |= degrading.values(simplex(Objective(degrading, second)))
    return family.starting_at(values).coordinates()
