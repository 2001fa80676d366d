"""How a bridge becomes a `Structure`, and which of its parts are which."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from isobridge.bridge.alignment import Alignment, Place
from isobridge.bridge.connections import (
    PLAIN_BEARINGS,
    Bearings,
    DeviceGroup,
    JointDevice,
    angle_of,
)
from isobridge.bridge.deck import TunedMass
from isobridge.bridge.kit import Connection, Kit, SpringAndDashpot, lock
from isobridge.bridge.substructure import Substructure
from isobridge.bridge.superstructure import DeckPoint, Superstructure
from isobridge.bridge.supports import Support
from isobridge.devices.elastic import Elastic
from isobridge.inputs.errors import InputError
from isobridge.inputs.units import GRAVITY
from isobridge.solver.elements import Node

if TYPE_CHECKING:
    from isobridge.bridge.bridge import Bridge

_SAME_STATION = 1e-3


@dataclass(frozen=True)
class FramedSupport:
    """``place`` has the support's own axes. A group has a connection at each offset."""

    description: Support
    place: Place
    load: float
    substructure: Substructure
    bearings: list[Connection]
    attachments: dict[str, list[Connection]]


class Framing:
    def __init__(self, bridge: "Bridge") -> None:
        self._kit = Kit(bridge)
        self._devices = bridge.devices
        self.alignment = Alignment(bridge.deck, bridge._stations())
        self.deck = Superstructure(self._kit, bridge.deck, self.alignment)
        self.supports = {
            name: self._frame_support(name, bridge.supports[name])
            for name in self.alignment.stations
        }
        self.joints = {
            f"{support}.joint.{key}": self._add_group(
                f"{support}.joint.{key}",
                group,
                self.supports[support].place,
                [seat.node for seat in self.deck.seats[support]],
            )
            for support, joint in bridge.deck.joints.items()
            for key, group in (joint or {}).items()
        }
        self.tuned_masses = {
            name: self._add_tuned_mass(name, mass)
            for name, mass in bridge.tuned_masses.items()
        }
        self.structure = self._kit.structure()

    def _frame_support(self, name: str, support: Support) -> FramedSupport:
        stations, seats = self.alignment.stations, self.deck.seats[name]
        place = self.alignment.place(stations[name]).turned(support.skew)
        load = support.bearings.load or sum(seat.weight for seat in seats)
        substructure = Substructure(self._kit, name, support, place, load)
        below = [substructure.seat] if substructure.seat else []
        is_far_end = len(stations) > 1 and name == next(reversed(stations))
        return FramedSupport(
            support,
            place,
            load,
            substructure,
            self._add_bearings(name, support.bearings, place, below, load),
            {
                key: self._add_group(
                    f"{name}.{key}",
                    each,
                    place,
                    [*below, seats[0 if each.frame == "back" else -1].node],
                    is_far_end,
                )
                for key, each in support.attachments.items()
            },
        )

    def _add_bearings(
        self, name: str, group: Bearings, place: Place, below: list[str], load: float
    ) -> list[Connection]:
        seats = self.deck.seats[name]
        spots = [(seat, offset) for seat in seats for offset in group.offsets]
        per_weight = load / sum(seat.weight for seat, _ in spots)
        connections: list[Connection] = []
        for link, (seat, offset) in zip(
            _numbered(f"{name}.bearings", len(spots)), spots, strict=True
        ):
            keys: dict[str, Any] = {
                "nodes": [*below, seat.node],
                "count": group._total() // len(spots),
                "at": place.point(offset),
                "angle": place.heading,
                "load": per_weight * seat.weight,
            }
            if group.device in self._devices:
                connections.append(
                    (self._kit.link(link, group.device, role="bearing", **keys),)
                )
                continue
            held = lock(seat.weight / GRAVITY / (keys["count"] * len(group.offsets)))
            along, across = (
                {"device": held if holds else Elastic(stiffness=0)}
                for holds in PLAIN_BEARINGS[group.device]
            )
            connections.append(
                self._kit.two_links(link, along, across, role="accessory", **keys)
            )
        return connections

    def _add_group(
        self,
        name: str,
        group: JointDevice,
        place: Place,
        nodes: list[str],
        is_far_end: bool = False,
    ) -> list[Connection]:
        heading = group.direction
        if heading is None and self._devices[group.device]._axial:
            heading = "along"
        angle = place.heading + angle_of(heading or 0.0)
        if is_far_end and heading not in (None, "across"):
            # So that at either end, the deck's approach is a compression.
            angle += math.pi
        return [
            (
                self._kit.link(
                    link,
                    group.device,
                    nodes=nodes,
                    count=_each(group),
                    direction=None if heading is None else "x",
                    angle=angle,
                    at=place.point(offset),
                    role="accessory",
                ),
            )
            for link, offset in zip(
                _numbered(name, len(group.offsets)), group.offsets, strict=True
            )
        ]

    def _add_tuned_mass(self, name: str, tuned: TunedMass) -> Connection:
        first = next(iter(self.alignment.stations.values()))
        station = first if tuned.station is None else tuned.station
        carrier = self._deck_point(station, f"tuned_masses.{name}.station")
        place, mass = self.alignment.place(station), tuned._mass()
        node = Node(x=place.x, y=place.y, mass=mass, fixed=["z", "rx", "ry", "rz"])
        frequency = 2 * math.pi / (tuned.period or math.inf)
        device = tuned.device or SpringAndDashpot(
            stiffness=mass * frequency**2,
            coefficient=2 * (tuned.damping_ratio or 0.0) * mass * frequency,
        )
        keys: dict[str, Any] = {
            "nodes": [carrier.node, self._kit.add("nodes", f"{name}.mass", node)],
            "at": place.point(),
            "angle": place.heading,
            "load": mass * GRAVITY,
            "role": "accessory",
        }
        if not tuned.direction:
            return (self._kit.link(name, device, **keys),)
        along, across = (
            {"device": device if axis == tuned.direction else lock(mass)}
            for axis in ("along", "across")
        )
        return self._kit.two_links(name, along, across, **keys)

    def _deck_point(self, station: float, address: str) -> DeckPoint:
        for points in self.deck.frames:
            start, end = points[0].station, points[-1].station
            if start - _SAME_STATION <= station <= end + _SAME_STATION:
                nearest = min(points, key=lambda point: abs(point.station - station))
                if self.deck.beams and abs(nearest.station - station) > _SAME_STATION:
                    raise InputError(
                        "the deck has no node there",
                        f"The nearest is at {nearest.station:.3f} m. Use that, or "
                        "change 'deck.elements_per_span'.",
                        address=address,
                    )
                return nearest
        raise InputError("is off the deck", "Check the station.", address=address)


def _each(group: DeviceGroup) -> int:
    return group._total() // len(group.offsets)


def _numbered(name: str, count: int) -> list[str]:
    return [name] if count == 1 else [f"{name}.{n}" for n in range(1, count + 1)]
