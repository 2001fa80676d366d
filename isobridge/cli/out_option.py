"""``--out``: where a command writes, which must never be one of its inputs."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from isobridge.inputs.errors import FilePath, InputError

OutFolder = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write the results here.")
]


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[FilePath | None]) -> None:
    read = {os.path.realpath(each) for each in inputs if each}
    for output in outputs:
        if os.path.realpath(output) in read:
            raise InputError(
                "is an input of this command", "Give --out another name.", file=output
            )
