"""What the solver sees of a device: springs, dashpots and laws in parallel."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from isobridge._core import kernel

# A part acts on one of a link's two deformations, or on both together (None).
Axis = Literal[0, 1] | None


@dataclass(frozen=True)
class Spring:
    stiffness: float
    axis: Axis = None


@dataclass(frozen=True)
class Dashpot:
    coefficient: float
    axis: Axis = None


@dataclass(frozen=True)
class Law:
    """A compiled law, with its numbers in the order of its structs.

    ``stiffness`` is the initial one, which modes and damping use.
    """

    name: str
    parameters: tuple[float, ...]
    state: tuple[float, ...]
    stiffness: float
    axis: Axis = None

    def with_state(self, values: Mapping[str, float]) -> "Law":
        """The same law with some of its state, named as in the kernel, replaced."""
        names = state_names(self.name)
        assert values.keys() <= set(names), values
        state = zip(names, self.state, strict=True)
        return replace(self, state=tuple(values.get(*entry) for entry in state))


Part = Spring | Dashpot | Law


def compiled_law(
    name: str, parameters: Mapping[str, float], stiffness: float, axis: Axis = None
) -> Law:
    """A law at rest, from parameters named as in the kernel's struct."""
    parameter_names, states, _ = kernel(1).LAWS[name]
    assert len(parameters) == len(parameter_names), parameter_names
    values = tuple(parameters[each] for each in parameter_names)
    return Law(name, values, (0.0,) * len(states), stiffness, axis)


def state_names(law: str) -> tuple[str, ...]:
    names: tuple[str, ...] = kernel(1).LAWS[law][1]
    return names


def uses_rate(law: str) -> bool:
    return bool(kernel(1).LAWS[law][2])


def uncoupled(part: Part) -> tuple[Part, Part]:
    """Two copies that act independently, one in each direction."""
    return replace(part, axis=0), replace(part, axis=1)
