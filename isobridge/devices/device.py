"""What every device type has and does."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ModelWrapValidatorHandler, model_validator

from isobridge.devices.bounds import Bound as Bound
from isobridge.devices.bounds import Bounds
from isobridge.devices.cycles import Cycle, EffectiveProperties, LoopFeatures
from isobridge.devices.driving import drive_parts, path_from_rest
from isobridge.devices.parts import Dashpot, Part
from isobridge.devices.similitude import similar_values, times
from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.fields import Length, PositiveNumber, Quantity
from isobridge.inputs.schema import Spec

# Of an isolated bridge, in s: the default for a cycle whose rate may count.
USUAL_PERIOD = 2.5

_LOOP_POINTS = 2000
_LOOP_CYCLES = 3
_LENGTH = Quantity("m", above=0)
_FORCE = Quantity("N", above=0)
_TIME = Quantity("s", above=0)


class Device(Spec):
    """A force-deformation relation: a bearing, a damper, or a pier's spring.

    Make one with `isobridge.device`, or subclass `isobridge.devices.PythonLaw`. Its
    parameters are its attributes, in SI and before `size_factor`.
    """

    type: str
    size_factor: PositiveNumber = 1.0
    """Scales lengths by this factor, and forces by its square."""
    displacement_capacity: Length | None = None
    """Beyond it, results report an overload. `size_factor` does not scale it."""
    bounds: Bounds | None = None
    """Property modification factors, which `analysis.bound` applies."""

    # Acts along one line, as a damper does, and not in the plane.
    _axial: ClassVar[bool] = False
    # May stand for a structural member, and so take stiffness-proportional damping.
    _structural: ClassVar[bool] = False
    # The parameters that each property modification factor multiplies.
    _strength_fields: ClassVar[tuple[str, ...]] = ()
    _stiffness_fields: ClassVar[tuple[str, ...]] = ()
    # Published sets of parameters, for a type with the field `preset`.
    _presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}

    @model_validator(mode="wrap")
    @classmethod
    def _fill_from_preset(
        cls, data: Any, validate: ModelWrapValidatorHandler[Self]
    ) -> Self:
        if not (cls._presets and isinstance(data, dict) and data.get("preset")):
            return validate(data)
        name = str(data["preset"]).strip().lower()
        if name not in cls._presets:
            raise InputError(
                f"unknown preset '{data['preset']}'",
                suggest(name, cls._presets),
                address="preset",
            )
        device = validate({**cls._presets[name], **data, "preset": name})
        # Only what the user gave is kept, so that a change of preset takes effect.
        device.model_fields_set.intersection_update(data)
        return device

    @model_validator(mode="after")
    def _bounds_take_effect(self) -> Self:
        for bound in ("lower", "upper") if self.bounds else ():
            factors = getattr(self.bounds, bound)
            for kind in ("strength", "stiffness") if factors else ():
                if getattr(factors, kind) != 1 and not self._can_modify(kind):
                    raise InputError(
                        f"this {self.type} has no {kind} to modify",
                        "Remove the factor.",
                        address=f"bounds.{bound}.{kind}",
                    )
        return self

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        """The parts of a device whose size factor has been applied."""
        raise InputError(
            f"{type(self).__name__} has no law",
            "Use isobridge.device(TYPE, ...), or subclass isobridge.devices.PythonLaw.",
        )

    def _parts(self, load: float | None = None) -> tuple[Part, ...]:
        """The parts of one device, under a static normal force ``load``."""
        return self._at_full_size()._own_parts(load)

    def _yield_displacement(self) -> float | None:
        """Of a device at full size, if ductility has a meaning for it."""
        return None

    def _rubber_height(self) -> float | None:
        """The total rubber thickness of a device at full size, if it has one."""
        return None

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        """What a user should know if one full-size device moves this far."""
        return []

    @property
    def _depends_on_rate(self) -> bool:
        return False

    def _feels_vertical_load(self) -> bool:
        """Whether the force follows the normal force, and so a vertical record."""
        return False

    def _uses_load(self) -> bool:
        """Whether the static normal force changes the force."""
        return self._feels_vertical_load()

    def _at_full_size(self) -> Self:
        if self.size_factor == 1:
            return self
        return self.model_copy(update={**self._similar_values(), "size_factor": 1.0})

    def _similar_values(self) -> dict[str, Any]:
        return similar_values(self, self.size_factor)

    def _has_bounds(self) -> bool:
        """Whether `_at_bound` can change anything."""
        return self.bounds is not None and any(
            self.bounds._factors(bound) != (1, 1) for bound in ("lower", "upper")
        )

    def _at_bound(self, bound: Bound) -> Self:
        """This device with the property modification factors of ``bound``."""
        if bound == "nominal" or self.bounds is None:
            return self
        return self._modified(*self.bounds._factors(bound))

    def _can_modify(self, kind: str) -> bool:
        return bool(getattr(self, f"_{kind}_fields"))

    def _modified(self, strength: float, stiffness: float) -> Self:
        changes: dict[str, Any] = {"bounds": None}
        for names, factor in (
            (self._strength_fields, strength),
            (self._stiffness_fields, stiffness),
        ):
            for name in names:
                if (value := changes.get(name, getattr(self, name))) is not None:
                    changes[name] = times(value, factor)
        return self.model_copy(update=changes)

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

    def drive(
        self,
        path: ArrayLike,
        *,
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
        parts = self._parts(None if load is None else _FORCE.read(load))
        forces: Floats = drive_parts([parts], path_from_rest(path, time))[0][0]
        return forces[:, 0] if np.ndim(path) == 1 else forces

    def effective_properties(
        self,
        amplitude: float | str,
        *,
        period: float | str = USUAL_PERIOD,
        load: float | str | None = None,
    ) -> EffectiveProperties:
        """The secant stiffness and the damping of a sine cycle along x.

        The damping ratio is the loop's area over 2π K_eff amplitude². Both come from
        a closed form where the model has one, and else from the third of three cycles.
        ``period`` counts where the rate does, and ``load`` is the normal force.
        """
        peak = _LENGTH.read(amplitude)
        normal_force = None if load is None else _FORCE.read(load)
        cycle = self._at_full_size()._cycle(peak, _TIME.read(period), normal_force)
        return cycle.at(peak)

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        """Of a device at full size."""
        return self._driven_cycle(amplitude, period, load)

    def _driven_cycle(
        self, amplitude: float, period: float, load: float | None
    ) -> Cycle:
        # One point past the last peak gives that peak a centred, and so zero, rate.
        end = _LOOP_CYCLES * _LOOP_POINTS + _LOOP_POINTS // 4
        phase = np.arange(end + 2) / _LOOP_POINTS
        path = amplitude * np.sin(2 * np.pi * phase)
        last = slice(end - _LOOP_POINTS, end + 1)
        force = self.drive(path, time=phase * period, load=load)[last]
        swing = float(force[-1] - force[_LOOP_POINTS // 2])
        return Cycle(swing / (2 * amplitude), float(np.trapezoid(force, path[last])))


def written(device: Device) -> dict[str, Any]:
    """The data of a device in a field, by its own class's rule."""
    return device.as_data()


