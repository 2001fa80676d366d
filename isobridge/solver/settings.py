"""The sections of a model that say how it is damped, shaken and integrated."""

import math
from typing import Annotated, Literal, Self

from pydantic import model_validator

from isobridge.devices.device import Bound
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import (
    Angle,
    AnyCase,
    Fraction,
    PathText,
    Quantity,
    Several,
    Time,
)
from isobridge.inputs.schema import Spec
from isobridge.motions.ground_motion import GroundMotion

SCALE = Quantity(at_least=0)


class Damping(Spec):
    """Viscous damping, C = a₀ M + a₁ K (Grant et al. 2005, Eq. 6.3 to 6.5)."""

    type: Annotated[Literal["mass", "stiffness", "rayleigh"], AnyCase]
    ratio: Fraction
    periods: Several[Time]
    """Where the ratio holds: two periods for Rayleigh damping, else one."""
    stiffness: Annotated[Literal["initial", "tangent"], AnyCase] = "initial"
    bearings: bool = False
    """Whether the stiffness of the bearings counts in K."""

    @model_validator(mode="after")
    def _enough_periods(self) -> Self:
        needed = 2 if self.type == "rayleigh" else 1
        if len(self.periods) != needed:
            raise InputError(
                f"is the wrong number of periods for {self.type} damping",
                f"Give {needed}, not {len(self.periods)}.",
                address="periods",
            )
        return self

    def _coefficients(self) -> tuple[float, float]:
        """a₀ and a₁."""
        first, last = (2 * math.pi / self.periods[index] for index in (0, -1))
        if self.type == "rayleigh":
            on_stiffness = 2 * self.ratio / (first + last)
            return on_stiffness * first * last, on_stiffness
        if self.type == "mass":
            return 2 * self.ratio * first, 0.0
        return 0.0, 2 * self.ratio / first


class Analysis(Spec):
    """How the equations of motion are integrated."""

    integrator: Annotated[Literal["newmark", "hht"], AnyCase] = "newmark"
    beta: Annotated[float, Quantity(at_least=0, at_most=1)] | None = None
    gamma: Annotated[float, Quantity(at_least=0.5, at_most=1.5)] | None = None
    alpha: Annotated[float, Quantity(at_least=-1 / 3, at_most=0)] | None = None
    time_step: Time | None = None
    """The longest step. Without it, the step is halved until the peaks settle."""
    free_vibration: Annotated[float, Quantity("s", at_least=0)] = 0.0
    """Time to go on after the record ends."""
    bound: Annotated[Bound, AnyCase] = "nominal"

    @model_validator(mode="after")
    def _one_integrator(self) -> Self:
        is_hht = self.integrator == "hht"
        for name in ("beta", "gamma") if is_hht else ("alpha",):
            if getattr(self, name) is not None:
                raise InputError(
                    f"does not apply to the {self.integrator} integrator",
                    "Newmark takes 'beta' and 'gamma'; HHT takes 'alpha'.",
                    address=name,
                )
        if is_hht and self.alpha is None:
            raise InputError("hht needs 'alpha'", "Give a value from -1/3 to 0.")
        return self

    def _coefficients(self) -> tuple[float, float, float]:
        """β, γ and α. HHT follows Hilber, Hughes and Taylor (1977)."""
        if self.alpha is not None:
            return (1 - self.alpha) ** 2 / 4, 0.5 - self.alpha, self.alpha
        gamma = 0.5 if self.gamma is None else self.gamma
        return (gamma + 0.5) ** 2 / 4 if self.beta is None else self.beta, gamma, 0.0


class MotionSettings(Spec):
    """A model's own records, and how any motion is applied to it."""

    x: PathText | None = None
    y: PathText | None = None
    z: PathText | None = None
    time_step: Time | None = None
    units: str | None = None
    scale: Annotated[float, SCALE] = 1.0
    angle: Angle = 0.0
    """From the model's x axis anticlockwise to the record's x component."""

    @model_validator(mode="after")
    def _x_comes_first(self) -> Self:
        if self.x is None and (self.y or self.z):
            raise InputError(
                "'x' is missing",
                "For one component across the bridge, give it as 'x' with "
                "'angle: 90 deg'.",
            )
        return self

    def _load(self) -> GroundMotion | None:
        if self.x is None:
            return None
        from isobridge.motions.loading import load_motion

        return load_motion(
            self.x, self.y, z=self.z, time_step=self.time_step, units=self.units
        )
