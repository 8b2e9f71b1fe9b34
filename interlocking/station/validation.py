"""Checks that a draft is a station that the logic can be built for."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from math import inf

from interlocking.errors import InputError, Report, closest, quoted, some, suggest
from interlocking.station import schema
from interlocking.station.joint_checks import Joints
from interlocking.station.plan import Station
from interlocking.station.routes import listed_path, paths_from
from interlocking.station.schema import UNKNOWN, Draft, Route, Signal, listed_route, title
from interlocking.station.signal_checks import check_call_ons, check_overlap_routes, with_overlaps
from interlocking.station.table import ControlTable, derive_table

MAX_CONTROLLERS = 4096  # 16 lines of 256
MAX_PIECES = 16_384
CONTROLLERS = "controllers (signals, points, sections, crossings and line ends)"
SPLIT_IT = "Split it into two stations."

# Keys that no route depends on: a flaw in one does not stop the routes from being checked.
_NOT_FOR_ROUTES = {
    *("length", "speed", "reverse_speed", "bends", "ref"),
    *("call_on", "fouling", "overlap", "overlap_points"),
}
_FOR_MAIN_SIGNALS = ("shunt", "call_on", "automatic", "overlap")

_Named = schema.Points | Signal | schema.Crossing | schema.Area


def validated(draft: Draft, report: Report) -> Station:
    """The station, or an InputError with the report's problems and all that are found here."""
    _check_size(draft, report)
    _check_timings(draft, report)
    before = len(report.problems)
    plan = _Plan(draft, report)
    sound = len(report.problems) == before and _is_whole(draft)
    plan.check_signal_options()
    plan.check_section_lists()
    plan.check_points_lists()
    plan.check_single_lines()
    plan.check_diagram()
    routes = plan.known_routes()
    station = draft.station()
    if sound:
        station = with_overlaps(draft, station, report)
        check_call_ons(draft, station, report)
        found = [route for route in routes if _has_path(station, route, report)]
        if len(found) == len(draft.routes or ()) and "routes" not in draft.unread:
            _check_table(draft, station, report)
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


