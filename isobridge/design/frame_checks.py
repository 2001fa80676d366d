"""The checks of a frame's isolation as a whole: restoring force, wind and braking."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from isobridge.bridge.bridge import Bridge
from isobridge.design.criteria import Criteria
from isobridge.design.linearisation import LEAST_AMPLITUDE
from isobridge.design.result import Check
from isobridge.devices.device import USUAL_PERIOD
from isobridge.inputs.units import GRAVITY
from isobridge.solver.assembly import assemble
from isobridge.solver.equations import PlacedLink

# At which any full-size isolator has yielded, in m.
_YIELDED = 0.1
# Wind and braking last for seconds, so a bearing that holds them barely moves (m/s).
_SERVICE_VELOCITY = 1e-3
_POINTS_IN_A_CYCLE = 400


def frame_checks(
    bridge: Bridge, peaks: Mapping[str, float], limits: Criteria
) -> Iterator[Check]:
    frames = bridge._framing().deck.frames
    for number, points in enumerate(frames, 1):
        prefix = f"frame {number}: " if len(frames) > 1 else ""
        for check in _of_frame(bridge, peaks, limits, {at.node for at in points}):
            yield replace(check, name=prefix + check.name)


def _of_frame(
    bridge: Bridge, peaks: Mapping[str, float], limits: Criteria, nodes: set[str]
) -> Iterator[Check]:
    """The isolators under these nodes in parallel, each at its own displacement."""
    supports = bridge._framing().supports.values()
    moved = list(_restoring_links(bridge, peaks, nodes))
    if all(link.role != "bearing" for link, _ in moved):
        return
    seats = [first for each in supports for first, *_ in each.bearings]
    weight = sum(
        link.count * (link.load or 0.0) for link in _under(bridge, nodes, seats)
    )
    gain = sum(_gain(link, at) for link, at in moved)
    least = limits.least_restoring_force * weight
    yield Check("restoring force", gain, least, "N", "F(d) − F(d/2)", True)
    yielded = [(link, max(at, _yielded_amplitude(link))) for link, at in moved]
    gains = [_gain(link, at) for link, at in yielded]
    slope = sum(2 * g / at for g, (_, at) in zip(gains, yielded, strict=True))
    # A flat slider's slope is rounding, of either sign.
    is_flat = sum(gains) < 1e-9 * weight
    yield Check(
        "tangent period",
        math.inf if is_flat else math.tau * math.sqrt(weight / GRAVITY / slope),
        limits.longest_tangent_period,
        "s",
        "on K_d, the slope from d/2 to d",
    )
    strength = sum(_strength(link, at, USUAL_PERIOD) for link, at in yielded)
    yield Check(
        "recentring",
        max(at for _, at in moved),
        math.inf if is_flat else limits.least_recentring * strength / slope,
        "m",
        f"d against {limits.least_recentring:g} Q_d/K_d",
        at_least=True,
    )
    strength = sum(
        _strength(link, at, math.tau * at / _SERVICE_VELOCITY) for link, at in yielded
    )
    # Wind is spread over the deck, but traffic may brake on any one frame.
    shares = {"wind": weight / sum(each.load for each in supports), "braking": 1.0}
    for name, share in shares.items():
        force = getattr(limits, f"{name}_force")
        note = f"against Q_d, at {1e3 * _SERVICE_VELOCITY:g} mm/s"
        note = f"needs checks.{name}_force" if force is None else note
        yield Check(name, force and share * force, strength, "N", note)


def _under(bridge: Bridge, nodes: set[str], names: list[str]) -> list[PlacedLink]:
    ends, links = bridge._structure().links, assemble(bridge).equations.links
    return [links[name] for name in names if ends[name].nodes[-1] in nodes]


def _restoring_links(
    bridge: Bridge, peaks: Mapping[str, float], nodes: set[str]
) -> Iterator[tuple[PlacedLink, float]]:
    """The bearings, and whatever else acts in plan beside them."""
    for name, support in bridge._framing().supports.items():
        groups = {"bearings": support.bearings, **support.attachments}
        for key, group in groups.items():
            reach = max(peaks[f"{name}.{key}.displacement"], LEAST_AMPLITUDE)
            for link in _under(bridge, nodes, [first for first, *_ in group]):
                if len(link.deformation.components) == 2:
                    yield link, reach


def _yielded_amplitude(link: PlacedLink) -> float:
    """Below it, Q_d and K_d would shrink or swell with the earthquake."""
    device = link.device
    return min(
        filter(None, (_YIELDED, device._rubber_height(), device.displacement_capacity))
    )


def _gain(link: PlacedLink, displacement: float) -> float:
    """F(d) − F(d/2)."""
    whole, half = (
        link.device.effective_properties(at, load=link.load).stiffness * at
        for at in (displacement, displacement / 2)
    )
    return link.count * (whole - half)


def _strength(link: PlacedLink, amplitude: float, period: float) -> float:
    """The force at zero displacement at the end of a sine cycle, Q_d."""
    phase = np.linspace(0, 1, _POINTS_IN_A_CYCLE + 1)
    path = amplitude * np.sin(math.tau * phase)
    forces = link.device.drive(path, time=period * phase, load=link.load)
    return link.count * max(float(forces[-1]), 0.0)
