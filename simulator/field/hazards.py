"""The hazard monitor: an independent judge that knows only the physical truth and the plan.

Accidents are reported as they happen, and so is what is taken from in front of a train that cannot
stop. A signal that lies is reported once it has done so for longer than the reaction time. The
world says what has changed, so nothing is searched in a quiet tick.
"""

from __future__ import annotations

from collections.abc import Iterator, Set
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from interlocking.station.braking import REACTION_S
from interlocking.station.plan import Aspect, Position, Signal, cycles
from simulator.field.devices import CLOSED
from simulator.field.fouling import Fouling
from simulator.field.network import Leg
from simulator.field.railway import Railway
from simulator.field.reach import reach
from simulator.field.roads import Road, road_from
from simulator.field.sighting import NEXT_OPEN
from simulator.field.single_lines import SingleLines
from simulator.field.trains import ACCELERATION_MPS2, Authority, Train, braking_distance_m

REACTION_TICKS = cycles(2.5)
_TOUCH_M = 1e-6  # vehicles that have just been uncoupled touch, but do not overlap
_TOO_LATE = "which could no longer stop"
MAX_KEPT = 1000  # of hazards, and of records; the oldest go first

# What each aspect promises the driver.
_STRAIGHT = (Aspect.YELLOW, Aspect.FLASHING_YELLOW, Aspect.GREEN)
# The authorities that come with a locked route.
_ROUTED = (Authority.MAIN, Authority.SHUNT, Authority.CALL_ON)


class Kind(StrEnum):
    COLLISION = "collision"
    POINTS_MOVED = "points-moved-under-vehicle"
    WRONG_POINTS = "ran-onto-wrong-points"
    SIGNAL_PASSED = "signal-passed-at-stop"
    BUFFER_OVERRUN = "buffer-overrun"
    OPEN_CROSSING = "ran-onto-open-crossing"
    PROCEED_TO_CROSSING = "proceed-to-open-crossing"
    PROCEED_TO_OCCUPIED = "proceed-to-occupied"
    PROCEED_TO_POINTS = "proceed-to-wrong-points"
    OPPOSING_PROCEEDS = "opposing-proceeds"
    TOO_PERMISSIVE = "aspect-too-permissive"
    LOCK_GIVEN_UP = "lock-given-up"
    POINTS_IN_FRONT = "points-moved-before-train"
    BARRIERS_IN_FRONT = "barriers-rose-before-train"
    BARRIERS_ROSE = "barriers-rose-over-train"
    SIGNALLED_ACROSS = "signalled-across-train"
    SIGNALLED_HEAD_ON = "signalled-head-on"
    OPPOSING_TRAINS = "opposing-trains-on-line"
    VEHICLE_FOUL = "vehicle-foul"
    EMERGENCY_PASS = "passed-under-emergency-braking"  # recorded, but no hazard


@dataclass(frozen=True)
class Hazard:
    tick: int
    kind: Kind
    text: str
    elements: tuple[str, ...]


class _Finding(NamedTuple):
    kind: Kind
    text: str
    elements: tuple[str, ...]


class _Warning(NamedTuple):
    """A signal went to stop while a train was moving."""

    tick: int
    aspect_before: Aspect
    stops_by_m: float


