"""A spring and a dashpot in series, as a part of other devices."""

from typing import Annotated

from isobridge.devices.parts import Axis, Law, compiled_law
from isobridge.inputs.fields import Quantity, Stiffness
from isobridge.inputs.schema import Spec


def maxwell_law(stiffness: float, viscosity: float, axis: Axis = None) -> Law:
    """It relaxes to nothing, so it adds no stiffness to modes."""
    parameters = {"stiffness": stiffness, "relaxation_rate": stiffness / viscosity}
    return compiled_law("maxwell", parameters, 0.0, axis)


def in_series(first: complex, second: complex) -> complex:
    return first * second / (first + second)


class MaxwellTerm(Spec):
    stiffness: Stiffness
    """The spring, Kᵢ."""
    viscosity: Annotated[float, Quantity("N*s/m", above=0)]
    """The dashpot, ηᵢ."""
