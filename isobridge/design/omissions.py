"""What a linear method leaves out, and the checks that it is within its range."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping

from isobridge.bridge.supports import Support
from isobridge.design.ball_rubber_spectrum import DividedSpectrum
from isobridge.design.linearisation import LARGEST_FITTED_DUCTILITY
from isobridge.design.result import Check
from isobridge.design.single_mode import deck_freedoms, excess_if_free, translation
from isobridge.design.spectral import Prediction
from isobridge.devices.dashpot import LinearDashpot
from isobridge.devices.device import Device
from isobridge.devices.high_damping_rubber import HighDampingRubber
from isobridge.devices.parallel import Parallel, members_of
from isobridge.devices.viscous_damper import ViscousDamper
from isobridge.inputs.addresses import is_within
from isobridge.inputs.errors import InputError
from isobridge.motions.design_spectra import (
    AashtoSpectrum,
    DesignSpectrum,
    Eurocode8Spectrum,
)
from isobridge.solver.equations import PlacedLink

_NOTABLE_DECK_EXCESS = 0.05
_NOTABLE_PIER_MASS = 0.2
_NOTABLE_OBLIQUE_EXCESS = 0.05


def refuse_damper_forces(
    links: Mapping[str, PlacedLink], outputs: Collection[str]
) -> None:
    """A damper is still at the peak displacement, so any limit would seem to hold."""
    for name, link in links.items():
        force = f"{_group(name)}.force"
        is_asked = any(is_within(output, force) for output in outputs)
        if is_asked and link.role != "bearing" and _is_damper(link.device):
            raise InputError(
                f"this method lacks the viscous part of {force}, which is most of it",
                "Use time_history to aim at a damper's force, or to limit it.",
                address="method",
            )


def _is_damper(device: Device) -> bool:
    kinds = ViscousDamper | LinearDashpot
    return any(isinstance(each, kinds) for each in members_of(device))


def range_checks(prediction: Prediction, most_damping: float) -> Iterator[Check]:
    spectrum, shakings = prediction.hazard.spectrum, prediction.shakings.values()
    if isinstance(spectrum, DividedSpectrum):
        spectrum = spectrum.base
    if prediction.method.is_code or isinstance(spectrum, DesignSpectrum):
        damping = max(each.damping for each in shakings)
        note = "beyond it, a damping factor is not reliable"
        yield Check("method: effective damping", damping, most_damping, "%", note)
    corner = None
    if isinstance(spectrum, Eurocode8Spectrum):
        corner = spectrum._soil_and_corners()[2]
    elif isinstance(spectrum, AashtoSpectrum):
        corner = spectrum.s_d1 / spectrum.s_ds
    if corner and prediction.method.has_rigid_deck:
        period = min(each.period for each in shakings)
        note = "the method is for periods beyond the spectrum's plateau"
        yield Check("method: effective period", period, corner, "s", note, True)
    for name, link in prediction.linear.contacts.items():
        group = name if f"{name}.displacement" in prediction.peaks else _group(name)
        yield Check(
            f"method: {group} stays open",
            prediction.peaks.get(f"{group}.displacement"),
            vars(link.device)["gap"],
            "m",
            "the method leaves it out",
        )


def omissions(prediction: Prediction) -> Iterator[str]:
    """Whatever in the model the method leaves out or only approximates, by name."""
    linear, bridge = prediction.linear, prediction.linear.bridge
    links = linear.equations.links
    if linear.contacts:
        yield f"the method leaves out {_listed(linear.contacts)}, as if never closed."
    soil = [name for name, each in bridge.supports.items() if _has_dashpots(each)]
    dampers = [
        name
        for name, link in links.items()
        if link.device._depends_on_rate and (link.device._axial or link.dashpots)
    ]
    if dampers:
        yield (
            f"the method counts the energy lost in {_listed(dampers)}, but its forces "
            "are those at the peak displacement, and so lack the viscous part."
        )
    yield from _oblique_damping(prediction)
    footings = [
        name
        for name, each in bridge.supports.items()
        if (footing := each.foundation)
        and footing.weight
        and (prediction.method.has_rigid_deck or not footing.stiffness)
    ]
    if footings:
        yield (
            f"the method leaves out the footing's inertia at {_listed(footings)}, and "
            "so understates base_shear there."
        )
    softening = [
        name
        for name, link in links.items()
        if _scrags(link.device, _peak_displacement(prediction, name))
    ]
    if softening:
        yield (
            f"the method takes the rubber of {_listed(softening)} as it is at the "
            "start, but it moves beyond 'prescragged_to', and so softens."
        )
    if prediction.method.is_code and bridge.damping:
        yield "the method counts only the devices' damping, and not 'damping'."
    if prediction.method.is_code and soil:
        yield f"the method leaves out the foundation dashpots of {_listed(soil)}."
    if linear.equations.laws:
        yield from _pier_omissions(prediction)
    if prediction.method.has_rigid_deck:
        yield from _rigid_deck_omissions(prediction)


def _oblique_damping(prediction: Prediction) -> Iterator[str]:
    """A skewed damper counts along both axes, and yet the deck can move across it."""
    linear, (x, y) = prediction.linear, prediction.shakings.values()
    along, across = (translation(linear, axis) for axis in "xy")
    mass, product = float(along @ linear.equations.masses), 1.0
    for shaking in (x, y):
        rising, falling = (
            sum(linear.damping(shaking.secants, diagonal, mass, shaking.period))
            for diagonal in (along + across, along - across)
        )
        product *= abs(rising - falling) / 4
    # The lesser principal value of the damping in plan, whose cross term is √product.
    spread = math.hypot((x.damping - y.damping) / 2, math.sqrt(product))
    least = max((x.damping + y.damping) / 2 - spread, 0.0)
    counted = min(x.damping, y.damping)
    if math.sqrt((0.05 + counted) / (0.05 + least)) > 1 + _NOTABLE_OBLIQUE_EXCESS:
        yield (
            "dampers that are oblique to x and y leave one direction with less damping "
            "than the method counts, so it understates displacements; use time_history."
        )


def range_warnings(prediction: Prediction) -> Iterator[str]:
    """What the devices have to say of the predicted displacements."""
    for name, link in prediction.linear.equations.links.items():
        peak = _peak_displacement(prediction, name)
        for line in link.device._range_warnings(peak, link.load) if peak else ():
            yield f"{_group(name)}: {line}"


def _peak_displacement(prediction: Prediction, link: str) -> float:
    return prediction.peaks.get(f"{_group(link)}.displacement", 0.0)


def _scrags(device: Device, displacement: float) -> bool:
    """Whether a device at full size takes new damage that its secant leaves out."""
    if isinstance(device, Parallel):
        return any(
            _scrags(each._at_full_size(), displacement) for each in device.devices
        )
    return (
        isinstance(device, HighDampingRubber)
        and device.degradation != "none"
        and displacement > device._prescragging()[0]
    )


def _pier_omissions(prediction: Prediction) -> Iterator[str]:
    linear, damping = prediction.linear, prediction.linear.bridge.damping
    for name in linear.bridge.supports:
        ductility = prediction.peaks.get(f"{name}.pier.ductility", 0.0)
        yields = any(link.startswith(f"{name}.pier") for link in linear.yielding)
        on_tangent = damping and damping.stiffness == "tangent"
        if ductility > 1 and not yields:
            yield f"the method takes the pier of {name} as elastic, but it yields."
        elif on_tangent and ductility > LARGEST_FITTED_DUCTILITY:
            yield (
                f"the pier of {name} passes a ductility of 6, the range of the "
                "correction for tangent damping, so its secant is damped instead."
            )


def _rigid_deck_omissions(prediction: Prediction) -> Iterator[str]:
    linear, deck = prediction.linear, prediction.linear.bridge.deck
    instead = "aashto_multimode and time_history do not"
    if deck.radius or any(span.radius for span in deck.spans.values()):
        yield f"the deck is curved, and the method only translates it; {instead}."
    for axis, shaking in prediction.shakings.items():
        excess = excess_if_free(linear, shaking, axis)
        if excess > _NOTABLE_DECK_EXCESS:
            yield (
                f"the method leaves out the deck's twist and bending, which add "
                f"{excess:.0%} to its static displacement along {axis}; {instead}."
            )
    moved, on_deck = translation(linear, "x"), deck_freedoms(linear)
    numbers, masses = linear.equations.freedoms.numbers, linear.equations.masses
    below = sum(
        masses[n] for (_, way), n in numbers.items() if way == "x" and n not in on_deck
    )
    share = below / float(moved @ masses)
    if share > _NOTABLE_PIER_MASS:
        yield (
            f"the method leaves out the mass under the bearings, which is {share:.0%} "
            f"of the deck's; {instead}."
        )


def _has_dashpots(support: Support) -> bool:
    foundation = support.foundation
    return foundation is not None and any(
        foundation._value(name, across)
        for name in ("damping", "rocking_damping")
        for across in (False, True)
    )


def _group(link: str) -> str:
    """The name under which the links at several offsets are reported."""
    group, _, last = link.rpartition(".")
    return group if last.isdigit() and "." in group else link


def _listed(links: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(map(_group, links)))
