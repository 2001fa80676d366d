"""YAML files as plain data that remembers its lines.

Every scalar stays text, so that the schema decides what it means. Left to itself,
YAML reads ``010`` as 8 and ``no`` as false, and lets a repeated key win.
"""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from isobridge.inputs.errors import FilePath, InputError, Problem
from isobridge.inputs.text import decode, has_legacy_letters, read_bytes

LARGEST_DOCUMENT = 8 * 2**20
DEEPEST_NESTING = 32
MOST_VALUES = 500_000
LONGEST_VALUE = 10_000

Location = tuple[str, ...]
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
# A word processor turns the quotes round a value into these.
_CURLY_QUOTED = re.compile("[“„‘]([^“”„‘’]*)[”“’]")


@dataclass(frozen=True)
class Document:
    """The content of a file, and the line of each key and list item.

    ``warnings`` says what had to be assumed to read it.
    """

    file: str
    data: Any
    lines: dict[Location, int]
    sha256: str
    warnings: tuple[str, ...] = ()

    @property
    def folder(self) -> Path:
        return Path(self.file).absolute().parent

    def line_of(self, location: Location) -> int | None:
        """The line of ``location``, or of the nearest thing that holds it."""
        for length in range(len(location), 0, -1):
            if location[:length] in self.lines:
                return self.lines[location[:length]]
        return None

    def line_of_address(self, address: str) -> int | None:
        """The same for a dotted address, whose keys may hold dots themselves."""
        holders = (
            place
            for place in self.lines
            if place and f"{address}.".startswith(".".join(place) + ".")
        )
        return self.line_of(max(holders, key=len, default=()))


@dataclass
class _Node:
    line: int
    # text or None, a list of nodes, or key -> (the key's line, node)
    content: Any
    # Where a scalar starts and ends on its line.
    columns: tuple[int, int] | None = None


def read_document(path: FilePath) -> Document:
    """Read a YAML file whose top level is a mapping."""
    content = read_bytes(path, LARGEST_DOCUMENT)
    data, lines = parse_yaml(decode(content, path), path)
    if not isinstance(data, dict):
        raise InputError(
            "is empty" if data is None else "does not hold keys and values",
            "Write one 'key: value' to a line; 'isobridge init' gives examples.",
            file=path,
            line=1,
        )
    # A section whose lines are all commented out is as good as absent.
    data = {
        key: value for key, value in data.items() if value is not None or ":" in key
    }
    checksum = hashlib.sha256(content).hexdigest()
    return Document(str(path), data, lines, checksum, _code_page_warning(content, path))


def _code_page_warning(content: bytes, path: FilePath) -> tuple[str, ...]:
    if not has_legacy_letters(content):
        return ()
    return (
        f"{path}: is not UTF-8, so it is read as Western European text; "
        "if its title or names look wrong, save it as UTF-8",
    )


def parse_yaml(
    text: str, file: FilePath | None = None
) -> tuple[Any, dict[Location, int]]:
    """The data in YAML text, and the line of each location in it."""
    # Text pasted from a web page or a word processor is indented with these.
    text = text.replace("\u00a0", " ")
    composer = _Composer(yaml.parse(text, Loader=_Loader))
    lines: dict[Location, int] = {}
    try:
        root = composer.document()
        if composer.problems:
            raise InputError.of(composer.problems)
        return _expand(root, (), root.line, lines), lines
    except InputError as error:
        raise error.at(file) from None
    except yaml.YAMLError as error:
        raise _syntax_error(error, text).at(file) from None


def _syntax_error(error: yaml.YAMLError, text: str) -> InputError:
    mark = getattr(error, "problem_mark", None)
    line = mark.line + 1 if mark else None
    written = "".join(text.split("\n")[line - 1 : line]) if line else ""
    if "\t" in written:
        remedy = "Indent with spaces, not tabs."
    elif written.startswith("```"):
        remedy = "Remove the lines that start with ```, which are no part of the file."
    elif "\\" in written and '"' in written:
        remedy = "Write a path with backslashes in single quotes, or in none."
    else:
        remedy = (
            "Check the indentation and brackets, and put a space after each colon. "
            "Put text that holds a colon in quotes."
        )
    cause = getattr(error, "problem", None) or getattr(error, "reason", "")
    return InputError(f"is not valid YAML ({cause})", remedy, line=line)


