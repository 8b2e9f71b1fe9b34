"""Numbers and names as people write them, as field types for a model's entries."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from interlocking.errors import quoted

MAX_NAME = 120
MAX_TEXT = 2000

_SPELLINGS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹０１２３４５６７８９⁻⁺−–EеЕ", "0123456789" * 2 + "-+--eee")
# A thousand and more, or three decimals?
TWO_WAYS = re.compile(r"([+-]?[1-9]\d{0,2})([.,])(\d{3})(?![\d.,eE]|\s*[%·×*x])")
_TIMES_TEN = re.compile(r"\s*[·×*x]\s*10(?:\^|(?=[⁻⁺⁰¹²³⁴-⁹]))")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:([\s'’.,])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]{1,4})?")


class Flaw(ValueError):
    """What a validator raises. `at` leads from what it checks to the faulty key or item."""

    def __init__(self, cause: str, mend: str, *at: str | int) -> None:
        super().__init__(f"{cause}. {mend}")
        self.cause, self.mend, self.at = cause, mend, at


def number(value: Any) -> float:
    """Reads 0.5, 0,5, 50 %, 5e-1, 5·10^-1 or 8 760. It refuses 8,760, which reads two ways."""
    if isinstance(value, str):
        text = _TIMES_TEN.sub("e", value.strip()[:100]).translate(_SPELLINGS)
        if (unclear := TWO_WAYS.fullmatch(text)) and unclear[2] == ",":
            raise two_ways(unclear)
        digits = text.removesuffix("%").rstrip()
        grouped = _GROUPED.fullmatch(digits)
        if grouped and not re.fullmatch(r"[+-]?\d+[.,]\d+", digits):
            digits = digits.replace(grouped[1], "")
        digits = digits.replace(",", ".")
        if len(value) <= 100 and _NUMBER.fullmatch(digits):
            exact = Decimal(digits).scaleb(-2 if text.endswith("%") else 0)
            if math.isfinite(result := float(exact)) and (result or not exact):
                return result
            raise Flaw(f"{quoted(value)} is out of range", "Check its exponent.")
    elif hasattr(value, "__float__") and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    shown = "a list or a mapping" if isinstance(value, list | dict) else quoted(str(value))
    raise Flaw(f"{shown} is not a number", "Write it as 0.5, 0,5 or 5e-7.")


def two_ways(found: re.Match[str]) -> Flaw:
    """For a match of `TWO_WAYS`."""
    return Flaw(
        f"{quoted(found[0])} can be read in two ways",
        f"Write {found[1]}{found[3]} for the large number, or {found[0]}0 for the small one.",
    )


def within(low: float, high: float, wanted: str, *, above: bool = False) -> BeforeValidator:
    """For `Annotated[float, ...]`. With `above`, `low` itself is refused."""

    def check(value: Any) -> float:
        found = number(value)
        if found > high:
            raise Flaw(f"{found:.12g} is above {high:.12g}", f"Write {wanted}.")
        if found < low or (above and found == low):
            how = "negative" if found < 0 <= low else f"{'not above' if above else 'below'} {low:g}"
            raise Flaw(f"{found:.12g} is {how}", f"Write {wanted}.")
        return found

    return BeforeValidator(check)


def in_units(factors: Mapping[str, float]) -> BeforeValidator:
    """Lets a number end in a unit. It goes last in `Annotated`, which makes it run first."""

    def convert(value: Any) -> Any:
        value = value.replace("\xa0", " ") if isinstance(value, str) else value
        for unit in sorted(factors, key=len, reverse=True) if isinstance(value, str) else ():
            if value.casefold().endswith(unit) and value[: -len(unit)].rstrip()[-1:].isdigit():
                return number(value[: -len(unit)]) * factors[unit]
        return value

    return BeforeValidator(convert)


def whole(low: int, high: int) -> BeforeValidator:
    """For `Annotated[int, ...]`."""

    def check(value: Any) -> int:
        # No count has three decimals, so 1,000 is a thousand here.
        thousands = isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2},\d{3}", value.strip())
        found = number(value.replace(",", "") if thousands else value)
        if not (found.is_integer() and low <= found <= high):
            mend = f"Write a whole number from {low:,} to {high:,}."
            raise Flaw(f"{found:.12g} is not allowed here", mend)
        return int(found)

    return BeforeValidator(check)


def _text(limit: int, *, needed: bool) -> AfterValidator:
    def check(text: str) -> str:
        text = unicodedata.normalize("NFC", " ".join(text.split()))
        if needed and not text:
            raise Flaw("the name is empty", "Give one, in quotes if it starts with '#' or '&'.")
        if len(text) > limit:
            raise Flaw(f"the text is over the limit of {limit:,} characters", "Shorten it.")
        for letter in "" if text.isprintable() else text:
            if unicodedata.category(letter) in ("Cc", "Cs") or letter in "\ufffe\uffff":
                cause = f"the text holds a control character (U+{ord(letter):04X})"
                raise Flaw(cause, "Type it again.")
        return text

    return AfterValidator(check)


def _as_list(value: Any) -> Any:
    if isinstance(value, str | dict):
        return [] if value == "" else [value]
    return value


# One item needs no brackets: `Annotated[tuple[X, ...], Listed]`.
Listed = BeforeValidator(_as_list)
# For a `Literal` of lower-case words.
AnyCase = BeforeValidator(lambda word: word.strip().casefold() if isinstance(word, str) else word)

Name = Annotated[str, _text(MAX_NAME, needed=True)]
Names = Annotated[tuple[Name, ...], Listed]
Text = Annotated[str, _text(MAX_TEXT, needed=False)]
Number = Annotated[float, BeforeValidator(number)]
Probability = Annotated[float, within(0, 1, "a probability from 0 to 1, or from 0 % to 100 %")]
Rate = Annotated[float, within(0, 1e12, "a rate per hour, 0 or more, such as 2.5e-7")]
Hours = Annotated[float, within(0, 1e12, "a time in hours, 0 or more")]
Positive = Annotated[float, within(0, 1e100, "a number above 0", above=True)]
