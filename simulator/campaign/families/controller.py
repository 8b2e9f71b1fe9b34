"""Every switch, input, half and address of every object controller."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.link.wiring import Element
from simulator.campaign.families.drafting import Drafting, Window, timed
from simulator.campaign.trial import Trial
from simulator.field.terminals import inputs_of, outputs_of
from simulator.scenario.faults import Fault

_SPELLS = ((5, 0), (3, 13))


def controller_trials(draft: Drafting) -> Iterator[Trial]:
    elements = draft.rig.programs["a"].wiring.elements
    for address, element in enumerate(elements):
        # A neighbour of its own kind, whose orders make sense to it.
        others = [n for n, other in enumerate(elements) if n != address]
        wrong = min(others, key=lambda n: (elements[n].kind != element.kind, abs(n - address)))
        for half in draft.roles:
            for what, mode, terminal, text in _faults(draft, element, wrong):
                fault = Fault("controller", tuple(element), (half, *what))
                spells = _SPELLS if draft.random.random() < draft.plan.timed else ()
                description = f"in half {half.upper()} of {' '.join(element)}'s controller, {text}"
                for each in timed(fault, *spells):
                    window = _window(draft, element, terminal)
                    yield draft.trial(each, mode, element, description, window)


def _faults(
    draft: Drafting, element: Element, wrong: int
) -> Iterator[tuple[tuple[str, ...], str, str, str]]:
    for name in outputs_of(draft.station, element):
        for how in ("open", "shorted"):
            yield ("switch", name, how), f"switch {how}", name, f"the switch for {name} is {how}"
    for name in inputs_of(draft.station, element):
        for how in ("stuck-0", "stuck-1"):
            yield ("input", name, how), f"input {how}", name, f"input {name} is stuck at {how[-1]}"
    yield ("dead",), "half dead", "", "nothing works"
    yield ("address", str(wrong)), "wrong address", "", f"the address is {wrong}"


def _window(draft: Drafting, element: Element, terminal: str) -> Window:
    """The terminal should be off at first, and then on."""
    kind, name = element
    if kind == "signal":
        own = [route for route in draft.routes.values() if route.entry == name]
        shunts = [route for route in own if route.kind == "shunt" and terminal == "white"]
        return draft.conditions(draft.best(shunts or own), "start")
    if kind == "points":
        return draft.over_points(name, terminal or "reverse")
    if kind == "section":
        return draft.over_section(name)
    routes = (r for r in draft.routes.values() if name in (r.exit, *r.crossings))
    return draft.conditions(draft.best(routes), "start")
