"""The compiled core, and the choice of its lane width."""

import importlib
import importlib.util
import os
from functools import cache
from pathlib import Path
from typing import Any

from isobridge.inputs.errors import InputError


@cache
def available_widths() -> tuple[int, ...]:
    """The widths that were built and that this processor can run."""
    return tuple(
        width
        for width in (1, 2, 4, 8)
        if width <= kernel(1).WIDEST_SUPPORTED
        and importlib.util.find_spec(f"{__name__}.lanes{width}")
    )


def lane_width() -> int:
    """The widest available, unless ``ISOBRIDGE_LANES`` names another."""
    widths = available_widths()
    forced = os.environ.get("ISOBRIDGE_LANES", "").strip()
    if not forced:
        return widths[-1]
    if forced not in map(str, widths):
        raise InputError(
            f"ISOBRIDGE_LANES is '{forced}', which this machine cannot run",
            f"Unset it, or use one of: {', '.join(map(str, widths))}.",
        )
    return int(forced)


def kernel(width: int | None = None) -> Any:
    """The core of the given width, or of `lane_width`."""
    name = f"{__name__}.lanes{width or lane_width()}"
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        raise ImportError(
            f"the isobridge in {Path(__file__).parents[2]} has not been compiled. If "
            "that is a clone, start Python in another folder to use the installed "
            "copy, or build this one with 'pip install --editable .'."
        ) from None
