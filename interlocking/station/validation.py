"""Checks that a draft is a station that the logic can be built for."""

from __future__ import annotations

from interlocking.errors import Report
from interlocking.station.name_checks import NameChecks
from interlocking.station.plan import Station
from interlocking.station.route_checks import check_table, has_path
from interlocking.station.schema import Draft
from interlocking.station.signal_checks import check_call_ons, with_overlaps

MAX_CONTROLLERS = 4096  # 16 lines of 256
MAX_PIECES = 16_384
CONTROLLERS = "controllers (signals, points, sections, crossings and line ends)"
SPLIT_IT = "Split it into two stations."

# Keys that no route depends on: a flaw in one does not stop the routes from being checked.
_NOT_FOR_ROUTES = {
    *("length", "speed", "reverse_speed", "bends", "ref"),
    *("call_on", "fouling", "overlap", "overlap_points"),
    *("approach", "single_line", "trap", "returns"),
}


def validated(draft: Draft, report: Report) -> Station:
    """The station, or an InputError with the report's problems and all that are found here."""
    _check_size(draft, report)
    _check_timings(draft, report)
    before = len(report.problems)
    names = NameChecks(draft, report)
    sound = len(report.problems) == before and _is_whole(draft)
    names.check_signal_options()
    names.check_section_lists()
    names.check_points_lists()
    names.check_single_lines()
    names.check_diagram()
    routes = names.known_routes()
    draft.flanks = names.known_flanks()
    station = draft.station()
    if sound:
        station = with_overlaps(draft, station, report)
        check_call_ons(draft, station, report)
        found = [route for route in routes if has_path(station, route, report)]
        if len(found) == len(draft.routes or ()) and "routes" not in draft.unread:
            check_table(draft, station, report)
    report.raise_if_any()
    return station


def _is_whole(draft: Draft) -> bool:
    return not draft.unread & {"tracks", "points", "diamonds", "signals", "ends"} and all(
        entry.place.flawed <= _NOT_FOR_ROUTES
        for entry in (*draft.pieces, *draft.signals, *draft.ends)
    )


def _check_size(draft: Draft, report: Report) -> None:
    pieces = draft.pieces
    if not pieces and not draft.unread:
        mend = "Add 'tracks', each with a section, two ends and a length."
        raise report.fatal(draft.heading.place.of("tracks"), "the station has no track", mend)
    sections = {piece.section for piece in pieces}
    lines = sum(end.kind == "line" for end in draft.ends)
    for count, limit, what in (
        (
            len(draft.signals) + len(draft.points) + len(sections) + lines + len(draft.crossings),
            MAX_CONTROLLERS,
            CONTROLLERS,
        ),
        (len(pieces), MAX_PIECES, "pieces of track"),
    ):
        if count > limit:
            cause = f"the station has {count} {what}, and the limit is {limit}"
            raise report.fatal(None, cause, SPLIT_IT)


def _check_timings(draft: Draft, report: Report) -> None:
    timings, place = draft.timings, draft.timings.place
    for short, long, margin_s in (
        ("throw", "throw_limit", 0.1),
        ("cancel_short", "cancel_train", 0),
        ("cancel_short", "cancel_shunt", 0),
    ):
        short_s, long_s = getattr(timings, short), getattr(timings, long)
        if round(long_s - short_s, 3) < margin_s and not place.flawed & {short, long}:
            cause = f"timings: '{long}' ({long_s:g} s) is too short for '{short}' ({short_s:g} s)"
            line = place.of(long if long in place.keys else short)
            report.add(line, cause, f"Make '{long}' the longer.")
