"""The nonlinear bidirectional response spectrum (Grant et al. 2005, §7.2)."""

import math
from itertools import product
from typing import Any

import pandas as pd

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.inputs.units import GRAVITY
from isobridge.studies.axes import Axis
from isobridge.studies.bare_table import announced_table
from isobridge.studies.levels import inside, numbers
from isobridge.studies.result import StudyResult
from isobridge.studies.study import MOST_VARIANTS, Study, Suite

DISPLACEMENT, FORCE = "isolator.bearings.displacement", "isolator.bearings.force"
YIELD_DISPLACEMENT = 0.01
# In newtons, so that a force is also the force over the weight.
_WEIGHT = 1.0


def nonlinear_spectrum(
    suite: Suite,
    periods: Any,
    strengths: Any,
    *,
    yield_displacement: float | str = YIELD_DISPLACEMENT,
    scale: Any = None,
    components: Any = None,
    workers: int | None = None,
    scheduler: Any = None,
) -> pd.DataFrame:
    """The peaks of a rigid mass on a coupled bilinear isolator, with no other damping.

    ``periods`` (s) are those of the post-yield stiffness, and ``strengths`` are
    Q_d / W. The table is a study's, with the outputs ``displacement`` (m) and
    ``force_over_weight``: the largest in any direction.
    """
    axis = spectrum_axis(periods, strengths, yield_displacement)
    study = spectrum_study(suite, axis, scale=scale, components=components)
    table = announced_table(study.run(workers=workers, scheduler=scheduler))
    names = {DISPLACEMENT: "displacement", FORCE: "force_over_weight"}
    labels = table.loc[:, :"status"].columns
    return table[[*labels, *names]].rename(columns=names)


def spectrum_axis(periods: Any, strengths: Any, yield_displacement: Any) -> Axis:
    with inside("periods"):
        periods = numbers(periods, Quantity("s", above=0))
    with inside("strengths"):
        strengths = numbers(strengths, Quantity(above=0, below=1))
    with inside("yield_displacement"):
        reach = Quantity("m", above=0).read(yield_displacement)
    if len(periods) * len(strengths) > MOST_VARIANTS:
        raise InputError(
            f"the spectrum has more than the limit of {MOST_VARIANTS:,} points",
            "Use fewer periods or strengths.",
        )
    points = list(product(periods, strengths))
    return Axis(
        [{"devices.isolator": _isolator(*point, reach)} for point in points],
        ["spectrum"],
        dict(zip(("period", "strength"), zip(*points, strict=True), strict=True)),
        units={"period": "s", "strength": "%"},
    )


def spectrum_study(suite: Suite, axis: Axis, **settings: Any) -> Study:
    description: dict[str, Any] = {
        "title": "Nonlinear response spectrum, for a weight of 1 N",
        "units": {"length": "m", "force": "N"},
        "devices": {"isolator": axis.changes[0]["devices.isolator"]},
        "deck": {"weight": _WEIGHT},
        "supports": {"isolator": {"bearings": {"device": "isolator"}}},
    }
    study = Study(Bridge(**description), suite, **settings)
    study._extend([axis])
    return study


def is_spectrum(result: StudyResult) -> bool:
    """Its model is of our making, and has no capacity for a user to state."""
    return "period" in result.units


def _isolator(period: float, strength: float, reach: float) -> dict[str, Any]:
    post_yield = _WEIGHT / GRAVITY * (2 * math.pi / period) ** 2
    return {
        "type": "bilinear",
        "stiffness": post_yield + strength * _WEIGHT / reach,
        "post_yield_stiffness": post_yield,
        "characteristic_strength": strength * _WEIGHT,
    }
