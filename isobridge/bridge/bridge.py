"""A bridge as its engineer describes it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from isobridge.bridge.connections import PLAIN_BEARINGS
from isobridge.bridge.deck import Deck, TunedMass
from isobridge.bridge.framing import Framing
from isobridge.bridge.outputs import bridge_outputs
from isobridge.bridge.supports import Support
from isobridge.devices.backfill import Backfill
from isobridge.devices.device import Device
from isobridge.devices.gap import Gap
from isobridge.devices.parallel import Parallel
from isobridge.inputs.addresses import is_within
from isobridge.inputs.errors import InputError, Problem, suggest
from isobridge.inputs.fields import FrozenDict, Named
from isobridge.solver.equations import Equations
from isobridge.solver.model import Model
from isobridge.solver.outputs import outputs_of_listed_parts
from isobridge.solver.signals import Output
from isobridge.solver.structure import MOST_NODES, Structure

_CLOSEST_SUPPORTS = 1e-3
_LARGEST_LOAD_MISMATCH = 0.1


class Bridge(Model):
    """A deck on bearings and supports, with the same keys as a model file."""

    deck: Deck
    supports: Named[Support]
    tuned_masses: Named[TunedMass] = Field(default_factory=FrozenDict)

    @property
    def structure(self) -> Structure:
        """The nodes and elements that this bridge stands for."""
        with self._located_errors():
            return self._framing().structure

    def _framing(self) -> Framing:
        if "framing" not in self._cache:
            self._cache["framing"] = Framing(self)
        framing: Framing = self._cache["framing"]
        return framing

    def _structure(self) -> Structure:
        return self._framing().structure

    def _outputs(self, equations: Equations) -> dict[str, Output]:
        own = bridge_outputs(self._framing(), equations)
        listed = outputs_of_listed_parts(self, equations)
        if shared := sorted(own.keys() & listed.keys()):
            raise InputError(
                f"'{shared[0]}' is an output of both the bridge and a listed part",
                "Rename that part.",
            )
        return own | listed

    def _own_cautions(self) -> Iterator[str]:
        order = list(self._stations())
        if list(self.supports) not in (order, order[::-1]):
            yield (
                "the supports are not listed in the order of their stations, which is "
                f"{', '.join(order)}. Check those stations."
            )
        framing = self._framing()
        weight = sum(s.weight for seats in framing.deck.seats.values() for s in seats)
        share = sum(support.load for support in framing.supports.values()) / weight
        if abs(share - 1) > _LARGEST_LOAD_MISMATCH:
            yield f"the bearings' loads add up to {share:.0%} of the deck's weight."
        for name, support in framing.supports.items():
            pier = support.description.pier
            rocks = pier and pier.columns > 1 and support.substructure.rocking
            if pier and rocks and any(map(pier._has_fixed_head, (False, True))):
                yield (
                    f"{name}'s fixed head does not tilt with its footing. If its "
                    "columns share one footing, half or more of that footing's moment "
                    "is missing: give the frame as a 'device', without 'fixity'."
                )

    def _own_address(self, address: str) -> str:
        link = address.removeprefix("links.")
        if link != address and link not in self.links:
            for use, _, _ in self._device_uses():
                name = use.partition(".")[2].replace(".attachments.", ".")
                if is_within(link, name):
                    return use
        return address

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        problems = list(self._station_problems())
        if not problems:
            problems += [*self._span_problems(), *self._joint_problems()]
            problems += self._far_end_problems()
        problems += self._device_problems()
        if problems:
            raise InputError.of(problems)
        return self

    def _stations(self) -> dict[str, float]:
        """Of each support, in order along the bridge."""
        stations = {name: each.station or 0.0 for name, each in self.supports.items()}
        return dict(sorted(stations.items(), key=lambda item: item[1]))

    def _station_problems(self) -> Iterator[Problem]:
        if not self.supports:
            yield Problem("there are none", "Add a support.", address="supports")
        if "deck" in self.supports or "deck" in self.tuned_masses:
            yield Problem("'deck' is the deck's name", "Rename it.", address="supports")
        if len(self.supports) < 2:
            return
        unplaced = [
            f"{section}.{name}.station"
            for section in ("supports", "tuned_masses")
            for name, each in getattr(self, section).items()
            if each.station is None
        ]
        for address in unplaced:
            yield Problem("is missing", "Give it, to place this.", address=address)
        for (first, at), (second, next_at) in pairwise(self._stations().items()):
            if next_at - at < _CLOSEST_SUPPORTS and not unplaced:
                yield Problem(
                    f"is the same as that of {first}",
                    "Give each support its own station.",
                    address=f"supports.{second}.station",
                )

    def _span_problems(self) -> Iterator[Problem]:
        deck, starts = self.deck, list(self._stations())[:-1]
        for name in deck.spans.keys() - starts:
            remedy = suggest(name, starts)
            yield Problem("no span starts there", remedy, address=f"deck.spans.{name}")
        if not starts:
            for key in ("weight_per_length", "section", "radius"):
                if getattr(deck, key):
                    remedy = "Remove it, or add a second support."
                    yield Problem("needs a span", remedy, address=f"deck.{key}")
        own = [deck.spans[name] for name in starts if name in deck.spans]
        weighed = sum(bool(span.weight or span.weight_per_length) for span in own)
        if not (deck.weight or deck.weight_per_length or weighed == len(starts) > 0):
            remedy = "Give 'weight' or 'weight_per_length'."
            yield Problem("its weight is missing", remedy, address="deck")
        if deck.weight and weighed:
            yield Problem(
                "is the total, but some spans give their own",
                "Give 'weight_per_length' for the other spans.",
                address="deck.weight",
            )
        if not deck.section and 0 < sum(bool(s.section) for s in own) < len(starts):
            remedy = "Give it, for the spans that have none."
            yield Problem("is missing", remedy, address="deck.section")
        if deck.elements_per_span * len(starts) > MOST_NODES:
            cause = f"passes the limit of {MOST_NODES:,} nodes"
            yield Problem(cause, "Use fewer.", address="deck.elements_per_span")

    def _joint_problems(self) -> Iterator[Problem]:
        inner = list(self._stations())[1:-1]
        for name in self.deck.joints.keys() - inner:
            cause = "a joint must be over an inner support"
            yield Problem(cause, suggest(name, inner), address=f"deck.joints.{name}")
        for name, support in self.supports.items():
            at_joint, bearings = name in self.deck.joints, support.bearings
            if at_joint and (bearings.count or 1) % (2 * len(bearings.offsets)):
                yield Problem(
                    "at a joint, the two frames share the bearings equally",
                    "Give the total: a multiple of twice the number of offsets.",
                    address=f"supports.{name}.bearings.count",
                )
            for key, attachment in support.attachments.items():
                if at_joint != bool(attachment.frame):
                    yield Problem(
                        "is needed at a joint, and only there",
                        "Give 'back' or 'ahead'." if at_joint else "Remove it.",
                        address=f"supports.{name}.attachments.{key}.frame",
                    )

    def _far_end_problems(self) -> Iterator[Problem]:
        """A link in plan keeps the support's axes, which there point off the deck."""
        for name in list(self._stations())[1:][-1:]:
            support = self.supports[name]
            in_plan = {"bearings": support.bearings.device} | {
                f"attachments.{key}": each.device
                for key, each in support.attachments.items()
                if each.direction is None
            }
            for use, device in in_plan.items():
                if _hides_a_one_sided_member(self.devices.get(device)):
                    yield Problem(
                        "its gap or backfill would be compressed when the deck moves "
                        f"away from {name}",
                        "Make that member an attachment of its own.",
                        address=f"supports.{name}.{use}.device",
                    )

    def _device_problems(self) -> Iterator[Problem]:
        for address, name, holds_up in self._device_uses():
            if not (address.endswith(".bearings") and name in PLAIN_BEARINGS):
                yield from self._unknown_device(name, f"{address}.device")
            if holds_up and name in self.devices and self.devices[name]._axial:
                yield Problem(
                    f"a {self.devices[name].type} acts along one line only",
                    "List it under 'attachments'.",
                    address=f"{address}.device",
                )

    def _device_uses(self) -> Iterator[tuple[str, str, bool]]:
        """Each user of a device, the device, and whether it must act in plan."""
        for name, support in self.supports.items():
            at, pier = f"supports.{name}", support.pier
            yield f"{at}.bearings", support.bearings.device, True
            if pier and pier.device:
                yield f"{at}.pier", pier.device, True
            if pier and pier.across and pier.across.device:
                yield f"{at}.pier.across", pier.across.device, True
            for key, attachment in support.attachments.items():
                yield f"{at}.attachments.{key}", attachment.device, False
        for name, joint in self.deck.joints.items():
            for key, group in (joint or {}).items():
                yield f"deck.joints.{name}.{key}", group.device, False
        for name, mass in self.tuned_masses.items():
            if mass.device:
                yield f"tuned_masses.{name}", mass.device, not mass.direction


def _hides_a_one_sided_member(device: Device | None) -> bool:
    if not isinstance(device, Parallel) or device._axial:
        return False
    return any(
        isinstance(each, Backfill)
        or (isinstance(each, Gap) and each.closes_in != "both")
        for each in device.devices
    )
