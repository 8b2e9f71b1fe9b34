"""One row of the derived table, with the steps that every test of it is made from."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

from interlocking.station.plan import Aspect, Position, Station
from interlocking.station.table import ControlTable, Route
from simulator.commissioning.case import Case, Line
from simulator.commissioning.phrases import REACTION_S, noted, refused, step
from simulator.scenario.route_steps import step_for

# Beyond the time that blades or barriers take: telegrams, locking, and proving the barriers.
_POINTS_MARGIN_S, _BARRIERS_MARGIN_S = 1.0, 4.0


class Sheet:
    def __init__(self, station: Station, table: ControlTable, route: Route) -> None:
        self.station, self.table, self.route = station, table, route
        self.name, self.entry = route.name, route.entry
        self.is_shunt = route.kind == "shunt"
        self.is_automatic = station.signals[route.entry].automatic and not self.is_shunt
        self.diverging = Position.REVERSE in route.points.values()
        self.approach = station.approach(station.signals[route.entry])
        last = route.sections[-1]
        self.spared = last if self.is_shunt and station.is_plain(last) else None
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
        return self.request, self.shows(self.aspect, self.patience_s)._replace(noted=False)

    def shows(self, aspect: Aspect, within_s: float = REACTION_S) -> Line:
        return noted("expect signal {} {} within {}", self.entry, aspect, within_s)

    def keeps(self, aspect: Aspect, for_s: float = REACTION_S) -> Line:
        return noted("expect signal {} {} for {}", self.entry, aspect, for_s)

    def drops(self, cause: Line, cure: Line, recovery_s: float = 0) -> tuple[Line, ...]:
        """R4, R5. That `open` then works shows that nothing else kept the signal at stop."""
        return (
            cause,
            self.shows(Aspect.STOP),
            cure,
            self.keeps(Aspect.STOP, recovery_s + 1),
            step("open {}", self.entry),
        )

    def is_refused(self, cites: Iterable[tuple[str, str]]) -> tuple[Line, ...]:
        return refused(self.request, cites), self.keeps(Aspect.STOP, 0.3)._replace(noted=False)

    def names_of(self, points: str) -> list[str]:
        """These points, and any that move with them."""
        return [one.name for one in self.station.drives[self.station.drive_of[points]]]

    def immovable(self, points: str, lie: Position, verb: str = "throw") -> Line:
        rule = "R3" if verb == "throw" else "R14"
        command = step("{} {} {}", verb, points, lie.other)
        return refused(command, ((rule, name) for name in self.names_of(points)))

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
