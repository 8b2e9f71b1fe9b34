"""Reads the fault trees of the Open-PSA Model Exchange Format."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from interlocking.analysis.fta.checks import mend_for_unknown
from interlocking.analysis.fta.draft import Draft, Mention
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
from interlocking.analysis.fta.mef_values import Values
from interlocking.analysis.fta.tree import Event, Gate, GateKind, House
from interlocking.analysis.fta.xml_tree import Element
from interlocking.errors import quoted

_HOLDERS = ("define-fault-tree", "define-component", "model-data")
_PARTS = ("define-gate", "define-basic-event", "define-house-event")
_REFERENCES = ("event", "gate", "basic-event", "house-event")
_PLAIN = ("and", "or", "not", "xor", "nand", "nor")
_FORMULAS = (*_PLAIN, "atleast", "cardinality", "iff", "imply", "constant", *_REFERENCES)


class Mef:
    """Files name each other's definitions. So `add` them all, and then `finish`."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._parts, self._parameters = Scope(), Scope()
        self._inner: Counter[str] = Counter()
        self._foreign: list[tuple[Definition, str, Element]] = []

    def add(self, root: Element) -> None:
        if root.tag != "opsa-mef":
            cause = f"this is not an Open-PSA model: it starts with <{root.tag[:70]}>"
            self._draft.findings.about(root, cause, "Put the model inside <opsa-mef>.")
            self._draft.findings.raise_if_any()
        self._gather(root, "", private=False)

    def finish(self) -> None:
        draft = self._draft
        draft.findings.raise_if_any()  # what was refused would seem undefined wherever it is used
        values = Values(self._parameters, draft.mission_time_h)
        for definition in self._parts.definitions:
            try:
                draft.define(definition.name, self._part(definition, values))
            except Refusal as refusal:
                self._report(refusal)
                draft.events.setdefault(definition.name, Event(0))  # or it would seem undefined
        draft.mission_time_h = values.mission_time_h
        for owner, name, element in self._foreign:
            if name not in draft.gates and name not in draft.events:
                cause = f"gate {quoted(owner.name)} takes {quoted(name)}, which is not defined"
                mend = mend_for_unknown(name, draft.tree(), draft.findings, owner.path)
                draft.findings.about(element, cause, mend)

    def _report(self, refusal: Refusal) -> None:
        self._draft.findings.about(refusal.element, refusal.cause, refusal.mend)

    def _gather(self, holder: Element, path: str, *, private: bool) -> None:
        for element in holder.children:
            try:
                self._gather_one(element, path, element.attributes.get("role"), private=private)
            except Refusal as refusal:
                self._report(refusal)

    def _gather_one(self, element: Element, path: str, role: str | None, *, private: bool) -> None:
        private = role == "private" if role else private
        if element.tag == "model-data":
            self._gather(element, "", private=False)
        elif element.tag in _HOLDERS:
            name = attribute(element, "name")
            self._draft.name = self._draft.name or label(element) or name
            self._gather(element, f"{path}{name}.", private=private)
        elif element.tag in _PARTS:
            self._parts.add(element, path, private=private)
        elif element.tag == "define-parameter":
            first = self._parameters.add(element, path, private=private)
            if first.element is not element:
                cause = f"the parameter {quoted(first.name)} is defined twice"
                raise Refusal(element, cause, f"Keep this or the one on line {first.element.line}.")
        elif element.tag == "include" and "xpointer" not in element.attributes:
            file = attribute(element, "href" if "href" in element.attributes else "file")
            self._draft.transfer(Mention(file, element.file, element.line))
        elif element.tag not in ("label", "attributes"):
            raise unsupported(element, (*_HOLDERS, *_PARTS, "define-parameter"))

    def _part(self, definition: Definition, values: Values) -> Gate | Event | House:
        element = definition.element
        if element.tag == "define-basic-event":
            return values.event(definition)
        if element.tag == "define-gate":
            (formula,) = exactly(1, element, "one formula, such as <or>")
            return replace(self._gate(formula, definition), label=label(element), line=element.line)
        state = False  # as the format says, where none is given
        if contents(element):
            (constant,) = exactly(1, element, "one <constant>")
            if constant.tag != "constant":
                raise unsupported(constant, ("constant",))
            state = truth(constant)
        return House(state, label(element), element.line, element.file)

    def _gate(self, formula: Element, owner: Definition) -> Gate:
        def gate(kind: str, inputs: Sequence[str], k: int | None = None) -> Gate:
            return Gate(cast(GateKind, kind), tuple(inputs), k, "", formula.line, formula.file)

        def inner(kind: str, inputs: Sequence[str], k: int | None = None) -> str:
            return self._unnamed(gate(kind, inputs, k), owner)

        if formula.tag in _REFERENCES or formula.tag == "constant":
            return gate("or", [self._input(formula, owner)])
        if formula.tag not in _FORMULAS:
            raise unsupported(formula, _FORMULAS)
        if formula.tag in ("iff", "imply"):
            exactly(2, formula, "two inputs")
        inputs = [self._input(each, owner) for each in contents(formula)]
        match formula.tag:
            case "atleast":
                return gate("atleast", inputs, _count(formula, "min"))
            case "iff":
                return gate("not", [inner("xor", inputs)])
            case "imply":
                return gate("or", [inner("not", inputs[:1]), inputs[1]])
            case "cardinality":
                least, most = _count(formula, "min"), _count(formula, "max")
                if least > most:
                    raise Refusal(formula, "<cardinality> has its min above its max", "Swap them.")
                bounds = [inner("atleast", inputs, least)] if least else []
                if most < len(inputs):
                    bounds.append(inner("not", [inner("atleast", inputs, most + 1)]))
                return gate("and", bounds or [self._unnamed(House(True), owner)])
        return gate(formula.tag, inputs)

    def _input(self, element: Element, owner: Definition) -> str:
        if element.tag == "constant":
            return self._unnamed(House(truth(element)), owner)
        if element.tag not in _REFERENCES:
            return self._unnamed(self._gate(element, owner), owner)
        name = attribute(element, "name")
        if element.children:
            cause = f"<{element.tag}> {quoted(name)} holds other elements"
            raise Refusal(element, cause, "End it with '/>': it only names an input.")
        if (found := self._parts.find(name, owner.path)) is None:
            self._foreign.append((owner, name, element))  # a YAML file may define it
            return name
        kind = element.attributes.get("type", element.tag)
        if found.element.tag != f"define-{kind}" and kind != "event":
            real = found.element.tag.removeprefix("define-")
            raise Refusal(element, f"{quoted(name)} is a {real}, not a {kind}", f"Write <{real}>.")
        return found.name

    def _unnamed(self, part: Gate | House, owner: Definition) -> str:
        """A formula within a formula is named after its gate."""
        self._inner[owner.name] += 1
        name = f"{owner.name}/{self._inner[owner.name]}"
        self._draft.define(name, part)
        return name


def _count(formula: Element, key: str) -> int:
    text = attribute(formula, key)
    if not (text.isdecimal() and len(text) < 10):
        raise Refusal(formula, f"{key}={quoted(text)} is not a count", "Write a whole number.")
    return int(text)
