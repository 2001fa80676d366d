"""A structure given node by node."""

from collections import Counter
from collections.abc import Iterator
from typing import Self

from pydantic import model_validator

from isobridge.inputs.errors import InputError, Problem, suggest
from isobridge.solver.equations import Equations
from isobridge.solver.model import ELEMENT_KINDS, Model
from isobridge.solver.outputs import outputs_of_listed_parts
from isobridge.solver.signals import Output

MOST_NODES = 5_000
MOST_ELEMENTS = 20_000


class Structure(Model):
    """Nodes joined by beams and links, with the same keys as a model file."""

    @model_validator(mode="after")
    def _connected(self) -> Self:
        if not self.nodes:
            raise InputError(
                "the model is empty", "Give 'deck' and 'supports', or 'nodes'."
            )
        names = [name for kind in ELEMENT_KINDS for name in getattr(self, kind)]
        if len(self.nodes) > MOST_NODES or len(names) > MOST_ELEMENTS:
            raise InputError(
                f"the model passes the limit of {MOST_NODES:,} nodes or "
                f"{MOST_ELEMENTS:,} elements",
                "Use fewer.",
            )
        problems = [*self._bad_references(), *self._shared_names(names)]
        if problems:
            raise InputError.of(problems)
        return self

    def _shared_names(self, elements: list[str]) -> Iterator[Problem]:
        for name, uses in Counter([*self.nodes, *elements]).items():
            if uses > 1:
                yield Problem(
                    f"the name '{name}' is used twice",
                    "Outputs are named after nodes and elements, so give each its own.",
                )

    def _bad_references(self) -> Iterator[Problem]:
        for name, link in self.links.items():
            yield from self._unknown_device(link.device, f"links.{name}.device")
        for kind in ELEMENT_KINDS:
            for name, element in getattr(self, kind).items():
                address = f"{kind}.{name}.nodes"
                for node in element.nodes:
                    if node not in self.nodes:
                        remedy = suggest(node, self.nodes)
                        yield Problem(
                            f"there is no node '{node}'", remedy, address=address
                        )
                if len(set(element.nodes)) < len(element.nodes):
                    yield Problem(
                        "joins a node to itself", "Name two nodes.", address=address
                    )

    def _structure(self) -> Self:
        return self

    def _outputs(self, equations: Equations) -> dict[str, Output]:
        return outputs_of_listed_parts(self, equations)
