"""Fitted fragility curves, over the shares that were observed."""

import numpy as np
from matplotlib.axes import Axes

from isobridge.inputs.kinds import check_kind
from isobridge.reports.columns import limit_state, variant_axes, variant_name
from isobridge.reports.plots.canvas import COLOURS, plain, prepared, trace
from isobridge.studies.answers import read_limit
from isobridge.studies.fragility_fit import fragility
from isobridge.studies.groups import Groups, chosen
from isobridge.studies.result import StudyResult

MOST_FITS = len(COLOURS)


def plot_fragility(
    study: StudyResult,
    output: str | None = None,
    limit: float | str | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """The probability of a limit state against the scale, as `fragility` fits it.

    ``limit`` is in SI, or is text with its unit. Of more than six variants, the six
    that reach it most often are drawn.
    """
    from scipy.special import ndtr

    check_kind(study, StudyResult, "a StudyResult, as Study.run() returns")
    chosen(output, study.outputs, "output")
    level = None if limit is None else read_limit(limit, study.units.get(output or ""))
    table, axes = study.table, variant_axes(study, "scale")
    fits, variants = fragility(table, output, level, by=axes), Groups(table, axes)
    ax = prepared(ax, "scale", "Probability", limit_state(study, output, level))
    beyond = variants.exceeded if output is None else table[output].to_numpy() > level
    reached = table["scale"].to_frame().assign(reached=beyond | variants.failed)
    scales = np.linspace(0, table["scale"].max(), 200)[1:]
    worst = np.sort(np.argsort(-fits["reached"].to_numpy(), kind="stable")[:MOST_FITS])
    for variant, colour in zip(worst, COLOURS, strict=False):
        fit = fits.iloc[variant].to_dict()
        shares = reached[variants.codes == variant].groupby("scale")["reached"].mean()
        label = plain(variant_name(study, fit, axes) or "observed")
        observed = shares.index.to_numpy(float), shares.to_numpy(float)
        trace(ax, *observed, ls="none", marker="o", ms=3.5, color=colour, label=label)
        if np.isfinite(fit["median"]):
            curve = ndtr(np.log(scales / fit["median"]) / fit["dispersion"])
            ax.plot(scales, curve, color=colour, linewidth=1.4)
    ax.set(xlim=(0, None), ylim=(-0.03, 1.03))
    ax.legend(loc="best", framealpha=0.8, edgecolor="none")
    return ax
