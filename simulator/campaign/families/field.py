"""Failures of track circuits, points, lamps and barriers."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.plan import Lamp
from simulator.campaign.families.drafting import Drafting, Window, timed
from simulator.campaign.trial import Trial
from simulator.scenario.faults import Fault

# A loss of shunt of 3 s is the one that the rules are made to outlast.
_SPELLS = ((30, 0), (5, 20))
_LASTING = ("trailed", "broken-bond")  # damage does not come and go
_WORDS = {
    "false-occupied": "shows occupied when it is not",
    "false-clear": "shows clear whatever is in it",
    "loss-of-shunt": "does not detect vehicles",
    "jammed": "are jammed",
    "trailed": "are forced open",
    "broken-bond": "have a broken bond, so that their reverse leg is not detected",
    "stuck": "has stuck barriers",
    "false-closed": "reports closed whatever its barriers do",
    "no-detection": "cannot be detected",
}


def field_trials(draft: Drafting) -> Iterator[Trial]:
    for kind, name, what, window in _faults(draft):
        does = _WORDS.get(what[0]) or f"has lost its {what[-1]} lamp"
        for fault in timed(Fault(kind, (name,), what), *(() if what[0] in _LASTING else _SPELLS)):
            yield draft.trial(fault, what[0], (kind, name), f"{kind} {name} {does}", window)


def _faults(draft: Drafting) -> Iterator[tuple[str, str, tuple[str, ...], Window]]:
    station, routes = draft.station, draft.routes.values()
    for name in station.sections:
        obstructed = draft.over_section(name)
        yield "section", name, ("false-clear",), obstructed
        passing = draft.best(route for route in routes if name in route.sections)
        if passing:
            mark = f"in section {passing.sections.index(name) + 1}"
            yield "section", name, ("loss-of-shunt",), draft.window(f"passage {passing.name}", mark)
        yield "section", name, ("false-occupied",), draft.conditions(passing, "open")
    for name in station.points:
        yield "points", name, ("jammed",), draft.over_points(name, "reverse", "request")
        yield "points", name, ("no-detection",), draft.over_points(name, "normal", "open")
        yield "points", name, ("trailed",), draft.over_points(name, "normal", "open")
        yield "points", name, ("broken-bond",), draft.window(f"points {name}", "reverse")
    for name, signal in station.signals.items():
        own = [route for route in routes if route.entry == name]
        for lamp in signal.lamps:
            shunts = [route for route in own if route.kind == "shunt" and lamp is Lamp.WHITE]
            window = draft.conditions(draft.best(shunts or own), "open")
            yield "signal", name, ("lamp-out", lamp.value), window
    for name in station.crossings:
        route = draft.best(route for route in routes if name in route.crossings)
        for what in ("stuck", "no-detection", "false-closed"):
            yield "crossing", name, (what,), draft.conditions(route, "request")
