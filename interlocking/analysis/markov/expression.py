"""Arithmetic on named parameters, such as `2λ` or `1 / (period / 3600)`. Nothing is executed.

The sums are decimal and have 60 digits, so that `1 - exp(-λ * t)` is right for a tiny λ.
"""

from __future__ import annotations

import decimal
import re
import unicodedata
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache

from interlocking.analysis.values import TWO_WAYS, two_ways
from interlocking.errors import quoted, suggest

MAX_CHARS = 300
MAX_DEPTH = 20

_CONTEXT = decimal.Context(
    prec=60,
    Emin=-999,
    Emax=999,
    traps=[decimal.DivisionByZero, decimal.InvalidOperation, decimal.Overflow],
)
_FUNCTIONS: Mapping[str, Callable[[Decimal], Decimal]] = {
    "exp": _CONTEXT.exp,
    "ln": _CONTEXT.ln,
    "sqrt": _CONTEXT.sqrt,
}
_OPERATORS: Mapping[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": _CONTEXT.add,
    "-": _CONTEXT.subtract,
    "*": _CONTEXT.multiply,
    "/": _CONTEXT.divide,
    "^": _CONTEXT.power,
}
_SIGNS = str.maketrans("·⋅×∙−–÷", "****--/")
_RAISED = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_NAME = re.compile(r"[^\W\d]\w*")
# The exponent's letter may be the Cyrillic one, which looks the same.
_NUMBER = re.compile(r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eEеЕ][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{_NAME.pattern}|\S")
_EXAMPLE = "Use numbers, parameters, + - * / ^, brackets, exp, ln and sqrt, as in 2 * λ."

# A number, a name, or an operator or function with its operands.
_Term = Decimal | str | tuple[str, "tuple[_Term, ...]"]


class ExpressionError(Exception):
    def __init__(self, cause: str, mend: str = _EXAMPLE) -> None:
        self.cause, self.mend = cause, mend


def plain_name(name: str) -> str:
    """The same for the micro sign and mu, and for λ₁ and λ1."""
    return unicodedata.normalize("NFKC", name.strip())


def is_name(name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and name not in _FUNCTIONS


def names_in(expression: str | float) -> list[str]:
    def names(term: _Term) -> list[str]:
        if isinstance(term, tuple):
            return [name for operand in term[1] for name in names(operand)]
        return [term] if isinstance(term, str) else []

    return names(_parse(str(expression)))


def evaluate(expression: str | float, values: Mapping[str, Decimal]) -> Decimal:
    def value(term: _Term) -> Decimal:
        if isinstance(term, Decimal):
            return term
        if isinstance(term, str):
            if term.lower() in ("nan", "inf", "infinity") and term not in values:
                raise ExpressionError(f"{quoted(term)} is not a finite number", "Give a number.")
            if term not in values:
                mend = f"{suggest(term, values)} Parameters are defined under 'parameters'."
                raise ExpressionError(f"{quoted(term)} is not a parameter", mend)
            return values[term]
        sign, operands = term
        if sign in _FUNCTIONS:
            return _FUNCTIONS[sign](value(operands[0]))
        return _OPERATORS[sign](*map(value, operands))

    text, check = str(expression), "Check the parameters in it."
    try:
        result = value(_parse(text))
    except ZeroDivisionError:
        raise ExpressionError(f"{quoted(text)} divides by zero", check) from None
    except decimal.DecimalException:
        result = Decimal("NaN")
    if not result.is_finite():
        raise ExpressionError(f"{quoted(text)} has no finite value", check)
    return result


@lru_cache(4096)
def _parse(text: str) -> _Term:
    if len(text) > MAX_CHARS:
        cause = f"the expression is over the limit of {MAX_CHARS} characters"
        raise ExpressionError(cause, "Give its parts names under 'parameters'.")
    try:
        return _Parser(text).whole()
    except decimal.DecimalException:
        raise ExpressionError(f"{quoted(text)} has no finite value", "Check it.") from None


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        plain = plain_name(_RAISED.sub(r"^(\g<0>)", text)).translate(_SIGNS).replace("**", "^")
        self._tokens = ["", *reversed(_TOKEN.findall(plain))]

    def whole(self) -> _Term:
        term = self._sum(0)
        self._expect("")
        return term

    def _sum(self, depth: int) -> _Term:
        term = self._product(depth)
        while sign := self._take("+", "-"):
            term = (sign, (term, self._product(depth)))
        return term

    def _product(self, depth: int) -> _Term:
        term, last = self._power(depth), "*"
        while True:
            if sign := self._take("*", "/"):
                last = sign
            elif not (self._tokens[-1] == "(" or _NAME.match(self._tokens[-1])):
                return term
            elif last == "/":
                mend = "Add brackets or a *, as in 1 / (2 * λ)."
                raise ExpressionError(f"{quoted(self._text)} can be read in two ways", mend)
            term = (last, (term, self._power(depth)))

    def _power(self, depth: int) -> _Term:
        if depth > MAX_DEPTH:
            cause = f"the expression is nested over the limit of {MAX_DEPTH} levels"
            raise ExpressionError(cause, "Give its parts names under 'parameters'.")
        if sign := self._take("+", "-"):
            return sign, (Decimal(0), self._power(depth + 1))
        term = self._atom(depth)
        if self._take("%"):
            term = ("/", (term, Decimal(100)))
        return ("^", (term, self._power(depth + 1))) if self._take("^") else term

    def _atom(self, depth: int) -> _Term:
        token = self._tokens[-1]
        if _NUMBER.match(token):
            if (unclear := TWO_WAYS.fullmatch(token)) and unclear[2] == ",":
                flaw = two_ways(unclear)
                raise ExpressionError(flaw.cause, flaw.mend)
            digits = self._tokens.pop().lower().replace(",", ".").replace("е", "e")
            return _CONTEXT.create_decimal(digits)
        if self._take(*_FUNCTIONS):
            return token, (self._bracket(depth),)
        return self._tokens.pop() if _NAME.match(token) else self._bracket(depth)

    def _bracket(self, depth: int) -> _Term:
        self._expect("(")
        term = self._sum(depth + 1)
        self._expect(")")
        return term

    def _take(self, *tokens: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in tokens else ""

    def _expect(self, token: str) -> None:
        if (found := self._tokens.pop()) != token:
            fault = f"has {quoted(found)} out of place" if found else "ends too soon"
            raise ExpressionError(f"{quoted(self._text)} {fault}")
