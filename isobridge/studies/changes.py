"""Changes to a model by address, and the ways in which one could go unnoticed."""

from collections.abc import Iterator, Mapping
from typing import Any

from isobridge.inputs.addresses import value_at
from isobridge.inputs.errors import InputError
from isobridge.inputs.schema import Spec
from isobridge.solver.model import Model

SCALE_ADDRESS = "ground_motion.scale"
ANGLE_ADDRESS = "ground_motion.angle"
BOUND_ADDRESS = "analysis.bound"


def is_within(address: str, other: str) -> bool:
    return f"{address}.".startswith(f"{other}.")


def by_address(given: Any) -> dict[str, Any]:
    """Changes in the order given, of which none undoes an earlier one."""
    if given is not None and not isinstance(given, Mapping):
        raise InputError(
            "expected addresses and values", "Write 'devices.NAME.KEY: value'."
        )
    changes = {str(address): value for address, value in (given or {}).items()}
    holders: dict[str, str] = {}
    for address in changes:
        if address in holders:
            raise InputError(
                f"replaces the change to '{holders[address]}' before it",
                "Put that change after this one, or remove it.",
                address=address,
            )
        holder = address
        while holder := holder.rpartition(".")[0]:
            holders[holder] = address
    return changes


def dropped_keys(model: Model, key: str, changes: Mapping[str, Any]) -> Iterator[str]:
    """Warn where ``deck: {weight: ...}`` may have been meant as ``deck.weight: ...``.

    ``key`` says where the changes are written.
    """
    for address, value in changes.items():
        # One that states its type is plainly meant as a new whole.
        if not isinstance(value, Mapping) or "type" in value:
            continue
        try:
            old = value_at(model, address)
        except InputError:  # The change adds it.
            continue
        if lost := ", ".join(_lost(old, value, address)):
            yield (
                f"'{key}' replaces the whole of '{address}', and so drops {lost}. To "
                "change one value, give its dotted address."
            )


def _lost(old: Any, new: Any, address: str) -> Iterator[str]:
    if isinstance(old, Spec):
        old = {name: value for name, value in old if name in old.model_fields_set}
    if isinstance(old, Mapping) and isinstance(new, Mapping) and "type" not in new:
        for name, value in old.items():
            if name in new:
                yield from _lost(value, new[name], f"{address}.{name}")
            elif value is not None:
                yield f"{address}.{name}"
