"""What all figures share: colours, axes, safe text, thinning, and saving."""

import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import FilePath, InputError
from isobridge.storage.atomic import replacing

# After Okabe and Ito: these stay distinct with every common colour blindness.
COLOURS = BLUE, ORANGE, GREEN, PURPLE, SKY, BROWN = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#7a5230",
)
RED, INK, GREY, PALE = "#c62828", "#1f2933", "#8b96a1", "#dde2e7"

PAGE_WIDTH = 7.5
# Around each panel, in inches: left, right, below and above.
_MARGINS = 0.68, 0.12, 0.44, 0.26
_BUCKETS = 600
_LONGEST_LABEL = 64
_STYLE: Any = {
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.titleweight": "bold",
    "axes.edgecolor": GREY,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.useoffset": False,
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    "svg.hashsalt": "isobridge",
    "text.usetex": False,
    "text.parse_math": True,
}

# Called with its axes as ``ax``.
Panel = Callable[..., object]


def plain(text: object) -> str:
    """Text that Matplotlib draws as it is: no mathematics, and no hidden label."""
    shown = "".join(each if each.isprintable() else " " for each in str(text))
    if len(shown) > _LONGEST_LABEL:
        shown = shown[: _LONGEST_LABEL - 1] + "…"
    return " " * shown.startswith("_") + shown.replace("$", r"\$")


def prepared(ax: Axes | None, x: str = "", y: str = "", title: str = "") -> Axes:
    """The given axes or new ones, labelled, with a light grid."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise InputError(
            "'ax' is not one Matplotlib axes", "Give one, or leave it out."
        )
    ax.set(xlabel=plain(x), ylabel=plain(y))
    # A stated height spares Matplotlib a costly search for a free one.
    ax.set_title(plain(title), loc="left", y=1.0)
    ax.yaxis.get_offset_text().set(x=-0.01, horizontalalignment="right")
    ax.grid(color=PALE, linewidth=0.5)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def legend_above(ax: Axes) -> None:
    """For a few short entries, in the title's line."""
    ax.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=6,
        frameon=False,
        borderpad=0,
        borderaxespad=0.4,
        handlelength=1.3,
        columnspacing=1,
        handletextpad=0.5,
    )


def thinned(values: Floats, buckets: int = _BUCKETS) -> NDArray[np.intp]:
    """Rows to draw: in each stretch, the extremes of each column and of their length.

    The first gap (NaN) of a stretch is kept too.
    """
    count = len(values)
    if count <= 4 * buckets:
        return np.arange(count)
    columns = values.reshape(count, -1)
    size = -(-count // buckets)
    kept = [np.array([0, count - 1])]
    for column in (*columns.T, np.hypot.reduce(columns, axis=1)):
        stretches = np.pad(column, (0, -count % size), "edge").reshape(-1, size)
        starts, gaps = size * np.arange(len(stretches)), np.isnan(stretches)
        kept += [
            starts + np.where(gaps, np.inf, stretches).argmin(axis=1),
            starts + np.where(gaps, -np.inf, stretches).argmax(axis=1),
            (starts + gaps.argmax(axis=1))[gaps.any(axis=1)],
        ]
    return np.unique(np.concatenate(kept))


def trace(ax: Axes, x: Floats, y: Floats, **style: Any) -> None:
    """A thinned line. One that doubles back, as a loop does, needs its corners too."""
    doubles_back = (np.diff(x) < 0).any()
    rows = thinned(np.column_stack([x, y]), _BUCKETS * (8 if doubles_back else 1))
    ax.plot(x[rows], y[rows], **{"linewidth": 0.8, **style})


@dataclass(frozen=True)
class Sheet:
    """Panels in a grid, each ``height`` inches high, over the width of a page.

    Margins are fixed, which halves the time, unless there are ``long_labels``.
    """

    panels: Sequence[Panel]
    columns: int = 1
    height: float = 2.4
    long_labels: bool = False

    def svg(self) -> bytes:
        with self._drawn() as figure:
            warnings.filterwarnings("ignore", "Glyph .* missing")  # A browser has it.
            stream = io.BytesIO()
            figure.savefig(stream, format="svg", metadata={"Date": None})
        return stream.getvalue()

    def save(self, path: FilePath) -> None:
        with self._drawn() as figure, replacing(path) as scratch:
            figure.savefig(scratch, format=Path(path).suffix[1:].lower(), dpi=150)

    def _spacing(self, rows: int) -> dict[str, Any]:
        left, right, below, above = _MARGINS
        fixed = {
            "left": left / PAGE_WIDTH,
            "right": 1 - right / PAGE_WIDTH,
            "bottom": below / (rows * self.height),
            "top": 1 - above / (rows * self.height),
            "wspace": (left + right) / (PAGE_WIDTH / self.columns - left - right),
            "hspace": (below + above) / (self.height - below - above),
        }
        return {} if self.long_labels else fixed

    @contextmanager
    def _drawn(self) -> Iterator[Figure]:
        rows = -(-len(self.panels) // self.columns)
        with mpl.rc_context(_STYLE), warnings.catch_warnings():
            layout: Any = "constrained" if self.long_labels else "none"
            figure = Figure((PAGE_WIDTH, rows * self.height), layout=layout)
            grid = figure.add_gridspec(rows, self.columns, **self._spacing(rows))
            for index, panel in enumerate(self.panels):
                panel(ax=figure.add_subplot(grid[divmod(index, self.columns)]))
            yield figure
