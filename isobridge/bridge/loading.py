"""Reading a model file."""

from isobridge.bridge.bridge import Bridge
from isobridge.inputs.document import read_document
from isobridge.inputs.errors import FilePath
from isobridge.solver.assembly import assemble
from isobridge.solver.structure import Structure


def load_model(path: FilePath) -> Bridge | Structure:
    """Read and check a model file.

    A file that lists ``nodes`` without a deck or supports gives a `Structure`.
    """
    document = read_document(path)
    keys = document.data.keys()
    is_structure = "nodes" in keys and not keys & {"deck", "supports"}
    model = (Structure if is_structure else Bridge)._from_document(document)
    assemble(model)
    return model
