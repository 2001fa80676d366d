"""The channels in an accelerogram file, whose format is found from its content."""

import math
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import FilePath, InputError
from isobridge.inputs.kinds import check_path
from isobridge.inputs.text import read_text
from isobridge.inputs.units import GRAVITY
from isobridge.motions.formats import (
    afad,
    cosmos,
    csmip,
    cwb,
    esm,
    geonet,
    knet,
    peer,
    plain,
    smc,
)
from isobridge.motions.formats.acceleration_units import acceleration_factor
from isobridge.motions.formats.record_text import RecordText, StatedChannel
from isobridge.motions.ground_motion import checked_step
from isobridge.motions.orientation import is_vertical

# The first that recognises a file reads it. SMC comments may quote a PEER header.
_READERS: dict[str, Callable[[RecordText], list[StatedChannel] | None]] = {
    "COSMOS": cosmos.read,
    "GeoNet": geonet.read,
    "CSMIP V2": csmip.read,
    "USGS SMC": smc.read,
    "K-NET": knet.read,
    "ESM": esm.read,
    "ITACA": esm.read_older,
    "AFAD": afad.read,
    "Taiwan CWB": cwb.read,
    "PEER": peer.read,
}
PLAIN = "plain text"
_LARGEST_LIKELY_PEAK = 5 * GRAVITY
_LARGEST_PEAK = 1e9
_LONGEST_LIKELY_STEP = 0.2


@dataclass(frozen=True, eq=False)
class Channel:
    """One component: ``acceleration`` in m/s², every ``time_step`` seconds.

    ``orientation`` is the file's label, and ``units`` those of its numbers.
    """

    acceleration: Floats
    time_step: float
    orientation: str
    units: str
    warnings: tuple[str, ...]
    # The earthquake and station, where the header names them.
    _recording: str = field(repr=False)

    @property
    def is_vertical(self) -> bool:
        """Whether the label names the vertical."""
        return is_vertical(self.orientation)


@dataclass(frozen=True)
class Record:
    """The acceleration channels of a file, in file order."""

    file: str
    format: str
    channels: tuple[Channel, ...]


def load_record(
    path: FilePath, *, time_step: float | str | None = None, units: str | None = None
) -> Record:
    """Read an accelerogram file.

    ``time_step`` and ``units`` serve where the file states none. If the file
    states others, it is refused: one of the two is a mistake.
    """
    check_path(path)
    step = None if time_step is None else checked_step(time_step)
    if units is not None:
        acceleration_factor(units)
    record = RecordText(read_text(path), os.fspath(path))
    format_name, stated = _read(record)
    try:
        channels = tuple(_resolve(record, each, step, units) for each in stated)
    except InputError as error:
        raise error.at(path) from None
    return Record(record.file, format_name, channels)


def _read(record: RecordText) -> tuple[str, list[StatedChannel]]:
    if record.search("Summary of (PEER Ground Motion Database|Metadata of Selected)"):
        raise record.error(
            "is the list of a PEER search, not an accelerogram",
            "Use it as a suite, or name one of the AT2 files that it lists.",
        )
    for format_name, reader in _READERS.items():
        if channels := reader(record):
            return format_name, channels
    return PLAIN, plain.read(record)


def _resolve(
    record: RecordText, stated: StatedChannel, step: float | None, units: str | None
) -> Channel:
    record.check_limit(len(stated.values))
    if len(stated.values) < 2:
        raise InputError("has fewer than two samples", "Get the file again.")
    if stated.units:
        _check_is_acceleration(record, stated.units)
    _check_complete(stated, step, units)
    own_step = checked_step(step or 0 if stated.time_step is None else stated.time_step)
    own_units = stated.units or units or ""
    factor = acceleration_factor(own_units)
    if step and not math.isclose(step, own_step, rel_tol=1e-3):
        hint = " The step of the analysis is the model's 'analysis.time_step'."
        raise _disagreement(f"a time step of {own_step:g} s", f"{step:g} s", hint)
    if units and not math.isclose(acceleration_factor(units), factor, rel_tol=1e-3):
        raise _disagreement(f"units of {own_units}", units)
    peak = float(np.abs(stated.values).max())
    if peak * factor > _LARGEST_PEAK:
        raise InputError(
            f"holds the value {peak:g}, which is no acceleration of the ground",
            "Remove the marks for missing data, or get the file again.",
        )
    acceleration = stated.values * factor
    acceleration.flags.writeable = False
    label = f"{record.file}#{stated.orientation}".rstrip("#")
    notes = (*stated.warnings, *_peak_warnings(peak, stated.peak, own_units))
    if own_step > _LONGEST_LIKELY_STEP:
        notes += (f"a step of {own_step:g} s is very long; check that it is not in ms",)
    return Channel(
        acceleration,
        own_step,
        stated.orientation,
        own_units,
        tuple(f"{label}: {note}" for note in notes),
        stated.recording,
    )


def _check_complete(
    stated: StatedChannel, step: float | None, units: str | None
) -> None:
    missing = {}
    if stated.time_step is None and step is None:
        missing["time step"] = "time_step (--dt), such as 0.01 s"
    if not (stated.units or units):
        missing["units"] = "units (--units), such as g or cm/s^2"
    if missing:
        remarks = f" ({'; '.join(stated.warnings)})" if stated.warnings else ""
        raise InputError(
            f"states no {' and no '.join(missing)}{remarks}",
            f"Give {', and '.join(missing.values())}.",
        )


def _check_is_acceleration(record: RecordText, units: str) -> None:
    record.check_quantity(units)
    if found := re.fullmatch(r"(mm|cm|m|in|ft)( ?/ ?(s|sec))?", units, re.IGNORECASE):
        raise record.holds(f"{'velocity' if found[2] else 'displacement'} in {units}")


def _disagreement(stated: str, given: str, hint: str = "") -> InputError:
    return InputError(
        f"the file states {stated}, but {given} was given",
        f"Leave out the value that you gave, or correct the file.{hint}",
    )


def _peak_warnings(peak: float, stated: float | None, units: str) -> list[str]:
    warnings = []
    if (in_si := peak * acceleration_factor(units)) > _LARGEST_LIKELY_PEAK:
        warnings.append(
            f"the peak is {in_si / GRAVITY:.3g} g, which suggests that the units are "
            f"not {units}"
        )
    if not peak:
        warnings.append("every value is zero")
    if stated and not math.isclose(peak, abs(stated), rel_tol=0.05, abs_tol=1e-3):
        warnings.append(
            f"the data peak at {peak:.4g}, but the header states {abs(stated):.4g}"
        )
    return warnings