class _Plan:
    """Checks names and what they refer to. Building it checks all that routes depend on."""

    def __init__(self, draft: Draft, report: Report) -> None:
        self._draft = draft
        self._report = report
        self._joints = Joints(draft, report)
        self._points = self._by_name(draft.points)
        self._signals = self._by_name(draft.signals)
        # How many names may be unknown only because their own entry is wrong.
        self._lost_points = self._lost("points", len(draft.points) - len(self._points))
        self._lost_signals = self._lost("signals", len(draft.signals) - len(self._signals))
        unnamed = sum(piece.joints.count(UNKNOWN) for piece in draft.pieces)
        self._lost_joints = inf if self._joints.incomplete else unnamed
        self._ends = {end.name: end for end in draft.ends if end.name}
        self._check_pairs()
        self._check_signal_places()

    def _lost(self, key: str, count: int) -> float:
        return inf if key in self._draft.unread else count

    def _by_name(self, entries: Iterable[_Named]) -> dict[str, int]:
        lines: dict[str, int] = {}
        for entry in entries:
            line = entry.place.of("name")
            if entry.name in lines:
                first = lines[entry.name]
                cause = f"the {entry.noun} name {quoted(entry.name)} is repeated from line {first}"
                self._report.add(line, cause, "Rename one of them.")
            elif entry.name != UNKNOWN:
                lines[entry.name] = line
        return lines

    def _check_known(
        self, what: str, uses: Iterable[tuple[str, int]], known: Collection[str], lost: float
    ) -> None:
        """One error for each unknown name, however often it is used."""
        unknown = defaultdict(list)
        for name, line in uses:
            if name != UNKNOWN and name not in known:
                unknown[name].append(line)
        if len(unknown) > lost:
            for name, lines in unknown.items():
                self._unknown(what, name, lines, suggest(name, known))

    def _unknown(self, what: str, name: str, lines: list[int], mend: str) -> None:
        also = f" (used again on line {some(lines[1:])})" if lines[1:] else ""
        self._report.add(lines[0], f"unknown {what} {quoted(name)}{also}", mend)

    def _check_pairs(self) -> None:
        paired = [points for points in self._draft.points if points.paired and points.name]
        uses = ((points.paired, points.place.of("paired")) for points in paired)
        self._check_known("paired points", uses, self._points, self._lost_points)
        partner: dict[str, str] = {}
        for points in paired:
            line, pair = points.place.of("paired"), (points.name, points.paired)
            if points.paired not in self._points or self._points[points.name] != points.place.of(
                "name"
            ):
                continue
            taken = [name for name in pair if partner.get(name, name) not in pair]
            if points.paired == points.name:
                mend = "Name the points at the other end of the crossover."
                self._report.add(line, f"points {points.name} are paired with themselves", mend)
            elif taken:
                cause = (
                    f"points {points.name} cannot be paired with {points.paired}: "
                    f"{taken[0]} is already paired with {partner[taken[0]]}"
                )
                self._report.add(line, cause, "A pair is two sets of points; remove one 'paired'.")
            else:
                partner |= {points.name: points.paired, points.paired: points.name}

    def _check_signal_places(self) -> None:
        signals, joints = self._draft.signals, self._joints
        uses = ((s.at, s.place.of("at")) for s in signals if s.at not in joints.doubtful)
        self._check_known("joint", uses, joints.pieces, self._lost_joints)
        self._check_signal_sections()
        placed: dict[tuple[str, str], Signal] = {}
        for signal in signals:
            if end := self._ends.get(signal.name):
                cause = f"{quoted(signal.name)} names a signal and an end (line {end.place.line})"
                mend = "Rename one: either can be a route's exit."
                self._report.add(signal.place.of("name"), cause, mend)
            if self._stands_well(signal):
                first = placed.setdefault((signal.at, signal.into), signal)
                if first.name != signal.name:
                    cause = (
                        f"{title(signal)} and {title(first)} (line {first.place.line}) both stand "
                        f"at {quoted(signal.at)} and lead into {quoted(signal.into)}"
                    )
                    mend = "Move or turn one; 'shunt: true' gives a main signal a white lamp."
                    self._report.add(signal.place.of("at"), cause, mend)

    def _sides(self, signal: Signal) -> list[str]:
        return [piece.section for piece in self._joints.pieces.get(signal.at, ())]

    def _check_signal_sections(self) -> None:
        sections = dict.fromkeys(piece.section for piece in self._draft.pieces)
        unknown = defaultdict(list)
        for signal in self._draft.signals:
            if signal.into and signal.into not in sections and UNKNOWN not in self._sides(signal):
                unknown[signal.into].append(signal)
        for name, signals in () if self._joints.incomplete else unknown.items():
            sides = list(dict.fromkeys(self._sides(signals[0])))
            mend = suggest(name, sides or sections)
            if sides and not closest(name, sides):
                mend = f"{title(signals[0])} can lead into {' or '.join(sides)}."
                mend = mend[0].upper() + mend[1:]
            self._unknown("section", name, [s.place.of("into") for s in signals], mend)

    def _stands_well(self, signal: Signal) -> bool:
        sides = self._sides(signal)
        if not sides or UNKNOWN in (*sides, signal.into) or signal.at in self._joints.doubtful:
            return False
        at = quoted(signal.at)
        if len(sides) == 2 and sides[0] == sides[1]:
            cause = f"{title(signal)} stands at {at}, inside section {quoted(sides[0])}"
            mend = "Move it to a joint between two sections, or split the section here."
            self._report.add(signal.place.of("at"), cause, mend)
            return False
        if signal.into in sides:
            return True
        if any(piece.section == signal.into for piece in self._draft.pieces):
            cause = f"{title(signal)} leads into {quoted(signal.into)}, which does not touch {at}"
            mend = f"From there it can lead into {' or '.join(sides)}."
            self._report.add(signal.place.of("into"), cause, mend)
        return False

    def check_signal_options(self) -> None:
        for signal in self._draft.signals:
            for option in _FOR_MAIN_SIGNALS if signal.kind == "shunt" else ():
                if getattr(signal, option):
                    cause = f"{title(signal)} is a shunt signal, and '{option}' is for main signals"
                    mend = f"Remove '{option}' or 'kind: shunt'."
                    self._report.add(signal.place.of(option), cause, mend)
            if signal.call_on and signal.automatic and signal.kind == "main":
                cause = f"{title(signal)} is automatic, and so cannot have a call-on"
                mend = "Remove 'call_on' or 'automatic'."
                self._report.add(signal.place.of("call_on"), cause, mend)
            if signal.overlap_points and not signal.overlap and not signal.place.flawed:
                cause = f"{title(signal)} has 'overlap_points' but no overlap"
                mend = "Add 'overlap' with its sections."
                self._report.add(signal.place.of("overlap_points"), cause, mend)

    def _uses(self, entry: schema.Entry, key: str, names: Iterable[str]) -> list[tuple[str, int]]:
        """The names of one list, each with its line. None may be there twice."""
        line, counts = entry.place.of(key), Counter(list(names))
        for name in (name for name, count in counts.items() if count > 1):
            cause = f"{title(entry)}: {quoted(name)} is repeated under '{key}'"
            self._report.add(line, cause, "Keep one of them.")
        return [(name, line) for name in counts]

    def check_section_lists(self) -> None:
        draft, uses = self._draft, []
        self._by_name(draft.crossings)
        for points in draft.points:
            for beside in points.fouling.values():
                uses += self._uses(points, "fouling", beside)
        for signal in draft.signals:
            uses += self._uses(signal, "overlap", signal.overlap)
        for crossing in draft.crossings:
            uses += self._uses(crossing, "sections", crossing.sections)
        sections = [piece.section for piece in draft.pieces]
        lost = inf if self._joints.incomplete else sections.count(UNKNOWN)
        self._check_known("section", uses, dict.fromkeys(filter(None, sections)), lost)

    def check_points_lists(self) -> None:
        draft, uses = self._draft, []
        self._by_name(draft.areas)
        for signal in draft.signals:
            uses += self._uses(signal, "overlap_points", signal.overlap_points)
        pairs = draft.pairs()
        owners: dict[str, schema.Area] = {}
        for area in draft.areas:
            uses += self._uses(area, "points", area.points)
            for name in area.points:
                if (first := owners.setdefault(name, area)) is area:
                    owners.setdefault(pairs.get(name, name), area)
                    continue
                how = "" if name in first.points else f", as the pair of {pairs[name]}"
                cause = f"{title(area)}: points {name} are already in {title(first)}{how}"
                self._report.add(area.place.of("points"), cause, "Keep them in one area.")
        self._check_known("points", uses, self._points, self._lost_points)

    def check_single_lines(self) -> None:
        heading = self._draft.heading
        uses = self._uses(heading, "single_lines", heading.single_lines)
        lines = [name for name, end in self._ends.items() if end.kind == "line"]
        for name, line in () if "ends" in self._draft.unread else uses:
            if name in self._ends and name not in lines:
                cause = f"the single line {quoted(name)} is a buffer"
                self._report.add(line, cause, "Make it a line under 'ends', or remove it here.")
            elif name not in lines and name not in self._joints.doubtful:
                self._unknown("line end", name, [line], suggest(name, lines))

    def check_diagram(self) -> None:
        spots, joints = self._draft.diagram, self._joints
        uses = ((s.name, s.place.line) for s in spots if s.name not in joints.doubtful)
        known = dict.fromkeys([*joints.pieces, *self._points])
        self._check_known("joint or points", uses, known, self._lost_joints + self._lost_points)
        for spot in spots:
            if spot.name in joints.pieces and spot.name in self._points:
                cause = f"in the diagram, {quoted(spot.name)} could be the joint or the points"
                self._report.add(spot.place.line, cause, "Rename the joint.")

    def known_routes(self) -> list[Route]:
        """Checks the names in `routes`, and gives the lines that have no flaw."""
        routes = self._draft.routes or []
        exits = dict.fromkeys([*self._signals, *self._ends])
        lost_exits = self._lost_signals + self._lost("ends", len(self._joints.doubtful))
        entries = ((route.entry, route.place.of("entry")) for route in routes)
        self._check_known("entry signal", entries, self._signals, self._lost_signals)
        ends = ((route.exit, route.place.of("exit")) for route in routes)
        self._check_known("exit signal or end", ends, exits, lost_exits)
        points = ((name, route.place.of("points")) for route in routes for name in route.points)
        self._check_known("points", points, self._points, self._lost_points)
        return [
            route
            for route in routes
            if route.entry in self._signals
            and route.exit in exits
            and route.points.keys() <= self._points.keys()
            and not route.place.flawed
        ]


