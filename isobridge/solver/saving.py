"""A result as files: its histories, and a summary that says how it came about."""

import hashlib
import math
from pathlib import Path
from typing import Any

import numpy as np

from isobridge._version import __version__
from isobridge.inputs.errors import FilePath
from isobridge.solver.excitation import Excitation, ForceHistory
from isobridge.solver.result import Result
from isobridge.storage.atomic import replacing
from isobridge.storage.json_text import json_text
from isobridge.storage.spreadsheet import write_csv

FORMAT_VERSION = 1


def whole_outputs(names: Any) -> list[str]:
    """The outputs that are not one component of another."""
    return [name for name in names if name.rpartition(".")[0] not in names]


def components_of(name: str, names: Any) -> list[str]:
    candidates = (f"{name}.{axis}" for axis in ("along", "across", "x", "y"))
    return [each for each in candidates if each in names]


def identity_of(motion: Excitation) -> dict[str, Any]:
    """What stored results say of a motion, so that it can be told again."""
    return {
        "files": getattr(motion, "sources", ()),
        "sha256": _checksum(motion),
        "time_step": motion.time_step,
        "own_scale": getattr(motion, "scale", 1.0),
    }


def shaking_of(result: Result) -> str:
    """The motion in words, with every factor that multiplies its record."""
    own_scale = getattr(result.motion, "scale", 1.0)
    return (
        f"{result.motion.name or 'Unnamed motion'} at scale {result.scale:g}"
        + f" times its own {own_scale:.4g}" * (own_scale != 1)
        + f", turned by {math.degrees(result.angle):g} deg" * bool(result.angle)
    )


def _checksum(motion: Excitation) -> str:
    """Part of the stored formats, so it must never change.

    It takes single precision, because the last bits of a double depend on the order
    in which its unit and scale were applied.
    """
    if isinstance(motion, ForceHistory):
        series = dict(motion.forces)
    else:
        series = {"x": motion.x, "y": motion.y}
        series |= {} if motion.z is None else {"z": motion.z}
    digest = hashlib.sha256()
    for name, values in sorted(series.items()):
        digest.update(f"{name} {len(values)}\n".encode(errors="backslashreplace"))
        # Adding zero gives -0.0 the bits of 0.0.
        with np.errstate(over="ignore"):
            digest.update((values + 0.0).astype("<f4").tobytes())
    return digest.hexdigest()


def summary(result: Result) -> dict[str, Any]:
    model, motion, energy = result.model, result.motion, result.energy
    document = model._origin.document
    totals = {k: v[-1] for k, v in vars(energy).items() if k != "links"}
    return {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "status": result.status,
        "warnings": result.warnings,
        "time_step": result.time_step,
        "duration": result.time[-1],
        "peaks": result.peaks,
        "peak_times": {name: result.peak_time(name) for name in result.peaks},
        "units": {name: result.unit(name) for name in result.peaks},
        "residuals": result.residuals,
        "energy_error": result.energy_error,
        "energy": totals | {"links": {k: v[-1] for k, v in energy.links.items()}},
        "motion": {
            "name": motion.name,
            **identity_of(motion),
            "scale": result.scale,
            "angle": result.angle,
        },
        "model": {
            "file": document and document.file,
            "sha256": document and document.sha256,
            "changes": {
                key: str(value) for key, value in model._origin.changes.items()
            },
            "content": model.as_data(),
        },
    }


def save_result(result: Result, folder: FilePath) -> None:
    names = result.peaks
    header, columns = ["time"], [result.time]
    for name in whole_outputs(names):
        values = result.history(name)
        axes = [f"{name}.along", f"{name}.across"] if values.ndim == 2 else [name]
        header += components_of(name, names) or axes
        columns.append(values)
    table = np.column_stack(columns)
    # Nested, so that a full disk cannot leave one file new and the other old.
    with replacing(Path(folder, "summary.json")) as scratch:
        scratch.write_bytes(f"{json_text(summary(result))}\n".encode())
        write_csv(Path(folder, "histories.csv"), header, (r.tolist() for r in table))
