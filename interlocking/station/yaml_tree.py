"""Parses YAML into a tree in which every node has its line and every scalar is still text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.reader import ReaderError

from interlocking.errors import Report, quoted, some

MAX_DEPTH = 12
MAX_VALUES = 300_000  # an alias counts as all that it stands for

_PARTS_DEPTH = 2  # of the top-level keys and their values
_QUOTE_IT = "Put the text in quotes."
_NO_BREAK_SPACE = "\xa0"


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
    text = _plain_spaces(text, report)
    builder = _Builder(YAML(typ="base", pure=True).parse(text), report, watcher)
    try:
        return builder.document()
    except MarkedYAMLError as error:
        raise report.fatal(*_explain(error)) from error
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        cause = f"there is a control character (U+{error.character:04X}) here"
        raise report.fatal(line, cause, "Delete it.") from error
    except (AssertionError, OverflowError, ValueError) as error:
        # The parser meets an unknown %YAML version or an impossible escape in these ways.
        mend = "Check the backslashes and % directives from here on."
        raise report.fatal(builder.line, f"this is not valid YAML: {error}", mend) from error


def _plain_spaces(text: str, report: Report) -> str:
    """The parser takes only spaces between values, but editors and web pages leave others."""
    if "\t" not in text and _NO_BREAK_SPACE not in text:
        return text
    indented = re.finditer(r"^ *\t[ \t]*[^\s#]", text, re.MULTILINE)
    if first := next(indented, None):
        more = sum(1 for _ in indented)
        cause = "this line is indented with a tab" + (f", as are {more} more" if more else "")
        raise report.fatal(text.count("\n", 0, first.start()) + 1, cause, "Indent with spaces.")

    def plain(gap: re.Match[str]) -> str:
        before, after = text[gap.start() - 1 : gap.start()], text[gap.end() : gap.end() + 1]
        between_values = before in "\n,:-[{" or after in "\n,:#]}"
        return " " * len(gap[0]) if between_values else gap[0]

    return re.sub(f"[ \t{_NO_BREAK_SPACE}]+", plain, text)


def _explain(error: MarkedYAMLError) -> tuple[int, str, str]:
    context, problem = error.context or "", error.problem or ""
    line = error.problem_mark.line + 1
    cause = f"this is not valid YAML: {problem}"
    if "flow" in context or "quoted scalar" in context:
        opened = error.context_mark.line + 1
        if opened != line:
            cause += f" on line {line}"
        return opened, cause, "Look for a missing comma, bracket or quote."
    if "simple key" in context:
        return error.context_mark.line + 1, cause, "Write 'key: value', with a space."
    if "'`'" in problem:
        return line, cause, "Remove the ``` lines if the text was pasted, or put it in quotes."
    if "cannot start any token" in problem or "anchor" in context or "alias" in context:
        return line, cause, _QUOTE_IT
    return line, cause, "Check the indentation here and just above, and quote text that has ': '."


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
            if isinstance(event, events.NodeEvent):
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
            cause = f"the nesting is over the limit of {MAX_DEPTH} levels"
            raise self._report.fatal(line, cause, "Look for brackets that are never closed.")
        if isinstance(event, events.AliasEvent):
            return self._alias(event.anchor)
        before = self._values
        self._count(1)
        if event.tag and not event.tag.startswith("tag:yaml.org,2002:"):
            raise self._report.fatal(line, f"YAML reads {quoted(event.tag)} as a tag", _QUOTE_IT)
        node: Node
        if isinstance(event, events.ScalarEvent):
            node = Scalar(line, event.value)
            if depth == _PARTS_DEPTH:
                self._part = fold_key(node.text)
        elif isinstance(event, events.SequenceStartEvent):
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
        while not isinstance(event := next(self._stream), events.CollectionEndEvent):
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
            raise self._report.fatal(self.line, cause, _QUOTE_IT + known)
        node, size = self._anchors[anchor]
        self._count(size)
        return node

    def _count(self, values: int) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            cause = f"the file is over the limit of {MAX_VALUES:,} values, aliases expanded"
            raise self._report.fatal(self.line, cause, "Use fewer aliases, or split the file.")