def initial_stiffness(part: Part) -> float:
    return 0.0 if isinstance(part, Dashpot) else part.stiffness


def required_load(device: Device, load: float | None) -> float:
    """The normal force, for a device that cannot do without one."""
    if load is None:
        raise InputError(
            f"a {device.type} needs the load that it carries", "Give 'load'."
        )
    return load


def require_with(device: Device, setting: str, *names: str) -> None:
    """Refuse unless all these fields, which ``setting`` needs, are given."""
    missing = [name for name in names if getattr(device, name) is None]
    if missing:
        raise InputError(
            f"{', '.join(missing)} must be given for '{setting}'",
            "Add what is missing, or change that setting.",
        )


def require_below(device: Device, name: str, limit: float, what: str) -> None:
    """Refuse a field that is given and is not less than ``limit``."""
    value = getattr(device, name)
    if value is not None and value >= limit:
        raise InputError(f"is not below {what}", "Give a smaller value.", address=name)


def strain_warnings(strain: float, limit: float, what: str) -> list[str]:
    """A warning if the shear strain passes ``limit``, which ``what`` describes."""
    if strain <= limit:
        return []
    reached, allowed = f"{100 * strain:.0f} %", f"{100 * limit:.0f} %"
    return [f"the shear strain of {reached} is beyond {allowed}, {what}"]
