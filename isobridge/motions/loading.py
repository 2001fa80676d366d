"""A ground motion put together from the channels of record files."""

import os
import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

import numpy as np

from isobridge.inputs.errors import FilePath, InputError
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.orientation import angle_between, label_key, points_down
from isobridge.motions.processing import resample
from isobridge.motions.record import Channel, Record, load_record


def load_motion(
    x: FilePath,
    y: FilePath | None = None,
    *,
    z: FilePath | None = None,
    time_step: float | str | None = None,
    units: str | None = None,
) -> GroundMotion:
    """Read a ground motion from one file for each component.

    A file with two horizontal channels, given alone as ``x``, supplies both. The
    vertical is read only from ``z``. ``"file#NAME"`` chooses a channel by its
    orientation or its number. ``time_step`` and ``units`` serve for files that
    state none; a file that states others is refused.
    """
    references = {
        axis: split_reference(path)
        for axis, path in {"x": x, "y": y, "z": z}.items()
        if path is not None or axis == "x"
    }
    files = list(dict.fromkeys(file for file, _ in references.values()))
    records = {
        file: load_record(file, time_step=time_step, units=units) for file in files
    }
    channels: dict[str, Channel] = {}
    warnings: list[str] = []
    for axis, (file, label) in references.items():
        if axis in channels:
            continue
        record = records[file]
        if label:
            channels[axis] = _named(record, label)
            continue
        takes_both = axis == "x" and references.get("y", (file, "")) == (file, "")
        found = _unnamed(record, axis, 2 if takes_both else 1, warnings)
        channels.update(zip((axis, "y"), found, strict=False))
    names = [Path(references[axis][0]).name for axis in references if axis != "z"]
    return _assemble(channels, motion_name(names), files, warnings)


def split_reference(reference: FilePath | None) -> tuple[str, str]:
    """The file and the channel in ``file#channel``; the channel may be ""."""
    if not isinstance(reference, str | os.PathLike):
        raise InputError(
            f"expected the path of a record, but found {type(reference).__name__}",
            "Name a file; for arrays, use GroundMotion.",
        )
    whole = os.fspath(reference)
    file, mark, label = whole.rpartition("#")
    # The mark may be part of a name, as in "Array #9.AT2".
    if not mark or os.path.lexists(whole) or re.search(r"[/\\]|\.\w*[A-Za-z]", label):
        return whole, ""
    return file, label.strip()


def motion_name(file_names: Sequence[str]) -> str:
    """A name for the motion in some files: what their names have in common."""
    stems = list(dict.fromkeys(Path(name).stem for name in file_names))
    if len(stems) == 1:
        return stems[0]
    # The digits that two azimuths share, as in GIL000 and GIL090, are no part of it.
    bare = [re.sub(r"(\d{3}|(?<=[-_.])[Hh][12])$", "", stem) for stem in stems]
    shared = "".join(
        letters[0]
        for letters in takewhile(
            lambda each: len(set(each)) == 1, zip(*bare, strict=False)
        )
    ).rstrip("-_. ")
    return shared if len(shared) > 3 else "+".join(stems)


def _named(record: Record, label: str) -> Channel:
    key, channels = label_key(label), record.channels
    found = [each for each in channels if label_key(each.orientation) == key]
    if len(found) == 1:
        return found[0]
    if not found and key in map(str, range(1, len(channels) + 1)):
        return channels[int(key) - 1]
    raise InputError(
        f"has {len(found) or 'no'} channels named '{label}'",
        _choices(record),
        file=record.file,
    )


def _unnamed(
    record: Record, axis: str, most: int, warnings: list[str]
) -> Sequence[Channel]:
    """The channels that a file supplies for ``axis`` when none is named."""
    kind = "vertical" if axis == "z" else "horizontal"
    found = [each for each in record.channels if each.is_vertical == (axis == "z")]
    if len(record.channels) == 1:
        label = record.channels[0].orientation
        if label and not found:
            warnings.append(
                f"{record.file}: its channel {label} is not {kind}, "
                f"but acts along {axis}"
            )
        return record.channels
    if not 0 < len(found) <= most:
        raise InputError(
            f"has {len(found) or 'no'} channels that could be the {kind} {axis}",
            _choices(record),
            file=record.file,
        )
    if len(found) < most:
        warnings.append(f"{record.file}: has only one horizontal channel")
    axes = [re.findall(r"\b[xy]\b", each.orientation.lower()) for each in found]
    if axes == [["y"], ["x"]]:
        found.reverse()
    return found


def _choices(record: Record) -> str:
    listed = ", ".join(
        f"{number} ({each.orientation})" if each.orientation else str(number)
        for number, each in enumerate(record.channels, 1)
    )
    return f"Choose by number or name, as in '{Path(record.file).name}#1': {listed}."


def _assemble(
    channels: dict[str, Channel], name: str, files: list[str], warnings: list[str]
) -> GroundMotion:
    step = min(each.time_step for each in channels.values())
    arrays = {}
    for axis, channel in channels.items():
        warnings.extend(channel.warnings)
        arrays[axis] = channel.acceleration
        if not np.isclose(channel.time_step, step, rtol=1e-9, atol=0):
            arrays[axis] = resample(channel.acceleration, channel.time_step, step)
            warnings.append(
                f"{name}: {axis} is interpolated from a step of "
                f"{channel.time_step:g} s to {step:g} s"
            )
    if "z" in channels and points_down(channels["z"].orientation):
        arrays["z"] = -arrays["z"]
        warnings.append(f"{name}: z is positive downwards in its file, and is reversed")
    if "y" in channels:
        angle = angle_between(channels["x"].orientation, channels["y"].orientation)
        if np.array_equal(arrays["x"], arrays["y"]):
            warnings.append(f"{name}: x and y are the same component")
        elif angle is not None and angle < 85:
            warnings.append(f"{name}: x and y were recorded {angle:g}° apart, not 90°")
    return GroundMotion(
        arrays["x"],
        arrays.get("y"),
        z=arrays.get("z"),
        time_step=step,
        name=name,
        sources=files,
        warnings=dict.fromkeys(warnings),
    )
