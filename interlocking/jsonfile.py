"""Parses JSON as people leave it after editing it by hand."""

from __future__ import annotations

import json
import re
from array import array
from collections.abc import Callable
from itertools import accumulate
from typing import Any

from interlocking.collector import seldom_collecting
from interlocking.errors import Report

MAX_DEPTH = 32

_STRING = r'"(?:[^"\\]|\\.)*+"?'
_LAST_COMMA = r",(?=\s*[\]}])"
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def parse_json(
    text: str,
    report: Report,
    mend: str,
    mapping: Callable[[list[tuple[str, Any]]], Any],
    number: Callable[[str], Any] | None = None,
) -> Any:
    """`mapping` makes each object from its pairs, and `number` each number from its text."""
    if _too_deep(text):
        cause = f"the JSON is nested too deeply: the limit is {MAX_DEPTH} levels"
        raise report.fatal(None, cause, "Look for brackets that are never closed.")
    # Deleting the last item of a list by hand tends to leave its comma behind.
    if re.search(_LAST_COMMA, text):
        text = re.sub(f"({_STRING})|{_LAST_COMMA}", lambda match: match[1] or " ", text)
    try:
        with seldom_collecting():
            return json.loads(text, parse_int=number, parse_float=number, object_pairs_hook=mapping)
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON: {error.msg.lower()} (column {error.colno})"
        if text.startswith(("//", "/*", "#", "```"), error.pos):
            mend = "Remove it: JSON has no comments, and no ``` lines."
        raise report.fatal(error.lineno, cause, mend) from error
    except ValueError as error:
        raise report.fatal(None, "the JSON has a number too long to read", mend) from error


def _too_deep(text: str) -> bool:
    """Counts the brackets outside strings, far sooner than the text could be parsed."""
    data = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = data.translate(_STEPS, _NOT_STRUCTURE).replace(b'""', b"")
    return MAX_DEPTH + 1 in accumulate(array("b", b"".join(marks.split(b'"')[::2])))