def _has_path(station: Station, route: Route, report: Report) -> bool:
    try:
        mend = _path_mend(station, route)
    except InputError as error:
        mend = "Give more of its facing points under 'points'."
        report.add(route.place.line, error.problems[0].cause, mend)
        return False
    if mend:
        what = f"{route.kind} route" if route.kind else "route"
        report.add(route.place.line, f"no {what} leads from {route.entry} to {route.exit}", mend)
    return not mend


def _path_mend(station: Station, route: Route) -> str | None:
    """None if the route has its path."""
    listed, entry = listed_route(route), station.signals[route.entry]
    for name, position in route.points.items():
        if route.points.get(other := station.points[name].paired or name, position) != position:
            return f"Points {name} and {other} are a pair and cannot lie differently."
    if listed_path(station, listed):
        return None
    if path := listed_path(station, replace(listed, points={})):
        lies = ", ".join(f"{name}: {position}" for name, position in path.points.items())
        return f"There is none with these points; the default has {{{lies}}}."
    if path := listed_path(station, replace(listed, points={}, kind=None)):
        return f"There is a {path.kind} route: change its 'kind'."
    if route.kind == "train" and not entry.is_main:
        return f"{entry.name} is a shunt signal and starts no train route."
    if route.kind == "shunt" and not entry.starts_shunts:
        return f"Give {entry.name} a white lamp with 'shunt: true'."
    kind = route.kind or ("train" if entry.is_main else "shunt")
    exits = sorted({path.exit for path in paths_from(station, entry, kind)})
    return f"From {entry.name} it can end at: {some(exits, 12)}." if exits else "Remove it."


