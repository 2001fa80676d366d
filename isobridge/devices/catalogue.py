"""The registry described: as data, as a JSON Schema, and as a page of the docs."""

import ast
import inspect
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Any, Literal, get_args, get_origin

from isobridge.devices.device import Device
from isobridge.devices.registry import DEVICE_TYPES
from isobridge.inputs.schema import Spec, quantities_of

_LIMITS = {"above": ">", "at_least": "≥", "below": "<", "at_most": "≤"}
_VALUE = {"type": ["string", "number"]}
_PAGE_HEAD = """\
# Device types

This page is the output of `isobridge devices --markdown`; `isobridge devices TYPE`
prints one type. [Device models](device_models.md) gives the theory, sources and known
faults, and `models/devices/` has an example of each type.

A value may be given in any unit of the same kind as the SI unit listed. A parameter
with no default is optional unless marked required. Every type takes these:
"""


def device_types() -> dict[str, dict[str, Any]]:
    """Each type's ``summary``, ``description``, ``presets`` and ``parameters``.

    A parameter has ``description``, ``required``, ``default`` and ``list``. Where
    they apply, it has ``unit`` (SI), ``limits``, ``choices`` and, for a value with
    keys of its own, ``parameters``.
    """
    return {name: _described(cls) for name, cls in DEVICE_TYPES.items()}


def _described(cls: type[Device]) -> dict[str, Any]:
    text = inspect.cleandoc(cls.__doc__ or "")
    summary, _, rest = (part.replace("\n", " ") for part in text.partition("\n\n"))
    parameters = _parameters(cls)
    if cls._presets:
        parameters["preset"]["choices"] = list(cls._presets)
    # What a type must have comes first, and what all types share comes last.
    order = sorted(
        parameters,
        key=lambda name: (
            name in Device.model_fields,
            not parameters[name]["required"],
        ),
    )
    return {
        "summary": summary,
        "description": rest,
        "presets": {name: dict(values) for name, values in cls._presets.items()},
        "parameters": {name: parameters[name] for name in order},
    }


def _parameters(cls: type[Spec]) -> dict[str, dict[str, Any]]:
    parameters = {}
    for name, field in cls.model_fields.items():
        if name == "type":
            continue
        kinds = list(_within(field.annotation))
        entry = parameters[name] = {
            "description": _field_texts(cls).get(name, ""),
            "required": field.is_required(),
            "default": None if field.is_required() else field.default,
            "list": any(get_origin(kind) is tuple for kind in kinds),
        }
        if quantity := quantities_of(cls).get(name):
            limits = {key: getattr(quantity, key) for key in _LIMITS}
            entry["unit"] = quantity.unit
            entry["limits"] = {k: v for k, v in limits.items() if v is not None}
        for kind in kinds:
            if get_origin(kind) is Literal or kind is bool:
                entry["choices"] = list(get_args(kind) or (True, False))
            elif (
                inspect.isclass(kind) and issubclass(kind, Spec) and kind is not Device
            ):
                entry["parameters"] = _parameters(kind)
    return parameters


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    for inner in get_args(annotation):
        yield from _within(inner)


@cache
def _field_texts(cls: type[Spec]) -> dict[str, str]:
    """The string under each field. Pydantic would read these at every import."""
    parent = cls.__mro__[1]
    texts = dict(_field_texts(parent)) if issubclass(parent, Spec) else {}
    body = next(ast.iter_child_nodes(ast.parse(inspect.getsource(cls))))
    for pair in pairwise(ast.iter_child_nodes(body)):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=text):
                texts[name] = " ".join(ast.literal_eval(text).split())
    return texts


def device_schema() -> dict[str, Any]:
    """A JSON Schema for one device of any type. It has no references."""
    types = device_types()
    members = {name: each for name, each in types.items() if name != "parallel"}
    return _one_of(types, _one_of(members, {}))


def _one_of(types: dict[str, Any], member: dict[str, Any]) -> dict[str, Any]:
    choices = []
    for name, described in types.items():
        schema = _object_schema(described["parameters"], member)
        schema["properties"]["type"] = {"description": described["summary"]}
        if described["presets"]:
            required = {"required": schema.pop("required")}
            schema["anyOf"] = [required, {"required": ["preset"]}]
        choices.append(
            {"if": {"properties": {"type": {"const": name}}}, "then": schema}
        )
    return {
        "type": "object",
        "required": ["type"],
        "properties": {"type": {"enum": list(types)}},
        "allOf": choices,
    }


def _object_schema(
    parameters: dict[str, Any], member: dict[str, Any]
) -> dict[str, Any]:
    properties = {}
    for name, entry in parameters.items():
        value: dict[str, Any] = member if name == "devices" else _VALUE
        if "parameters" in entry:
            value = _object_schema(entry["parameters"], member)
        elif "choices" in entry:
            value = {"enum": entry["choices"]}
        if entry["list"]:
            value = {"if": {"type": "array"}, "then": {"items": value}, "else": value}
        unit = f" ({entry['unit']})" if entry.get("unit") else ""
        properties[name] = {**value, "description": entry["description"] + unit}
    return {
        "type": "object",
        "properties": properties,
        "required": [name for name, entry in parameters.items() if entry["required"]],
        "additionalProperties": False,
    }


PARAMETER_COLUMNS = ("Parameter", "Unit", "Default", "Values", "Meaning")


def parameter_rows(parameters: dict[str, Any], prefix: str = "") -> list[list[str]]:
    """The cells of a table with `PARAMETER_COLUMNS`."""
    rows = []
    for name, entry in parameters.items():
        values = [f"{_LIMITS[k]} {v:g}" for k, v in entry.get("limits", {}).items()]
        values += map(_as_written, entry.get("choices", ()))
        rows.append(
            [
                prefix + name,
                entry.get("unit", ""),
                "required" if entry["required"] else _as_written(entry["default"]),
                ", ".join(["a list"] * entry["list"] + values),
                entry["description"],
            ]
        )
        inner = f"{prefix}{name}.{'N.' * entry['list']}"
        rows += parameter_rows(entry.get("parameters", {}), inner)
    return rows


def _as_written(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_as_written, value))
    if isinstance(value, float):
        return f"{value:g}"
    return "" if value is None else str(value).lower()


def reference_page() -> str:
    """The text of ``docs/devices.md``."""
    types = device_types()
    blocks = [_PAGE_HEAD, _parameter_table(_parameters(Device)), "## Types\n"]
    index = [[f"[`{name}`](#{name})", each["summary"]] for name, each in types.items()]
    blocks.append(_table(("Type", "What it is"), index))
    for name, each in types.items():
        own = {
            key: entry
            for key, entry in each["parameters"].items()
            if key not in Device.model_fields
        }
        text = f"{each['summary']} {each['description']}".strip()
        blocks += [f"## {name}\n", text + "\n", _parameter_table(own)]
        if presets := each["presets"]:
            keys = next(iter(presets.values()))
            rows = [[f"`{k}`", *(str(p[k]) for p in presets.values())] for k in keys]
            blocks.append(_table(("Preset", *(f"`{p}`" for p in presets)), rows))
    return "\n".join(blocks)


def _parameter_table(parameters: dict[str, Any]) -> str:
    rows = [[f"`{name}`", *rest] for name, *rest in parameter_rows(parameters)]
    return _table(PARAMETER_COLUMNS, rows)


def _table(header: tuple[str, ...], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n"
        for line in lines
    )
