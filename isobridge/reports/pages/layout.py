"""A report as data, and as HTML."""

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from isobridge._version import __version__
from isobridge.bridge.bridge import Bridge
from isobridge.inputs.document import Document
from isobridge.reports.plots.canvas import Panel, Sheet
from isobridge.reports.plots.drawing import plot_elevation, plot_plan
from isobridge.reports.table import Table
from isobridge.reports.templating import render
from isobridge.solver.model import Model
from isobridge.storage.yaml_text import yaml_text

MOST_WARNINGS = 100


@dataclass(frozen=True)
class Picture:
    sheet: Sheet
    caption: str
    kind = "picture"

    def source(self) -> str:
        return (
            "data:image/svg+xml;base64," + base64.b64encode(self.sheet.svg()).decode()
        )


@dataclass(frozen=True)
class Facts:
    entries: Mapping[str, str]
    kind = "facts"


@dataclass(frozen=True)
class Listing:
    text: str
    kind = "listing"


Block = Table | Picture | Facts | Listing


@dataclass(frozen=True)
class Verdict:
    """``tone`` is "good", "caution" or "bad"."""

    tone: str
    headline: str
    detail: str = ""
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Page:
    """Sections without blocks are left out."""

    kind: str
    title: str
    verdict: Verdict
    sections: Mapping[str, Sequence[Block]]

    def html(self) -> str:
        return render(
            "report.html", page=self, version=__version__, most_warnings=MOST_WARNINGS
        )


def fragment(title: str, verdict: Verdict | None, blocks: Sequence[Block]) -> str:
    """For a notebook, whose own style it takes."""
    return render(
        "fragment.html", title=title, verdict=verdict, blocks=blocks, most_warnings=10
    )


def grid(
    panels: Sequence[Panel], columns: int, height: float, caption: str
) -> list[Block]:
    """As a picture for each row, between which a printed page may break."""
    starts = range(0, len(panels), columns)
    return [
        Picture(
            Sheet(panels[start : start + columns], columns, height),
            caption if start == starts[-1] else "",
        )
        for start in starts
    ]


def drawing(model: Model) -> Picture:
    views = [partial(plot_plan, model), partial(plot_elevation, model)]
    caption = "The model in plan and elevation. Members are not drawn to scale."
    return Picture(Sheet(views, height=2.0), caption)


def drawing_if_extended(model: Model) -> list[Block]:
    """Nothing for a structure whose nodes are all at one point."""
    places = {(node.x, node.y, node.z) for node in model.nodes.values()}
    return [drawing(model)] if isinstance(model, Bridge) or len(places) > 1 else []


def file_inputs(kind: str, document: Document | None) -> list[Block]:
    if document is None:
        return []
    facts = {f"{kind} file": str(document.file), "Its SHA-256": document.sha256}
    # A document keeps its numbers as text, which YAML would quote.
    text = re.sub(r"'([-+.\deE]+|true|false)'", r"\1", yaml_text(document.data))
    return [Facts(facts), Listing(text)]


def model_inputs(model: Model) -> list[Block]:
    origin = model._origin
    if origin.document is None:
        return [Listing(yaml_text(model.as_data(), "The model, in SI units."))]
    rows = [[address, str(value)] for address, value in origin.changes.items()]
    changes = [Table(["Changed from the file", "To"], rows)] if rows else []
    return [*file_inputs("Model", origin.document), *changes]
