"""The file of a designed model: the user's own text, where that can be kept."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from isobridge.inputs.addresses import unit_at, value_at
from isobridge.inputs.document import LARGEST_DOCUMENT, Document, parse_yaml
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.inputs.text import decode, read_bytes
from isobridge.solver.model import Model
from isobridge.storage.yaml_text import yaml_text

# From where, to where, and the text that takes its place.
Edit = tuple[int, int, str]


def model_text(model: Model) -> str:
    """A file that gives this model from any folder, since its paths are absolute.

    The edited text is read back, and used only if it gives the same model. It may
    not: an alias can share a changed value, or the file can have changed on disk.
    """
    document = model._origin.document
    if document:
        try:
            text = decode(read_bytes(document.file, LARGEST_DOCUMENT), document.file)
            text = _edited(text, _new_values(model))
            elsewhere = str(Path(document.folder, "elsewhere", "model.yaml"))
            again = type(model)._from_document(
                Document(elsewhere, *parse_yaml(text), "")
            )
            if again.as_data() == model.as_data():
                return text
        except (InputError, LookupError, yaml.YAMLError):
            pass
    return yaml_text(model.as_data())


def _new_values(model: Model) -> dict[str, str]:
    values = {}
    for address, given in model._origin.changes.items():
        unit = unit_at(model, address)
        if unit and not isinstance(given, str | None):
            given = Quantity(unit).write(value_at(model, address))
        values[address] = str(given)
    for axis in "xyz":
        if path := getattr(model.ground_motion, axis):
            values[f"ground_motion.{axis}"] = json.dumps(path, ensure_ascii=False)
    return values


def _edited(text: str, values: Mapping[str, str]) -> str:
    root = yaml.compose(text, Loader=yaml.SafeLoader)
    edits = [_edit(root, address, value) for address, value in values.items()]
    for start, end, new in sorted(edits, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def _edit(node: Any, address: str, value: str) -> Edit:
    """Replace the value at an address, or add its key to the mapping that lacks it."""
    if not isinstance(node, yaml.MappingNode) or not node.value:
        raise LookupError(address)
    for key, child in node.value:
        if address == key.value:
            return child.start_mark.index, child.end_mark.index, value
        if address.startswith(f"{key.value}."):
            return _edit(child, address[len(key.value) + 1 :], value)
    before = node.value[-1][0].start_mark
    separator = ", " if node.flow_style else "\n" + " " * before.column
    return before.index, before.index, f"{address}: {value}{separator}"
