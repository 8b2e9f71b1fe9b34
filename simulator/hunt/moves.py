"""The adversary's moves, drawn by lot. Each aims at one train, or at the track round it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from random import Random

from interlocking.station.plan import Position, Signal
from simulator.engine.lean import LeanStation
from simulator.field.devices import CLOSED
from simulator.field.network import MAX_LENGTH_M, Leg
from simulator.field.world import MAX_SPEED_KMH
from simulator.hunt.fairness import fits_behind
from simulator.hunt.intents import Acts, act
from simulator.hunt.outlook import Outlook
from simulator.hunt.survey import Path, Survey

_ENGINE_M = 10
_LENGTHS_M = (_ENGINE_M, _ENGINE_M, 20, 60, 200, 200, 600, 1500)
_SPEEDS_KMH = (5, 15, 24, 30, 40, 60, 80)
_PAUSES_S = (0, 0, 0.3, 1, 3, 5.5, 8, 15, 30, 65, 190)
_MOST_ROUTES_IN_REAR = 12
_LEGS_BEYOND = 12

Move = Callable[["Moves", Outlook], Iterator[Acts]]


class Moves:
    """Each move gives lists of acts. The acts of a list go in order, and lists side by side."""

    def __init__(
        self, survey: Survey, stage: LeanStation, random: Random, names: Iterator[str]
    ) -> None:
        self._survey, self._stage, self._random, self._names = survey, stage, random, names
        self._step, self._station, self._world = survey.step, survey.station, stage.world

    def opening(self, aim: Path | str, *, fastest: bool = False) -> Iterator[Acts]:
        """Runs a train over a path, or in from a line end. Others may stand in wait for it."""
        random = self._random
        if isinstance(aim, str):
            rival = self._rival_path(self._survey.unsignalled[aim], [])
            if rival and random.random() < 0.6:
                yield self._at_signal(rival.entry, engine=True)
            yield self._from_end(aim, 0, fastest=fastest)
            return
        journey = self._journey_over(aim, fastest)
        legs = [leg for path in journey for leg in path.legs]
        if random.random() < 0.6:
            beyond = self._with_beyond(legs)
            if rival := self._rival_path(beyond[legs.index(aim.legs[0]) :], journey):
                yield self._at_signal(rival.entry, engine=True)
        if random.random() < (0.3 if journey[-1].is_shunt else 0.03):
            yield self._vehicle(legs[-1].section or "")
        ends = self._survey.ends_before[journey[0].entry.name]
        if ends and (fastest or random.random() < 0.8):
            yield self._from_end(random.choice(ends), random.choice((0, 6, 20, 20)), legs, fastest)
        else:
            yield self._at_signal(journey[0].entry, legs, fastest, engine=aim.is_shunt)
        if random.random() < 0.3:
            journey.reverse()
        for path in journey:
            if path.is_shunt or not path.entry.automatic:
                yield [act(path.step)]

    def chances(self, outlook: Outlook, may_fail: bool) -> dict[Move, float]:
        """How promising each move is against a train."""
        moving, station, signals = outlook.train.speed_mps > 0, self._station, self._world.signals
        is_open = any(signals[signal.name].aspect not in CLOSED for signal in outlook.signals)
        chances: dict[Move, float] = {
            Moves._put_back: is_open * (12 if outlook.brakes_too_late else 4),
            Moves._route_on: bool(outlook.held_at) * (1.5 if moving else 6),
            Moves._oppose: 6,
            Moves._follow: 1.5,
            Moves._fail_joint: may_fail * (9 if outlook.nearness > 1 else 3),
            Moves._fail: 3 * may_fail,
            Moves._halt: 1.5 * moving,
            Moves._turn_back: 1.5 if moving else 5,
            Moves._couple: 2 * (not moving),
            Moves._play_neighbour: bool(station.line_ends) + 2 * bool(station.single_lines),
            Moves._move_points: bool(station.points),
            Moves._any_command: 2,
        }
        return {move: chance for move, chance in chances.items() if chance}

    # Trains

    def _journey_over(self, aim: Path, fastest: bool) -> list[Path]:
        random, journey = self._random, [aim]
        wanted = random.choice((0, 0, 1) if aim.is_shunt else (0, 1, 2, 3, 4)[2 * fastest :])
        for count in range(_MOST_ROUTES_IN_REAR):
            entry = journey[0].entry
            berth = self._survey.berths[entry.name]
            paths = [p for p in self._survey.ending[entry.name] if aim.is_shunt or not p.is_shunt]
            if not paths or (count >= wanted and berth not in self._stage.locked):
                break
            journey.insert(0, self._one_of(paths))
        return journey + self._onward(aim.next_signal, random.choice((0, 0, 0, 1, 2, 3)))

    def _onward(self, signal: Signal | None, count: int) -> list[Path]:
        paths: list[Path] = []
        while signal and len(paths) < count and self._survey.starting[signal.name]:
            paths.append(self._one_of(self._survey.starting[signal.name]))
            signal = paths[-1].next_signal
        return paths

    def _one_of(self, paths: list[Path]) -> Path:
        """A fast path is likelier than a slow one, since it leaves the least room to stop."""
        weights = [p.limit_mps / (1 + 2 * p.is_shunt) for p in paths]
        return self._random.choices(paths, weights)[0]

    def _length_m(self, legs: Sequence[Leg] = (), *, engine: bool = False) -> int:
        random = self._random
        length_m: float = random.choice(_LENGTHS_M[:3] if engine else _LENGTHS_M)
        if legs and not engine and random.random() < 0.2:
            length_m = random.choice(legs).length_m + random.choice((-20, -6, 1, 30))
        return round(min(max(length_m, _ENGINE_M), MAX_LENGTH_M))

    def _speed_kmh(self, fastest: bool) -> int:
        speed_kmh = round(min(self._survey.fastest_kmh + 20, MAX_SPEED_KMH))
        if fastest or self._random.random() < 0.5:
            return speed_kmh
        return min(self._random.choice(_SPEEDS_KMH), speed_kmh)

    def _from_end(
        self, end: str, after_s: float, legs: Sequence[Leg] = (), fastest: bool = False
    ) -> Acts:
        size = ("length", self._length_m(legs), "speed", self._speed_kmh(fastest))
        train = act(self._step("train", next(self._names), "at", end, *size), after_s)
        if end not in self._station.single_lines:
            return [train]
        offer, withdraw = (self._step("neighbour", end, word) for word in ("offer", "withdraw"))
        return [act(offer), train, act(withdraw, self._random.choice(_PAUSES_S))]

    def _at_signal(
        self, signal: Signal, legs: Sequence[Leg] = (), fastest: bool = False, *, engine: bool
    ) -> Acts:
        length_m = self._length_m(legs, engine=engine)
        while length_m > _ENGINE_M and not fits_behind(self._stage, signal, length_m):
            length_m = max(length_m // 2, _ENGINE_M)
        size = ("length", length_m, "speed", self._speed_kmh(fastest))
        return [act(self._step("train", next(self._names), "behind", signal.name, *size))]

    def _vehicle(self, section: str) -> Acts:
        return [act(self._step("vehicle", next(self._names), "in", section, "length", _ENGINE_M))]

    def _follow(self, outlook: Outlook) -> Iterator[Acts]:
        """A second train takes the same way."""
        tail = outlook.train.legs[-1][0]
        paths = [p for p in self._survey.over[tail.section] if tail in p.legs]
        ends = [end for end in self._survey.entrances if tail in self._survey.unsignalled[end]]
        if paths or ends:
            yield from self.opening(self._one_of(paths) if paths else self._random.choice(ends))

    def _halt(self, outlook: Outlook) -> Iterator[Acts]:
        name, pause_s = outlook.train.name, self._random.choice((5, 20, 40, 70, 130, 200, 330))
        yield [act(self._step("stop train", name)), act(self._step("start train", name), pause_s)]

    def _turn_back(self, outlook: Outlook) -> Iterator[Acts]:
        train, random = outlook.train, self._random
        stop = [act(self._step("stop train", train.name))] * (random.random() < 0.6)
        reverse = act(self._step("reverse train", train.name), random.choice(_PAUSES_S))
        behind = [leg.back for leg in reversed(outlook.way[: outlook.committed + 1])]
        behind += self._world.railway.onward_from(train.head.back)
        signals = [leg.signal for leg in behind if leg.signal][:2]
        back = self._onward(random.choice(signals), random.choice((1, 1, 2))) if signals else []
        yield [*stop, reverse, *(act(path.step) for path in back)]

    def _couple(self, outlook: Outlook) -> Iterator[Acts]:
        train = outlook.train
        rear_m = round(train.length_m * self._random.choice((0.1, 0.5, 0.9)))
        if len(self._world.trains) > 1 and self._random.random() < 0.5:
            yield [act(self._step("attach", train.name), within_s=60)]
        else:
            words = ("length", max(rear_m, 1), "as", next(self._names))
            yield [act(self._step("detach", train.name, *words), within_s=60)]
        yield from self._route_on(outlook)

    # The dispatcher

    def _route_on(self, outlook: Outlook) -> Iterator[Acts]:
        if signal := outlook.held_at:
            yield [act(self._step("open", signal.name), within_s=10)]
            for path in self._onward(signal, self._random.choice((1, 1, 2, 3))):
                yield [act(path.step)]

    def _put_back(self, outlook: Outlook) -> Iterator[Acts]:
        """Takes a signal from a train, and uses what that frees."""
        random, step = self._random, self._step
        signal = random.choice(outlook.signals[: random.choice((1, 2, 4))])
        name, pause_s = signal.name, random.choice(_PAUSES_S)
        cancel, again = act(step("cancel", name)), act(step("open", name), pause_s, 20)
        unblock = act(step("unblock signal", name), pause_s)
        yield random.choice(
            (
                *([cancel], [cancel], [cancel], [cancel], [cancel, again], [cancel, again, cancel]),
                [act(step("close", name)), again],
                [act(step("close", name)), act(cancel.step, pause_s)],
                [act(step("block signal", name)), unblock, cancel],
            )
        )
        paths = self._survey.starting[name]
        if paths and random.random() < 0.4:
            # The same signal may then be given up for a second time, or lead somewhere else.
            other = act(random.choice(paths).step, 0.5)
            yield [other, *[act(cancel.step, random.choice(_PAUSES_S))] * (random.random() < 0.5)]
        if random.random() < 0.3:
            yield from self._oppose(outlook)

    def _with_beyond(self, way: list[Leg]) -> list[Leg]:
        """With what follows it: all the plain track, and a little of the points after that."""
        legs, left = list(way), self._random.choice((0, 2, 2, 6))
        for leg in self._world.railway.onward_from(way[-1]):
            left -= leg.points is not None
            if left < 0 or leg.section is None or len(legs) > len(way) + _LEGS_BEYOND:
                break
            legs.append(leg)
        return legs

    def _rival_path(self, legs: list[Leg], own: list[Path]) -> Path | None:
        """One that meets these legs head on, crosses them, joins them or passes foul of them."""
        random, survey = self._random, self._survey
        # A train that stood in the way would only keep the other's routes from being set.
        taken = {leg.section for path in own if not path.is_shunt for leg in path.legs}
        along = {leg.signal.name for leg in legs if leg.signal} | {p.entry.name for p in own}
        waiting = {t.head.signal.name for t in self._world.trains.values() if t.head.signal}
        sections = [leg.section for leg in legs if leg.section]
        sections += [other for section in sections for other in survey.foul_with[section]]
        by_entry: dict[str, list[Path]] = {}
        for section in dict.fromkeys(sections):
            for path in survey.over[section]:
                if path.entry.name not in along and survey.berths[path.entry.name] not in taken:
                    by_entry.setdefault(path.entry.name, []).append(path)
        if not by_entry:
            return None
        (entry,) = random.choices(list(by_entry), [1 + 8 * (name in waiting) for name in by_entry])
        return random.choice(by_entry[entry])

    def _oppose(self, outlook: Outlook) -> Iterator[Acts]:
        random, train = self._random, outlook.train
        legs = self._with_beyond([*(leg for leg, _ in reversed(train.legs)), *outlook.way[1:]])
        if (path := self._rival_path(legs, [])) is None:
            return
        if any(other.head.signal is path.entry for other in self._world.trains.values()):
            yield [act(path.step)]
        elif random.random() < 0.6:
            yield [*self._at_signal(path.entry, engine=True), act(path.step)]
        else:
            yield from self.opening(path)
        for onward in self._onward(path.next_signal, random.choice((0, 0, 1, 2))):
            yield [act(onward.step, 1)]

    def _near(self, outlook: Outlook) -> list[Leg]:
        """Under the train and ahead of it, and on beyond the signal that holds it."""
        under = [leg for leg, _ in reversed(outlook.train.legs)]
        way = outlook.way[1 : outlook.committed + self._random.choice((1, 3, 30))]
        legs = under + way
        if len(way) == len(outlook.way) - 1:
            legs = self._with_beyond(legs)
        return [leg for leg in legs if leg.section] or [self._any_leg()]

    def _any_leg(self) -> Leg:
        return self._random.choice(list(self._survey.network.legs.values()))

    def _points_near(self, outlook: Outlook) -> str:
        """On the train's way, or in a section beside it, where they may guard its flank."""
        sections = {leg.section or "" for leg in self._near(outlook)}
        if self._random.random() < 0.3:
            sections.update(*(self._survey.adjacent[name] for name in sections))
        every = self._station.points
        return self._random.choice([n for n in every if every[n].section in sections] or [*every])

    def _move_points(self, outlook: Outlook) -> Iterator[Acts]:
        name, random = self._points_near(outlook), self._random
        lie = self._world.points[name].lie
        area = self._survey.area_of.get(self._station.drive_of[name])
        if area and random.random() < 0.5:
            on, off = (self._step("local", area, word) for word in ("on", "off"))
            hand = self._step("hand", name, lie.other)
            yield [act(on), act(hand, random.choice(_PAUSES_S)), act(off, random.choice(_PAUSES_S))]
        else:
            back = [act(self._step("throw", name, lie), random.choice(_PAUSES_S))]
            yield [act(self._step("throw", name, lie.other)), *back * (random.random() < 0.3)]

    def _any_command(self, outlook: Outlook) -> Iterator[Acts]:
        random, step, station = self._random, self._step, self._station
        section = random.choice(self._near(outlook)).section or ""
        pairs = [(step("block section", section), step("unblock section", section))]
        if station.points:
            points = self._points_near(outlook)
            pairs.append((step("block points", points), step("unblock points", points)))
            pairs.append((step("throw", points, random.choice(list(Position))),) * 2)
        for crossing in station.crossings_on.get(section, ()):
            pairs.append((step("close-crossing", crossing),) * 2)
        beside = random.choice([section, *self._survey.adjacent[section]])
        # The route that the train is in, or any other that touches its way.
        for name in (outlook.train.head.section, section, beside):
            if self._survey.over[name]:
                path = random.choice(self._survey.over[name])
                entry, cancel = path.entry.name, step("cancel", path.entry.name)
                pairs += [(cancel, path.step), (path.step, cancel), (step("open", entry), cancel)]
                pairs.append((step("auto", entry, "on"), step("auto", entry, "off")))
        first, second = random.choice(pairs)
        yield [act(first), *[act(second, random.choice(_PAUSES_S))] * (random.random() < 0.6)]

    # The neighbours and the field

    def _play_neighbour(self, outlook: Outlook) -> Iterator[Acts]:
        random = self._random
        ahead = [leg.enter for leg in self._world.railway.onward_from(outlook.train.head)]
        ends = self._station.line_ends
        end = ahead[-1] if ahead[-1] in ends and random.random() < 0.8 else random.choice(ends)
        if random.random() < 0.25 or end not in self._survey.entrances:
            closed, opened = (self._step("neighbour", end, word) for word in ("closed", "open"))
            yield [act(closed), act(opened, random.choice(_PAUSES_S) + 10)]
            return
        yield self._from_end(end, random.choice((0, 0, 10)))
        if signals := [leg.signal for leg in self._survey.unsignalled[end] if leg.signal]:
            for path in self._onward(random.choice(signals), random.choice((0, 1, 2, 3))):
                yield [act(path.step)]

    def _fail(self, outlook: Outlook) -> Iterator[Acts]:
        random, legs = self._random, self._near(outlook)
        section = random.choice(legs).section or ""
        faults: list[tuple[str, tuple[str, ...], tuple[str, ...]]] = [
            *[("section", (section,), ("false-occupied",))] * 3,
            ("controller", ("section", section), ("a", "dead")),
        ]
        if self._station.points:
            points = self._points_near(outlook)
            faults.append(("points", (points,), (random.choice(("jammed", "slow")),)))
            faults.append(("points", (points,), ("no-detection",)))
            faults.append(("controller", ("points", points), ("a", "dead")))
        if outlook.signals:
            signal = random.choice(outlook.signals)
            for lamp in (signal.stop_lamp, random.choice(signal.lamps)):
                faults.append(("signal", (signal.name,), ("lamp-out", lamp)))
            faults.append(("controller", ("signal", signal.name), ("a", "dead")))
        on = self._station.crossings_on
        if crossings := [name for leg in legs for name in on.get(leg.section or "", ())]:
            crossing = random.choice(crossings)
            faults.append(("crossing", (crossing,), ("no-detection",)))
            faults.append(("controller", ("crossing", crossing), ("a", "dead")))
        if self._station.single_lines:
            end = random.choice(self._station.single_lines)
            faults.append(("controller", ("end", end), ("a", "dead")))
        kind, place, what = random.choice(faults)
        repair = [act(self._step(f"repair {kind}", *place), self._outage_s())]
        fault = act(self._step(f"fault {kind}", *place, *what), within_s=0)
        yield [fault, *repair * (random.random() < 0.8)]

    def _fail_joint(self, outlook: Outlook) -> Iterator[Acts]:
        """Most often it looks like a train that runs ahead of the real one."""
        random, locked = self._random, self._stage.locked
        sections = list(dict.fromkeys(leg.section or "" for leg in self._near(outlook)))
        pairs = [[one, other] for one in sections for other in self._survey.adjacent[one]]
        if not pairs:
            return
        ahead = list(dict.fromkeys(leg.section for leg in outlook.way))
        chances = [
            (1 + 3 * (one in locked)) * (1 + 5 * ((one, other) in pairwise(ahead)))
            for one, other in pairs
        ]
        (pair,) = random.choices(pairs, chances)
        drops = [self._step("fault section", name, "false-occupied") for name in pair]
        random.shuffle(pair)
        yield [
            act(drops[0], within_s=0),
            act(drops[1], random.choice((0, 0, 0.1, 0.3)), within_s=0),
            *(act(self._step("repair section", name), self._outage_s()) for name in pair),
        ]

    def _outage_s(self) -> float:
        random = self._random
        if random.random() < 0.5:
            return random.uniform(0, 1.5)
        return random.choice(_PAUSES_S) * random.uniform(0.7, 1.3)
