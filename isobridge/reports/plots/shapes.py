"""The shape of a mode."""

import numpy as np
from matplotlib.axes import Axes

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.arrays import Floats
from isobridge.inputs.display import figures
from isobridge.inputs.fields import whole_number
from isobridge.inputs.kinds import check_kind
from isobridge.reports.plots.canvas import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    plain,
    prepared,
)
from isobridge.reports.plots.drawing import label_stride
from isobridge.reports.wording import site_measure
from isobridge.solver.modal import Modes

# The largest movement is drawn as this share of the bridge's length.
_EXAGGERATION = 0.07


def plot_mode(modes: Modes, number: int = 1, *, ax: Axes | None = None) -> Axes:
    """A mode, counted from 1: a bridge's deck and piers in plan, or else by node."""
    check_kind(modes, Modes, "the result of modes()")
    index = whole_number(number, 1, len(modes.periods)) - 1
    x, y = modes.mass_ratios[index]
    title = f"Mode {number}: {figures(modes.periods[index], 3)} s"
    ax = prepared(ax, title=f"{title}; mass {x:.0%} x, {y:.0%} y")
    shapes = {node: shape[index] for node, shape in modes.shapes.items()}
    if isinstance(modes.model, Bridge) and len(modes.model.supports) > 1:
        _in_plan(ax, modes.model, shapes)
    else:
        _by_node(ax, modes, shapes)
    ax.legend(loc="upper right", ncols=3, frameon=False, borderpad=0, handlelength=1.2)
    return ax


def _in_plan(ax: Axes, bridge: Bridge, shapes: dict[str, Floats]) -> None:
    framing, site = bridge._framing(), site_measure(bridge._display())
    nodes = framing.structure.nodes

    def moved(node: str, at: complex | None = None) -> tuple[complex, complex]:
        """A point fixed to a node, and its movement."""
        centre, shape = complex(nodes[node].x, nodes[node].y), shapes[node]
        at = centre if at is None else at
        return at, complex(*shape[:2]) + 1j * shape[5] * (at - centre)

    def on_deck(station: float) -> complex:
        place = framing.alignment.place(station)
        return complex(place.x, place.y)

    frames = [
        np.array([moved(point.node, on_deck(point.station)) for point in frame])
        for frame in framing.deck.frames
    ]
    carriers = {point.node for frame in framing.deck.frames for point in frame}
    others = np.array(
        [moved(name) for name in nodes if name not in carriers and nodes[name]._mass()]
    ).reshape(-1, 2)
    places, movements = np.concatenate([*frames, others]).T
    length = np.abs(places - places[0]).max()
    gain = _EXAGGERATION * length / (np.abs(movements).max() or 1)

    def draw(points: Floats, style: str, colour: str, label: str) -> None:
        at = site.factor * points
        ax.plot(at.real, at.imag, style, color=colour, markersize=3, label=label)

    for count, frame in enumerate(frames):
        draw(frame[:, 0], "--", GREY, "at rest" * (count == 0))
        draw(frame @ [1, gain], ".-", BLUE, "deck" * (count == 0))
    if len(others):
        draw(others @ [1, gain], "s", ORANGE, "other masses")
    reach = site.factor * _EXAGGERATION * length
    low, high = site.factor * places.imag.min(), site.factor * places.imag.max()
    ax.set(
        xlabel=site.titled("x"), yticks=[], ylim=(low - 1.2 * reach, high + 2 * reach)
    )
    ax.spines["left"].set_visible(False)


def _by_node(ax: Axes, modes: Modes, shapes: dict[str, Floats]) -> None:
    nodes = modes.model._structure().nodes
    names = [name for name in nodes if shapes[name].any() or nodes[name]._mass()]
    names.sort(key=lambda name: (name == "deck", nodes[name].z, nodes[name].x))
    movements = np.array([shapes[name][:3] for name in names])
    movements /= np.abs(movements).max() or 1
    for axis, colour, values in zip(
        "xyz", (BLUE, ORANGE, GREEN), movements.T, strict=True
    ):
        if axis != "z" or values.any():
            ax.plot(values, range(len(names)), "o-", color=colour, ms=4, label=axis)
    ticks = range(0, len(names), label_stride(2 * len(names)))
    ax.set_yticks(ticks, [plain(names[each]) for each in ticks])
    top = 1.25 * len(names) - 0.75
    ax.set(
        xlim=(-1.1, 1.1),
        xticks=[-1, 0, 1],
        ylim=(-0.3, top),
        xlabel="Movement, over the largest",
    )
