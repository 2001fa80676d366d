"""``isobridge devices``: the types, their parameters, and a schema for editors."""

import textwrap
from typing import Annotated, Any

import typer
from pydantic.json_schema import GenerateJsonSchema

from isobridge.bridge.bridge import Bridge
from isobridge.cli.output import JsonFlag, print_json, print_table
from isobridge.devices.catalogue import (
    PARAMETER_COLUMNS,
    device_types,
    parameter_rows,
    reference_page,
)
from isobridge.devices.registry import type_name
from isobridge.inputs.errors import InputError


def command(
    kind: Annotated[
        str | None,
        typer.Argument(metavar="[TYPE]", help="Describe this type's parameters."),
    ] = None,
    schema: Annotated[
        bool, typer.Option("--schema", help="Print a JSON Schema of model files.")
    ] = False,
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print the reference page of all types.")
    ] = False,
    json: JsonFlag = False,
) -> None:
    """List the device types, or one type's parameters, units and source."""
    if (markdown and (schema or json)) or (kind and (schema or markdown)):
        raise InputError(
            "--schema and --markdown each print one whole document",
            "Give one of them alone.",
        )
    types = device_types()
    if kind is not None:
        types = {type_name(kind): types[type_name(kind)]}
    if schema:
        print_json(_model_schema())
    elif markdown:
        print(reference_page(), end="")
    elif json:
        print_json(types)
    elif kind is None:
        rows = ([name, each["summary"]] for name, each in types.items())
        print_table(("Type", "What it is"), rows, left=2)
        print("\n'isobridge devices TYPE' lists the parameters of one.")
    else:
        ((name, each),) = types.items()
        print(textwrap.fill(f"{name}: {each['summary']} {each['description']}", 88))
        print()
        cells = parameter_rows(each["parameters"])
        print_table(PARAMETER_COLUMNS, cells, left=len(PARAMETER_COLUMNS))


def _model_schema() -> dict[str, Any]:
    """Of a bridge, or of a structure that lists its nodes."""
    schema = Bridge.model_json_schema()
    either = [{"required": schema.pop("required")}, {"required": ["nodes"]}]
    return {"$schema": GenerateJsonSchema.schema_dialect, **schema, "anyOf": either}
