"""The expressions of Open-PSA files: numbers, parameters, arithmetic and the exponential law."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import reduce

from interlocking.analysis.fta.mef_scope import (
    Definition,
    Refusal,
    Scope,
    attribute,
    contents,
    exactly,
    label,
    truth,
    unsupported,
)
from interlocking.analysis.fta.tree import Event
from interlocking.analysis.fta.xml_tree import Element
from interlocking.analysis.values import Flaw, number
from interlocking.errors import quoted, suggest

USUAL_MISSION_TIME_H = 8760.0  # the format leaves it to the tool

_MAX_DEPTH = 150
_FOLDS: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "min": min,
    "max": max,
}
_FUNCTIONS: dict[str, tuple[int, Callable[..., float]]] = {
    "neg": (1, operator.neg),
    "exp": (1, math.exp),
    "log": (1, math.log),
    "sqrt": (1, math.sqrt),
    "pow": (2, math.pow),
    "exponential": (2, lambda rate, time: -math.expm1(-rate * time)),
}
_KNOWN = ("float", "int", "bool", "parameter", "system-mission-time", *_FUNCTIONS, *_FOLDS)
# Tools differ on whether these convert a value, so no guess is made.
_OTHER_UNITS = ("years", "years-1", "fit")


class Values:
    def __init__(self, parameters: Scope, mission_time_h: float | None) -> None:
        self.mission_time_h = mission_time_h
        self._parameters = parameters
        self._known: dict[str, float] = {}

    def event(self, definition: Definition) -> Event:
        element, path = definition.element, definition.path
        (written,) = exactly(1, element, 'one probability, such as <float value="0.001"/>')
        rate = time = probability = None
        if written.tag == "exponential":
            first, second = exactly(2, written, "a rate and a time")
            rate, time = self._value(first, path), self._value(second, path)
            time = None if second.tag == "system-mission-time" else time
        else:
            probability = self._value(written, path)
        return Event(probability, rate, time, label(element), written.line, element.file)

    def _value(self, element: Element, path: str, within: tuple[str, ...] = ()) -> float:
        """`within` has one entry a level: the name of a parameter, or nothing."""
        if len(within) > _MAX_DEPTH:
            cause = f"the expression is over the limit of {_MAX_DEPTH} levels"
            raise Refusal(element, cause, "Work out a part of it.")
        _check_unit(element)
        match element.tag:
            case "float" | "int":
                return _number(element)
            case "bool":
                return float(truth(element))
            case "system-mission-time":
                if self.mission_time_h is None:
                    self.mission_time_h = USUAL_MISSION_TIME_H
                return self.mission_time_h
            case "parameter":
                return self._parameter(element, path, within)
        if element.tag in _FUNCTIONS:
            count, function = _FUNCTIONS[element.tag]
            inside = exactly(count, element, "one value" if count == 1 else "two values")
        elif element.tag in _FOLDS:
            inside = contents(element) or exactly(2, element, "two values or more")
        else:
            raise unsupported(element, _KNOWN)
        values = [self._value(each, path, (*within, "")) for each in inside]
        if element.tag == "exponential" and min(values) < 0:
            raise Refusal(element, "<exponential> has a negative rate or time", "Give 0 or more.")
        try:
            fold = _FOLDS.get(element.tag)
            return reduce(fold, values) if fold else function(*values)
        except (ArithmeticError, ValueError):
            cause = f"<{element.tag}> of {', '.join(f'{n:g}' for n in values[:6])} has no value"
            raise Refusal(element, cause, "Check the numbers.") from None

    def _parameter(self, element: Element, path: str, within: tuple[str, ...]) -> float:
        name = attribute(element, "name")
        if (found := self._parameters.find(name, path)) is None:
            mend = suggest(name, (each.name for each in self._parameters.definitions))
            raise Refusal(element, f"the parameter {quoted(name)} is not defined", mend)
        if found.name in within:
            cause = f"the parameter {quoted(name)} depends on itself"
            raise Refusal(element, cause, "Give it a number.")
        if found.name not in self._known:
            _check_unit(found.element)
            (written,) = exactly(1, found.element, "one value")
            self._known[found.name] = self._value(written, found.path, (*within, found.name))
        return self._known[found.name]


def _check_unit(element: Element) -> None:
    if (unit := element.attributes.get("unit")) in _OTHER_UNITS:
        raise Refusal(element, f"the unit '{unit}' is not supported", "Use hours, or hours-1.")


def _number(element: Element) -> float:
    try:
        return number(attribute(element, "value"))
    except Flaw as flaw:
        raise Refusal(element, flaw.cause, flaw.mend) from None
