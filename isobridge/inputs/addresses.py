"""Dotted addresses, such as ``devices.kl301.size_factor``, into a `Spec`."""

from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any, TypeVar

from isobridge.inputs.errors import InputError, suggest
from isobridge.inputs.schema import Spec, quantities_of, translated_errors

AnySpec = TypeVar("AnySpec", bound=Spec)


def with_changes(spec: AnySpec, changes: Mapping[str, Any]) -> AnySpec:
    """A validated copy with new values. A value of None removes its key.

    Only the parts on the way to a change are validated again.
    """
    data: Any = spec
    for address, value in changes.items():
        data = _assign(data, str(address), value, str(address))
    with translated_errors():
        return type(spec).model_validate(_opened(data))


def is_within(address: str, other: str) -> bool:
    """Whether an address, or any dotted name, is ``other`` or a part of it."""
    return f"{address}.".startswith(f"{other}.")


def value_at(spec: Spec, address: str) -> Any:
    """The value at an address, in SI."""
    return _walk(spec, address)[0]


def unit_at(spec: Spec, address: str) -> str | None:
    """The SI unit at an address: "" for a pure number, None for no quantity."""
    return _walk(spec, address)[1]


def plain_quantities(value: Any, given: Any, address: str = "") -> Iterator[str]:
    """Where the data from which ``value`` was built has a number without its unit."""
    if not isinstance(given, dict | list | tuple):
        return
    if isinstance(value, Spec):
        held, quantities = vars(value), quantities_of(type(value))
    else:
        held, quantities = _keyed(value) if isinstance(value, dict | tuple) else {}, {}
    for key, item in _keyed(given).items():
        if key in quantities and quantities[key].unit:
            items = item if isinstance(item, list | tuple) else [item]
            timeless = quantities[key].unit != "s"
            if timeless and any(isinstance(n, Real) and n for n in items):
                yield f"{address}{key}"
        else:
            yield from plain_quantities(held.get(key), item, f"{address}{key}.")


def _walk(value: Any, address: str) -> tuple[Any, str | None]:
    rest, unit = address, None
    while rest:
        if isinstance(value, Spec):
            key, rest = _split(rest, type(value).model_fields, address)
            quantity = quantities_of(type(value)).get(key)
            value, unit = getattr(value, key), quantity.unit if quantity else None
        else:
            items = _keyed(value) if isinstance(value, dict | tuple) else {}
            key, rest = _split(rest, items, address)
            value = items[key]
    return value, unit


def _keyed(items: Any) -> dict[str, Any]:
    if isinstance(items, dict):
        return dict(items)
    return {str(index): item for index, item in enumerate(items)}


def _split(rest: str, keys: Mapping[str, Any], address: str) -> tuple[str, str]:
    """The first key of an address, which may itself hold dots, and what follows."""
    head, tail = rest, ""
    while head not in keys:
        if "." not in head:
            raise InputError(
                f"there is no '{head}'", suggest(head, keys), address=address
            )
        head = head.rpartition(".")[0]
        tail = rest[len(head) + 1 :]
    return head, tail


class _Fields(dict[str, Any]):
    """The given fields of a `Spec`, open for changes."""

    origin: Spec


def _opened(value: Any) -> Any:
    if not isinstance(value, Spec):
        return value
    fields = _Fields((name, getattr(value, name)) for name in value.model_fields_set)
    fields.origin = value
    if "type" in type(value).model_fields:
        fields["type"] = value.type  # type: ignore[attr-defined]
    return fields


def _must_exist(item: Any) -> bool:
    """Whether a new name beside this item's, on the way to a value, is a slip."""
    spec = item.origin if isinstance(item, _Fields) else item
    return isinstance(spec, Spec) and not spec._implied


def _assign(holder: Any, rest: str, value: Any, address: str) -> Any:
    holder = _opened(holder)
    if isinstance(holder, list | tuple):
        items = _keyed(holder)
        key, rest = _split(rest, items, address)
        items[key] = _assign(items[key], rest, value, address) if rest else value
        return [item for item in items.values() if item is not None]
    if holder is not None and not isinstance(holder, dict):
        raise InputError(
            f"there is no '{rest}' inside a single value",
            "Shorten the address.",
            address=address,
        )
    is_spec = isinstance(holder, _Fields)
    entries: Any = holder if is_spec else dict(holder or {})
    if not is_spec and "." in rest and any(map(_must_exist, entries.values())):
        key, rest = _split(rest, entries, address)
    else:
        key, _, rest = rest.partition(".")
    if rest:
        # A section that was not given is opened at its default.
        default = vars(entries.origin).get(key) if is_spec else None
        inner = entries.get(key, default if isinstance(default, Spec) else None)
        entries[key] = _assign(inner, rest, value, address)
    elif value is not None:
        entries[key] = value
    elif key in entries:
        del entries[key]
    else:
        _split(key, type(entries.origin).model_fields if is_spec else entries, address)
    return entries
