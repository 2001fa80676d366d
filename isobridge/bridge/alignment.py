"""The bridge's centre line in plan, and the weight along it."""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from itertools import pairwise

from isobridge.bridge.deck import Deck, Span
from isobridge.inputs.errors import InputError
from isobridge.solver.elements import Point, Section


@dataclass(frozen=True)
class Place:
    """A point in plan, and the heading of its "along" axis."""

    x: float
    y: float
    heading: float

    def point(self, offset: float = 0.0, z: float = 0.0) -> Point:
        """The point so far to the left."""
        x = self.x - offset * math.sin(self.heading)
        return Point(x=x, y=self.y + offset * math.cos(self.heading), z=z)

    def turned(self, angle: float) -> "Place":
        return replace(self, heading=self.heading + angle)

    def ahead(self, distance: float, curvature: float) -> "Place":
        turn = distance * curvature
        chord = 2 * math.sin(turn / 2) / curvature if turn else distance
        bearing = self.heading + turn / 2
        x, y = self.x + chord * math.cos(bearing), self.y + chord * math.sin(bearing)
        return Place(x, y, self.heading + turn)


@dataclass(frozen=True)
class DeckSpan:
    start: str
    end: str
    station: float
    length: float
    curvature: float
    weight: float
    section: Section | None


class Alignment:
    """Arcs from support to support. The chord of the whole lies along x."""

    def __init__(self, deck: Deck, stations: dict[str, float]) -> None:
        self.stations = dict(sorted(stations.items(), key=lambda item: item[1]))
        first, *_ = self.stations.values()
        self.spans = [self._span(deck, *ends) for ends in pairwise(self.stations)]
        end = self._support_places(Place(0, 0, 0))[-1]
        self._places = self._support_places(Place(first, 0, -math.atan2(end.y, end.x)))

    def _span(self, deck: Deck, start: str, end: str) -> DeckSpan:
        own = deck.spans.get(start) or _UNCHANGED
        length = self.stations[end] - self.stations[start]
        total = max(self.stations.values()) - min(self.stations.values())
        per_length = own.weight_per_length or deck.weight_per_length
        weight = own.weight or length * (per_length or (deck.weight or 0.0) / total)
        radius = own.radius or deck.radius or math.inf
        if length > math.pi * abs(radius):
            raise InputError(
                f"the span from {start} turns through more than a half circle",
                "Check the radius and its unit.",
                address=f"deck.spans.{start}.radius" if own.radius else "deck.radius",
            )
        section = own.section or deck.section
        return DeckSpan(
            start, end, self.stations[start], length, 1 / radius, weight, section
        )

    def _support_places(self, first: Place) -> list[Place]:
        places = [first]
        for span in self.spans:
            places.append(places[-1].ahead(span.length, span.curvature))
        return places

    def place(self, station: float) -> Place:
        if not self.spans:
            return self._places[0]
        index = max(0, bisect_right(self.spans, station, key=lambda s: s.station) - 1)
        span = self.spans[index]
        return self._places[index].ahead(station - span.station, span.curvature)


_UNCHANGED = Span.model_construct()
