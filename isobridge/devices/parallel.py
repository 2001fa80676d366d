from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import PlainSerializer, PlainValidator, model_validator

from isobridge.devices.bounds import Bound
from isobridge.devices.cycles import Cycle
from isobridge.devices.device import Device, written
from isobridge.devices.parts import Part
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity, Several

_MOST_MEMBERS = 100


def _member(data: Any) -> Device:
    # The registry lists this type, and so cannot be imported before it.
    from isobridge.devices.registry import validate_device

    kind = data.get("type") if isinstance(data, dict) else getattr(data, "type", None)
    if str(kind).strip().lower() == "parallel":
        raise InputError(
            "one parallel device cannot hold another", "List all members in one."
        )
    return validate_device(data)


_Member = Annotated[Device, PlainValidator(_member), PlainSerializer(written)]


class Parallel(Device):
    """Several devices with one displacement, whose forces add.

    Each keeps its own size factor and bounds. Beside a member that acts in plan, one
    that acts along a line acts along x.
    """

    type: Literal["parallel"] = "parallel"
    devices: Several[_Member]
    """The members, each written out in full or as a YAML alias."""
    load_shares: Several[Annotated[float, Quantity(at_least=0, at_most=1)]] | None = (
        None
    )
    """The share of the load on each; needed if it matters to more than one."""

    @model_validator(mode="after")
    def _load_is_shared(self) -> Self:
        if not 0 < len(self.devices) <= _MOST_MEMBERS:
            raise InputError(
                f"has {len(self.devices)} members",
                f"Give 1 to {_MOST_MEMBERS}.",
                address="devices",
            )
        for index, member in enumerate(self.devices):
            if member.displacement_capacity is not None:
                raise InputError(
                    "is not checked for one member alone",
                    "Give it to the parallel device itself.",
                    address=f"devices.{index}.displacement_capacity",
                )
        shares = self.load_shares
        if shares is None:
            if sum(member._uses_load() for member in self.devices) > 1:
                raise InputError(
                    "the load matters to more than one member",
                    "Give 'load_shares', such as [0.7, 0.3].",
                )
            return self
        if len(shares) != len(self.devices) or abs(sum(shares) - 1) > 2e-3:
            raise InputError(
                "does not divide the whole load among the members",
                f"Give {len(self.devices)} shares that add up to 1.",
                address="load_shares",
            )
        for index, member in enumerate(self.devices):
            if member._feels_vertical_load() and not shares[index]:
                raise InputError(
                    f"leaves the {member.type} without load",
                    "Give it a share, or remove it.",
                    address=f"load_shares.{index}",
                )
        return self

    def _loaded(self, load: float | None) -> Iterator[tuple[Device, float | None]]:
        """Each member at full size, with its load."""
        users = any(member._uses_load() for member in self.devices)
        shares = self.load_shares or [
            float(member._uses_load() or not users) for member in self.devices
        ]
        for member, share in zip(self.devices, shares, strict=True):
            yield member._at_full_size(), (share * load if load and share else None)

    def _own_parts(self, load: float | None) -> tuple[Part, ...]:
        return tuple(
            part
            for each, share in self._loaded(load)
            for part in each._own_parts(share)
        )

    def _cycle(self, amplitude: float, period: float, load: float | None) -> Cycle:
        cycles = [
            each._cycle(amplitude, period, share) for each, share in self._loaded(load)
        ]
        return Cycle(*map(sum, zip(*cycles, strict=True)))

    def _range_warnings(self, displacement: float, load: float | None) -> list[str]:
        return [
            f"its {each.type}: {warning}"
            for each, share in self._loaded(load)
            for warning in each._range_warnings(displacement, share)
        ]

    def _rubber_height(self) -> float | None:
        """Of the thinnest rubber, which has the largest strain."""
        heights = (each._rubber_height() for each, _ in self._loaded(None))
        return min(filter(None, heights), default=None)

    def _yield_displacement(self) -> float | None:
        """Of the first member to yield."""
        reaches = (each._yield_displacement() for each, _ in self._loaded(None))
        return min(filter(None, reaches), default=None)

    @property
    def _axial(self) -> bool:  # type: ignore[override]
        return all(member._axial for member in self.devices)

    @property
    def _structural(self) -> bool:  # type: ignore[override]
        return all(member._structural for member in self.devices)

    @property
    def _depends_on_rate(self) -> bool:
        return any(member._depends_on_rate for member in self.devices)

    def _feels_vertical_load(self) -> bool:
        return any(member._feels_vertical_load() for member in self.devices)

    def _similar_values(self) -> dict[str, Any]:
        members = tuple(
            each.model_copy(update={"size_factor": each.size_factor * self.size_factor})
            for each in self.devices
        )
        return {"devices": members}

    def _has_bounds(self) -> bool:
        return super()._has_bounds() or any(each._has_bounds() for each in self.devices)

    def _can_modify(self, kind: str) -> bool:
        return any(member._can_modify(kind) for member in self.devices)

    def _at_bound(self, bound: Bound) -> Self:
        if bound == "nominal":
            return self
        members = tuple(member._at_bound(bound) for member in self.devices)
        if self.bounds:
            factors = self.bounds._factors(bound)
            members = tuple(member._modified(*factors) for member in members)
        return self.model_copy(update={"devices": members, "bounds": None})


def members_of(device: Device) -> tuple[Device, ...]:
    """Those of a parallel device, or else the device itself."""
    return device.devices if isinstance(device, Parallel) else (device,)
