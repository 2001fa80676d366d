"""Changes to a model by address, as a study lists them."""

from collections.abc import Mapping
from typing import Any

from isobridge.inputs.errors import InputError

SCALE_ADDRESS = "ground_motion.scale"
ANGLE_ADDRESS = "ground_motion.angle"
BOUND_ADDRESS = "analysis.bound"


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
