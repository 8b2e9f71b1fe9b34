"""One row of the derived table, with the steps that every test of it is made from."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from interlocking.station.approaches import approach_of
from interlocking.station.lines import lines_by_section, runs_on
from interlocking.station.plan import Aspect, Points, Position, RouteKind, Station
from interlocking.station.table import ControlTable, Route
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, quietly, refused, step
from simulator.scenario.foresight import spared_section
from simulator.scenario.route_steps import step_for

# Beyond the time that blades or barriers take: telegrams, locking, and proving the barriers.
_POINTS_MARGIN_S, _BARRIERS_MARGIN_S = 1.0, 4.0


class Sheets:
    """The sheets of all routes."""

    def __init__(self, station: Station, table: ControlTable) -> None:
        self.station, self.table, self.lines = station, table, lines_by_section(station)
        self.by_name = {name: Sheet(self, route) for name, route in table.routes.items()}
        self.automatic = [sheet for sheet in self.by_name.values() if sheet.is_automatic]
        # How each drive lies when a test begins.
        self.lying = dict.fromkeys(station.drives, Position.NORMAL)
        for sheet in self.automatic:
            self.lying |= sheet.drives
        drives = station.drives.items()
        self.returning = [name for name, points in drives if any(one.returns for one in points)]
        self.returned = [name for name in self.returning if self.lying[name] is Position.REVERSE]
        self.lying |= dict.fromkeys(self.returned, Position.NORMAL)
        self._from: dict[tuple[RouteKind, str], list[Sheet]] = defaultdict(list)
        self._to: dict[str, list[Sheet]] = defaultdict(list)
        for sheet in self.by_name.values():
            self._from[sheet.route.kind, sheet.entry].append(sheet)
            if not sheet.is_shunt:
                self._to[sheet.route.exit].append(sheet)

    def starting(self, signal: str, kind: RouteKind = "train") -> list[Sheet]:
        return self._from.get((kind, signal), [])

    def ending(self, exit: str) -> list[Sheet]:
        """Train routes only."""
        return self._to.get(exit, [])


class Sheet:
    def __init__(self, sheets: Sheets, route: Route) -> None:
        station, table = sheets.station, sheets.table
        self.sheets, self.station, self.table, self.route = sheets, station, table, route
        self.path = table.paths[route.name]
        self.runs = runs_on(sheets.lines, self.path.entered)
        self.name, self.entry = route.name, route.entry
        self.is_shunt = route.kind == "shunt"
        self.is_automatic = station.signals[route.entry].automatic and not self.is_shunt
        self.diverging = Position.REVERSE in route.points.values()
        self.berth = station.approach(station.signals[route.entry])
        self.spared = spared_section(station, route)
        self.to_line = not self.is_shunt and route.exit in station.line_ends
        self.points: Mapping[str, Mapping[str, Position]] = {
            "Points": route.points,
            "Flank points": route.flank,
            "Overlap points": route.overlap_points,
        }
        self.drives = {
            station.drive_of[name]: lie
            for column in self.points.values()
            for name, lie in column.items()
        }
        # With every other signal at stop. A neighbour's signal starts open.
        self.aspect = self.aspect_before("straight" if self.to_line else "closed")
        timings = station.timings
        self.patience_s = max(
            timings.throw_s + _POINTS_MARGIN_S,
            timings.barriers_s + _BARRIERS_MARGIN_S if route.crossings else 0,
        )
        self.strike_in = [name for name in route.crossings if station.crossings[name].strike_in]

    @property
    def lying(self) -> Mapping[str, Position]:
        return self.sheets.lying

    def others(self) -> Iterator[Sheet]:
        return (sheet for sheet in self.sheets.by_name.values() if sheet is not self)

    def goes_with(self, other: Sheet) -> bool:
        return other.name not in self._conflicts

    @cached_property
    def _conflicts(self) -> frozenset[str]:
        return frozenset(self.route.conflicts)

    @cached_property
    def in_the_way(self) -> Mapping[str, Mapping[str, Position]]:
        """R17: where a vehicle would be fouled by the route, and how points must lie for that."""
        found: dict[str, dict[str, Position]] = {}
        for section in self.route.sections:
            for piece, lie in self.station.fouled_pieces.get(section, ()):
                if piece.section not in (*self.route.sections, self.berth):
                    lies = {piece.name: lie} if isinstance(piece, Points) and lie else {}
                    found[piece.section] = lies
        return found

    def needs_clear(self, section: str) -> list[tuple[str, str]]:
        """What a refusal may cite while the section is occupied."""
        route = self.route
        columns = {
            "R2": route.sections,
            "R17": (*route.fouling, *self.in_the_way),
            "R18": route.overlap,
            "R23": route.flank_space,
        }
        return [(rule, section) for rule, column in columns.items() if section in column]

    def not_needed(self, sections: Iterable[str]) -> list[str]:
        """Those that may be occupied while the signal is clear."""
        return [name for name in sections if not self.needs_clear(name)]

    @cached_property
    def outer_approach(self) -> list[str]:
        """R19: where a train makes the signal clear, if that waits for one."""
        station = self.station
        if not self.strike_in:
            return []
        warning_s = max(station.warning_s(station.crossings[name]) for name in self.strike_in)
        signal = station.signals[self.entry]
        return self.not_needed(approach_of(station, signal, self.route.kind, warning_s))

    @property
    def strike(self) -> str | None:
        """The section on which a test shunt stands for the train that the signal waits for."""
        return self.outer_approach[-1] if self.outer_approach else None

    def aspect_before(self, next_signal: str) -> Aspect:
        """R9, for a next signal that is closed, straight or diverging."""
        if self.is_shunt:
            return Aspect.WHITE
        if self.diverging:
            closed = next_signal == "closed"
            return Aspect.YELLOW_YELLOW if closed else Aspect.FLASHING_YELLOW_YELLOW
        return {
            "closed": Aspect.YELLOW,
            "straight": Aspect.GREEN,
            "diverging": Aspect.FLASHING_YELLOW,
        }[next_signal]

    @cached_property
    def request(self) -> Line:
        return Line(step_for(self.table, self.name))

    @cached_property
    def cleared(self) -> tuple[Line, ...]:
        """Leaves the signal clear, and no test shunt on the rails."""
        return self._cleared_to(self.aspect)

    @cached_property
    def proceeding(self) -> tuple[Line, ...]:
        """The same, where other routes may change the aspect."""
        return self._cleared_to("proceed")

    def _cleared_to(self, aspect: str) -> tuple[Line, ...]:
        lines = (*self.asked, quietly(self.shows(aspect, self.patience_s)))
        if not self.strike:
            return lines
        return *lines, step("vacate {}", self.strike), self.settling

    @cached_property
    def asked(self) -> tuple[Line, ...]:
        """Asks for the route, and brings the train that its signal may be waiting for."""
        if not self.strike:
            return (self.request,)
        # The test shunt would keep points under it from moving.
        throwing = step("wait {}", self.station.timings.throw_s + _POINTS_MARGIN_S)
        return self.request, throwing, *self.striking

    @property
    def striking(self) -> tuple[Line, ...]:
        return (step("occupy {}", self.strike),) if self.strike else ()

    @property
    def recovery_s(self) -> float:
        """For a signal at stop to have its crossings closed again, once a train has struck in."""
        return self.patience_s if self.strike else 0

    @property
    def settling(self) -> Line:
        return step("wait {}", self.station.timings.settle_s + REACTION_S)

    def shows(self, aspect: str, within_s: float = REACTION_S) -> Line:
        return noted("expect signal {} {} within {}", self.entry, aspect, within_s)

    def keeps(self, aspect: str, for_s: float = REACTION_S) -> Line:
        return noted("expect signal {} {} for {}", self.entry, aspect, for_s)

    def drops(self, cause: Line, cure: Line, recovery_s: float = 0) -> tuple[Line, ...]:
        """R4, R5. That `open` then works shows that nothing else kept the signal at stop."""
        return (
            cause,
            self.shows(Aspect.STOP),
            cure,
            *self.striking,
            self.keeps(Aspect.STOP, recovery_s + self.recovery_s + 1),
            step("open {}", self.entry),
        )

    def is_refused(self, cites: Iterable[tuple[str, str]]) -> tuple[Line, ...]:
        return refused(self.request, cites), quietly(self.keeps(Aspect.STOP, 0.3))

    def names_of(self, points: str) -> list[str]:
        """These points, and any that move with them."""
        return [one.name for one in self.station.drives[self.station.drive_of[points]]]

    def immovable(self, points: str, lie: Position, verb: str = "throw") -> Line:
        rule = "R3" if verb == "throw" else "R14"
        command = step("{} {} {}", verb, points, lie.other)
        return refused(command, ((rule, name) for name in self.names_of(points)))

    def bars(self, other: Sheet) -> list[tuple[str, str]]:
        """What a refusal of the other route may cite while this one is set."""
        ours, theirs = self.route, other.route
        cites = [("R2", name) for name in theirs.sections if name in ours.sections]
        for drive, lie in other.drives.items():
            if self.drives.get(drive) is lie.other:
                cites += [("R2", name) for name in self.names_of(drive)]
        cites += [("R18", name) for name in theirs.sections if name in ours.overlap]
        cites += [("R18", s) for s in theirs.overlap if s in (*ours.sections, *ours.overlap)]
        cites += [("R17", name) for name in theirs.sections if name in ours.fouling]
        cites += [("R17", name) for name in theirs.fouling if name in ours.sections]
        return cites + [("R21", name) for name in self.met_by(other)]

    def met_by(self, other: Sheet) -> list[str]:
        """R21: this route's sections of a line, where they lie ahead of an opposing route."""
        return [
            name
            for ours in self.runs
            for line, end, sections in other.runs
            if line is ours.line and end != ours.end
            for name in line.beyond(end, sections, other.route.sections)
            if name in ours.sections
        ]

    def case(self, condition: str, action: str, expected: str, *lines: Line) -> Case:
        # A trip puts every signal to stop, which a replayed test must not take for a pass.
        return Case(self.name, condition, action, expected, (*lines, Line("expect state working")))

    def dropping_case(
        self, condition: str, action: str, cause: Line, cure: Line, recovery_s: float = 0
    ) -> Case:
        return self.case(
            condition,
            action,
            f"{self.entry} goes to stop, and stays there until it is opened",
            *self.cleared,
            *self.drops(cause, cure, recovery_s),
            self.shows(self.aspect),
        )
