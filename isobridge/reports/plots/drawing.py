"""A model in plan and in elevation."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from isobridge.bridge.bridge import Bridge
from isobridge.bridge.framing import FramedSupport
from isobridge.inputs.arrays import Floats
from isobridge.inputs.kinds import check_kind
from isobridge.reports.plots.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    legend_above,
    plain,
    prepared,
)
from isobridge.reports.wording import site_measure
from isobridge.solver.elements import Point
from isobridge.solver.model import ELEMENT_KINDS, Model

MOST_LABELS = 14
_NOMINAL_WIDTH = 10.0
_NOMINAL_HEIGHT = 8.0
# A plan more slender than this is stretched across, or it would be a bare line.
_MOST_SLENDER = 30


def label_stride(count: int) -> int:
    return -(-count // MOST_LABELS)


def plot_plan(model: Model, *, ax: Axes | None = None) -> Axes:
    """The deck, supports, bearings and other devices from above; or nodes and links."""
    check_kind(model, Model, "a Model")
    site = site_measure(model._display())
    ax = prepared(ax, site.titled("x"), site.titled("y"), "Plan")
    ax.grid(False)
    if isinstance(model, Bridge):
        _bridge_in_plan(ax, model, site.factor)
    _listed_parts(ax, model, "y", site.factor)
    _make_room_for_names(ax)
    if ax.dataLim.width <= _MOST_SLENDER * ax.dataLim.height or not ax.dataLim.height:
        ax.set_aspect("equal", adjustable="datalim")
    else:
        ax.set_title("Plan, stretched across", loc="left", y=1.0)
        ax.margins(y=1.0)
    legend_above(ax)
    return _without_nominal_sizes(ax, model)


def _make_room_for_names(ax: Axes) -> None:
    box = ax.dataLim
    ax.update_datalim([(box.x0, box.y1 + 0.2 * box.height)])
    ax.margins(0.04, 0.05)


def _without_nominal_sizes(ax: Axes, model: Model) -> Axes:
    """A deck on one support has no length, so a scale would mislead."""
    if isinstance(model, Bridge) and len(model.supports) == 1:
        ax.set_axis_off()
    return ax


def _half_width(bridge: Bridge) -> float:
    offsets = [abs(o) for s in bridge.supports.values() for o in s.bearings.offsets]
    return bridge.deck.width / 2 or max(_NOMINAL_WIDTH / 2, *offsets)


def _xy(points: list[Point], factor: float) -> Floats:
    return np.array([(factor * each.x, factor * each.y) for each in points])


def _bridge_in_plan(ax: Axes, bridge: Bridge, factor: float) -> None:
    framing, half = bridge._framing(), _half_width(bridge)
    supports, alignment = framing.supports, framing.alignment

    def line_of(support: FramedSupport, overhang: float = 1.0) -> list[Point]:
        reach = overhang * half / max(np.cos(support.description.skew), 0.3)
        return [support.place.point(-reach), support.place.point(reach)]

    first, *_ = supports.values()
    right, left = [], []
    for span in alignment.spans:
        # The edges start from the skewed line of each support.
        shares = np.linspace(0.2, 0.8, 7) if span.curvature else ()
        places = [alignment.place(span.station + span.length * s) for s in shares]
        start, end = line_of(supports[span.start]), line_of(supports[span.end])
        right += [start[0], *(place.point(-half) for place in places), end[0]]
        left += [start[1], *(place.point(half) for place in places), end[1]]
    for ahead in () if alignment.spans else (-3 * half, 3 * half):
        right.append(first.place.ahead(ahead, 0).point(-half))
        left.append(first.place.ahead(ahead, 0).point(half))
    ax.fill(*_xy(right + left[::-1], factor).T, fc=PALE, ec=GREY, linewidth=0.8)
    lines = {name: _xy(line_of(each, 1.25), factor) for name, each in supports.items()}
    ax.add_collection(LineCollection(list(lines.values()), colors=INK, linewidths=1))
    if joints := [lines[name] for name in bridge.deck.joints]:
        ax.add_collection(LineCollection(joints, colors=GREEN, lw=3, label="joint"))
    for name in list(supports)[:: label_stride(len(supports))]:
        _label(ax, name, lines[name][1])
    structure, size = framing.structure, 5 if len(supports) <= MOST_LABELS else 2.5
    attached = [g for each in supports.values() for g in each.attachments.values()]
    for label, marker, colour, scale, groups in (
        ("damper or stop", "D", ORANGE, 1.2, [*attached, *framing.joints.values()]),
        ("tuned mass", "s", PURPLE, 1.2, [list(framing.tuned_masses.values())]),
        ("bearings", "o", BLUE, 1, [each.bearings for each in supports.values()]),
    ):
        places_of = (structure.links[link].at for g in groups for link, *_ in g)
        if points := [at for at in places_of if at]:
            at = _xy(points, factor).T
            ax.plot(*at, marker, color=colour, markersize=scale * size, label=label)


def _label(ax: Axes, text: str, at: Floats | tuple[float, float]) -> None:
    place = float(at[0]), float(at[1])
    ax.annotate(plain(text), place, (0, 5), textcoords="offset points", ha="center")


def _listed_parts(ax: Axes, model: Model, up: str, factor: float) -> None:
    """The nodes and elements that a model names itself."""
    places = {
        name: (factor * node.x, factor * getattr(node, up))
        for name, node in model._structure().nodes.items()
    }
    for kind, colour in zip(ELEMENT_KINDS, (INK, BLUE, GREEN, GREY), strict=True):
        ends = [
            [places[n] for n in each.nodes] for each in getattr(model, kind).values()
        ]
        if lines := [each for each in ends if len(set(each)) == 2]:
            label = kind.replace("_", " ")
            ax.add_collection(LineCollection(lines, colors=colour, label=label))
    together: dict[tuple[float, float], list[str]] = {}
    for name in model.nodes:
        together.setdefault(places[name], []).append(name)
    if together:
        ax.plot(*np.array(list(together)).T, "o", color=INK, ms=4, label="nodes")
    for place in list(together)[:: label_stride(len(together)) or 1]:
        _label(ax, ", ".join(together[place]), place)


def plot_elevation(model: Model, *, ax: Axes | None = None) -> Axes:
    """The bridge unrolled along its alignment; or nodes and links, seen along y.

    A pier that states no height is drawn hollow, at a nominal one.
    """
    check_kind(model, Model, "a Model")
    site = site_measure(model._display())
    along = "Station" if isinstance(model, Bridge) else "x"
    ax = prepared(ax, site.titled(along), site.titled("z"), "Elevation")
    ax.grid(False)
    if isinstance(model, Bridge):
        _bridge_in_elevation(ax, model, site.factor)
    else:
        _listed_parts(ax, model, "z", site.factor)
    _make_room_for_names(ax)
    return _without_nominal_sizes(ax, model)


def _bridge_in_elevation(ax: Axes, bridge: Bridge, factor: float) -> None:
    stations, supports = bridge._stations(), bridge.supports
    heights = [s.pier.height for s in supports.values() if s.pier and s.pier.height]
    tallest = max(heights, default=_NOMINAL_HEIGHT)
    start, end = min(stations.values()), max(stations.values())
    if start == end:
        start, end = start - 3 * _half_width(bridge), end + 3 * _half_width(bridge)
    # Members are symbols: sized to the picture, and not to the bridge.
    wide, high = (end - start) / max(60, 5 * len(stations)), tallest / 12

    def box(x: float, z: float, width: float, height: float, fc: str, ec: str) -> None:
        corner = factor * (x - width / 2), factor * z
        size = factor * width, factor * height
        ax.add_patch(Rectangle(corner, *size, fc=fc, ec=ec, linewidth=0.7))

    cuts = [start - wide, *sorted(stations[n] for n in bridge.deck.joints), end + wide]
    for left, right in pairwise(cuts):
        box((left + right) / 2, high, right - left - wide / 4, 1.8 * high, PALE, GREY)
    for index, (name, x) in enumerate(stations.items()):
        pier, level = supports[name].pier, 0.0
        box(x, 0, 0.9 * wide, high, BLUE, BLUE)
        if pier:
            level = -(pier.height or 0.75 * tallest)
            box(x, level, 1.2 * wide, -level, GREY if pier.height else "white", GREY)
        footing = ORANGE if supports[name].foundation else INK
        box(x, level - high, 3 * wide, high, footing, footing)
        if index % label_stride(len(stations)) == 0:
            _label(ax, name, (factor * x, factor * 2.8 * high))
    ax.update_datalim([(factor * start, -factor * tallest / 2)])
    unsized = any(each.pier and not each.pier.height for each in supports.values())
    for label, shown, fc, ec in (
        ("bearings", True, BLUE, BLUE),
        ("pier, height not given", unsized, "white", GREY),
        ("rigid base", any(not s.foundation for s in supports.values()), INK, INK),
        (
            "base on springs",
            any(s.foundation for s in supports.values()),
            ORANGE,
            ORANGE,
        ),
    ):
        if shown:
            ax.plot([], [], "s", mfc=fc, mec=ec, label=label)
    legend_above(ax)
    if not heights:
        ax.set(yticks=[], ylabel="")
        ax.spines["left"].set_visible(False)
