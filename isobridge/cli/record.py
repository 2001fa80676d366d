"""``isobridge record``: what an accelerogram file holds."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from isobridge.cli.out_option import protect_inputs
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.record_options import (
    StepOption,
    UnitsOption,
    time_range,
    time_step,
)
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.units import GRAVITY
from isobridge.motions.ground_motion import GroundMotion
from isobridge.motions.intensity import intensity_measures
from isobridge.motions.processing import band_pass, correct_baseline, trim
from isobridge.motions.record import Channel, Record, load_record
from isobridge.motions.saving import write_channels

# Each row's title, key, and the size in SI of its unit.
_MEASURES = (
    ("Time step (s)", "time_step", 1.0),
    ("Duration (s)", "duration", 1.0),
    ("PGA (g)", "peak_acceleration", GRAVITY),
    ("PGV (m/s)", "peak_velocity", 1.0),
    ("PGD (m)", "peak_displacement", 1.0),
    ("Arias intensity (m/s)", "arias_intensity", 1.0),
    ("Significant duration, 5-95 % (s)", "significant_duration", 1.0),
)


def command(
    file: Annotated[Path, typer.Argument(help="An accelerogram in any known format.")],
    dt: StepOption = None,
    units: UnitsOption = None,
    keep: Annotated[
        str | None,
        typer.Option("--trim", metavar="FROM:TO", help="Keep only these times, in s."),
    ] = None,
    baseline: Annotated[
        int | None,
        typer.Option(metavar="DEGREE", help="Subtract a polynomial baseline."),
    ] = None,
    high_pass: Annotated[
        float | None, typer.Option(metavar="HZ", help="Filter out lower frequencies.")
    ] = None,
    low_pass: Annotated[
        float | None, typer.Option(metavar="HZ", help="Filter out higher frequencies.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the channels as CSV.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the channels of a record file, and how strong each is.

    Trimming, baseline correction and filters apply only on request, in that order.
    """

    def processed(channel: Channel) -> Channel:
        motion = GroundMotion(channel.acceleration, time_step=channel.time_step)
        if keep is not None:
            motion = trim(motion, *time_range(keep, "--trim"))
        if baseline is not None:
            motion = correct_baseline(motion, baseline)
        if high_pass is not None or low_pass is not None:
            motion = band_pass(motion, high_pass, low_pass)
        return replace(channel, acceleration=motion.x)

    record = load_record(file, time_step=time_step(dt), units=units)
    record = replace(record, channels=tuple(map(processed, record.channels)))
    if out:
        protect_inputs([out], [file])
        _write(out, record)
    channels = [_describe(channel) for channel in record.channels]
    warnings = [each for channel in record.channels for each in channel.warnings]
    print_warnings(warnings)
    if as_json:
        about = {"file": record.file, "format": record.format}
        print_json(about | {"channels": channels, "warnings": warnings})
        return
    print(f"{record.file}: {record.format}\n")
    rows = [
        ["Orientation", *(each["orientation"] or "not stated" for each in channels)],
        ["Units in the file", *(each["units"] for each in channels)],
        ["Points", *(str(each["points"]) for each in channels)],
    ]
    for title, key, unit in _MEASURES:
        rows.append([title, *(f"{each[key] / unit:.4g}" for each in channels)])
    print_table(["Channel", *(str(at + 1) for at in range(len(channels)))], rows)


def _write(path: Path, record: Record) -> None:
    step, *others = {channel.time_step for channel in record.channels}
    if others:
        raise InputError(
            "its channels have different time steps, so one table cannot hold them",
            "Use load_motion and save_motion in Python, which resample.",
            file=record.file,
        )
    columns: dict[str, Floats] = {}
    for number, channel in enumerate(record.channels, 1):
        label = channel.orientation
        is_new = label and label not in columns
        columns[label if is_new else f"{label} channel {number}".strip()] = (
            channel.acceleration
        )
    write_channels(path, columns, step)


def _describe(channel: Channel) -> dict[str, Any]:
    points = len(channel.acceleration)
    return {
        "orientation": channel.orientation,
        "vertical": channel.is_vertical,
        "units": channel.units,
        "time_step": channel.time_step,
        "points": points,
        "duration": (points - 1) * channel.time_step,
        **asdict(intensity_measures(channel.acceleration, channel.time_step)),
    }
