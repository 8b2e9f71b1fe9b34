"""Puts a station together: what each element forbids, what is confirmed, then what changes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from interlocking.logic.channel_b.areas import define_area
from interlocking.logic.channel_b.aspects import outlooks
from interlocking.logic.channel_b.critical import NotConfirmed, confirmation
from interlocking.logic.channel_b.elements import Elements
from interlocking.logic.channel_b.indications import Indications
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.signals import Post
from interlocking.logic.channel_b.survey import survey
from interlocking.logic.equations import Logic, Term
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Position, Station


def compile_logic(station: Station, variables: Variables) -> Logic:
    sheet = Sheet(variables)
    surveys = [survey(station, key) for key in variables.routes]
    reaches = {name: Reach(station, each) for name, each in station.signals.items() if each.call_on}
    elements = Elements(sheet, station, surveys, list(reaches.values()))
    routes = [Route(sheet, found, elements) for found in surveys]
    routes_from: dict[str, list[Route]] = {name: [] for name in station.signals}
    for route in routes:
        routes_from[route.key.entry].append(route)
    posts = {
        name: Post(sheet, signal, routes_from[name], reaches.get(name), elements)
        for name, signal in station.signals.items()
    }
    # R15: the dispatcher must confirm the very path that was shown.
    outdated = {Var("call-on", name): p.call.way_changing for name, p in posts.items() if p.call}
    not_confirmed = confirmation(sheet, dict(_critical_commands(elements, posts)), outdated)

    indications = Indications(sheet, station)
    exits = outlooks(sheet, station, routes_from)
    for post in posts.values():
        post.define(posts, exits, not_confirmed, indications)
    for name, section in elements.sections.items():
        indications.off("releasing", name, section.define(not_confirmed[Var("release", name)]))
    _define_points(elements, not_confirmed, indications)
    _define_crossings_and_hold(elements, not_confirmed, indications)
    _define_lines(elements, routes)
    indications.define()
    return sheet.circuit.compile()


def _critical_commands(elements: Elements, posts: Mapping[str, Post]) -> Iterator[tuple[Var, Term]]:
    """R11: each, with what forbids it."""
    yield Var("resume"), elements.hold.bars_resume
    for name, section in elements.sections.items():
        yield Var("release", name), section.bars_release()
    for name in elements.station.drives:
        forbidden = elements.hold.on | elements.drives[name].bars_force()
        yield from ((Var("force", name, lie), forbidden) for lie in Position)
    for name, post in posts.items():
        if post.call:
            yield Var("call-on", name), post.call.refused(post.at_stop)
    for name, crossing in elements.crossings.items():
        yield Var("open-crossing", name), crossing.locked


def _define_points(
    elements: Elements, not_confirmed: NotConfirmed, indications: Indications
) -> None:
    sheet, station, hold = elements.sheet, elements.station, elements.hold.on
    no_call_on = sheet.all(*(no for var, no in not_confirmed.items() if var.family == "call-on"))
    for name in station.drives:
        not_forced = {lie: not_confirmed[Var("force", name, lie)] for lie in Position}
        drive = elements.drives[name]
        drive.define(hold, not_forced, ~no_call_on, indications.none_wanted(drive.names))
    for name, members in station.areas.items():
        define_area(sheet, name, [elements.drives[each] for each in members], hold)


def _define_crossings_and_hold(
    elements: Elements, not_confirmed: NotConfirmed, indications: Indications
) -> None:
    new_hold = elements.hold.define(not_confirmed[Var("resume")])
    for name, crossing in elements.crossings.items():
        new_lock = indications.any_locked([section.name for section in crossing.sections])
        not_opened = not_confirmed[Var("open-crossing", name)]
        crossing.define(not_opened, elements.hold.on, new_hold, new_lock)


def _define_lines(elements: Elements, routes: Sequence[Route]) -> None:
    for line in elements.lines.values():
        line.define(elements.hold.on, (route.idle for route in routes if route.line is line))
