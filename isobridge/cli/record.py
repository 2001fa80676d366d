"""``isobridge record``: what an accelerogram file holds."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.record_options import StepOption, UnitsOption, time_step
from isobridge.inputs.units import GRAVITY
from isobridge.motions.intensity import intensity_measures
from isobridge.motions.record import Channel, read_record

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
    as_json: JsonFlag = False,
) -> None:
    """Show the channels of a record file, and how strong each is."""
    record = read_record(file, time_step=time_step(dt), units=units)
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
