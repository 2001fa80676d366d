"""What a study is, as its summary records it, with fingerprints of its inputs.

Later releases must arrive at the same fingerprints. So these take in only what the
user gave: no version, no default, no order of keys, and no number that was drawn.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from isobridge._version import __version__
from isobridge.bridge.bridge import Bridge
from isobridge.solver.excitation import Excitation
from isobridge.solver.model import Model
from isobridge.solver.saving import identity_of
from isobridge.studies.answers import Answers
from isobridge.studies.grid import Grid
from isobridge.studies.plan import Plan, data_text

_DECIMAL = re.compile(r"\d+\.\d+(?:e[-+]?\d+)?")


def outline(
    plan: Plan, suite: Mapping[str, Excitation], title: str, answers: Answers
) -> dict[str, Any]:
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
        "unchecked": plan.unchecked,
        "axes": axes,
        "units": plan.units,
        "answers": answers.as_data(),
        "warnings": [f"{', '.join(names)}: {text}" for text, names in warned.items()],
    }


def provenance(grid: Grid, suite: Mapping[str, Excitation]) -> dict[str, Any]:
    """The part that an output folder adds."""
    model, document = grid.model, grid.model._origin.document
    motions = {name: identity_of(motion) for name, motion in suite.items()}
    records = [(name, m["sha256"], m["time_step"]) for name, m in motions.items()]
    alternatives = [
        axis.recipe or [axis.changes, {k: list(v) for k, v in axis.labels.items()}]
        for axis in grid.axes
    ]
    return {
        "version": __version__,
        "fingerprints": {
            "model": model_fingerprint(model),
            "records": _digest(records),
            "study": _digest(
                [grid.scales, grid.angles, grid.components, *alternatives]
            ),
        },
        "model": {
            "file": document and document.file,
            "is_bridge": isinstance(model, Bridge),
            "display": asdict(model._display()),
            "content": model.as_data(),
        },
        "motions": motions,
    }


def model_fingerprint(model: Model) -> str:
    content, settings = model.as_data(), model.ground_motion
    # Neither a title nor the place of a file changes a result.
    physical = {k: v for k, v in content.items() if k not in ("title", "ground_motion")}
    return _digest([physical, settings.scale, settings.angle])


def _digest(parts: Iterable[Any]) -> str:
    text = json.dumps(json.loads(data_text(list(parts))), sort_keys=True)
    # The last bits of a number depend on how its unit was converted.
    text = _DECIMAL.sub(lambda number: f"{float(number[0]):.12g}", text)
    return hashlib.sha256(text.encode()).hexdigest()
