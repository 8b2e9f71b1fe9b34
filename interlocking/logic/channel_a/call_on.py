"""R15: call-on. No row of the table describes it, since its path is however the points lie."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from graphlib import TopologicalSorter

from interlocking.logic.channel_a import lines
from interlocking.logic.channel_a.box import Box, Claim
from interlocking.logic.channel_a.points import Drive
from interlocking.logic.channel_a.row import Row
from interlocking.logic.channel_a.running_in import unopposed
from interlocking.logic.equations import Term
from interlocking.logic.variables import Var
from interlocking.station.approaches import approach_of
from interlocking.station.lines import runs_on
from interlocking.station.plan import Lamp, Piece, Points, Signal, Way

_Entering = tuple[Piece, str]


class Reach:
    """Every way from a signal to the next main signals, and when each part of it lies ahead."""

    def __init__(self, box: Box, signal: Signal) -> None:
        self._box = box
        self.follows: dict[str, dict[str, None]] = defaultdict(dict)
        self.terminal: set[str] = set()
        self.ends: dict[str, Term] = {}
        start = (box.station.first_piece(signal), signal.at)
        leads_here: dict[_Entering, list[Term]] = defaultdict(list, {start: [box.always]})
        in_section: dict[str, list[Term]] = defaultdict(list)
        self.entered = list(self._in_order(start))
        for piece, joint in self.entered:
            here = box.any_of(leads_here[piece, joint])
            in_section[piece.section].append(here)
            for way in piece.ways(joint):
                onward = here & self._may_lead(piece, joint, way)
                if (beyond := self._beyond(piece, way)) is None:
                    self.terminal.add(piece.section)
                    self.ends[way.joint] = self.ends.get(way.joint, box.never) | onward
                    continue
                leads_here[beyond].append(onward)
                if beyond[0].section != piece.section:
                    self.follows[beyond[0].section][piece.section] = None
        self.ahead = {name: box.any_of(terms) for name, terms in in_section.items()}

    def _in_order(self, start: _Entering) -> Iterator[_Entering]:
        before: dict[_Entering, list[_Entering]] = {start: []}
        stack = [start]
        while stack:
            piece, joint = entering = stack.pop()
            for beyond in filter(None, (self._beyond(piece, way) for way in piece.ways(joint))):
                if beyond not in before:
                    stack.append(beyond)
                before.setdefault(beyond, []).append(entering)
        return iter(TopologicalSorter(before).static_order())

    def _beyond(self, piece: Piece, way: Way) -> _Entering | None:
        ahead = self._box.station.beyond(way.joint, piece)
        signal = ahead and self._box.station.signal_into(way.joint, ahead)
        return None if ahead is None or (signal and signal.is_main) else (ahead, way.joint)

    def _may_lead(self, piece: Piece, joint: str, way: Way) -> Term:
        if not isinstance(piece, Points) or joint != piece.toe or way.position is None:
            return self._box.always
        return self._box.may_lie(piece.name, way.position)


class CallOn:
    def __init__(self, box: Box, signal: Signal) -> None:
        self.box, self.name, self.first = box, signal.name, signal.into
        self.reach = Reach(box, signal)
        self.ahead = self.reach.ahead
        self.holds = {name: box.read("call-holds", self.name, name) for name in self.ahead}
        self.active = box.any_of(self.holds.values())
        self.unfouled = box.all_of(
            (~holds | box.read("clear", name)).because(
                "R8", f"section {name} of the call-on is occupied", name
            )
            for name, holds in self.holds.items()
        )
        berth = box.station.approach(signal)
        self._berth_clear = box.read("clear", berth) if berth else box.never
        self._left_berth = box.just_cleared(berth) if berth else box.never
        approach = [box.read("clear", name) for name in approach_of(box.station, signal)]
        undue = ~box.due.get(self.name, box.never)
        self._approach_clear = box.all_of(approach) & undue if approach else box.never
        self._runs = runs_on(box.lines, self.reach.entered)
        self._lit = box.read("calling", self.name)
        self._can_light = box.read("healthy", self.name) & box.read("sound", self.name, Lamp.WHITE)
        self.new_holds: dict[str, Term] = {}
        for name, holds in self.holds.items():
            holder = f"the call-on from {self.name}"
            box.on_section[name].append(Claim(holder, self.name, holds, self._lit, is_call_on=True))
        for run in self._runs:
            for name in run.sections:
                box.on_line[name, run.end].append(self.holds[name])
        for piece, joint in self.reach.entered:
            for way in piece.ways(joint):
                beyond = box.station.beyond(way.joint, piece)
                if exit := beyond and box.station.signal_into(way.joint, beyond):
                    name = piece.section
                    box.received[exit.name].append(self.holds[name] & self._entered(name))

    @property
    def confirmed(self) -> Term:
        return self.box.confirmed[Var("call-on", self.name)]

    def permitted(self, rows: Sequence[Row], drives: Mapping[str, Drive]) -> Term:
        box, name = self.box, self.name
        at_stop = ~box.any_of(row.bit("open") for row in rows)
        return box.all_of(
            (
                box.released,
                box.unblocked("signal", name),
                at_stop.because("R15", f"signal {name} is not at stop", name),
                self._can_light.because("R15", f"signal {name} cannot light its white lamp", name),
                self.path_is_steady(drives),
                *(~ahead | self._may_take(s, drives) for s, ahead in self.ahead.items()),
                *(~ahead | lines.is_ours(box, end) for end, ahead in self.reach.ends.items()),
                *(
                    ~self.ahead[name]
                    | lines.is_free(box, run._replace(sections=(name,)), self.ahead)
                    for run in self._runs
                    for name in run.sections
                ),
                *(
                    ~self.ahead[piece.section] | unopposed(box, piece, joint)
                    for piece, joint in self.reach.entered
                ),
            )
        )

    def path_is_steady(self, drives: Mapping[str, Drive]) -> Term:
        """No points ahead are moving, so the path is still the one that the dispatcher saw."""
        return self.box.all_of(
            ~ahead | drive.still("R15")
            for section, ahead in self.ahead.items()
            for drive in self._within(section, drives)
        )

    def define(self, cancelled: Term, rows: Sequence[Row]) -> None:
        box, confirmed = self.box, self.confirmed
        given_up, cancelling = self._define_cancel(cancelled, rows)
        left = self._left_behind()
        for name, holds in self.holds.items():
            ends = holds & (box.freed(name) | ~confirmed & (left[name] | given_up))
            new = self._store("call-holds", confirmed & self.ahead[name], ends, name)
            self._store("call-entered", self._entering(name), ~self.active | confirmed, name)
            self.new_holds[name] = new
            box.output(Var("call-locked", name), new)
            box.output(Var("call-active", self.name), new)
            box.output(Var("train-locked", name), new)
            box.output(Var("releasing", name), new & cancelling)
            for points in box.points_in(name):
                box.output(Var("routed", points.name), new)
        self._define_lamp(cancelled)

    def _store(self, family: str, sets: Term, resets: Term, section: str = "") -> Term:
        return self.box.store(Var(family, self.name, section), sets, resets)

    def _entered(self, section: str) -> Term:
        return self.box.read("call-entered", self.name, section)

    def _within(self, section: str, drives: Mapping[str, Drive]) -> list[Drive]:
        drive_of = self.box.station.drive_of
        return [drives[drive_of[points.name]] for points in self.box.points_in(section)]

    def _may_take(self, section: str, drives: Mapping[str, Drive]) -> Term:
        box = self.box
        return box.all_of(
            (
                box.free(section, "R15", but=self.name),
                box.outside_overlaps(section, "R15", but=self.name),
                box.unguarded(section, but=self.name),
                box.not_freeing(section),
                box.unblocked("section", section),
                *(drive.not_local for drive in self._within(section, drives)),
            )
        )

    def _spent(self) -> Term:
        """R6: the movement has passed the signal. A call-on is for that one movement."""
        first_clear = self.box.read("clear", self.first)
        return ~first_clear & self._left_berth | self._entered(self.first) & first_clear

    def _define_lamp(self, cancelled: Term) -> None:
        box, name = self.box, self.name
        put_out = box.any_of(
            (
                box.read("call-time", name),
                self._spent(),
                ~self._can_light,
                box.stopped(name),
                cancelled,
                *(holds & box.confirmed[Var("release", s)] for s, holds in self.holds.items()),
                *(ahead & ~self.holds[section] for section, ahead in self.ahead.items()),
            )
        )
        lit = self._store("calling", self.confirmed, put_out & ~self.confirmed)
        box.output(Var("light-call-on", name), lit)
        box.circuit.define(Var("call-time", name), self._lit & ~self.confirmed)

    def _define_cancel(self, cancelled: Term, rows: Sequence[Row]) -> tuple[Term, Term]:
        """R8. Returns "it is given up", and the new `call-cancelling`."""
        box, name = self.box, self.name
        cancelling = box.read("call-cancelling", name)
        unapproached = ~box.read("call-approached", name) & self._approach_clear
        short, long = (box.read(f"call-{span}-delay", name) for span in ("short", "long"))
        given_up = cancelling & self.unfouled & (long | short & unapproached)
        in_force = self.active | self.confirmed
        inherited = self.confirmed & box.any_of(row.bit("approached") for row in rows)
        self._store("call-approached", ~self._approach_clear & in_force | inherited, ~in_force)
        for timer in ("call-short-delay", "call-long-delay"):
            box.circuit.define(Var(timer, name), cancelling)
        ends = given_up | ~self.unfouled | ~self.active | self.confirmed
        return given_up, self._store("call-cancelling", cancelled, ends)

    def _is_berth(self, section: str) -> bool:
        return section in self.reach.terminal and self.box.station.is_plain(section)

    def _entering(self, section: str) -> Term:
        """R7. A later section may show occupied all along, so no change in it is looked for."""
        box = self.box
        if section == self.first:
            # An earlier train that is still on it is not the one that was called on.
            newly = box.newly_occupied(section)
            from_behind = ~self._berth_clear if self._is_berth(section) else newly
        else:
            behind = self.reach.follows[section]
            from_behind = box.any_of(box.trodden(name) & self._entered(name) for name in behind)
        return self.holds[section] & box.trodden(section) & from_behind

    def _left_behind(self) -> dict[str, Term]:
        """R7: when each section has been run through, or is the berth that the train stands in."""
        box, follows = self.box, self.reach.follows
        none_follows = self._berth_clear | box.read("stop-time", self.name)
        through = {}
        for name, holds in self.holds.items():
            behind = box.any_of(self.holds[before] for before in follows[name])
            onward = [after for after in self.holds if name in follows[after]]
            left = box.any_of(map(self._entered, onward + [name] * (name in self.reach.terminal)))
            in_turn = ~self._lit & none_follows if name == self.first else ~behind
            through[name] = holds & in_turn & box.settled(name) & left

        def stood_in(name: str) -> Term:
            if name == self.first:
                return self._entered(name) & ~self._lit & self._berth_clear
            return self._entered(name) & box.any_of(through[before] for before in follows[name])

        return {n: term | stood_in(n) if self._is_berth(n) else term for n, term in through.items()}
