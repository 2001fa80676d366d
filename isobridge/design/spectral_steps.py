"""The steps of a linear method, as a checker would follow them."""

import math
from collections.abc import Iterator

from isobridge.design.hazard import Hazard
from isobridge.design.linearisation import Shaking
from isobridge.design.result import Step
from isobridge.design.single_mode import translation
from isobridge.design.spectral import NOTABLE_MODAL_MASS, Prediction, peak_of
from isobridge.inputs.units import GRAVITY
from isobridge.motions.design_spectra import DesignSpectrum
from isobridge.motions.elastic_spectra import SuiteSpectrum

_CORRECTIONS = {
    "eurocode8": "η = √(0.1/(0.05 + ξ))",
    "aashto": "1/B = (0.05/ξ)^0.3",
    "asce7": "1/B, from the table of ASCE 7",
}


def steps_of(
    prediction: Prediction, case: str, records: Hazard | None = None
) -> list[Step]:
    """One list serves for both axes if they agree.

    ``records`` is the spectrum of a suite that is run beside a design spectrum.
    """
    x, y = (list(_steps(prediction, axis, records)) for axis in "xy")
    alike = len(x) == len(y) and all(
        math.isclose(a[1], b[1], rel_tol=1e-5, abs_tol=1e-9)
        for a, b in zip(x, y, strict=True)
    )
    parts = {"x or y": x} if alike else {"x": x, "y": y}
    return [
        Step(f"{case}, along {axis}", *row) for axis in parts for row in parts[axis]
    ]


def _steps(
    prediction: Prediction, axis: str, records: Hazard | None
) -> Iterator[tuple[str, float, str, str]]:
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
    acceleration = (math.tau / shaking.period) ** 2 * shaking.displacement
    yield "spectral acceleration", acceleration, "m/s^2", "(2π/T)² d"
    if records:
        own = records.displacement(shaking.period, shaking.damping)
        rule = "the suite's mean bidirectional Sd(T, ξ), over d"
        yield "suite over spectrum", own / shaking.displacement, "", rule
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
        if shares[index] >= NOTABLE_MODAL_MASS:
            own = shaking.dampings[index]
            ratio = "ξ" if math.isclose(own, shaking.damping) else f"{100 * own:.3g} %"
            yield f"mode {index + 1} period", period, "s", f"damped at {ratio}"
            yield f"mode {index + 1} mass", float(shares[index]), "%", "of the total"
    yield "effective period", shaking.period, "s", "T, of the deck's main mode"
