"""Warnings about a model that is valid, but unlikely to be what was meant."""

import math
from collections import defaultdict
from collections.abc import Iterator

from isobridge._core import kernel
from isobridge.devices.parts import Law, Part, Spring
from isobridge.inputs.addresses import is_within
from isobridge.inputs.units import GRAVITY
from isobridge.solver.equations import Equations, PlacedLaw, PlacedLink
from isobridge.solver.matrices import Factorisation, matrix_of
from isobridge.solver.model import Model
from isobridge.solver.verdicts import group_of

# Isolators are taken at their softest among these amplitudes, in m.
_WORKING_AMPLITUDES = (0.03, 0.1, 0.3)
_CONTACT_LAWS = ("impact", "backfill")
_FEWEST_STEPS_IN_A_CONTACT = 10
_RUBBER_LAWS = ("rubber", "degrading_rubber")
# The load on a bearing over the weight that it stands on.
_LIGHT_SEAT = 2000


def cautions(model: Model, equations: Equations) -> tuple[str, ...]:
    return (
        *static_cautions(model),
        *_idle_damping(equations),
        *_coarse_contacts(equations),
        *_ringing_under_rubber(equations),
        *_swollen_mass_damping(equations),
    )


def static_cautions(model: Model) -> tuple[str, ...]:
    """Those that bear on a push and on modes, as well as on a time history."""
    document = model._origin.document
    return (
        *(document.warnings if document else ()),
        *model._own_cautions(),
        *_without_effect(model),
    )


def _without_effect(model: Model) -> Iterator[str]:
    bound, links = model.analysis.bound, model._structure().links
    used = {link.device for link in links.values()} & model.devices.keys()
    if bound != "nominal" and not any(model.devices[n]._has_bounds() for n in used):
        yield f"the {bound} bound changes nothing, since no device states bounds."
    for name in sorted(model.devices.keys() - used):
        if any(is_within(key, f"devices.{name}") for key in model._origin.changes):
            yield f"the change to the device '{name}' has no effect: nothing uses it."


def _idle_damping(equations: Equations) -> Iterator[str]:
    damping = equations.structure.damping
    if damping and damping.type == "stiffness" and damping.ratio:
        springs = equations.initial_springs()
        if not any(spring.damped and spring.row for spring in springs):
            yield (
                "stiffness damping has no effect, since the model has no pier, beam or "
                "other member. 'damping.bearings' would put it on the bearings."
            )


def _coarse_contacts(equations: Equations) -> Iterator[str]:
    """An impact lasts about π √(m/k), where m is the mass that the contact feels.

    The places of one group may close together, so their k/m add.
    """
    step = equations.structure.analysis.time_step
    squares: dict[tuple[str, Law], float] = defaultdict(float)
    for placed in equations.laws:
        if step and placed.law.name in _CONTACT_LAWS:
            stiffness = placed.count * _contact_stiffness(placed.law)
            if mobility := _mobility(placed, equations):
                squares[group_of(placed.link), placed.law] += stiffness * mobility
    if step and squares:
        (link, _), square = max(squares.items(), key=lambda item: item[1])
        duration = math.pi / math.sqrt(square)
        needed = duration / _FEWEST_STEPS_IN_A_CONTACT
        if step > needed:
            yield (
                f"an impact in {link} lasts about {duration:.2g} s, too short "
                f"for steps of {step:g} s. If it closes, every peak may be far out. "
                f"Use at most {needed:.2g} s, or leave out 'analysis.time_step'."
            )


def _mobility(placed: PlacedLaw, equations: Equations) -> float:
    """One over the mass that a law feels."""
    masses = equations.masses
    return sum(value**2 / masses[i] for i, value in placed.rows[0].items() if masses[i])


def _ringing_under_rubber(equations: Equations) -> Iterator[str]:
    """The rubber's force turns with its motion, which can feed a light, stiff mode."""
    damping = equations.structure.damping
    if damping and damping._coefficients()[1]:
        return
    ringing = dict.fromkeys(
        group_of(placed.link)
        for placed in equations.laws
        if placed.law.name in _RUBBER_LAWS
        and (load := equations.links[placed.link].load)
        and load * placed.count / GRAVITY * _mobility(placed, equations) > _LIGHT_SEAT
    )
    if ringing:
        yield (
            f"the mass under {', '.join(ringing)} is tiny and undamped, so it may ring "
            "and overstate the displacement by a third. Give its real weight, or add "
            "stiffness damping."
        )


def _contact_stiffness(law: Law) -> float:
    return law.parameters[int(kernel(1).LAWS[law.name][0].index("stiffness"))]


def _swollen_mass_damping(equations: Equations) -> list[str]:
    """Warn if mass damping alone exceeds the stated ratio at the isolated period."""
    damping = equations.structure.damping
    on_mass = damping._coefficients()[0] if damping else 0.0
    if not damping or not on_mass:
        return []
    if all(link.role != "bearing" for link in equations.links.values()):
        return []
    period = _longest_period(Equations(equations.structure, _softened))
    ratio = on_mass * period / (4 * math.pi)
    if ratio <= 1.05 * damping.ratio:
        return []
    return [
        f"mass damping puts {ratio:.1%} on the isolated period of about "
        f"{period:.2g} s, more than the stated {damping.ratio:.1%}, and so understates "
        "displacements. Use stiffness damping, or name the isolated period in "
        "'damping.periods'."
    ]


def _softened(name: str, link: PlacedLink) -> tuple[Part, ...]:
    if link.role != "bearing":
        return link.device._parts(link.load)
    secants = (
        link.device.effective_properties(amplitude, load=link.load).stiffness
        for amplitude in _WORKING_AMPLITUDES
    )
    return (Spring(min((each for each in secants if each > 0), default=0.0)),)


def _longest_period(equations: Equations) -> float:
    """Rayleigh's estimate from the deflection under a uniform load along x or y."""
    masses = equations.masses
    stiffness = Factorisation(
        matrix_of(equations.initial_springs()), range(len(masses))
    )
    if stiffness.singular_at is not None:
        return math.inf
    periods = [0.0]
    for axis in "xy":
        forces = [
            mass * (freedom == axis)
            for mass, (_, freedom) in zip(
                masses, equations.freedoms.numbers, strict=True
            )
        ]
        if any(forces):
            shape = stiffness.solve(forces)
            inertia = sum(m * u * u for m, u in zip(masses, shape, strict=True))
            work = sum(f * u for f, u in zip(forces, shape, strict=True))
            periods.append(2 * math.pi * math.sqrt(inertia / work))
    return max(periods)
