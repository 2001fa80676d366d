"""YAML for people to read and to paste into a model."""

from collections.abc import Mapping
from typing import Any

import yaml


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_items(self, items: Any) -> yaml.Node:
        on_one_line = not any(isinstance(each, dict | list | tuple) for each in items)
        return self.represent_sequence("tag:yaml.org,2002:seq", items, on_one_line)


_Dumper.add_representer(list, _Dumper.represent_items)
_Dumper.add_representer(tuple, _Dumper.represent_items)


def yaml_text(data: Mapping[str, Any], comment: str = "") -> str:
    """Plain data with its keys in order, under the lines of ``comment``."""
    heading = "".join(f"# {line}\n" for line in comment.splitlines())
    return heading + yaml.dump(
        dict(data), Dumper=_Dumper, sort_keys=False, allow_unicode=True
    )