def _check_table(draft: Draft, station: Station, report: Report) -> None:
    automatic = [signal for signal in draft.signals if signal.automatic and signal.kind == "main"]
    if not automatic and not any(signal.overlap for signal in station.signals.values()):
        return
    try:
        table = derive_table(station)
    except InputError as error:
        raise report.fatal(None, error.problems[0].cause, error.problems[0].mend) from error
    _check_automatic(automatic, table, report)
    check_overlap_routes(draft, station, table, report)


def _check_automatic(signals: list[Signal], table: ControlTable, report: Report) -> None:
    starts = defaultdict(list)
    for key in table.keys:
        if key.kind == "train":
            starts[key.entry].append(key.name)
    automatic: set[str] = set()
    for signal in signals:
        routes, line = starts[signal.name], signal.place.of("automatic")
        if len(routes) != 1:
            has = f"{len(routes)} train routes: {some(routes)}" if routes else "no train route"
            mend = "It needs exactly one: remove 'automatic', or list that one under 'routes'."
            report.add(line, f"automatic signal {signal.name} has {has}", mend)
            continue
        if rivals := [name for name in table.routes[routes[0]].conflicts if name in automatic]:
            cause = f"automatic route {routes[0]} conflicts with automatic route {some(rivals)}"
            report.add(line, cause, "Remove 'automatic' from one of their signals.")
        automatic.add(routes[0])
