"""Checks a draft's names, and what each refers to."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from math import inf

from interlocking.errors import Report, closest, quoted, some, suggest
from interlocking.station import schema
from interlocking.station.joint_checks import Joints
from interlocking.station.schema import UNKNOWN, Draft, Flank, Route, Signal, title

_FOR_MAIN_SIGNALS = ("shunt", "call_on", "automatic", "overlap")

_Named = schema.Points | Signal | schema.Crossing | schema.Area


class NameChecks:
    """Building it checks all that routes depend on."""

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
            is_repeat = self._points[points.name] != points.place.of("name")
            if points.paired not in self._points or is_repeat:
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
            uses += self._uses(signal, "approach", signal.approach or ())
        for diamond in draft.diamonds:
            uses += self._uses(diamond, "fouling", diamond.fouling)
        for flank in draft.flanks:
            uses += self._uses(flank, "clear", flank.clear)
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
        for flank in draft.flanks:
            uses += self._uses(flank, "without", flank.without)
            uses += self._uses(flank, "hold", flank.hold)
        for points in draft.points:
            if points.returns and points.trap is False:
                cause = f"{title(points)} are no trap points, and so cannot return by themselves"
                self._report.add(points.place.of("returns"), cause, "Remove 'returns' or 'trap'.")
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
        exits = self._check_entries_and_exits(routes)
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

    def known_flanks(self) -> list[Flank]:
        """Checks the signals in `flanks`, and gives the lines whose names are all known."""
        exits = self._check_entries_and_exits(self._draft.flanks)
        return [
            flank
            for flank in self._draft.flanks
            if flank.entry in self._signals
            and flank.exit in (*exits, UNKNOWN)
            and {*flank.without, *flank.hold} <= self._points.keys()
            and not flank.place.flawed
        ]

    def _check_entries_and_exits(self, lines: Sequence[Route | Flank]) -> dict[str, None]:
        """Gives the names that an exit may have."""
        exits = dict.fromkeys([*self._signals, *self._ends])
        lost_exits = self._lost_signals + self._lost("ends", len(self._joints.doubtful))
        entries = ((line.entry, line.place.of("entry")) for line in lines)
        self._check_known("entry signal", entries, self._signals, self._lost_signals)
        ends = ((line.exit, line.place.of("exit")) for line in lines)
        self._check_known("exit signal or end", ends, exits, lost_exits)
        return exits
