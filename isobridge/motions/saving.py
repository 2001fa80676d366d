"""Records written as CSV files that state their own step and units."""

from collections.abc import Mapping

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import FilePath
from isobridge.inputs.kinds import check_path
from isobridge.motions.ground_motion import GroundMotion, check_motion
from isobridge.storage.spreadsheet import write_csv


def save_motion(motion: GroundMotion, path: FilePath) -> None:
    """Write a motion, with its scale applied, for `load_motion` to read again."""
    check_motion(motion)
    check_path(path)
    vertical = {} if motion.z is None else {"z": motion.z}
    horizontal = {"x": motion.x, "y": motion.y} if motion.y.any() else {"x": motion.x}
    write_channels(path, horizontal | vertical, motion.time_step)


def write_channels(
    path: FilePath, channels: Mapping[str, Floats], time_step: float
) -> None:
    """Write accelerations in m/s² by label, padded with zeros to one length."""
    points = max(map(len, channels.values()))
    columns = [np.pad(each, (0, points - len(each))) for each in channels.values()]
    time = np.round(np.arange(points) * time_step, 10)
    header = ["time [s]", *(f"acceleration {label} [m/s^2]" for label in channels)]
    write_csv(path, header, map(np.ndarray.tolist, np.column_stack([time, *columns])))
