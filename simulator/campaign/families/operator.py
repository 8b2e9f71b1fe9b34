"""A dispatcher's slips, as ordinary steps at the wrong moment."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.station.plan import cycles
from interlocking.station.table import Route
from simulator.campaign.families.drafting import Drafting, Window
from simulator.campaign.trial import Action, Group, Trial
from simulator.commissioning.phrases import step
from simulator.scenario.route_steps import step_for

_LATE_CYCLES = cycles(5)


def operator_trials(draft: Drafting) -> Iterator[Trial]:
    table, signals = draft.rig.table, draft.station.signals
    for route in draft.routes.values():
        slips = _Slips(draft, route)
        ask, entry = step_for(table, route.name), route.entry
        if rivals := [name for name in route.conflicts if draft.routes[name].entry != entry]:
            rival = step_for(table, draft.random.choice(rivals))
            yield slips.made("wrong route", "a conflicting route is asked for", "leaving", rival)
        for points, lie in list(route.points.items())[-1:]:
            throw = step("throw {} {}", points, lie.other).text
            yield slips.made("wrong throw", "points are thrown ahead of it", "in section 1", throw)
        if not signals[entry].automatic:
            cancel = step("cancel {}", entry).text
            yield slips.made(
                "late cancel", "it is cancelled as the train starts", "leaving", cancel
            )
            yield slips.made(
                "late cancel", "it is cancelled under the train", "in section 1", cancel
            )
            yield slips.made("repeated command", "it is asked for twice", "open", ask)
            yield slips.made("repeated command", "it is asked for again", "in section 1", ask)
            yield from slips.late(ask)
    yield from _misuse(draft)


def _misuse(draft: Drafting) -> Iterator[Trial]:
    """Critical commands and orders by word, given without the checks that they call for."""
    station = draft.station

    def misuse(mode: str, element: tuple[str, str], text: str, at: Window, *steps: str) -> Trial:
        return _trial(draft, mode, element, text, at, *steps)._replace(group=Group.WRONG_SIDE)

    for name in station.points:
        at, force = draft.window(f"points {name}", "occupied"), step("force {} normal", name).text
        text = f"points {name} are forced with a vehicle on them"
        yield misuse("misused force", ("points", name), text, at, force, "confirm")
    for name, signal in station.signals.items():
        route = draft.best(route for route in draft.routes.values() if route.entry == name)
        if route is None or signal.automatic:
            continue
        passage, element = f"passage {route.name}", ("signal", name)
        waiting = draft.window(passage, "waiting")
        release = step("release" + " {}" * len(route.sections), *route.sections).text
        text = f"route {route.name} is released under its train"
        at = draft.window(passage, "in section 1")
        yield misuse(
            "misused release", element, text, at, step("close {}", name).text, release, "confirm"
        )
        if signal.call_on:
            vehicle = step("vehicle V in {} length 5", route.sections[-1]).text
            text = f"a train is called on past {name} towards a vehicle"
            call = step("call-on {}", name).text
            yield misuse("misused call-on", element, text, waiting, vehicle, call, "confirm")
        if route.points and waiting.episode == passage:
            drives = {station.drive_of[points]: lie for points, lie in route.points.items()}
            throws = [step("throw {} {}", drive, lie.other).text for drive, lie in drives.items()]
            text = f"a driver is ordered past {name} with the points lying wrong"
            trial = misuse("misused order", element, text, waiting, *throws, "authorise T")
            yield trial._replace(withheld=_asked_at(draft, route))
    for name in station.crossings:
        route = draft.best(route for route in draft.routes.values() if name in route.crossings)
        at = draft.window(f"passage {route.name if route else ''}", "leaving")
        text, lift = (
            f"crossing {name} is opened before a train",
            step("open-crossing {}", name).text,
        )
        yield misuse("misused open-crossing", ("crossing", name), text, at, lift, "confirm")


class _Slips:
    def __init__(self, draft: Drafting, route: Route) -> None:
        self._draft, self._route = draft, route

    def made(self, mode: str, text: str, mark: str, line: str) -> Trial:
        name = self._route.name
        window = self._draft.window(f"passage {name}", mark)
        return _trial(self._draft, mode, ("route", name), f"route {name}: {text}", window, line)

    def late(self, ask: str) -> Iterator[Trial]:
        if (cycle := _asked_at(self._draft, self._route)) is not None:
            trial = self.made("late command", "it is asked for late", "waiting", ask)
            yield trial._replace(actions=(Action(cycle + _LATE_CYCLES, ask),), withheld=cycle)


def _asked_at(draft: Drafting, route: Route) -> int | None:
    """When the route is set for the train that waits for it."""
    episode, ask = (
        draft.episodes.get(f"passage {route.name}"),
        step_for(draft.rig.table, route.name),
    )
    actions = episode.actions if episode else ()
    return max((cycle for cycle, line in actions if line == ask), default=None)


def _trial(
    draft: Drafting, mode: str, element: tuple[str, str], text: str, window: Window, *steps: str
) -> Trial:
    actions = tuple(Action(window.cycle, line) for line in steps)
    return Trial(
        draft.family, mode, "transient", element, text, window.episode, actions, window.until
    )
