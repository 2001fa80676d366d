"""Lognormal fragility curves by maximum likelihood."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.studies.groups import (
    Flags,
    Groups,
    Names,
    chosen,
    intensities,
    keys_of,
    outputs_of,
)
from isobridge.studies.levels import inside

_MOST_ITERATIONS = 200


def fragility(
    table: pd.DataFrame,
    output: str | None = None,
    limit: float | None = None,
    *,
    intensity: Mapping[str, float] | None = None,
    by: Names = None,
) -> pd.DataFrame:
    """Fit P(limit state | x) = Φ(ln(x / median) / dispersion).

    An analysis has ``reached`` the limit state if it failed, or if ``output`` is
    above ``limit`` (SI); without those two, if it exceeded a capacity. x is the scale,
    times the motion's value in the mapping ``intensity`` if given. Rows are pooled over
    motions, samples and scales, or else over all but the columns ``by``. Where the
    data fix no curve, both parameters are NaN and ``note`` says why.
    """
    keys = keys_of(table, without=("motion", "sample", "scale"))
    groups = Groups(table, keys if by is None else chosen(by, keys_of(table), "column"))
    require_together(output, limit)
    reached, lacking = groups.exceeded, np.zeros(len(table), bool)
    if output is not None:
        peaks = table[outputs_of(table, output)[0]].to_numpy(float)
        with inside("limit"):
            reached = peaks > Quantity(above=0).read(limit)
        lacking = np.isnan(peaks) & ~groups.failed
    reached = reached | groups.failed
    levels = intensities(table, intensity)
    fits = [
        _no_fit("a variant lacks this output")
        if lacking[rows].any()
        else _fit(levels[rows], reached[rows])
        for rows in np.split(groups.order, groups.starts[1:])
    ]
    medians, dispersions, notes = map(list, zip(*fits, strict=True))
    return groups.frame(
        **groups.counts,
        reached=groups.total(reached),
        median=medians,
        dispersion=dispersions,
        note=notes,
    )


def require_together(output: object, limit: object) -> None:
    if (output is None) != (limit is None):
        raise InputError("an output and its limit go together", "Give both or neither.")


def _no_fit(note: str) -> tuple[float, float, str]:
    return np.nan, np.nan, note


def _fit(levels: Floats, reached: Flags) -> tuple[float, float, str]:
    if reached[levels == 0].any():
        return _no_fit("reached without any shaking")
    levels, reached = levels[levels > 0], reached[levels > 0]
    if reached.all() or not reached.any():
        return _no_fit("always reached" if reached.any() else "never reached")
    if levels.min() == levels.max():
        return _no_fit("only one intensity")
    safe, unsafe = levels[~reached].max(), levels[reached].min()
    if safe == unsafe:
        return _no_fit(f"the outcomes are mixed only at {safe:g}")
    if safe < unsafe:
        return _no_fit(f"none reach it up to {safe:g}, and all do from {unsafe:g}")
    logs = np.log(levels)
    if logs[reached].mean() <= logs[~reached].mean() + 1e-12:
        return _no_fit("not reached more often at higher intensity")
    centre, spread = logs.mean(), logs.std()
    offset, slope = _probit((logs - centre) / spread, reached)
    with np.errstate(over="ignore"):
        median = float(np.exp(centre - spread * offset / slope))
    if not np.isfinite(median):
        return _no_fit("the likelihood has no clear maximum")
    inside_range = levels.min() <= median <= levels.max()
    note = "" if inside_range else "the median is outside the intensities analysed"
    return median, spread / slope, note


def _probit(x: Floats, reached: Flags) -> Floats:
    """The a and b of Φ(a + b x), by Newton's method on the concave log-likelihood."""
    from scipy.special import log_ndtr

    signed = np.where(reached, 1.0, -1.0) * np.array([np.ones_like(x), x])
    coefficients = np.zeros(2)
    for _ in range(_MOST_ITERATIONS):
        z = coefficients @ signed
        hazard = np.exp(-(z**2) / 2 - log_ndtr(z)) / np.sqrt(2 * np.pi)
        curvature = (signed * hazard * (hazard + z)) @ signed.T
        step = np.linalg.solve(curvature, signed @ hazard)
        coefficients += step
        if np.abs(step).max() <= 1e-9 * np.abs(coefficients).max():
            return coefficients
    return np.full(2, np.nan)
