"""A result as files: its histories, and a summary that says how it came about."""

import hashlib
from pathlib import Path
from typing import Any

import numpy as np

from isobridge._version import __version__
from isobridge.inputs.errors import FilePath
from isobridge.solver.excitation import samples_of
from isobridge.solver.result import Result
from isobridge.storage.atomic import write_text
from isobridge.storage.json_text import json_text
from isobridge.storage.spreadsheet import write_csv

FORMAT_VERSION = 1


def whole_outputs(names: Any) -> list[str]:
    """The outputs that are not one component of another."""
    return [name for name in names if name.rpartition(".")[0] not in names]


def components_of(name: str, names: Any) -> list[str]:
    candidates = (f"{name}.{axis}" for axis in ("along", "across", "x", "y"))
    return [each for each in candidates if each in names]


def summary(result: Result) -> dict[str, Any]:
    model, motion, energy = result.model, result.motion, result.energy
    document = model._origin.document
    samples = samples_of(motion, result._assembly.channels).values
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
            "files": getattr(motion, "sources", ()),
            "sha256": hashlib.sha256(samples.tobytes()).hexdigest(),
            "time_step": motion.time_step,
            "own_scale": getattr(motion, "scale", 1.0),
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
    write_csv(Path(folder) / "histories.csv", header, (row.tolist() for row in table))
    write_text(Path(folder) / "summary.json", json_text(summary(result)) + "\n")
