"""Faults that show only in the assembled equations."""

import math

from isobridge.inputs.errors import InputError
from isobridge.solver.equations import Equations, Linear
from isobridge.solver.matrices import Factorisation, matrix_of

_MOTIONS = {
    "x": "move along x",
    "y": "move along y",
    "z": "move along z",
    "rx": "rotate about x",
    "ry": "rotate about y",
    "rz": "rotate about z",
}
_PRACTICAL_STEPS = 1e-5, 20.0
# A pivot this small beside its own equation keeps only five of its digits.
_LEAST_PIVOT = 1e-11
# Springs within this ratio of each other are not worth a further factorisation.
_SAFE_SPREAD = 1e6


def require_stable(equations: Equations) -> None:
    """Refuse a mechanism, a stiffness lost in rounding, or a structure that buckles."""
    size = len(equations.masses)
    if not size:
        raise InputError("nothing can move", "Add a node that is not fixed.")
    springs = equations.initial_springs()
    holding = [spring for spring in springs if spring.value > 0 and spring.row]
    # A mechanism is a matter of geometry. Equal springs keep it clear of rounding.
    equal = (
        Linear(spring.row, 1 / sum(value**2 for value in spring.row.values()))
        for spring in holding
    )
    loose = Factorisation(matrix_of(equal), range(size), _LEAST_PIVOT).singular_at
    if loose is not None:
        raise InputError(
            "the structure is a mechanism: nothing resists it when "
            + _motion(equations, loose),
            "Hold that node with a bearing, link or beam, or fix that direction. "
            "Gaps and dampers do not hold it.",
        )
    values = [spring.value for spring in holding]
    if max(values) > _SAFE_SPREAD * min(values):
        lost = Factorisation(matrix_of(holding), range(size), _LEAST_PIVOT).singular_at
        if lost is not None:
            raise InputError(
                "the stiffnesses differ too widely: rounding hides what resists when "
                + _motion(equations, lost),
                "Give the stiffest parts realistic values, or use fewer beam elements. "
                "A deck without a 'section' is rigid.",
            )
    if equations.drifts:
        buckled = Factorisation(matrix_of(springs), range(size)).singular_at
        if buckled is not None:
            raise InputError(
                "the structure buckles under its own weight: P-delta overcomes its "
                f"stiffness when {_motion(equations, buckled)}",
                "Stiffen it, or check the load and the height.",
            )


def _motion(equations: Equations, number: int) -> str:
    node, freedom = list(equations.freedoms.numbers)[number]
    return f"node '{node}' tries to {_MOTIONS[freedom]}"


def longest_stable_step(equations: Equations) -> float:
    """With which ω Δt < (γ/2 − β)^(−1/2) in every mode on the initial stiffness."""
    beta, gamma, _ = equations.structure.analysis._coefficients()
    if 2 * beta >= gamma:
        return math.inf
    springs, size = equations.initial_springs(), len(equations.masses)

    def is_stable(step: float) -> bool:
        weight = (beta - gamma / 2) * step**2
        terms = (Linear(spring.row, weight * spring.value) for spring in springs)
        margin = matrix_of(terms, equations.masses)
        return Factorisation(margin, range(size)).singular_at is None

    stable, unstable = _PRACTICAL_STEPS
    if not is_stable(stable):
        raise InputError(
            "with this beta and gamma, no practical step is stable: the structure is "
            "very stiff, or has freedoms without mass",
            "Use a beta of at least gamma/2.",
            address="analysis.beta",
        )
    while unstable > 1.01 * stable:
        middle = math.sqrt(stable * unstable)
        stable, unstable = (middle, unstable) if is_stable(middle) else (stable, middle)
    if (equations.structure.analysis.time_step or 0.0) > stable:
        raise InputError(
            "is unstable with this beta and gamma",
            f"Use less than {stable:.3g} s, or a beta of at least gamma/2.",
            address="analysis.time_step",
        )
    return stable
