"""What every device type has and does."""

import builtins
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from isobridge.devices.driving import drive_parts, path_from_rest
from isobridge.devices.parts import Dashpot, Part
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Length, PositiveNumber, Quantity
from isobridge.inputs.schema import Spec, quantities_of
from isobridge.inputs.units import parse_unit

Bound = Literal["lower", "nominal", "upper"]

_LOOP_POINTS = 800
_LOOP_CYCLES = 3


@dataclass(frozen=True)
class EffectiveProperties:
    """The secant stiffness (N/m) and the damping ratio of a cycle."""

    stiffness: float
    damping: float


@dataclass(frozen=True)
class LoopFeatures:
    """What a test's loop shows at a glance, in SI; ``stiffness`` is after yield."""

    stiffness: float
    strength: float
    initial_stiffness: float
    amplitude: float
    velocity: float
    load: float | None

    @property
    def secant_stiffness(self) -> float:
        return self.stiffness + self.strength / self.amplitude

    @property
    def yield_displacement(self) -> float:
        softening = self.initial_stiffness - self.stiffness
        return self.strength / max(softening, 2 * self.strength / self.amplitude)

    @property
    def required_load(self) -> float:
        if self.load is None:
            raise InputError("friction needs the load in the test", "Give 'load'.")
        return self.load


class Device(Spec):
    """A force-deformation relation: a bearing, a damper, or a pier's spring."""

    type: str
    size_factor: PositiveNumber = 1.0
    """Scales lengths by this factor, and forces by its square."""
    displacement_capacity: Length | None = None
    """The displacement beyond which results report the device as overloaded."""

    # Acts along one line, as a damper does, and not in the plane.
    _axial: ClassVar[bool] = False
    # May stand for a structural member, and so take stiffness-proportional damping.
    _structural: ClassVar[bool] = False
    _depends_on_rate: ClassVar[bool] = False

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        """The parts of a device whose size factor has been applied."""
        raise NotImplementedError

    def _parts(self, load: float | None = None) -> tuple[Part, ...]:
        """The parts of one device, under a static normal force ``load``."""
        return self._at_full_size()._own_parts(load)

    def _yield_displacement(self) -> float | None:
        """Of a device at full size, if ductility has a meaning for it."""
        return None

    def _rubber_height(self) -> float | None:
        """The total rubber thickness of a device at full size, if it has one."""
        return None

    def _at_bound(self, bound: Bound) -> "Device":
        """This device with the property modification factors of ``bound``."""
        return self

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        """What a user should know if one full-size device moves this far."""
        return []

    def _has_bounds(self) -> bool:
        """Whether `_at_bound` can change anything."""
        return False

    def _feels_vertical_load(self) -> bool:
        """Whether the force follows the normal force, and so a vertical record."""
        return False

    @classmethod
    def _calibration_start(
        cls,
        stiffness: float,
        strength: float,
        initial_stiffness: float,
        amplitude: float,
        velocity: float,
        load: float | None,
    ) -> dict[str, float]:
        """First guesses, in SI, of the parameters that a test can determine."""
        # A flat or a closed loop still has to give a valid device.
        least = 1e-3 * (abs(stiffness) * amplitude + abs(strength))
        return cls._start_from(
            LoopFeatures(
                max(stiffness, least / amplitude),
                max(strength, least),
                initial_stiffness,
                amplitude,
                velocity or amplitude,
                load,
            )
        )

    @classmethod
    def _start_from(cls, loop: LoopFeatures) -> dict[str, float]:
        return {}

    def _at_full_size(self) -> Self:
        if self.size_factor == 1:
            return self
        return self.model_copy(
            update={**similar_values(self, self.size_factor), "size_factor": 1.0}
        )

    def drive(
        self,
        path: ArrayLike,
        time: ArrayLike | None = None,
        load: float | str | None = None,
    ) -> Floats:
        """The forces (n, 2) of one device moved from rest along ``path`` (n, 2).

        A path of shape (n,) lies along x, and gives (n,) forces. ``time`` (n,) is
        needed where the rate matters, and the normal force ``load`` for friction.
        """
        if time is None and self._depends_on_rate:
            raise InputError(
                f"the force of this {self.type} depends on the rate",
                "Give the time of each point.",
            )
        normal_force = None if load is None else Quantity("N", above=0).read(load)
        steps = path_from_rest(path, time)
        forces: Floats = drive_parts([self._parts(normal_force)], steps)[0][0]
        return forces[:, 0] if np.ndim(path) == 1 else forces

    def effective_properties(
        self,
        amplitude: float | str,
        period: float | str = 2.5,
        load: float | str | None = None,
    ) -> EffectiveProperties:
        """Stiffness and damping in the third of three sine cycles along x.

        The damping ratio is the loop's area over 2π K_eff amplitude².
        """
        peak = Quantity("m", above=0).read(amplitude)
        phase = np.linspace(0, _LOOP_CYCLES, _LOOP_CYCLES * _LOOP_POINTS + 1)
        path = peak * np.sin(2 * np.pi * phase)
        time = phase * Quantity("s", above=0).read(period)
        force = self.drive(path, time, load)[-_LOOP_POINTS - 1 :]
        swing = force[_LOOP_POINTS // 4] - force[3 * _LOOP_POINTS // 4]
        stiffness = float(swing) / (2 * peak)
        area = float(np.trapezoid(force, path[-_LOOP_POINTS - 1 :]))
        damping = area / (2 * np.pi * stiffness * peak**2) if stiffness else 0.0
        return EffectiveProperties(stiffness, damping)


def initial_stiffness(part: Part) -> float:
    return 0.0 if isinstance(part, Dashpot) else part.stiffness


def required_load(device: Device, load: float | None) -> float:
    """The normal force, for a device that cannot do without one."""
    if load is None:
        raise InputError(
            f"a {device.type} needs the load that it carries", "Give 'load'."
        )
    return load


def similar_values(spec: Spec, size_factor: float) -> dict[str, Any]:
    """The quantities of ``spec`` with lengths times η, and forces times η²."""
    return {
        name: value * size_factor**power
        for name, power in _similitude_powers(type(spec)).items()
        if (value := getattr(spec, name)) is not None
    }


@cache
def _similitude_powers(cls: builtins.type[Spec]) -> dict[str, float]:
    dimensions = {
        name: parse_unit(quantity.unit).dimension
        for name, quantity in quantities_of(cls).items()
    }
    return {
        name: power
        for name, dimension in dimensions.items()
        if (power := dimension.length + 2 * dimension.force)
    }
