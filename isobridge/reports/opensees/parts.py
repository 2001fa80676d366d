"""The OpenSees material or bearing element that has the equations of each part."""

from collections.abc import Callable
from dataclasses import dataclass

from isobridge._core import kernel
from isobridge.devices.parts import Dashpot, Law, Part, Spring, state_names

Arguments = tuple[str | float, ...]
_NEVER_YIELDS = 1e30
_TAKEDA_REACH = 1000


class NoCounterpart(Exception):
    """Its text names what has no counterpart in OpenSees."""


@dataclass(frozen=True)
class Material:
    """A uniaxial material, to be repeated on each direction of its part."""

    kind: str
    arguments: Arguments
    caveat: str = ""


@dataclass(frozen=True)
class Bearing:
    """An element that couples the two directions in plan, and its initial stiffness."""

    kind: str
    arguments: Arguments
    stiffness: float


class _Numbers(dict[str, float]):
    """A law's parameters and initial state, by the names in its structs."""

    def __init__(self, law: Law) -> None:
        names = (*kernel(1).LAWS[law.name][0], *state_names(law.name))
        super().__init__(zip(names, (*law.parameters, *law.state), strict=True))


def counterpart(part: Part, count: int, coupled: bool) -> Material | Bearing:
    """For ``count`` such parts in parallel, acting in plan if ``coupled``."""
    if isinstance(part, Spring):
        return Material("Elastic", (count * part.stiffness,))
    if isinstance(part, Dashpot):
        return Material("Elastic", (0.0, count * part.coefficient))
    if part.name not in _LAWS:
        raise NoCounterpart(f"its law, '{part.name}'")
    return _LAWS[part.name](_Numbers(part), count, coupled)


def _plasticity(
    sticking: float, slope: float, strength: float, coupled: bool
) -> Material | Bearing:
    initial = sticking + slope
    if coupled:
        arguments = initial, strength, slope / initial, 0.0, 2.0
        return Bearing("elastomericBearingPlasticity", arguments, initial)
    return Material(
        "Steel01", (strength * initial / sticking, initial, slope / initial)
    )


def _bilinear(p: _Numbers, count: int, coupled: bool) -> Material | Bearing:
    return _plasticity(
        count * p["hysteretic_stiffness"],
        count * p["post_yield_stiffness"],
        count * p["characteristic_strength"],
        coupled,
    )


def _slider(p: _Numbers, count: int, coupled: bool) -> Material | Bearing:
    return _plasticity(
        count * p["sticking_stiffness"],
        count * p["pendulum_stiffness"],
        count * p["friction_force"],
        coupled,
    )


def _rubber(p: _Numbers, count: int, coupled: bool) -> Bearing:
    if not coupled:
        raise NoCounterpart("high-damping rubber that acts along one line")
    if p.get("scragging"):
        raise NoCounterpart("prescragged rubber that goes on degrading")
    own = {name.removeprefix("virgin."): value for name, value in p.items()}
    forces = (count * own[name] for name in ("a1", "a2", "a3", "b1", "b2"))
    damage = (own.get(name, float(name == "c3")) for name in ("c1", "c2", "c3", "c4"))
    # Moduli and sizes give HDR only its vertical and rotational stiffness.
    negligible = 1e-3, 1.0, 0.0, 0.1, 0.01, 0.01, 10
    stiffness = count * (own["a1"] + own["b1"] * own["b3"])
    return Bearing("HDR", (*negligible, *forces, own["b3"], *damage), stiffness)


def _takeda(p: _Numbers, count: int, coupled: bool) -> Material:
    if p["beta"]:
        raise NoCounterpart("Takeda reloading with a 'beta' other than 0")
    force, reach = count * p["yield_force"], p["yield_force"] / p["stiffness"]
    far = _TAKEDA_REACH * reach
    far_force = force + count * p["post_yield_stiffness"] * (far - reach)
    backbone = force, reach, far_force, far
    no_pinching_or_damage = 1.0, 1.0, 0.0, 0.0
    return Material(
        "Hysteretic",
        (*backbone, *(-each for each in backbone), *no_pinching_or_damage, p["alpha"]),
        "Takeda's rule becomes the Hysteretic material, whose rules for small cycles "
        "differ, so the peaks may differ by a few per cent once it yields",
    )


def _impact(p: _Numbers, count: int, coupled: bool) -> Material:
    if p["rebound_stiffness"] != p["stiffness"]:
        raise NoCounterpart("an impact with a 'restitution' below 1")
    sign = p["closing_sign"]
    return Material(
        "ElasticPPGap", (count * p["stiffness"], sign * _NEVER_YIELDS, sign * p["gap"])
    )


def _backfill(p: _Numbers, count: int, coupled: bool) -> Material:
    stiffness, asymptote = count * p["stiffness"], count / p["softening"]
    return Material(
        "HyperbolicGapMaterial",
        (stiffness, stiffness, 1.0, -asymptote, -p["gap"]),
        "OpenSees's HyperbolicGapMaterial now and then leaves its own law at a "
        "reversal, with no error. If the peaks differ, export with another time step",
    )


def _viscous_damper(p: _Numbers, count: int, coupled: bool) -> Material:
    return Material(
        "ViscousDamper",
        (count * p["stiffness"], count * p["coefficient"], p["exponent"]),
    )


def _maxwell(p: _Numbers, count: int, coupled: bool) -> Material:
    stiffness = count * p["stiffness"]
    return Material("ViscousDamper", (stiffness, stiffness / p["relaxation_rate"], 1.0))


_LAWS: dict[str, Callable[[_Numbers, int, bool], Material | Bearing]] = {
    "backfill": _backfill,
    "bilinear": _bilinear,
    "degrading_rubber": _rubber,
    "impact": _impact,
    "maxwell": _maxwell,
    "rubber": _rubber,
    "slider": _slider,
    "takeda": _takeda,
    "viscous_damper": _viscous_damper,
}
