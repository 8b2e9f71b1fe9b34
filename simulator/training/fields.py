"""Reads the values of one mapping in an exercise file, reporting what is wrong and going on."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from interlocking.errors import InputError, Report, closest, quoted, suggest
from interlocking.station.yaml_tree import Mapping, Node, Scalar, Sequence, fold_key, is_blank
from simulator.training.text import Text

MAX_ENTRIES = 200
MAX_TEXT_CHARS = 4000

_T = TypeVar("_T")
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


class Fields:
    def __init__(self, node: Mapping, known: tuple[str, ...], report: Report) -> None:
        self.line, self.report = node.line, report
        self.nodes: dict[str, Node] = {}
        lines: dict[str, int] = {}
        given = {fold_key(key.text) for key, _ in node.pairs}
        for key, value in node.pairs:
            word: str | None = fold_key(key.text)
            if word not in known:
                # Read as what was meant, the value takes part in the other checks.
                word = closest(key.text, (one for one in known if one not in given))
                mend = suggest(key.text, [word] if word else known)
                if is_blank(value) and not word:
                    mend = "A comma ends a value in brackets: put the text in quotes."
                report.add(key.line, f"unknown key {quoted(key.text)}", mend)
            if word in lines:
                cause = f"the key '{word}' is repeated; it is first on line {lines[word]}"
                report.add(key.line, cause, "Keep one of them.")
            elif word:
                lines[word] = key.line
                if not is_blank(value):
                    self.nodes[word] = value

    def __contains__(self, key: str) -> bool:
        return key in self.nodes

    def wrong(self, key: str, cause: str, mend: str) -> None:
        self.report.add(self.nodes[key].line if key in self else self.line, cause, mend)

    def need(self, key: str, wanted: str) -> None:
        if key not in self:
            self.report.add(self.line, f"'{key}' is missing", f"Add '{key}:' with {wanted}.")

    def word(self, key: str) -> str | None:
        node = self.nodes.get(key)
        if node is None or isinstance(node, Scalar):
            return None if node is None else node.text.strip()
        self.wrong(key, f"'{key}' has the wrong form", "Write one value, in quotes if it has ': '.")
        return None

    def value(self, key: str, read: Callable[[str], _T], wanted: str) -> _T | None:
        """`read` raises ValueError or KeyError at a word that it cannot take."""
        if (word := self.word(key)) is None:
            return None
        try:
            return read(word)
        except (KeyError, ValueError):
            self.wrong(key, f"'{key}' cannot be {quoted(word)}", f"Write {wanted}.")
            return None

    def whole(self, key: str, low: int, high: int) -> int | None:
        wanted = f"a whole number from {low} to {high}"
        return self.value(key, lambda word: int(number(word, low, high, whole=True)), wanted)

    def flag(self, key: str) -> bool:
        return bool(self.value(key, lambda word: _FLAGS[word.casefold()], "true or false"))

    def text(self, key: str) -> Text | None:
        """Plain text, or one language alone, serves for both."""
        if isinstance(node := self.nodes.get(key), Mapping):
            both = Fields(node, Text._fields, self.report)
            en, uk = both.word("en"), both.word("uk")
            if not both.nodes:
                both.need("en", "the English text, and 'uk:' with the Ukrainian")
        else:
            en = uk = self.word(key)
        text = Text(en or uk or "", uk or en or "")
        if max(map(len, text)) > MAX_TEXT_CHARS:
            self.wrong(key, f"'{key}' is over {MAX_TEXT_CHARS} characters long", "Shorten it.")
        return text if text.en else None

    def items(self, key: str) -> list[Node]:
        """One entry needs no list."""
        node = self.nodes.get(key)
        items: list[Node] = node.items if isinstance(node, Sequence) else [node] if node else []
        if len(items) > MAX_ENTRIES:
            self.wrong(key, f"'{key}' has over {MAX_ENTRIES} entries", "Split the exercise.")
        return items[:MAX_ENTRIES]

    def entries(self, key: str, known: tuple[str, ...]) -> Iterator[Fields]:
        for item in self.items(key):
            if isinstance(item, Mapping):
                yield Fields(item, known, self.report)
            else:
                mend = f"Give it keys: {', '.join(known)}."
                self.report.add(item.line, f"an entry of '{key}' has the wrong form", mend)

    def lines(self, key: str, parse: Callable[[str], _T]) -> tuple[_T, ...]:
        return tuple(one for item in self.items(key) for one in self.parsed(item, key, parse))

    def parsed(self, node: Node, key: str, parse: Callable[[str], _T]) -> Iterator[_T]:
        """Each line of a value, or of a list of values. `parse` raises InputError."""
        for item in node.items[:MAX_ENTRIES] if isinstance(node, Sequence) else [node]:
            if not isinstance(item, Scalar):
                mend = "Write one line of text, in quotes if it has ': '."
                self.report.add(item.line, f"an entry of '{key}' has the wrong form", mend)
                continue
            # The text of a `|` block begins on the line after it.
            for line, text in enumerate(item.text.split("\n"), item.line + ("\n" in item.text)):
                try:
                    if text.strip() and not text.lstrip().startswith("#"):
                        yield parse(text.strip())
                except InputError as error:
                    for problem in error.problems:
                        self.report.add(line, problem.cause, problem.mend)


def number(word: str, low: float, high: float, *, whole: bool = False) -> float:
    digits = re.fullmatch("[0-9]{1,9}" if whole else "[0-9]{1,9}([.,][0-9]{1,9})?", word.strip())
    if not (digits and low <= (value := float(digits[0].replace(",", "."))) <= high):
        raise ValueError(word)
    return value
