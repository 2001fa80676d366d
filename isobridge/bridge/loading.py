"""Reading a model file."""

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.document import read_document
from isobridge.inputs.errors import FilePath, InputError
from isobridge.solver.assembly import assemble
from isobridge.solver.structure import Structure

_OF_OTHER_FILES = {"model", "method", "suite"}


def load_model(path: FilePath) -> Bridge | Structure:
    """Read and check a model file.

    A file that lists ``nodes`` without a deck or supports gives a `Structure`.
    """
    document = read_document(path)
    keys = document.data.keys()
    if keys & _OF_OTHER_FILES and not keys & {"deck", "supports", "nodes"}:
        kind, command = ("design", "design") if "method" in keys else ("study", "sweep")
        raise InputError(
            f"is a {kind} file, not a model",
            f"Use 'isobridge {command}', or give the model that it names.",
            file=path,
        )
    is_structure = "nodes" in keys and not keys & {"deck", "supports"}
    model = (Structure if is_structure else Bridge)._from_document(document)
    assemble(model)
    return model
