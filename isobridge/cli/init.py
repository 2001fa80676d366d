"""``isobridge init``"""

from pathlib import Path
from typing import Annotated

import typer

import isobridge
from isobridge.cli.output import JsonFlag, print_json
from isobridge.inputs.errors import InputError
from isobridge.storage.atomic import replacing

FIRST_EXAMPLE = Path("models", "configuration_1.yaml")


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")],
    as_json: JsonFlag = False,
) -> None:
    """Copy the example models and records into a folder, overwriting nothing."""
    examples = {folder / name: file.read_bytes() for name, file in _examples().items()}
    missing = [target for target in examples if not target.exists()]
    for target in examples.keys() - missing:
        if not target.is_file() or target.read_bytes() != examples[target]:
            raise InputError(
                "already exists, and differs from the example",
                "Nothing was written. Choose another folder, or move this file.",
                file=target,
            )
    for target in missing:
        with replacing(target) as scratch:
            scratch.write_bytes(examples[target])
    if as_json:
        print_json({"folder": folder, "files": list(examples)})
    else:
        print(f"Copied {len(missing)} files. Next:\n")
        print(f'  isobridge run "{folder / FIRST_EXAMPLE}"')


def _examples() -> dict[Path, Path]:
    # A wheel carries them inside the package, and a checkout beside it.
    package = Path(isobridge.__file__).parent
    root = package / "_examples" if (package / "_examples").is_dir() else package.parent
    return {
        file.relative_to(root): file
        for name in ("models", "ground_motions")
        for file in sorted((root / name).rglob("*"))
        if file.is_file() and file.suffix != ".pyc"
    }
