"""How near a design is to each of its limits."""

from matplotlib.axes import Axes

from isobridge.design.result import FAIL, Check, Design
from isobridge.inputs.kinds import check_kind
from isobridge.reports.plots.canvas import BLUE, INK, RED, plain, prepared

MOST_CHECKS = 20
_LONGEST_BAR = 2.0


def tightest_checks(design: Design) -> list[Check]:
    made = [check for check in design.checks if check.utilisation is not None]
    return sorted(made, key=lambda check: -(check.utilisation or 0))[:MOST_CHECKS]


def plot_checks(design: Design, *, ax: Axes | None = None) -> Axes:
    """The share of each limit that is used, for the twenty tightest checks."""
    check_kind(design, Design, "a Design")
    ax = prepared(ax, "Share of the limit that is used")
    checks = tightest_checks(design)
    shares = [check.utilisation or 0.0 for check in checks]
    bars = ax.barh(
        range(len(checks)),
        [min(share, _LONGEST_BAR) for share in shares],
        height=0.65,
        color=[RED if check.verdict == FAIL else BLUE for check in checks],
    )
    ax.bar_label(bars, [f"{share:.2f}" for share in shares], padding=3)
    ax.set_yticks(range(len(checks)), [plain(check.name) for check in checks])
    ax.axvline(1, color=INK, linewidth=0.8, linestyle="--")
    ax.set_xlim(0, 1.12 * min(max([1.0, *shares]), _LONGEST_BAR))
    ax.set_ylim(len(checks) - 0.4, -0.6)
    ax.grid(False, axis="y")
    return ax
