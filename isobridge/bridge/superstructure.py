"""The deck as nodes: one for each rigid frame, or a chain of beams."""

from dataclasses import dataclass

from isobridge.bridge.alignment import Alignment, DeckSpan
from isobridge.bridge.deck import Deck
from isobridge.bridge.kit import Kit
from isobridge.inputs.units import GRAVITY
from isobridge.solver.elements import Beam, Node

# A curved span's inertia is summed over this many straight pieces.
_PIECES_OF_AN_ARC = 64


@dataclass(frozen=True)
class DeckPoint:
    station: float
    node: str


@dataclass(frozen=True)
class Seat:
    """Where one frame rests on a support, and the weight of the half spans there."""

    node: str
    weight: float


class Superstructure:
    """``frames`` lists the points of each. Under a joint, there are two ``seats``."""

    def __init__(self, kit: Kit, deck: Deck, alignment: Alignment) -> None:
        self._kit, self._deck, self._alignment = kit, deck, alignment
        self.frames: list[list[DeckPoint]] = []
        self.seats: dict[str, list[Seat]] = {name: [] for name in alignment.stations}
        self.beams: dict[str, list[str]] = {}
        frames: list[list[DeckSpan]] = [[]]
        for span in alignment.spans:
            if span.start in deck.joints:
                frames.append([])
            frames[-1].append(span)
        for number, spans in enumerate(frames, 1):
            if not spans:
                self._add_block()
            elif spans[0].section:
                self._add_beams(spans)
            else:
                self._add_rigid_frame(
                    "deck" if len(frames) == 1 else f"deck.{number}", spans
                )

    def _add_block(self) -> None:
        """A deck on one support, which has no length."""
        ((support, station),) = self._alignment.stations.items()
        weight = self._deck.weight or 0.0
        inertia = weight / GRAVITY * self._deck.width**2 / 12
        node = Node(x=station, weight=weight, rotary_inertia=inertia)
        self.seats[support].append(Seat(self._kit.add("nodes", "deck", node), weight))
        self.frames.append([DeckPoint(station, "deck")])

    def _add_rigid_frame(self, name: str, spans: list[DeckSpan]) -> None:
        pieces = []
        for span in spans:
            count = _PIECES_OF_AN_ARC if span.curvature else 1
            length, mass = span.length / count, span.weight / GRAVITY / count
            for index in range(count):
                place = self._alignment.place(span.station + (index + 0.5) * length)
                pieces.append((mass, complex(place.x, place.y), length))
        total = sum(mass for mass, _, _ in pieces)
        centre = sum(mass * at for mass, at, _ in pieces) / total
        inertia = sum(
            mass * (abs(at - centre) ** 2 + (length**2 + self._deck.width**2) / 12)
            for mass, at, length in pieces
        )
        node = Node(x=centre.real, y=centre.imag, mass=total, rotary_inertia=inertia)
        self._kit.add("nodes", name, node)
        self.frames.append(self._seat_frame(spans, [name] * (len(spans) + 1)))

    def _add_beams(self, spans: list[DeckSpan]) -> None:
        count, last = self._deck.elements_per_span, spans[-1]
        points = [
            DeckPoint(
                span.station + span.length * index / count,
                f"deck.{span.start}.{index}" if index else f"deck.{span.start}",
            )
            for span in spans
            for index in range(count)
        ]
        back = ".back" if last.end in self._deck.joints else ""
        points.append(DeckPoint(last.station + last.length, f"deck.{last.end}{back}"))
        weights = [0.0] * len(points)
        for index in range(len(points) - 1):
            span = spans[index // count]
            for end in (index, index + 1):
                weights[end] += span.weight / count / 2
            name = f"deck.{span.start}-{span.end}"
            ends = points[index].node, points[index + 1].node
            beam = Beam(nodes=ends, section=span.section)
            self.beams.setdefault(name, []).append(
                self._kit.add("beams", f"{name}.{index % count + 1}", beam)
            )
        for point, weight in zip(points, weights, strict=True):
            place = self._alignment.place(point.station)
            self._kit.add(
                "nodes", point.node, Node(x=place.x, y=place.y, weight=weight)
            )
        self._seat_frame(spans, [point.node for point in points[::count]])
        self.frames.append(points)

    def _seat_frame(self, spans: list[DeckSpan], nodes: list[str]) -> list[DeckPoint]:
        supports = [span.start for span in spans] + [spans[-1].end]
        halves = [0.0, *(span.weight / 2 for span in spans), 0.0]
        points = []
        for index, (support, node) in enumerate(zip(supports, nodes, strict=True)):
            self.seats[support].append(Seat(node, halves[index] + halves[index + 1]))
            points.append(DeckPoint(self._alignment.stations[support], node))
        return points
