"""Ground motions and their response spectra."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import DisplayUnits, figures
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.kinds import check_kind
from isobridge.inputs.quantities import unit_factor
from isobridge.inputs.units import GRAVITY
from isobridge.motions.elastic_spectra import ResponseSpectrum, SpectrumStatistics
from isobridge.motions.ground_motion import GroundMotion
from isobridge.reports.plots.canvas import (
    BLUE,
    COLOURS,
    GREY,
    INK,
    RED,
    legend_above,
    plain,
    prepared,
    trace,
)
from isobridge.reports.wording import measure

_MOST_DOTS = 20
_ORDINATES = {
    "displacement": ("Sd", "m"),
    "velocity": ("PSV", "m/s"),
    "acceleration": ("PSA", "m/s^2"),
}


def plot_motion(motion: GroundMotion, *, ax: Axes | None = None) -> Axes:
    """The acceleration of each component, in g."""
    check_kind(motion, GroundMotion, "a GroundMotion")
    ax = prepared(ax, "Time (s)", "g", "Ground acceleration")
    for axis, colour in zip("xyz", COLOURS, strict=False):
        values = getattr(motion, axis)
        if values is not None and (axis == "x" or values.any()):
            label = f"{axis}, peak {np.abs(values).max() / GRAVITY:.3g} g"
            trace(
                ax, motion.time, values / GRAVITY, c=colour, linewidth=0.5, label=label
            )
    ax.margins(x=0)
    legend_above(ax)
    return ax


def plot_spectra(
    spectra: Mapping[str, ResponseSpectrum] | SpectrumStatistics,
    quantity: str = "displacement",
    *,
    ax: Axes | None = None,
    period: float | None = None,
    length_unit: str = "m",
) -> Axes:
    """Named spectra, or those of a suite with their mean; ``period`` (s) is marked.

    ``quantity`` is "displacement", "velocity" or "acceleration". The first two are
    drawn in ``length_unit``, and the last in g.
    """
    if quantity not in _ORDINATES:
        raise InputError(
            f"unknown quantity '{quantity}'", suggest(quantity, _ORDINATES)
        )
    unit_factor(length_unit, "m")
    symbol, unit = _ORDINATES[quantity]
    shown = measure(DisplayUnits(length_unit), unit)
    curves = spectra.motions if isinstance(spectra, SpectrumStatistics) else spectra
    drawable = isinstance(curves, Mapping) and curves
    if not drawable or not all(
        isinstance(s, ResponseSpectrum) for s in curves.values()
    ):
        raise InputError(
            "expected spectra by name",
            "Give what response_spectra() returns, or one measure of suite_spectra().",
        )
    dampings = ", ".join(
        dict.fromkeys(f"{100 * s.damping:g} %" for s in curves.values())
    )
    axes = prepared(
        ax, "Period (s)", shown.titled(symbol), f"{symbol} at {dampings} damping"
    )

    def draw(spectrum: ResponseSpectrum, label: str, **style: object) -> None:
        order = spectrum.periods.argsort()
        ordinates = shown.factor * getattr(spectrum, quantity)[order]
        trace(axes, spectrum.periods[order], ordinates, label=plain(label), **style)

    for index, (name, spectrum) in enumerate(curves.items()):
        if isinstance(spectra, SpectrumStatistics):
            draw(spectrum, "each motion" * (index == 0), color=GREY, linewidth=0.5)
        else:
            turn, colour = divmod(index, len(COLOURS))
            dashes = "--" if turn else "-"
            draw(spectrum, name, color=COLOURS[colour], linewidth=1.1, linestyle=dashes)
    if isinstance(spectra, SpectrumStatistics):
        draw(spectra.mean, f"mean of {len(curves)}", color=BLUE, linewidth=2)
    if period:
        label = f"T = {figures(period, 3)} s"
        axes.axvline(period, color=INK, linestyle=":", linewidth=1, label=label)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    axes.legend(loc="best", framealpha=0.8, edgecolor="none")
    return axes


def plot_fit(
    spectra: SpectrumStatistics, periods: Floats, aim: Floats, label: str, *, ax: Axes
) -> Axes:
    """A scaled suite, and the accelerations that it was fitted to."""
    plot_spectra(spectra, "acceleration", ax=ax)
    style = "-" if len(periods) > _MOST_DOTS else "o"
    ax.plot(periods, aim / GRAVITY, style, color=RED, label=label)
    ax.set_ylim(aim.min() / GRAVITY / 4, ax.get_ylim()[1])
    ax.set_yscale("log")
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.minorticks_off()
    ax.legend(loc="upper right", framealpha=0.8, edgecolor="none")
    return ax
