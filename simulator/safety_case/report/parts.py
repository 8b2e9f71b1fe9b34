"""How a number, a name and a sentence get on the page. A number is never shown unmarked."""

from __future__ import annotations

import re
from collections.abc import Iterable
from html import escape

from simulator.safety_case import words
from simulator.safety_case.marks import Mark, Marked, measured
from simulator.safety_case.words import Sentence, Shown

_POWER = re.compile(r"([\d.]+)e(-?\d+)")
_EXPONENT = re.compile(r"\^(\d+)")
_INDEX = re.compile(r"_([A-Za-z]+)")


def tag(mark: Mark) -> str:
    return f'<abbr class="{mark}" title="{mark}">{mark.name[0]}</abbr>'


def number(shown: Shown) -> str:
    text = _POWER.sub(r"\1×10<sup>\2</sup>", escape(shown.text)).replace("<sup>-", "<sup>−")
    return f'<span class="v" data-mark="{shown.mark}">{text}{tag(shown.mark)}</span>'


def small(value: Marked) -> str:
    return number(words.small(value))


def share(value: Marked, *, up: bool = False) -> str:
    return number(words.share(value, up=up))


def count(value: Marked) -> str:
    return number(words.count(value))


def seen(times: int) -> str:
    return count(measured(times))


def amount(value: Marked, unit: str) -> str:
    return number(words.amount(value, unit))


def level(value: Marked) -> str:
    return number(words.level(value))


def name(text: str) -> str:
    """Text from elsewhere, whose digits are no quantities: a name, a digest, a quotation."""
    return f"<bdi>{escape(text)}</bdi>"


def names(texts: Iterable[str]) -> str:
    return ", ".join(map(name, texts))


def formula(text: str) -> str:
    """Its digits are constants."""
    indexed = _INDEX.sub(r"<sub>\1</sub>", _EXPONENT.sub(r"<sup>\1</sup>", escape(text)))
    return f"<var>{indexed}</var>"


def sentence(said: Sentence) -> str:
    parts = (number(part) if isinstance(part, Shown) else name(part) for part in said.parts)
    return escape(said.template).format(*parts)


def drawing(svg: str, caption: str, mark: Mark, style: str = "") -> str:
    """One mark stands for all of its numbers. The caption is markup."""
    return (
        f'<figure class="{style}"><div data-mark="{mark}">{svg}</div><figcaption>{caption} '
        f"Its numbers take one mark, the weakest: {mark}{tag(mark)}.</figcaption></figure>\n"
    )


def cells(*texts: str) -> str:
    """Of figures."""
    return "".join(f'<td class="n">{text}</td>' for text in texts)


def items(texts: Iterable[str], element: str = "ul") -> str:
    listed = "".join(f"<li>{text}</li>\n" for text in texts)
    return f"<{element}>\n{listed}</{element}>\n"
