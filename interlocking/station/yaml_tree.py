"""Parses YAML into a tree in which every node has its line and every scalar is still text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from interlocking.collector import seldom_collecting
from interlocking.errors import Report, quoted, some
from interlocking.station import yaml_syntax
from interlocking.station.yaml_syntax import QUOTE_IT, Broken

MAX_DEPTH = 12
MAX_VALUES = 300_000  # an alias counts as all that it stands for

_PARTS_DEPTH = 2  # of the top-level keys and their values
_TOO_DEEP = (
    f"the nesting is over the limit of {MAX_DEPTH} levels",
    "Look for brackets that are never closed.",
)
_CHARS_A_VALUE = 100  # a long text counts as several, or aliases could repeat it without end
_MAX_SYNTAX_ERRORS = 20
_MAX_CHARS_REREAD = 200_000  # each syntax error costs a pass of the slow parser


@dataclass(slots=True)
class Scalar:
    line: int
    text: str


@dataclass(slots=True)
class Sequence:
    line: int
    items: list[Node]


@dataclass(slots=True)
class Mapping:
    line: int
    pairs: list[tuple[Scalar, Node]]  # repeated keys are kept, for the reader to report


Node = Scalar | Sequence | Mapping
# Is shown each entry of a top-level list or mapping as soon as it is parsed, with the key above it.
Watcher = Callable[[str, Node], None]


def is_blank(node: Node) -> bool:
    return isinstance(node, Scalar) and not node.text


def fold_key(key: str) -> str:
    return re.sub(r"[\s-]", "_", key.strip().casefold())


def parse_yaml(text: str, report: Report, watcher: Watcher | None = None) -> Node:
    """An entry with broken syntax goes into the report, and the tree has a stand-in for it."""
    text = yaml_syntax.plain_spaces(text, report)
    retries = min(_MAX_SYNTAX_ERRORS, _MAX_CHARS_REREAD // (len(text) + 1))
    while isinstance(tree := _parsed(text, report, watcher), Broken):
        if not (retries and (rest := yaml_syntax.set_aside(text, tree.line))):
            raise report.fatal(*tree)
        text, lost = rest
        report.add_unparsed(lost, tree.cause, tree.mend)
        watcher, retries = None, retries - 1
    return tree


def _parsed(text: str, report: Report, watcher: Watcher | None) -> Node | Broken:
    try:
        with seldom_collecting():
            return _Builder(yaml_syntax.quick_events(text), report, watcher).document()
    except yaml_syntax.TooDeep as deep:
        raise report.fatal(deep.line, *_TOO_DEEP) from None
    except yaml_syntax.Rejected as rejected:
        if rejected.why and len(text) > _MAX_CHARS_REREAD:
            return rejected.why
    # A watcher is shown no entry twice.
    return yaml_syntax.careful(text, lambda events: _Builder(events, report, None).document())


class _Builder:
    def __init__(self, stream: Iterator[Any], report: Report, watcher: Watcher | None) -> None:
        self.line = 1
        self._stream = stream
        self._report = report
        self._watcher, self._part = watcher, ""
        self._values = 0
        self._anchors: dict[str, tuple[Node, int]] = {}

    def document(self) -> Node:
        root: Node = Scalar(1, "")
        for event in self._stream:
            if not type(event).__name__.startswith(("Stream", "Document")):
                node = self._node(event, 1)
                if is_blank(root):
                    root = node
                elif not is_blank(node):
                    mend = "Keep one document to a file, and remove the '---'."
                    raise self._report.fatal(node.line, "a second document starts here", mend)
        return root

    def _node(self, event: Any, depth: int) -> Node:
        line = self.line = event.start_mark.line + 1
        if depth > MAX_DEPTH:
            raise self._report.fatal(line, *_TOO_DEEP)
        kind = type(event).__name__
        if kind == "AliasEvent":
            return self._alias(event.anchor)
        before = self._values
        self._count(1 + len(event.value) // _CHARS_A_VALUE if kind == "ScalarEvent" else 1)
        if event.tag and not event.tag.startswith("tag:yaml.org,2002:"):
            raise self._report.fatal(line, f"YAML reads {quoted(event.tag)} as a tag", QUOTE_IT)
        node: Node
        if kind == "ScalarEvent":
            node = Scalar(line, event.value)
            if depth == _PARTS_DEPTH:
                self._part = fold_key(node.text)
        elif kind == "SequenceStartEvent":
            node = Sequence(line, [self._watched(item, depth) for item in self._children(depth)])
        else:
            node = Mapping(line, self._pairs(depth))
        if event.anchor is not None:
            self._anchors[event.anchor] = node, self._values - before
        return node

    def _watched(self, entry: Node, depth: int) -> Node:
        if self._watcher and depth == _PARTS_DEPTH:
            self._watcher(self._part, entry)
        return entry

    def _children(self, depth: int) -> Iterator[Node]:
        while not type(event := next(self._stream)).__name__.endswith("EndEvent"):
            yield self._node(event, depth + 1)

    def _pairs(self, depth: int) -> list[tuple[Scalar, Node]]:
        pairs = []
        merged: dict[str, tuple[Scalar, Node]] = {}
        children = self._children(depth)
        for key, value in zip(children, children, strict=True):
            if not isinstance(key, Scalar):
                cause = "a list or mapping stands where a key belongs"
                raise self._report.fatal(key.line, cause, "Look for a doubled bracket.")
            if key.text == "<<" and isinstance(value, Mapping):
                merged |= {pair[0].text: pair for pair in value.pairs}
            else:
                pairs.append((key, self._watched(value, depth)))
        for key, _ in pairs:
            merged.pop(key.text, None)
        return [*pairs, *merged.values()]

    def _alias(self, anchor: str) -> Node:
        if anchor not in self._anchors:
            cause = f"YAML reads {quoted('*' + anchor)} as an alias, and it has no anchor"
            known = f" The anchors are: {some(self._anchors)}." if self._anchors else ""
            raise self._report.fatal(self.line, cause, QUOTE_IT + known)
        node, size = self._anchors[anchor]
        self._count(size)
        return node

    def _count(self, values: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            cause = f"the file is over the limit of {MAX_VALUES:,} values, aliases expanded"
            raise self._report.fatal(self.line, cause, "Use fewer aliases, or split the file.")
