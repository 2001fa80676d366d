from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, ClassVar, Literal

from isobridge.devices.cycles import LoopFeatures
from isobridge.devices.device import Device, strain_warnings
from isobridge.devices.parts import Part, compiled_law, uncoupled
from isobridge.inputs.fields import AnyCase, Length, PositiveNumber, Quantity

_ELASTIC_STRAIN = 0.05
# Further on, the fitted polynomials turn over, and then give negative forces.
_LAST_STRAIN = 4.0


@dataclass(frozen=True)
class _Compound:
    """Functions of the peak strain. A tuple is a polynomial, constant first."""

    low_modulus: float  # MPa, at a strain of 1
    low_power: float
    modulus_from: float
    modulus: tuple[float, ...]
    damping: tuple[float, ...]
    share: tuple[float, ...]
    exponent_from: float
    exponent: tuple[float, ...]
    hump_from: float
    largest_a: float
    c: float


# Bridgestone's compounds, with the coefficients that OpenSees uses for them.
_COMPOUNDS = {
    "x0.6": _Compound(
        low_modulus=0.68358,
        low_power=-0.39964,
        modulus_from=1.15,
        modulus=(1.10103, -0.61946, 0.22047, -0.022191),
        damping=(0.23834, -0.028108, 0.000087664),
        share=(0.44236, -0.062943, -0.0037571),
        exponent_from=1.5,
        exponent=(0.91173, -0.59184, 0.43379),
        hump_from=1.4,
        largest_a=10.19171,
        c=5.0,
    ),
    "x0.4": _Compound(
        low_modulus=0.38073,
        low_power=-0.42052,
        modulus_from=2.0,
        modulus=(0.46499, -0.12723, 0.0184823),
        damping=(0.22184, 0.0059574, -0.0072693, 0.0014267),
        share=(0.42715, -0.041644, 0.0070867, -0.0019158),
        exponent_from=2.0,
        exponent=(0.20924, 0.39538),
        hump_from=1.5,
        largest_a=12.5603,
        c=5.5,
    ),
    "x0.3": _Compound(
        low_modulus=0.32669,
        low_power=-0.34317,
        modulus_from=2.0,
        modulus=(0.50315, -0.23474, 0.069144, -0.0065894),
        damping=(0.18872, -0.028833, 0.0070127, -0.00073321),
        share=(0.40097, -0.12992, 0.038851, -0.0052934),
        exponent_from=2.0,
        exponent=(0.26386, 0.19679, 0.085685),
        hump_from=1.5,
        largest_a=10.5057,
        c=6.0,
    ),
}


@cache
def _compound_parameters(name: str) -> dict[str, float]:
    compound = _COMPOUNDS[name]
    # The two fits of the modulus miss each other in the fifth digit. Close that gap.
    switch, (constant, *higher) = compound.modulus_from, compound.modulus
    constant = compound.low_modulus * switch**compound.low_power - sum(
        term * switch**order for order, term in enumerate(higher, 1)
    )
    parameters = {"elastic_strain": _ELASTIC_STRAIN, "last_strain": _LAST_STRAIN}
    for key, value in vars(replace(compound, modulus=(constant, *higher))).items():
        if isinstance(value, tuple):
            terms = enumerate((*value, 0.0, 0.0)[:4])
            parameters |= {f"{key}.terms.{order}": term for order, term in terms}
        else:
            parameters[key] = value
    return parameters


class KikuchiAiken(Device):
    """The rubber model of Kikuchi and Aiken (1997), as in Grant et al. (2005), §3.1.3.

    The loop's stiffness, damping and shape follow from the largest strain so far, by
    the formulas of a named compound. Inner loops follow Masing's rule. It acts along
    and across independently.
    """

    type: Literal["kikuchi_aiken"] = "kikuchi_aiken"
    compound: Annotated[Literal["x0.6", "x0.4", "x0.3"], AnyCase]
    """Bridgestone's name for the rubber."""
    rubber_area: Annotated[float, Quantity("m^2", above=0)]
    """The area in plan."""
    rubber_thickness: Length
    """The total of all layers."""
    stiffness_factor: PositiveNumber = 1.0
    """Multiplies the elastic part of the force."""
    strength_factor: PositiveNumber = 1.0
    """Multiplies the hysteretic part of the force."""

    _strength_fields: ClassVar[tuple[str, ...]] = ("strength_factor",)
    _stiffness_fields: ClassVar[tuple[str, ...]] = ("stiffness_factor",)

    def _rubber_height(self) -> float:
        return self.rubber_thickness

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {"stiffness_factor": 1.0, "strength_factor": 1.0}

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        compound, per_megapascal = _COMPOUNDS[self.compound], 1e6 * self.rubber_area
        parameters = {
            **_compound_parameters(self.compound),
            "inverse_thickness": 1 / self.rubber_thickness,
            "elastic_area": self.stiffness_factor * per_megapascal,
            "hysteretic_area": self.strength_factor * per_megapascal,
        }
        share = sum(c * _ELASTIC_STRAIN**n for n, c in enumerate(compound.share))
        factor = (1 - share) * self.stiffness_factor + share * self.strength_factor
        modulus = compound.low_modulus * _ELASTIC_STRAIN**compound.low_power
        stiffness = factor * modulus * per_megapascal / self.rubber_thickness
        return uncoupled(compiled_law("kikuchi_aiken", parameters, stiffness))

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        return strain_warnings(
            displacement / self.rubber_thickness,
            _LAST_STRAIN,
            "where the compound's formulas end and its modulus is held",
        )
