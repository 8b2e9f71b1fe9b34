"""Puts a station together: what each element forbids, what is confirmed, then what changes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from interlocking.logic.channel_b.areas import define_area
from interlocking.logic.channel_b.aspects import outlooks
from interlocking.logic.channel_b.critical import NotConfirmed, confirmation
from interlocking.logic.channel_b.elements import Elements
from interlocking.logic.channel_b.indications import Indications
from interlocking.logic.channel_b.overlaps import SignalOverlap, define_overlaps
from interlocking.logic.channel_b.reach import Reach
from interlocking.logic.channel_b.receding import Receding
from interlocking.logic.channel_b.room import Room
from interlocking.logic.channel_b.route import Route
from interlocking.logic.channel_b.running_in import define_running_in
from interlocking.logic.channel_b.sheet import Sheet
from interlocking.logic.channel_b.signals import Outcome, Post
from interlocking.logic.channel_b.survey import survey
from interlocking.logic.channel_b.traffic import Traffic
from interlocking.logic.equations import Logic, Term
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Position, Station


def compile_logic(station: Station, variables: Variables) -> Logic:
    sheet = Sheet(variables)
    surveys = survey(station, variables.routes)
    reaches = {name: Reach(station, each) for name, each in station.signals.items() if each.call_on}
    elements = Elements(sheet, station, surveys, list(reaches.values()))
    routes = [Route(sheet, found, elements) for found in surveys]
    traffic = Traffic(elements, routes, Room(station, surveys))
    overlaps = {
        name: SignalOverlap(traffic, name, signal.overlap)
        for name, signal in station.signals.items()
        if signal.overlap
    }
    posts = {
        name: Post(signal, reaches.get(name), traffic, overlaps)
        for name, signal in station.signals.items()
    }
    # R15: the dispatcher must confirm the very path that was shown.
    outdated = {Var("call-on", name): p.call.way_changing for name, p in posts.items() if p.call}
    not_confirmed = confirmation(sheet, dict(_critical_commands(elements, posts)), outdated)

    indications = Indications(sheet, station)
    exits = outlooks(traffic)
    outcomes: dict[Route, Outcome] = {}
    for post in posts.values():
        outcomes |= post.define(posts, exits, not_confirmed, indications)
    fates = {route: outcome.locking.fate for route, outcome in outcomes.items()}
    without_overlap = define_overlaps(traffic, overlaps, fates)
    for route, (locking, at_stop) in outcomes.items():
        no_overlap = without_overlap.get(route, sheet.always)
        indications.add_route(locking, no_overlap)
        locking.conditions.lock_crossings(locking.will_be_free, at_stop, no_overlap)
    for name, section in elements.sections.items():
        indications.off("releasing", name, section.define(not_confirmed[Var("release", name)]))
    _define_points(elements, not_confirmed, indications)
    _define_crossings_and_hold(traffic, not_confirmed)
    _define_lines(traffic)
    define_running_in(traffic, [post.call for post in posts.values() if post.call])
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
        unwanted = {lie: indications.none_wanted(drive.names, lie) for lie in Position}
        drive.define(hold, not_forced, ~no_call_on, unwanted)
    for name, members in station.areas.items():
        define_area(sheet, name, [elements.drives[each] for each in members], hold)


def _define_crossings_and_hold(traffic: Traffic, not_confirmed: NotConfirmed) -> None:
    hold = traffic.elements.hold
    new_hold = hold.define(not_confirmed[Var("resume")])
    for name, threat in Receding(traffic).define().items():
        not_opened = not_confirmed[Var("open-crossing", name)]
        traffic.elements.crossings[name].define(not_opened, hold.on, new_hold, threat)


def _define_lines(traffic: Traffic) -> None:
    elements = traffic.elements
    in_use = {}
    for direction in dict.fromkeys(elements.directions.values()):
        direction.define()
        if direction.end:
            in_use[direction.end] = direction.bars_giving()
    for name, end in elements.line_ends.items():
        departures = (route.idle for route in traffic.trains_to[name])
        end.define(elements.hold.on, departures, in_use.get(end, traffic.sheet.never))
