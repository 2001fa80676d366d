"""Laws written in Python, which the compiled time loop calls back."""

import hashlib
import inspect
import math
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from isobridge._core import kernel
from isobridge.devices.device import Device, required_load
from isobridge.devices.parts import Law, Part, uncoupled
from isobridge.inputs.errors import InputError

_RESPONSE_SIZE = 10
_NUDGE = 1e-7
# A metre, or a metre a second, times this is smaller than anything that matters.
_NEGLIGIBLE = 1e-4


@dataclass(frozen=True)
class TrialStep:
    """What `PythonLaw.respond` is asked, in SI.

    Vectors are arrays (x, y), or floats for a law that acts in one direction.
    """

    deformation: Any
    increment: Any
    """The change of deformation since the state that is given with it."""
    rate: Any
    time_step: float
    load: float | None
    """The normal force at the end of the step, if the device has one."""


class PythonLaw(Device):
    """The base of a device whose law is a Python method, `respond`.

    Declare parameters as annotated fields. Set the class attribute ``acts`` to
    ``"in plan"`` (the default), ``"along and across"`` (twice, independently) or
    ``"along a line"``; set ``uses_rate`` and ``uses_load`` if the force depends on
    ``step.rate`` or time, or on ``step.load``.
    """

    type: str = "python"

    acts: ClassVar[Literal["in plan", "along and across", "along a line"]] = "in plan"
    uses_rate: ClassVar[bool] = False
    uses_load: ClassVar[bool] = False

    # Size and bounds scale the law from outside: F = force_scale f(u/length_scale).
    _length_scale: float = 1.0
    _force_scale: float = 1.0
    _load_scale: float = 1.0

    def initial_state(self) -> Sequence[float]:
        """The numbers that the law remembers, at rest."""
        return ()

    def respond(self, state: tuple[float, ...], step: TrialStep) -> tuple[Any, ...]:
        """Return ``(force, new_state)``, or ``(force, new_state, stiffness)``.

        It is called for several trials of each step, so it must change nothing. The
        force must be continuous in the deformation. Without ``stiffness`` (its
        derivative by the deformation), finite differences give it.
        """
        raise NotImplementedError(f"{type(self).__name__} must define respond()")

    def as_data(self) -> dict[str, Any]:
        """Its values, and what tells its class and its code from any other."""
        cls = type(self)
        data = {**super().as_data(), "law": f"{cls.__module__}.{cls.__qualname__}"}
        # A class typed at a prompt has no source to read.
        with suppress(OSError, TypeError):
            source = inspect.getsource(cls).encode()
            data["source_sha256"] = hashlib.sha256(source).hexdigest()
        return data

    @property
    def _axial(self) -> bool:  # type: ignore[override]
        return self.acts == "along a line"

    @property
    def _depends_on_rate(self) -> bool:
        return self.uses_rate

    def _feels_vertical_load(self) -> bool:
        return self.uses_load

    def _can_modify(self, kind: str) -> bool:
        return True

    def _modified(self, strength: float, stiffness: float) -> Self:
        modified = self.model_copy(update={"bounds": None})
        modified._length_scale *= strength / stiffness
        modified._force_scale *= strength
        return modified

    def _at_full_size(self) -> Self:
        size = self.size_factor
        if size == 1:
            return self
        scaled = self.model_copy(update={"size_factor": 1.0})
        scaled._length_scale *= size
        scaled._force_scale *= size**2
        scaled._load_scale *= size**2
        return scaled

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        if self.acts not in ("in plan", "along and across", "along a line"):
            raise InputError(
                f"{type(self).__name__}.acts is '{self.acts}'",
                "Use 'in plan', 'along and across' or 'along a line'.",
            )
        callback = _Callback(
            self, required_load(self, load) if self.uses_load else load
        )
        state = tuple(map(float, self.initial_state()))
        at_rest = callback(state, (0.0,) * 6 + (1.0, 1.0))[0]
        law = Law("python", (_token(callback), len(state)), state, at_rest[2])
        if self.acts == "along and across":
            return uncoupled(law)
        return (replace(law, axis=0),) if self._axial else (law,)


@dataclass(frozen=True)
class _Callback:
    """Speaks to the core in the numbers of its `Demand` and `Response`."""

    law: PythonLaw
    load: float | None

    def __call__(
        self, state: Sequence[float], demand: Sequence[float]
    ) -> tuple[list[float], Sequence[float]]:
        # A diverging iteration is the solver's to report, not the law's.
        if not math.isfinite(sum(demand) + sum(state)):
            return [math.nan] * _RESPONSE_SIZE, state
        law, before = self.law, tuple(state)
        scales = law.__pydantic_private__ or {}
        length, size = scales["_length_scale"], 2 if law.acts == "in plan" else 1
        motion = np.array(demand[:6]).reshape(3, 2)[:, :size] / length
        load = self.load and self.load * demand[7] / scales["_load_scale"]

        def answer(motion: Any) -> tuple[Any, ...]:
            vectors = motion.copy() if size == 2 else motion[:, 0].tolist()
            step = TrialStep(vectors[0], vectors[1], vectors[2], demand[6], load)
            return self._checked(law.respond(before, step), size, len(before))

        def derivative(rows: slice) -> Any:
            nudge = _NUDGE * max(np.abs(motion[rows]).max(), _NEGLIGIBLE)
            columns = []
            for axis in range(size):
                # Nudged the way that it is going, a yielding law goes on yielding.
                change = math.copysign(nudge, motion[rows][-1, axis])
                nudged = motion.copy()
                nudged[rows, axis] += change
                columns.append((answer(nudged)[0] - force) / change)
            return np.array(columns).T

        force, after, stiffness = answer(motion)
        response = np.zeros((5, 2))
        response[0, :size] = force * length
        response[1 : 1 + size, :size] = (
            derivative(slice(0, 2)) if stiffness is None else stiffness
        )
        if law.uses_rate:
            response[3 : 3 + size, :size] = derivative(slice(2, 3))
        return (response.ravel() * (scales["_force_scale"] / length)).tolist(), after

    def _checked(self, answer: Any, size: int, count: int) -> tuple[Any, ...]:
        if not isinstance(answer, tuple) or len(answer) not in (2, 3):
            raise InputError(
                f"{type(self.law).__name__}.respond() did not return a pair",
                "Return (force, new_state), or (force, new_state, stiffness).",
            )
        return (
            self._numbers(answer[0], size, "force"),
            self._numbers(answer[1], count, "state").tolist(),
            self._numbers(answer[2], size**2, "stiffness").reshape(size, size)
            if len(answer) == 3
            else None,
        )

    def _numbers(self, values: ArrayLike, count: int, what: str) -> Any:
        numbers = np.asarray(values, dtype=float).ravel()
        if len(numbers) != count or not np.isfinite(numbers).all():
            raise InputError(
                f"{type(self.law).__name__}.respond() returned the {what} {values!r}",
                f"Return {count} finite number{'s' * (count != 1)}.",
            )
        return numbers


_tokens: dict[_Callback, float] = {}


def _token(callback: _Callback) -> float:
    """The number by which the core finds ``callback``, for as long as we run.

    It is random, so that one carried to another process cannot find a wrong law.
    """
    token = float(secrets.randbelow(2**52) + 1)
    # A law with a list among its parameters has no hash, and gets a new token.
    with suppress(TypeError):
        token = _tokens.setdefault(callback, token)
    kernel(1).PYTHON_LAWS[token] = callback
    return token
