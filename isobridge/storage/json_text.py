"""Strict JSON from results that hold arrays, paths and missing values."""

import json
import math
import os
from collections.abc import Mapping
from typing import Any


def json_text(data: Any) -> str:
    """JSON in which a number that is not finite is ``null``."""
    return json.dumps(_plain(data), indent=2, allow_nan=False)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return os.fspath(value) if isinstance(value, os.PathLike) else value