class HazardMonitor:
    def __init__(self, railway: Railway) -> None:
        self.hazards: list[Hazard] = []
        self.records: list[Hazard] = []
        self.count = 0
        self._railway = railway
        self._tick = 0
        self._roads: dict[str, Road] = {}  # of the signals that are open
        self._stale: dict[str, None] = {}  # signals to judge again, in a fixed order
        self._lies: dict[str, dict[Kind, _Finding]] = {}  # by signal
        self._due: dict[tuple[str, Kind], int] = {}  # when each is reported, if it lasts
        self._warnings: dict[Train, dict[str, _Warning]] = {}
        self._told: dict[Train, int] = {}  # when each last heard that signals ahead were open
        self._under_main: set[Train] = set()
        self._under_caution: set[Train] = set()  # by a call-on or an order
        self._orders: dict[Train, str] = {}  # the signal that each may pass at stop
        self._flagged: set[Train] = set()  # an order takes them over barriers that are not down
        self._sent: set[Train] = set()  # by a neighbour that was given the line
        self._collided: dict[Train, set[Train]] = {}
        self._locked: Set[str] = frozenset()
        self._opened: dict[str, int] = {}  # when each signal is judged against the trains
        self._lines, self._lines_stale = SingleLines(railway), False
        self._opposed: set[tuple[Train, Train, str]] = set()
        self._fouling, self._fouling_stale = Fouling(railway), False
        self._foul: set[tuple[Train, Train, str]] = set()

    def tick(self) -> None:
        """Runs before anything moves, and judges the state that the last tick left."""
        if self._stale:
            self._judge_signals()
        self._tick += 1
        if self._due:
            for (signal, kind), due in list(self._due.items()):
                if self._tick >= due:
                    del self._due[signal, kind]
                    self._report(*self._lies[signal][kind])
        if self._opened:
            for signal in [name for name, due in self._opened.items() if self._tick >= due]:
                del self._opened[signal]
                self._judge_opening(signal)
        if self._lines_stale:
            self._judge_lines()
        if self._fouling_stale:
            self._judge_fouling()

    def signal_changed(self, name: str, before: Aspect) -> None:
        # An aspect that came and went between two ticks was never seen, and excuses nothing.
        seen_open = before not in CLOSED and name in self._roads
        aspect = self._railway.signals[name].aspect
        if aspect in CLOSED:
            self._opened.pop(name, None)
            if seen_open:
                self._put_back(name, before)
        elif not (before.is_main_proceed and aspect.is_main_proceed):
            self._opened[name] = self._tick + REACTION_TICKS + 1
        self._stale[name] = None
        self.changed("signal", name)

    def neighbour_changed(self, end: str) -> None:
        if not self._railway.neighbour_open[end]:
            self._put_back(end, Aspect.GREEN)
        self.changed("end", end)

    def entered(self, train: Train, end: str) -> None:
        """A train is coming in by a line end."""
        self._told[train], self._lines_stale = self._tick, True
        if self._railway.line_given.get(end):
            self._sent.add(train)

    def changed(self, kind: str, name: str) -> None:
        """Blades have left or reached home, a section has filled or emptied, and so on."""
        element = kind, name
        if kind == "section" and name in self._fouling.sections:
            self._fouling_stale = True
        for signal, road in self._roads.items():
            if element in road.elements:
                self._stale[signal] = None

    def blades_started(self, points: str, trains: list[Train]) -> None:
        for train in trains:
            text = f"points {points} moved under train {train.name}"
            self._report(Kind.POINTS_MOVED, text, (points, train.name))

    def blades_driven(self, points: str) -> None:
        """The motor has started the blades."""
        for train in self._railway.trains.values():
            ahead = (one.leg for one in reach(train, self._railway) if one.leg is not train.head)
            if any(leg.points == points for leg in ahead):
                text = f"points {points} moved in front of train {train.name}, {_TOO_LATE}"
                self._report(Kind.POINTS_IN_FRONT, text, (points, train.name))

    def barriers_rose(self, crossing: str) -> None:
        railway = self._railway
        sections = railway.station.crossings[crossing].sections
        for train in railway.trains.values():
            # Further off than this, the barriers can be down again before the train comes.
            near_m = train.speed_mps * railway.station.timings.barriers_s
            if any(section in sections for section in train.sections):
                text = f"crossing {crossing} opened with train {train.name} on it"
                self._report(Kind.BARRIERS_ROSE, text, (crossing, train.name))
            elif train not in self._flagged and any(
                one.leg.section in sections and one.distance_m < near_m
                for one in reach(train, railway)
            ):
                text = f"crossing {crossing} opened in front of train {train.name}, {_TOO_LATE}"
                self._report(Kind.BARRIERS_IN_FRONT, text, (crossing, train.name))

    def observe_locks(self, locked: Set[str] | None) -> None:
        """Only the loss of a lock is judged. That a section shows locked excuses nothing."""
        unlocked = None if locked is None else self._locked - locked
        self._locked = locked or frozenset()
        if not unlocked:
            return
        for train in self._railway.trains.values():
            free = unlocked - set(train.sections)
            for leg, _, overrun in reach(train, self._railway):
                if leg.section in free and (overrun or train.authority in _ROUTED):
                    text = f"section {leg.section} was unlocked in front of train {train.name}"
                    elements = (str(leg.section), train.name)
                    self._report(Kind.LOCK_GIVEN_UP, f"{text}, {_TOO_LATE}", elements)
                    break

    def authorised(self, train: Train, signal: str | None) -> None:
        """A train has an order to pass a signal, or else to go on from where it is."""
        if signal:
            self._orders[train] = signal
        else:
            self._under_main.discard(train)
            self._under_caution.add(train)
            self._flagged.add(train)

    def ordered_over_crossing(self, train: Train) -> None:
        self._flagged.add(train)

    def passing(self, train: Train, leg: Leg, ahead: Leg | None, joint_m: float) -> None:
        """A train's head is passing from one leg to the next."""
        if leg.signal:
            self._passing_signal(train, leg.signal, joint_m)
        elif leg.ends_block and not self._railway.neighbour_open[leg.leave]:
            self._passed_at_stop(train, leg.leave, joint_m)
        if ahead is None:
            text = f"train {train.name} ran into buffer {leg.leave}"
            self._report(Kind.BUFFER_OVERRUN, text, (train.name, leg.leave))
            return
        if ahead.section in self._fouling.sections:
            self._fouling_stale = True
        if ahead.section != leg.section:
            self._entering(train, ahead)
        if ahead.points is not None:
            position = self._railway.points[ahead.points].position
            if position is not ahead.position:
                state = f"lay {position}" if position else "were not home"
                text = f"train {train.name} ran onto points {ahead.points}, which {state}"
                self._report(Kind.WRONG_POINTS, text, (train.name, ahead.points))

    def struck(self, train: Train, leg: Leg) -> list[Train]:
        """The trains that one has run into on a leg."""
        near_m, far_m = train.stretch(leg)
        found = []
        for other in self._railway.on_piece[leg.piece]:
            other_near_m, other_far_m = other.stretch(leg)
            if other is train or min(far_m - other_near_m, other_far_m - near_m) < _TOUCH_M:
                continue
            found.append(other)
            if other not in self._collided.setdefault(train, set()):
                self._collided[train].add(other)
                self._collided.setdefault(other, set()).add(train)
                place = leg.section or leg.enter or leg.leave
                text = f"train {train.name} collided with train {other.name} at {place}"
                self._report(Kind.COLLISION, text, (train.name, other.name, place))
        return found

    def forget(self, train: Train) -> None:
        """The train has gone, or starts a new movement."""
        self._warnings.pop(train, None)
        self._told.pop(train, None)
        self._orders.pop(train, None)
        for trains in (self._under_main, self._under_caution, self._flagged, self._sent):
            trains.discard(train)
        for other in self._collided.pop(train, ()):
            self._collided[other].discard(train)

    def _entering(self, train: Train, ahead: Leg) -> None:
        """A train is entering a section. Whoever gives an order answers for the road traffic."""
        if crossing := self._railway.open_crossing(ahead.section):
            text = f"train {train.name} ran onto crossing {crossing}, which was not closed"
            elements = (train.name, crossing)
            if train in self._flagged:
                _keep(self.records, Hazard(self._tick, Kind.OPEN_CROSSING, text, elements))
            else:
                self._report(Kind.OPEN_CROSSING, text, elements)

    def _passing_signal(self, train: Train, signal: Signal, joint_m: float) -> None:
        ordered = self._orders.get(train) == signal.name
        if ordered:
            del self._orders[train]
        elif not signal.is_main and (train in self._under_main or train in self._under_caution):
            return
        aspect = self._railway.signals[signal.name].aspect
        self._flagged.discard(train)
        if signal.is_main:
            self._sent.discard(train)
            self._lines_stale = True
        if aspect is Aspect.CALL_ON or (ordered and aspect in CLOSED):
            self.authorised(train, None)
            if not ordered:
                self._flagged.discard(train)
            return
        self._under_caution.discard(train)
        if aspect in CLOSED:
            aspect = self._passed_at_stop(train, signal.name, joint_m)
        elif aspect in NEXT_OPEN:
            self._told[train] = self._tick
        if aspect.is_main_proceed:
            self._under_main.add(train)
        else:
            self._under_main.discard(train)

    def _put_back(self, signal: str, before: Aspect) -> None:
        for train in self._railway.trains.values():
            speed_mps = train.speed_mps and train.speed_mps + ACCELERATION_MPS2 * REACTION_S
            stops_by_m = train.head_m + _stopping_m(min(speed_mps, train.top_speed_mps))
            self._warnings.setdefault(train, {})[signal] = _Warning(self._tick, before, stops_by_m)

    def _passed_at_stop(self, train: Train, signal: str, joint_m: float) -> Aspect:
        """Gives the aspect under which the train was running."""
        text, elements = f"train {train.name} passed signal {signal} at stop", (train.name, signal)
        warning = self._warnings.get(train, {}).get(signal)
        if warning and (joint_m <= warning.stops_by_m or self._misled(train, warning, joint_m)):
            text += ", which was put back within its braking distance"
            _keep(self.records, Hazard(self._tick, Kind.EMERGENCY_PASS, text, elements))
            return warning.aspect_before
        self._report(Kind.SIGNAL_PASSED, text, elements)
        return Aspect.STOP

    def _misled(self, train: Train, warning: _Warning, joint_m: float) -> bool:
        """The driver was truly told that the signal was open, and saw too late that it was not."""
        return (
            joint_m < train.promised_m
            and self._told.get(train, 0) <= warning.tick + REACTION_TICKS
            and _stopping_m(train.top_speed_mps) > self._railway.sighting_m
        )

    def _judge_opening(self, signal: str) -> None:
        """A signal has opened. Its road must not meet a train whose driver will not see that."""
        self._lines_stale = True
        if Kind.PROCEED_TO_OCCUPIED in self._lies.get(signal, ()):
            return
        station = self._railway.station
        if station.ends.get(station.signals[signal].at) == "buffer":
            return  # nothing can stand behind it
        ways = self._roads[signal].ways
        is_main = self._railway.signals[signal].aspect.is_main_proceed
        for train in self._railway.trains.values():
            # It would stop for the other train, but that one's driver will not be looking out.
            if is_main and any(
                ways.get(leg.piece) == (leg.leave, leg.enter) for leg in self._runs_in_over(train)
            ):
                self._report_head_on(signal, train)
                continue
            for leg, _, overrun in reach(train, self._railway):
                way = ways.get(leg.piece, (leg.enter, leg.leave))
                if way == (leg.enter, leg.leave) or not (overrun or train in self._under_main):
                    continue
                if way != (leg.leave, leg.enter):
                    text = f"signal {signal} opened across the way of train {train.name}"
                    self._report(
                        Kind.SIGNALLED_ACROSS, f"{text}, {_TOO_LATE}", (signal, train.name)
                    )
                elif overrun or not train.crawled:
                    self._report_head_on(signal, train)
                break

    def _runs_in_over(self, train: Train) -> Iterator[Leg]:
        """What a train from a line end has yet to cover, up to its first signal or points."""
        if train.runs_in and train.speed_mps and not train.under_orders:
            for leg in self._railway.onward_from(train.head):
                if leg.points:
                    return
                yield leg
                if leg.signal:
                    return

    def _report_head_on(self, signal: str, train: Train) -> None:
        text = f"signal {signal} opened head on against train {train.name}, which was still running"
        self._report(Kind.SIGNALLED_HEAD_ON, text, (signal, train.name))

    def _judge_lines(self) -> None:
        def is_open(name: str) -> bool:
            return self._railway.signals[name].aspect.is_main_proceed and name not in self._opened

        before, self._opposed, self._lines_stale = self._opposed, set(), False
        for pair in self._lines.opposed(self._under_main | self._sent, is_open):
            self._opposed.add(pair)
            if pair not in before:
                one, other, section = pair[0].name, pair[1].name, pair[2]
                text = f"trains {one} and {other} were signalled against each other"
                text += f" into the single line of section {section}"
                self._report(Kind.OPPOSING_TRAINS, text, (one, other, section))

    def _judge_fouling(self) -> None:
        """While anything is foul this runs in every tick, since either train may start to move."""
        found = dict.fromkeys(self._fouling.found())
        self._foul &= found.keys()
        self._fouling_stale = bool(found)
        for train, other, section in found:
            if (train, other, section) not in self._foul and (train.speed_mps or other.speed_mps):
                self._foul.add((train, other, section))
                text = f"train {other.name} in section {section} was foul of train {train.name}"
                self._report(Kind.VEHICLE_FOUL, text, (other.name, section, train.name))

    def _judge_signals(self) -> None:
        touched: set[int] = set()
        for name in self._stale:
            head = self._railway.signals[name]
            old = self._roads.pop(name, None)
            if old:
                touched.update(old.ways)
            if head.aspect not in CLOSED:
                road = self._roads[name] = road_from(self._railway, head.plan, head.aspect)
                touched.update(road.ways)
        for name, road in self._roads.items():
            if not touched.isdisjoint(road.ways):
                self._stale[name] = None
        for name in self._stale:
            lies = {finding.kind: finding for finding in self._findings(name)}
            before = self._lies.pop(name, {})
            for kind in before:
                if kind not in lies:
                    self._due.pop((name, kind), None)
            for kind in lies:
                if kind not in before:
                    self._due[name, kind] = self._tick + REACTION_TICKS + 1
            if lies:
                self._lies[name] = lies
        self._stale.clear()

    def _findings(self, name: str) -> Iterator[_Finding]:
        railway = self._railway
        aspect = railway.signals[name].aspect
        if not aspect.is_main_proceed:
            return
        road = self._roads[name]
        shows = f"signal {name} showed {aspect}"
        if section := next((s for s in road.sections if railway.circuits[s].vehicles), None):
            text = f"{shows} towards a vehicle in section {section}"
            yield _Finding(Kind.PROCEED_TO_OCCUPIED, text, (name, section))
        if crossing := next(filter(None, map(railway.open_crossing, road.sections)), None):
            text = f"{shows} towards crossing {crossing}, which was not closed"
            yield _Finding(Kind.PROCEED_TO_CROSSING, text, (name, crossing))
        if rival := self._rival(name, road):
            text = f"{shows} against the proceed aspect of signal {rival}"
            yield _Finding(Kind.OPPOSING_PROCEEDS, text, (name, rival))
        elif road.end and railway.line_given.get(road.end):
            text = f"{shows} towards {road.end}, where the line was given to the neighbour"
            yield _Finding(Kind.OPPOSING_PROCEEDS, text, (name, road.end))
        if road.astray:
            text = f"{shows} towards points {road.astray}, which were not home for it"
            yield _Finding(Kind.PROCEED_TO_POINTS, text, (name, road.astray))
        elif untruth := self._untruth(aspect, road):
            yield _Finding(Kind.TOO_PERMISSIVE, f"{shows} although {untruth}", (name,))

    def _rival(self, name: str, road: Road) -> str | None:
        """An open signal whose road meets this one head on or crosses it."""
        for other, other_road in self._roads.items():
            # Two main aspects against each other are one hazard, told of the first name.
            if other <= name and self._railway.signals[other].aspect.is_main_proceed:
                continue
            shared = road.ways.keys() & other_road.ways.keys()
            if any(road.ways[piece] != other_road.ways[piece] for piece in shared):
                return other
        return None

    def _untruth(self, aspect: Aspect, road: Road) -> str | None:
        """The promise of an aspect that the line ahead does not keep (R9)."""
        if aspect in _STRAIGHT and Position.REVERSE in road.positions:
            return "its route diverged"
        if road.next_signal:
            following = self._railway.signals[road.next_signal].aspect
        else:
            is_open = self._railway.neighbour_open.get(road.end or "", False)
            following = Aspect.GREEN if is_open else Aspect.STOP
        if aspect in NEXT_OPEN and not following.is_main_proceed:
            return f"the way was closed at {road.next_signal or road.end}"
        if aspect is Aspect.GREEN and following not in _STRAIGHT:
            return f"signal {road.next_signal} was open for a diverging route"
        return None

    def _report(self, kind: Kind, text: str, elements: tuple[str, ...]) -> None:
        self.count += 1
        _keep(self.hazards, Hazard(self._tick, kind, text, elements))


def _stopping_m(speed_mps: float) -> float:
    """What the design of a station allows a driver."""
    return speed_mps * REACTION_S + braking_distance_m(speed_mps)


def _keep(kept: list[Hazard], hazard: Hazard) -> None:
    kept.append(hazard)
    del kept[:-MAX_KEPT]
