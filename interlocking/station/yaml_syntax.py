"""Tells what is wrong with YAML that does not parse, and sets the broken entry aside.

Two parsers serve. libyaml is ten times the quicker, which lets a file past a limit be refused at
once. It reads YAML 1.1, and is terse. So where it fails, ruamel.yaml has the last word: that reads
1.2, with anchors in any script, and says what it found.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

import yaml

from interlocking.errors import Report

QUOTE_IT = "Put the text in quotes."

T = TypeVar("T")
Events = Iterator[Any]  # the two parsers give their classes the same names

_BLANKS = " \t\xa0"
_ODD_GAP = re.compile(f"(?<![{_BLANKS}]) *+[\t\xa0][{_BLANKS}]*")
_ENTRY = re.compile(r"(?P<indent> *(?:- +)*)(?P<key>\w[^\s:]*: +)?")


class Broken(NamedTuple):
    line: int
    cause: str
    mend: str


class Rejected(Exception):
    """libyaml does not take the text, and says why; or it is not there."""

    def __init__(self, why: Broken | None = None) -> None:
        self.why = why


class TooDeep(Exception):
    def __init__(self, line: int) -> None:
        self.line = line


def quick_events(text: str) -> Events:
    if not yaml.__with_libyaml__:
        raise Rejected
    try:
        yield from iter(yaml.CBaseLoader(text).get_event, None)
    except yaml.MarkedYAMLError as error:
        # libyaml looks ahead, and may meet its own limit before the reader has met ours.
        if "nesting" in (error.problem or ""):
            raise TooDeep(error.problem_mark.line + 1) from error
        raise Rejected(Broken(*_explain(error))) from error
    except (yaml.YAMLError, UnicodeError) as error:
        raise Rejected from error


def careful(text: str, read: Callable[[Events], T]) -> T | Broken:
    """What `read` makes of the text's events, or why it has none."""
    from ruamel.yaml import YAML
    from ruamel.yaml.error import MarkedYAMLError
    from ruamel.yaml.reader import ReaderError

    reached = 1

    def events() -> Events:
        nonlocal reached
        for event in YAML(typ="base", pure=True).parse(text):
            reached = event.start_mark.line + 1
            yield event

    try:
        return read(events())
    except MarkedYAMLError as error:
        return Broken(*_explain(error))
    except ReaderError as error:
        cause = f"there is a control character (U+{error.character:04X}) here"
        return Broken(text.count("\n", 0, error.position) + 1, cause, "Delete it.")
    except (AssertionError, OverflowError, ValueError) as error:
        # The parser meets an unknown %YAML version or an impossible escape in these ways.
        mend = "Check the backslashes and % directives from here on."
        return Broken(reached, f"this is not valid YAML: {error}", mend)


def plain_spaces(text: str, report: Report) -> str:
    """The parsers take only spaces between values, and keep those that end a line of a text."""
    text = "\n".join(line.rstrip(_BLANKS) for line in text.split("\n"))
    if "\t" not in text and "\xa0" not in text:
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

    return _ODD_GAP.sub(plain, text)


def set_aside(text: str, line: int) -> tuple[str, dict[int, str]] | None:
    """The text with a stand-in for the entry that begins on this line, and the lines taken out.

    None if the fault is not the entry's own, as with wrong indentation: then nothing below it can
    be trusted.
    """
    lines = text.split("\n")
    head = _ENTRY.match(lines[line - 1]) if line <= len(lines) else None
    if head is None or not head[0].strip():
        return None
    column = len(head["indent"]) if head["key"] else head["indent"].rindex("-")
    end = line
    while end < len(lines) and _continues(lines[end], column):
        end += 1
    entry = lines[line - 1 : end]
    if not isinstance(careful("\n".join(entry), list), Broken):
        return None
    lines[line - 1 : end] = [f'{head[0]}"?"', *[""] * (end - line)]
    return "\n".join(lines), dict(enumerate(entry, line))


def _continues(line: str, column: int) -> bool:
    words = line.lstrip(" ")
    return words[:1] in "#]}" or len(line) - len(words) > column


def _explain(error: Any) -> tuple[int, str, str]:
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
    if "alphabetic or numeric" in problem and ("anchor" in context or "alias" in context):
        return line, cause, f"Name the anchor in Latin letters. If it is none: {QUOTE_IT.lower()}"
    if "cannot start any token" in problem or "anchor" in context or "alias" in context:
        return line, cause, QUOTE_IT
    return line, cause, "Check the indentation here and just above, and quote text that has ': '."
