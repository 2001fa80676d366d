"""The steps of a linear method, the checks of its range, and what it leaves out."""

import math
from collections.abc import Iterable, Iterator

from isobridge.bridge.supports import Support
from isobridge.design.linearisation import LARGEST_FITTED_DUCTILITY, Shaking
from isobridge.design.multimode import ISOLATED_FROM
from isobridge.design.result import Check, Step
from isobridge.design.single_mode import deck_freedoms, excess_if_free, translation
from isobridge.design.spectral import Prediction, peak_of
from isobridge.inputs.units import GRAVITY
from isobridge.motions.design_spectra import (
    AashtoSpectrum,
    DesignSpectrum,
    Eurocode8Spectrum,
)
from isobridge.motions.elastic_spectra import SuiteSpectrum

_CORRECTIONS = {
    "eurocode8": "η = √(0.1/(0.05 + ξ))",
    "aashto": "1/B = (0.05/ξ)^0.3",
    "asce7": "1/B, from the table of ASCE 7",
}
_NOTABLE_DECK_EXCESS = 0.05
_NOTABLE_PIER_MASS = 0.2
_NOTABLE_MODAL_MASS = 0.01


def steps_of(prediction: Prediction, case: str) -> list[Step]:
    """One list serves for both axes if they agree."""
    x, y = (list(_steps(prediction, axis)) for axis in "xy")
    alike = len(x) == len(y) and all(
        math.isclose(a[1], b[1], rel_tol=1e-5, abs_tol=1e-9)
        for a, b in zip(x, y, strict=True)
    )
    parts = {"x or y": x} if alike else {"x": x, "y": y}
    return [
        Step(f"{case}, along {axis}", *row) for axis in parts for row in parts[axis]
    ]


def _steps(prediction: Prediction, axis: str) -> Iterator[tuple[str, float, str, str]]:
    linear, shaking = prediction.linear, prediction.shakings[axis]
    yield from _link_steps(prediction, shaking)
    if prediction.method.has_rigid_deck:
        mass = float(translation(linear, axis) @ linear.equations.masses)
        stiffness = mass * (math.tau / shaking.period) ** 2
        yield "deck weight", mass * GRAVITY, "N", "W"
        rule = "K: in series at a support, and the supports in parallel"
        yield "effective stiffness", stiffness, "N/m", rule
        yield "effective period", shaking.period, "s", "T = 2π √(W/(g K))"
    else:
        yield from _mode_steps(shaking, axis)
    if shaking.viscous_damping:
        yield "hysteretic damping", shaking.hysteretic_damping, "%", "Σ ξ k u²/(K d²)"
        yield "viscous damping", shaking.viscous_damping, "%", "Σ c u²/(2 M ω d²)"
    rule = "their sum" if shaking.viscous_damping else "Σ ξ k u²/(K d²)"
    yield "effective damping", shaking.damping, "%", f"ξ = {rule}"
    spectrum = prediction.hazard.spectrum
    if isinstance(spectrum, DesignSpectrum):
        factor = spectrum.damping_factor(min(shaking.damping, 0.99))
        rule = f"{_CORRECTIONS[spectrum.damping_correction]}, or its floor"
        yield "damping factor", factor, "", rule
    source = "the design spectrum"
    if isinstance(spectrum, SuiteSpectrum):
        source = f"the suite's {spectrum.measure} spectrum"
    yield "spectral displacement", shaking.displacement, "m", f"d = Sd(T, ξ), {source}"
    if prediction.method.has_rigid_deck:
        yield "base shear", stiffness * shaking.displacement, "N", "V = K d"


def _link_steps(
    prediction: Prediction, shaking: Shaking
) -> Iterator[tuple[str, float, str, str]]:
    equations = prediction.linear.equations
    for name, link in equations.links.items():
        if secant := shaking.secants.get(name):
            yield f"{name} displacement", secant.amplitude, "m", "u"
            yield f"{name} stiffness", secant.stiffness, "N/m", "k, the secant at u"
            if secant.stiffness > secant.loss:
                ratio = secant.loss / secant.stiffness
                yield f"{name} damping", ratio, "%", "loop area/(2π k u²)"
            else:
                energy = math.tau * secant.loss * secant.amplitude**2
                yield f"{name} loop area", energy, "N*m", "2π ξ k u²"
        elif link.role != "accessory":
            springs = prediction.linear.constant.links[name].springs
            if (output := f"{name}.displacement") in prediction.peaks:
                yield f"{name} displacement", peak_of(shaking, output), "m", "u"
            stiffness = sum(s.value for s in springs) / len(link.deformation.components)
            yield f"{name} stiffness", stiffness, "N/m", "k, elastic"


def _mode_steps(shaking: Shaking, axis: str) -> Iterator[tuple[str, float, str, str]]:
    shares = shaking.modes.mass_ratios[:, "xy".index(axis)]
    for index, period in enumerate(shaking.modes.periods.tolist()):
        if shares[index] >= _NOTABLE_MODAL_MASS:
            ratio = "ξ" if period >= ISOLATED_FROM * shaking.period else "5 %"
            yield f"mode {index + 1} period", period, "s", f"damped at {ratio}"
            yield f"mode {index + 1} mass", float(shares[index]), "%", "of the total"
    yield "effective period", shaking.period, "s", "T, of the deck's main mode"


def range_checks(prediction: Prediction, most_damping: float) -> Iterator[Check]:
    spectrum, shakings = prediction.hazard.spectrum, prediction.shakings.values()
    if prediction.method.is_code or isinstance(spectrum, DesignSpectrum):
        damping = max(each.damping for each in shakings)
        note = "beyond it, a damping factor is not reliable"
        yield Check("method: effective damping", damping, most_damping, "%", note)
    corner = None
    if isinstance(spectrum, Eurocode8Spectrum):
        corner = spectrum.parameters()[2]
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
    if prediction.method.is_code and bridge.damping:
        yield "the method counts only the devices' damping, and not 'damping'."
    if prediction.method.is_code and soil:
        yield f"the method leaves out the foundation dashpots of {_listed(soil)}."
    if linear.equations.laws:
        yield from _pier_omissions(prediction)
    if prediction.method.has_rigid_deck:
        yield from _rigid_deck_omissions(prediction)
    else:
        for axis, shaking in prediction.shakings.items():
            shares = shaking.modes.mass_ratios[:, "xy".index(axis)]
            modes = zip(shaking.modes.periods.tolist(), shares, strict=True)
            for period, share in modes:
                if share >= _NOTABLE_MODAL_MASS:
                    prediction.hazard.require(period)


def range_warnings(prediction: Prediction) -> Iterator[str]:
    """What the devices have to say of the predicted displacements."""
    for name, link in prediction.linear.equations.links.items():
        peak = prediction.peaks.get(f"{_group(name)}.displacement")
        for line in link.device._range_warnings(peak, link.load) if peak else ():
            yield f"{_group(name)}: {line}"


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