class _Composer:
    """Builds nodes from the parser's events, to a bounded depth."""

    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, _Node] = {}
        self.problems: list[Problem] = []
        self.values = 0.0

    def count(self, values: float, line: int) -> None:
        """Refuse too many values before they are built, and not only after."""
        self.values += values
        if self.values > MOST_VALUES:
            raise _too_many(line)

    def document(self) -> _Node:
        root = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                node = self.node(next(self.events), 0)
                if root and node.content is not None:
                    raise InputError(
                        "holds a second document", "Remove the '---'.", line=node.line
                    )
                root = root or node
        return root or _Node(1, None)

    def node(self, event: Any, depth: int) -> _Node:
        start, end = event.start_mark, event.end_mark
        line = start.line + 1
        if depth > DEEPEST_NESTING:
            raise _too_deep(line)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(
                    f"the alias *{event.anchor} has no anchor",
                    f"Mark a complete value above it with &{event.anchor}.",
                    line=line,
                )
            return self.anchors[event.anchor]
        if isinstance(event, yaml.ScalarEvent):
            columns = start.column, end.column
            node = _Node(line, _scalar(event), None if event.style else columns)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = _Node(line, list(self.children(depth)))
            _check_commas(node.content)
        else:
            node = _Node(line, self.mapping(depth))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def children(self, depth: int, share: float = 1) -> Iterator[_Node]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            self.count(share, event.start_mark.line + 1)
            yield self.node(event, depth + 1)

    def mapping(self, depth: int) -> dict[str, tuple[int, _Node]]:
        own: dict[str, tuple[int, _Node]] = {}
        merged: dict[str, tuple[int, _Node]] = {}
        # A key and its value count as one.
        children = self.children(depth, share=0.5)
        for key in children:
            value = next(children)
            if not isinstance(key.content, str):
                raise InputError("a key is not a name", "Give it one.", line=key.line)
            if key.content == "<<":
                merged = self.merged(value) | merged
            elif key.content in own:
                first = own[key.content][0]
                cause = f"duplicate key '{key.content}' (first given on line {first})"
                remedy = "Remove or rename one of them."
                self.problems.append(Problem(cause, remedy, line=key.line))
            else:
                own[key.content] = (key.line, value)
        return merged | own

    def merged(self, value: _Node) -> dict[str, tuple[int, _Node]]:
        entries: dict[str, tuple[int, _Node]] = {}
        for source in value.content if isinstance(value.content, list) else [value]:
            if not isinstance(source.content, dict):
                raise InputError(
                    "'<<' can only merge keys and values",
                    "Write '<<: *name', for an anchor on a mapping.",
                    line=value.line,
                )
            entries = source.content | entries
            self.count(len(entries), value.line)
        return entries


def _scalar(event: Any) -> str | None:
    text: str = event.value
    if len(text) > LONGEST_VALUE:
        raise InputError(
            f"a value is longer than the limit of {LONGEST_VALUE:,} characters",
            "Check that this is a YAML file, and that its quotes are closed.",
            line=event.start_mark.line + 1,
        )
    if event.style:
        return text
    if quoted := _CURLY_QUOTED.fullmatch(text):
        return quoted[1]
    return None if text in _NULLS else text


def _check_commas(items: list[_Node]) -> None:
    """Refuse ``[1,5, 2,5]``, which YAML takes for four numbers."""
    joined, spaced = None, False
    for left, right in pairwise(items):
        if not (left.columns and right.columns and left.line == right.line):
            continue
        pair = f"{left.content},{right.content}"
        gap = right.columns[0] - left.columns[1]
        spaced |= gap > 1
        if gap == 1 and re.match(r"[-+]?\d+,\d", pair):
            joined = joined or (pair, left.line)
    if joined and spaced:
        raise InputError(
            f"the comma in '{joined[0][:40]}' could mark decimals or a new item",
            "Write a decimal point, and a space after each comma between items.",
            line=joined[1],
        )


def _too_many(line: int) -> InputError:
    return InputError(
        f"holds more than the limit of {MOST_VALUES:,} values",
        "Check for aliases that repeat other aliases.",
        line=line,
    )


def _too_deep(line: int) -> InputError:
    return InputError(
        f"is nested more than {DEEPEST_NESTING} deep", "Check the brackets.", line=line
    )


def _expand(node: _Node, at: Location, line: int, lines: dict[Location, int]) -> Any:
    lines[at] = line
    if len(at) > DEEPEST_NESTING:
        raise _too_deep(line)
    if len(lines) > MOST_VALUES:
        raise _too_many(line)
    if isinstance(node.content, dict):
        return {
            key: _expand(child, (*at, key), key_line, lines)
            for key, (key_line, child) in node.content.items()
        }
    if isinstance(node.content, list):
        return [
            _expand(child, (*at, str(index)), child.line, lines)
            for index, child in enumerate(node.content)
        ]
    return node.content
