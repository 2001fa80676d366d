"""What a study is, as its summary records it, with fingerprints of its inputs."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from isobridge._version import __version__
from isobridge.bridge.bridge import Bridge
from isobridge.solver.excitation import Excitation
from isobridge.studies.grid import Grid
from isobridge.studies.plan import Plan, data_text


def outline(plan: Plan, suite: Mapping[str, Excitation], title: str) -> dict[str, Any]:
    """The part that a result in memory needs."""
    grid = plan.grid
    shaking = zip(("scale", "angle", "components"), grid.shape[2:], strict=True)
    axes = [name for name, count in shaking if count > 1]
    for axis in grid.axes:
        axes += [*axis.labels, *axis.shown] if len(axis.changes) > 1 else []
    warned: dict[str, list[str]] = {}
    for name, motion in suite.items():
        for warning in getattr(motion, "warnings", ()):
            warned.setdefault(warning, []).append(name)
    return {
        "title": title,
        "analyses": grid.size,
        "axes": axes,
        "units": plan.units,
        "warnings": [f"{', '.join(names)}: {text}" for text, names in warned.items()],
    }


def provenance(grid: Grid, suite: Mapping[str, Excitation]) -> dict[str, Any]:
    """The part that an output folder adds."""
    model, document = grid.model, grid.model._origin.document
    content = model.as_data()
    motions = {
        name: {
            "files": getattr(motion, "sources", ()),
            "sha256": hashlib.sha256(record.values.tobytes()).hexdigest(),
            "time_step": record.time_step,
            "own_scale": getattr(motion, "scale", 1.0),
        }
        for (name, motion), record in zip(suite.items(), grid.records, strict=True)
    }
    # Neither a title nor the place of a file changes a result.
    physical = {k: v for k, v in content.items() if k not in ("title", "ground_motion")}
    records = [(name, m["sha256"], m["time_step"]) for name, m in motions.items()]
    alternatives = [
        part
        for axis in grid.axes
        for part in (axis.changes, {k: list(v) for k, v in axis.labels.items()})
    ]
    settings = model.ground_motion
    return {
        "version": __version__,
        "fingerprints": {
            "version of isobridge": __version__,
            "model": _digest([physical, settings.scale, settings.angle]),
            "records": _digest([records, grid.channels]),
            "study": _digest(
                [grid.scales, grid.angles, grid.components, *alternatives]
            ),
        },
        "model": {
            "file": document and document.file,
            "is_bridge": isinstance(model, Bridge),
            "display": asdict(model._display()),
            "content": content,
        },
        "motions": motions,
    }


def _digest(parts: Iterable[Any]) -> str:
    text = "\n".join(map(data_text, parts))
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()
