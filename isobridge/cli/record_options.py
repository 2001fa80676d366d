"""Options shared by the commands that read records or suites."""

from collections.abc import Mapping
from typing import Annotated

import numpy as np
import typer

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.quantities import split_quantity, to_si
from isobridge.motions.formats.acceleration_units import acceleration_factor
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.spectrum import MOST_PERIODS, checked_periods


def _acceleration_unit(text: str | None) -> str | None:
    """Checked here, so that no record's file is blamed for it."""
    if text is not None:
        acceleration_factor(text)
    return text


StepOption = Annotated[
    str | None,
    typer.Option(
        "--dt", metavar="S", help="The records' own time step, if they state none."
    ),
]
UnitsOption = Annotated[
    str | None,
    typer.Option(
        "--units",
        metavar="U",
        callback=_acceleration_unit,
        help="The records' unit of acceleration, if they state none.",
    ),
]
DampingOption = Annotated[
    str, typer.Option(metavar="RATIO", help="Damping ratio: 0.05 or 5%.")
]
PERIODS_HELP = "Periods in s: 1,2,3; or FROM:TO:COUNT, spaced evenly in logarithm."


def seconds(text: str, option: str) -> float:
    """A time, in which a bare number means seconds."""
    try:
        number, unit = split_quantity(text)
        return to_si(text if unit else number, "s")
    except InputError as error:
        raise error.at(address=option) from None


def time_step(text: str | None) -> float | None:
    """The value of ``--dt``."""
    return None if text is None else seconds(text, "--dt")


def time_range(text: str, option: str) -> tuple[float, float]:
    """Two times, written FROM:TO."""
    first, mark, last = text.partition(":")
    if not mark:
        raise InputError(
            f"'{text}' is not a range", "Write it like 1:3.", address=option
        )
    return seconds(first, option), seconds(last, option)


def period_list(text: str) -> Floats:
    """The value of ``--periods``."""
    mark = ":" if ":" in text else ","
    values = [seconds(each, "--periods") for each in text.split(mark)]
    if mark == ",":
        return checked_periods(values)
    first, last, count = values if len(values) == 3 else (0.0, 0.0, 0.0)
    if not (0 < first < last and count.is_integer() and 2 <= count <= MOST_PERIODS):
        raise InputError(
            f"'{text}' is not a range of periods",
            f"Write FROM:TO:COUNT, like 0.1:5:50, for up to {MOST_PERIODS:,} periods.",
            address="--periods",
        )
    return checked_periods(np.geomspace(first, last, int(count)))


def sources_of(suite: Mapping[str, GroundMotion]) -> list[str]:
    """The files from which a suite's motions were read."""
    return [file for motion in suite.values() for file in motion.sources]


def warnings_of(suite: Mapping[str, GroundMotion]) -> list[str]:
    """The warnings of a suite's motions, each once."""
    notes = (note for motion in suite.values() for note in motion.warnings)
    return list(dict.fromkeys(notes))
