"""A dispatcher and an instructor who act by lot, but neither lie to the logic nor overrule it.

Faults are on the safe side and come one at a time. A critical command is given only when the
track really is as the command claims.
"""

from collections import Counter
from random import Random

from interlocking.station.plan import Aspect, Position
from simulator.engine.virtual import VirtualStation
from tests.engine.random_layouts import SPEED_KMH

_MOST_TRAINS = 3
_PATIENCE_CYCLES = 300


class Shift:
    def __init__(self, station, table, seed):
        self.stage = VirtualStation(station, table, seed)
        self.station, self.table, self.world = station, table, self.stage.world
        self.random = Random(seed)
        self.steps = []  # as a scenario
        self.seen = Counter()
        self._repair = None
        self._sections = {}  # of each train's head
        self._moved = {}  # the cycle in which each train last did
        self._choices = {
            self._route_a_train: 30,
            self._bring_a_train: 10,
            self._turn_a_train: 6,
            self._any_route: 6,
            self._work_a_signal: 10,
            self._move_points: 5,
            self._block: 2,
            self._work_the_rest: 6,
            self._fault: 4,
            self._call_on: 4,
            self._release: 3,
        }

    @property
    def trouble(self):
        """What has gone wrong, if anything has."""
        state, cause = self.stage.console.state()
        if state != "working":
            return f"{state}: {cause}"
        return "; ".join(f"{h.kind}: {h.text}" for h in self.world.hazards)

    def work(self, cycles):
        while self.stage.cycles < cycles and not self.trouble:
            self.random.choices(list(self._choices), list(self._choices.values()))[0]()
            pause = self.random.choice((0, 0, 1, 3, 10, 20, 40))
            if pause:
                self.steps.append(f"wait {pause / 10}")
                self.stage.run(pause)
            self._look()
        return self

    def _look(self):
        now = self.stage.cycles
        self.seen["proceeds"] += any(s.aspect.is_main_proceed for s in self.world.signals.values())
        self.seen["whites"] += any(s.aspect is Aspect.WHITE for s in self.world.signals.values())
        for name, train in list(self.world.trains.items()):
            if self._sections.setdefault(name, train.head.section) != train.head.section:
                self._sections[name] = train.head.section
                self.seen["sections entered"] += 1
            if train.speed_mps:
                self._moved[name] = now
            elif now - self._moved.setdefault(name, now) > _PATIENCE_CYCLES:
                self._take(f"remove train {name}")

    def _take(self, step):
        accepted = self.stage.take(step).accepted
        self.steps.append(step if accepted else f"expect refused {step}")
        self.seen[step.split()[0]] += accepted
        return accepted

    def _critical(self, step):
        if self._take(step):
            self._take("confirm")

    def _one(self, names):
        return self.random.choice(list(names))

    def _ask_for(self, keys):
        if keys:
            key = self._one(keys)
            turned = [name for name, position in key.choices if position is Position.REVERSE]
            via = f" via {' '.join(turned)}" if turned else ""
            self._take(f"{'set' if key.kind == 'train' else 'shunt'} {key.entry} {key.exit}{via}")

    def _signals_before_trains(self):
        return [train.head.signal for train in self.world.trains.values() if train.head.signal]

    def _route_a_train(self):
        entries = {signal.name for signal in self._signals_before_trains()}
        keys = [key for key in self.table.keys if key.entry in entries]
        active = [key for key in keys if key.name in self.stage.console.picture.routes]
        if active and self.random.random() < 0.3:
            self._take(f"open {self._one(active).entry}")
        else:
            self._ask_for(keys)

    def _any_route(self):
        self._ask_for(self.table.keys)

    def _bring_a_train(self):
        """Only where nothing is on its way out, as a neighbour would."""
        if self.station.ends and len(self.world.trains) < _MOST_TRAINS:
            end = self._one(self.station.ends)
            section = self.station.joints[end][0].section
            shown = self.stage.console.picture.sections[section]
            guarded = any(
                self.station.approach(s) == section for s in self.station.signals.values()
            )
            if guarded and not (shown.locked or shown.occupied or shown.overlap):
                name, length_m = f"T{len(self.steps)}", self._one((15, 40, 70))
                self._take(f"train {name} at {end} length {length_m} speed {SPEED_KMH}")

    def _turn_a_train(self):
        """Only where it then faces a signal, since otherwise it would run on without a route."""
        for name, train in self.world.trains.items():
            if len(train.legs) == 1 and train.head.back.signal and not train.speed_mps:
                self._take(f"reverse train {name}")
                return

    def _work_a_signal(self):
        if active := self.stage.console.picture.routes:
            entry = self.table.routes[self._one(active)].entry
            steps = ("cancel {}", "cancel {}", "close {}", "open {}", "auto {} on", "auto {} off")
            self._take(self._one(steps).format(entry))

    def _move_points(self):
        if self.station.points:
            drive, lie = self._one(self.station.drives), self._one(Position)
            name, verb = self._one(self.station.drives[drive]).name, self._one(("throw", "force"))
            if self.stage.console.picture.points[name].local:
                self._take(f"hand {name} {lie}")
            elif verb == "throw":
                self._take(f"throw {name} {lie}")
            elif not {points.section for points in self.station.drives[drive]} & self._trodden():
                self._critical(f"force {name} {lie}")

    def _trodden(self):
        return {section for train in self.world.trains.values() for section in train.sections}

    def _block(self):
        picture = self.stage.console.picture
        kinds = {"signal": picture.signals, "points": picture.points, "section": picture.sections}
        states = {f"{kind} {name}": s for kind, some in kinds.items() for name, s in some.items()}
        blocked = [element for element, state in states.items() if state.blocked]
        self._take(f"unblock {blocked[0]}" if blocked else f"block {self._one(states)}")

    def _work_the_rest(self):
        station = self.station
        steps = [
            *(
                f"local {area} {switch}"
                for area in station.areas
                for switch in ("on", "off", "off")
            ),
            *(f"close-crossing {name}" for name in station.crossings),
            *(f"neighbour {end} {w}" for end in station.line_ends for w in ("open", "closed")),
            *(
                f"neighbour {end} {w}"
                for end in station.single_lines
                for w in ("offer", "withdraw")
            ),
        ]
        if steps:
            self._take(self._one(steps))

    def _fault(self):
        if self._repair:
            self._take(f"repair {self._repair}")
            self._repair = None
            return
        station = self.station
        faults = [
            *((f"section {name}", "false-occupied") for name in station.sections),
            *((f"points {p}", how) for p in station.points for how in ("jammed", "no-detection")),
            *(
                (f"signal {s.name}", f"lamp-out {self._one(s.lamps)}")
                for s in station.signals.values()
            ),
            *((f"crossing {name}", "no-detection") for name in station.crossings),
        ]
        self._repair, how = self._one(faults)
        self._take(f"fault {self._repair} {how}")

    def _call_on(self):
        if signals := [signal for signal in self._signals_before_trains() if signal.call_on]:
            self._critical(f"call-on {self._one(signals).name}")

    def _release(self):
        """Only sections that no train is in, with every train at rest before a signal."""
        sections = self.stage.console.picture.sections
        locked = [name for name, shown in sections.items() if shown.locked]
        moving = any(train.speed_mps for train in self.world.trains.values())
        if locked and not moving and not self._trodden() & {*locked}:
            self._critical(
                f"release {' '.join(self.random.sample(locked, (len(locked) + 1) // 2))}"
            )
