"""The loops of a test, measured or computed."""

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from isobridge.inputs.arrays import finite_array
from isobridge.inputs.errors import InputError
from isobridge.inputs.kinds import check_kind
from isobridge.lab.measurement import AXES, Measurement
from isobridge.reports.plots.canvas import BLUE, GREY, prepared, trace
from isobridge.reports.wording import measure


def plot_measurement(
    test: Measurement,
    direction: str | None = None,
    *,
    ax: Axes | None = None,
    model_force: ArrayLike | None = None,
) -> Axes:
    """Force against displacement along "x" or "y", under a model's force if given."""
    check_kind(test, Measurement, "a Measurement")
    direction = direction or test.directions[0]
    if direction not in AXES:
        raise InputError(f"'{direction}' is not a direction", "Use x or y.")
    length, force = (measure(test._units, unit) for unit in ("m", "N"))
    ax = prepared(
        ax,
        length.titled(f"Displacement {direction}"),
        force.titled(f"Force {direction}"),
        test.name,
    )
    axis = AXES.index(direction)
    moves, forces = length.factor * test.displacement[:, axis], test.force[:, axis]
    if model_force is None:
        trace(ax, moves, force.factor * forces, color=BLUE)
        return ax
    fitted = finite_array(model_force, "model_force")
    if fitted.shape != test.force.shape:
        raise InputError(
            f"the model's force has shape {fitted.shape}", f"Give {test.force.shape}."
        )
    trace(ax, moves, force.factor * forces, color=GREY, linewidth=1.2, label="test")
    trace(ax, moves, force.factor * fitted[:, axis], color=BLUE, label="model")
    ax.legend(loc="upper left", frameon=False)
    return ax
