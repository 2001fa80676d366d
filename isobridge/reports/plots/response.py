"""Figures of one analysis, in the model's units."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.kinds import check_kind
from isobridge.reports.demands import values_of, worst_link
from isobridge.reports.plots.canvas import (
    BLUE,
    COLOURS,
    GREY,
    INK,
    ORANGE,
    RED,
    legend_above,
    plain,
    prepared,
    thinned,
    trace,
)
from isobridge.reports.plots.drawing import label_stride
from isobridge.reports.wording import measure
from isobridge.solver.outputs import LINK_AXES
from isobridge.solver.result import Result
from isobridge.solver.saving import components_of
from isobridge.solver.signals import magnitudes


def plot_history(result: Result, output: str, *, ax: Axes | None = None) -> Axes:
    """An output against time, with the instant of its peak marked."""
    check_kind(result, Result, "a Result")
    shown = measure(result.model._display(), result._output(output).unit)
    values, time = result.history(output), result.time
    peak = f"peak {shown.text(result.peaks[output])}"
    ax = prepared(ax, "Time (s)", shown.unit, output)
    names = [each.rpartition(".")[2] for each in components_of(output, result.peaks)]
    for index, column in enumerate(values.reshape(len(time), -1).T):
        label = (names or LINK_AXES)[index] if values.ndim == 2 else ""
        trace(ax, time, shown.factor * column, color=COLOURS[index], label=label)
    instant = time[magnitudes(values).argmax()]
    ax.axvline(instant, color=INK, linewidth=0.7, linestyle=":", label=peak)
    ax.margins(x=0)
    legend_above(ax)
    return ax


def plot_orbit(
    result: Result, link: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """A bearing's path in plan, inside the circle of its displacement capacity.

    ``link`` names a link, a group or a support. Of several, the worst is drawn.
    """
    check_kind(result, Result, "a Result")
    demand, placed = worst_link(result, link)
    length = measure(result.model._display(), "m")
    path = length.factor * values_of(result, placed.deformation)
    path = np.pad(path, ((0, 0), (0, 2 - path.shape[1])))
    ax = prepared(ax, length.titled("Along"), length.titled("Across"), demand.name)
    trace(ax, *path.T, color=BLUE, linewidth=0.7)
    over = (demand.utilisation or 0) > 1
    ax.plot(*path[magnitudes(path).argmax()], "o", color=RED if over else INK, ms=3.5)
    note = f"peak {length.text(demand.peak)}"
    if demand.capacity:
        radius, colour = length.factor * demand.capacity, RED if over else GREY
        ax.add_patch(Circle((0, 0), radius, fill=False, color=colour, linestyle="--"))
        note += f", {demand.utilisation:.0%}"
    text = ax.text(0.03, 0.99, note, va="top", transform=ax.transAxes)
    text.set(color=RED if over else INK, bbox={"fc": "white", "lw": 0, "pad": 1})
    reach = 1.3 * length.factor * max(demand.peak, demand.capacity or 0) or 1
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.locator_params(nbins=4, steps=[1, 2, 4, 5, 10])
    return ax


def plot_loop(
    result: Result, link: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """A link's total force against its deformation, in each of its directions.

    ``link`` is as for `plot_orbit`.
    """
    check_kind(result, Result, "a Result")
    demand, placed = worst_link(result, link)
    length, force = (measure(result.model._display(), unit) for unit in ("m", "N"))
    ax = prepared(ax, length.titled("Displacement"), force.titled("Force"), demand.name)
    moves = length.factor * values_of(result, placed.deformation).T
    forces = force.factor * values_of(result, placed.force).T
    for x, y, colour, axis in zip(moves, forces, COLOURS, LINK_AXES, strict=False):
        trace(ax, x, y, color=colour, linewidth=0.6, label=axis)
    if len(moves) == 2:
        # A slider's loop fills its corners.
        low, high = ax.get_ylim()
        ax.set_ylim(low, high + 0.12 * (high - low))
        ax.legend(loc="upper left", ncols=2, frameon=False, borderpad=0, handlelength=1)
    ax.locator_params(nbins=4)
    return ax


def plot_energy(result: Result, *, ax: Axes | None = None) -> Axes:
    """Where the input energy has gone. A link's share is stored or dissipated."""
    check_kind(result, Result, "a Result")
    shown, energy = measure(result.model._display(), "N*m"), result.energy
    ax = prepared(ax, "Time (s)", shown.unit, "Energy")
    links = result._assembly.equations.links
    roles = {"bearing": "bearings", "member": "members", "accessory": "other links"}
    layers = {label: np.zeros_like(energy.input) for label in roles.values()}
    for name, work in energy.links.items():
        layers[roles[links[name].role]] += work
    layers |= {key: getattr(energy, key) for key in ("damping", "strain", "kinetic")}
    least = 1e-6 * max(np.abs(each).max() for each in layers.values())
    rows = thinned(np.column_stack([energy.input, energy.kinetic]), 150)
    time, below = result.time[rows], np.zeros(len(rows))
    for (label, values), colour in zip(layers.items(), COLOURS, strict=True):
        if np.abs(values).max() > least:
            above = below + shown.factor * values[rows]
            ax.fill_between(time, below, above, color=colour, lw=0, label=label)
            below = above
    ax.plot(time, shown.factor * energy.input[rows], color=INK, lw=0.8, label="input")
    ax.margins(x=0)
    ax.set_ylim(top=1.22 * ax.get_ylim()[1])
    ax.legend(loc="upper left", ncols=7, frameon=False, handlelength=1, columnspacing=1)
    return ax


def plot_peaks(
    result: Result, quantity: str = "bearings.displacement", *, ax: Axes | None = None
) -> Axes:
    """The peak of ``<support>.<quantity>`` at each support, and any capacity."""
    check_kind(result, Result, "a Result")
    bridge = result.model
    if not isinstance(bridge, Bridge):
        raise InputError("this model has no supports", "Use plot_history().")
    supports = list(bridge._stations())
    found = {
        index: f"{name}.{quantity}"
        for index, name in enumerate(supports)
        if f"{name}.{quantity}" in result.peaks
    }
    if not found:
        known = {name.partition(".")[2] for name in result.peaks}
        raise InputError(f"no support has '{quantity}'", suggest(quantity, known))
    shown = measure(bridge._display(), result._output(next(iter(found.values()))).unit)
    ax = prepared(ax, "", shown.unit, quantity)
    peaks = [shown.factor * result.peaks[name] for name in found.values()]
    bars = ax.bar(list(found), peaks, width=0.6, color=BLUE)
    if quantity == "bearings.displacement":
        for bar, index in zip(bars, found, strict=True):
            demand, _ = worst_link(result, f"{supports[index]}.bearings")
            if demand.capacity:
                level, label = (
                    shown.factor * demand.capacity,
                    "capacity" * (not ax.lines),
                )
                ax.plot(
                    [index - 0.45, index + 0.45], [level] * 2, c=ORANGE, label=label
                )
                bar.set_color(RED if demand.peak > demand.capacity else BLUE)
    if ax.lines:
        legend_above(ax)
    ticks = range(0, len(supports), label_stride(2 * len(supports)))
    for index in set(ticks) - set(found):  # Or it would pass for a peak of zero.
        ax.text(index, 0, "n/a", color=GREY, ha="center", va="bottom")
    ax.set_xticks(ticks, [plain(supports[each]) for each in ticks])
    ax.set_xlim(-0.6, len(supports) - 0.4)
    ax.grid(False, axis="x")
    return ax
