"""Numbers in options, written as freely as those in files."""

from __future__ import annotations

from interlocking.errors import InputError, Problem


def option_number(option: str, text: str) -> float:
    from interlocking.analysis.values import Flaw, number

    try:
        return number(text)
    except Flaw as flaw:
        raise InputError(Problem(f"{option}: {flaw.cause}", flaw.mend)) from None
