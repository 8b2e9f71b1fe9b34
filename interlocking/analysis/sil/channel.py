"""One channel of a design, with the catalogue's figures and a campaign's filled in."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from interlocking.analysis.reader import refuse
from interlocking.analysis.sil.design import LEVELS, Component, Design, Diagnostic, catalogue
from interlocking.errors import InputError, Problem, quoted, some, suggest

EVERY_FAMILY = "all"


class Measurement(NamedTuple):
    """A coverage that a campaign found, with or without a second channel to compare with."""

    coverage: float
    with_partner: bool


Measured = Mapping[str, Measurement]  # by family of faults


@dataclass(frozen=True)
class Check:
    """A diagnostic with its coverage settled."""

    name: str
    coverage: float
    measured: bool
    needs_partner: bool
    cost: float
    finds: tuple[str, ...]

    def covers(self, mode: str) -> bool:
        return not self.finds or mode.casefold() in map(str.casefold, self.finds)


@dataclass(frozen=True)
class Item:
    """A component. Its rates and its cost are those of all its copies in the channel."""

    name: str
    type: str
    cost: float
    safe: float
    no_effect: float
    dangerous: Sequence[tuple[str, float]]  # each mode's rate
    fitted: Sequence[Check]
    options: Sequence[Check]

    def undetected(self, checks: Sequence[Check]) -> float:
        """Two checks of one mode may miss the same failures, so only the better one counts."""
        return math.fsum(
            rate * (1 - max((one.coverage for one in checks if one.covers(mode)), default=0))
            for mode, rate in self.dangerous
        )


def channel_of(design: Design, measured: Measured) -> list[Item]:
    problems: list[Problem] = []
    own = [one.name.casefold() for one in design.diagnostics]
    checks = {}
    for one in (*catalogue().diagnostics, *design.diagnostics):
        checks[one.name.casefold()] = _check(one, measured, problems)
    for number, one in enumerate(design.diagnostics):
        if one.name.casefold() in own[:number]:
            problems.append(one.problem(f"{quoted(one.name)} is defined twice", "Remove one."))
    items = []
    for component in design.components:
        try:
            items.append(_item(component, checks))
        except InputError as error:
            problems += error.problems
    if not problems and not any(item.safe or item.dangerous for item in items):
        cause = "no failure has an effect, so there is no safe failure fraction"
        problems.append(design.problem(cause, "Give a rate above 0.", "components"))
    refuse(problems)
    return items


def _check(one: Diagnostic, measured: Measured, problems: list[Problem]) -> Check:
    family = one.family or (EVERY_FAMILY if one.coverage == "measured" else "")
    if found := measured.get(family.casefold()):
        partner = found.with_partner or one.needs_partner
        return Check(one.name, found.coverage, True, partner, one.cost, one.finds)
    if one.coverage != "measured":
        return Check(one.name, one.coverage, False, one.needs_partner, one.cost, one.finds)
    if measured:
        cause = f"the campaign measured no coverage for {quoted(family)}"
        problems.append(one.problem(cause, suggest(family, measured), "family"))
    else:
        cause = f"the coverage of {quoted(one.name)} is to be measured, but there is no campaign"
        problems.append(one.problem(cause, "Name its folder under 'campaign'.", "coverage"))
    return Check(one.name, 0, False, False, one.cost, one.finds)


def _item(component: Component, checks: Mapping[str, Check]) -> Item:
    whole = _with_part(component)
    name, count = whole.name or "", component.count
    safe, no_effect, dangerous = _split(whole, count * (whole.rate or 0))
    modes = [mode for mode, _ in dangerous]

    def named(key: str, names: Iterable[str]) -> list[Check]:
        found = []
        for number, word in enumerate(names):
            if (check := checks.get(word.casefold())) is None:
                mend = suggest(word, (one.name for one in checks.values()))
                cause = f"{quoted(word)} is not a diagnostic"
                raise InputError(component.problem(cause, mend, key, number))
            if modes and not any(map(check.covers, modes)):
                cause = f"{quoted(word)} finds no dangerous mode of {quoted(name)}"
                mend = (
                    f"It finds: {some(check.finds)}. Name such a mode, or use low, medium or high."
                )
                raise InputError(component.problem(cause, mend, key, number))
            found.append(check)
        return list(dict.fromkeys(found))

    fitted = named("diagnostics", component.diagnostics)
    if component.options is None:
        suited = [one for one in checks.values() if one.finds and any(map(one.covers, modes))]
        options = list(dict.fromkeys([*(suited or (checks[word] for word in LEVELS)), *fitted]))
    else:
        options = named("options", component.options)
    cost = count * (1 if whole.cost is None else whole.cost)
    dangerous = [(mode, rate) for mode, rate in dangerous if rate]
    return Item(name, whole.type or "B", cost, safe, no_effect, dangerous, fitted, options)


def _with_part(component: Component) -> Component:
    if component.part is None:
        return component
    parts = {str(part.name): part for part in catalogue().parts}
    if (part := parts.get(component.part.casefold())) is None:
        cause = f"{quoted(component.part)} is not a part in the catalogue"
        raise InputError(component.problem(cause, suggest(component.part, parts), "part"))
    given = {key: value for key, value in vars(component).items() if value not in (None, ())}
    return part.model_copy(update=given)


def _split(component: Component, rate: float) -> tuple[float, float, list[tuple[str, float]]]:
    """A safe share that is given beside modes keeps the dangerous ones in proportion."""
    shares = dict.fromkeys(("safe", "dangerous", "none"), 0.0)
    for mode in component.modes:
        shares[mode.effect] += mode.share
    modes = [(m.name, m.share) for m in component.modes if m.effect == "dangerous" and m.share]
    safe, scale = shares["safe"], 1.0
    if component.safe is not None:
        modes = modes or [("any", 1.0)]
        effective = max(0.0, 1 - shares["none"])
        safe = effective * component.safe
        scale = effective * (1 - component.safe) / (shares["dangerous"] or 1)
    return rate * safe, rate * shares["none"], [(name, rate * s * scale) for name, s in modes]
