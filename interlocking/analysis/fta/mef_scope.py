"""The names that Open-PSA files define, and what a reference means where it stands."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple

from interlocking.analysis.fta.xml_tree import Element
from interlocking.errors import quoted

_REMARKS = ("label", "attributes")


class Refusal(Exception):
    """One definition cannot be read. The others still are, so that all errors come at once."""

    def __init__(self, element: Element, cause: str, mend: str) -> None:
        self.element, self.cause, self.mend = element, cause, mend


class Definition(NamedTuple):
    name: str  # a private one has its path before it
    element: Element
    path: str  # of its fault tree and components, as in 'Tree.Part.'


class Scope:
    def __init__(self) -> None:
        self.definitions: list[Definition] = []
        self._by_path: dict[str, Definition] = {}
        self._public: dict[str, Definition] = {}

    def add(self, element: Element, path: str, *, private: bool) -> Definition:
        """Returns the first definition of that name, which is this one unless it is repeated."""
        own = attribute(element, "name")
        definition = Definition(path + own if private else own, element, path)
        self.definitions.append(definition)
        first = self._by_path.setdefault(path + own, definition)
        return first if private else self._public.setdefault(own, definition)

    def find(self, name: str, path: str) -> Definition | None:
        return self._by_path.get(path + name) or self._public.get(name) or self._by_path.get(name)


def attribute(element: Element, key: str) -> str:
    if value := element.attributes.get(key, "").strip():
        return unicodedata.normalize("NFC", value)
    raise Refusal(element, f"<{element.tag}> has no {key}", f'Add {key}="...".')


def truth(element: Element) -> bool:
    word = attribute(element, "value").casefold()
    if word not in ("true", "false", "1", "0"):
        raise Refusal(element, f"{quoted(word)} is not a truth value", "Write true or false.")
    return word in ("true", "1")


def label(element: Element) -> str:
    text = "".join(part for each in element.children if each.tag == "label" for part in each.text)
    return " ".join(text.split())


def contents(element: Element) -> list[Element]:
    if element.text:
        cause = f"<{element.tag}> holds the loose text {quoted(''.join(element.text).strip())}"
        raise Refusal(element, cause, 'Put a number in <float value="..."/>, and words in <label>.')
    return [each for each in element.children if each.tag not in _REMARKS]


def exactly(count: int, element: Element, what: str) -> list[Element]:
    inside = contents(element)
    if len(inside) != count:
        name = f" {quoted(element.attributes['name'])}" if "name" in element.attributes else ""
        cause = f"<{element.tag}>{name} holds {len(inside)} elements"
        raise Refusal(element, cause, f"Give it {what}.")
    return inside


def unsupported(element: Element, known: tuple[str, ...]) -> Refusal:
    cause = f"<{element.spelt[:70]}> is not supported here"
    return Refusal(element, cause, f"Use one of: {', '.join(known)}.")
