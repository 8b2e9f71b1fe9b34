"""Both channels side by side, under a dispatcher, trains and faults that are random but busy."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import chain, pairwise, product
from random import Random

import numpy as np

from interlocking.logic.variables import CRITICAL, Var
from interlocking.station.plan import Timings
from tests.logic.bench import AT_REST_FALSE, CHANNELS, Channel, Field

# Short, and all different, so that a timer given another's limit shows.
BRISK = Timings(
    settle_s=0.3,
    throw_limit_s=0.6,
    cancel_short_s=0.4,
    cancel_train_s=1.2,
    cancel_shunt_s=0.8,
    restart_hold_s=1.5,
    confirm_s=0.5,
    release_s=0.9,
    call_on_s=0.7,
    overlap_s=1.1,
    throw_s=0.2,
    barriers_s=0.1,
    trap_return_s=1.0,
)

# What would stop the traffic for good is soon taken back.
UNDONE_BY = {
    "block-signal": "unblock-signal",
    "block-points": "unblock-points",
    "block-section": "unblock-section",
    "close-crossing": "open-crossing",
    "local-on": "local-off",
}
ALL_LANES = np.uint64(2**64 - 1)


def brisk(station):
    return replace(station, timings=BRISK)


class Mismatch(AssertionError):
    pass


class LockStep:
    def __init__(self, design):
        self.design = design
        self.a, self.b = (Channel(design, name) for name in CHANNELS)
        self.stored = list(dict.fromkeys((*self.a.netlist.stored, *self.b.netlist.stored)))
        places = {var: index for index, var in enumerate(self.stored)}
        self.a_places = np.arange(len(self.a.netlist.stored))
        self.b_places = np.array([places[var] for var in self.b.netlist.stored])
        self.reopens = [index for var, index in design.inputs.items() if var.family == "reopen"]
        self.holds = [len(design.inputs) + n for var, n in places.items() if var.family == "holds"]
        self.cycle = 0

    def restart(self, clean):
        self.a.evaluator.restart(clean)
        self.b.evaluator.restart(clean)

    def step(self, inputs):
        """Returns the outputs and the stored bits, on which the channels must agree."""
        self.cycle += 1
        variables = self.design.variables
        outputs = self.a.step(inputs), self.b.step(inputs)
        stored = self._stored()
        self._compare(self.stored, *stored)
        self._compare(variables.outputs, *outputs)
        self._compare(variables.timers, self.a.elapsed(), self.b.elapsed())
        return outputs[0], stored[0]

    def hurry(self):
        """Brings each running timer close to its limit. Some follow from the plan, and are long."""
        a, b = self.a.evaluator.counts, self.b.evaluator.counts
        slow = (a > 0) & (b > 2)
        a[slow], b[slow] = self.a.netlist.timer_limits[slow] - 2, 2

    def compare_nearby(self, inputs, random):
        """Compares 63 states that differ a little from this one, whether a run leads there or not.

        They go through the lanes that a core uses for its self-test, and change nothing.
        """
        variables = self.design.variables
        run_out = self.a.elapsed() == self.a.netlist.timer_limits
        plain = np.concatenate([inputs, self._stored()[0], run_out]).astype(np.uint64) * ALL_LANES
        draws = random.integers(
            ALL_LANES, size=(random.integers(2, 7), len(plain)), dtype=np.uint64
        )
        flips = np.bitwise_and.reduce(draws)
        flips[len(variables.statuses) : len(inputs)] = 0  # one command at most
        if inputs[self.reopens].any():
            # The page does not say what `reopen` does if two routes from a signal are whole.
            flips[self.holds] &= plain[self.holds]
        words = np.split(plain ^ flips, [len(inputs), len(inputs) + len(self.stored)])
        a, b = (
            self._lanes(self.a, self.a_places, *words),
            self._lanes(self.b, self.b_places, *words),
        )
        self._compare((*self.stored, *variables.timers, *variables.outputs), a, b)

    def _lanes(self, channel, places, inputs, stored, timers):
        evaluator, netlist = channel.evaluator, channel.netlist
        flip = ALL_LANES * channel.flip
        before = evaluator.stored.copy(), evaluator.counts.copy()
        vectors = np.concatenate([[ALL_LANES], inputs, stored[places], timers]) ^ flip
        evaluator.step((inputs & 1).astype(np.uint8), vectors)
        evaluator.stored[:], evaluator.counts[:] = before

        def read(literals):
            return (
                evaluator.words[literals >> 1] ^ (literals & 1).astype(np.uint64) * ALL_LANES ^ flip
            )

        new = np.zeros(len(self.stored), np.uint64)
        new[places] = read(netlist.next_stored)
        return np.concatenate([new, read(netlist.timer_inputs), read(netlist.outputs)]) >> 1

    def _stored(self):
        stored = np.zeros((2, len(self.stored)), np.uint8)
        stored[0, self.a_places], stored[1, self.b_places] = self.a.stored(), self.b.stored()
        return stored

    def _compare(self, names, a, b):
        if a.tobytes() != b.tobytes():
            odd = [f"{var}: A {x}, B {y}" for var, x, y in zip(names, a, b, strict=True) if x != y]
            raise Mismatch(f"cycle {self.cycle}: {'; '.join(odd)}")

    def refusing_rules(self, commands, accepted):
        """Where several rules refuse, each channel may name any that the other finds too."""
        a, b = ([*chain(*map(each.reasons, commands))] for each in (self.a, self.b))
        assert (not a, not b) == (accepted, accepted), f"{commands}: {a}, {b}"
        if accepted:
            return {None}
        assert all(reason.text for reason in (*a, *b))
        common = {reason.rule for reason in a} & {reason.rule for reason in b}
        if not {a[0].rule, b[0].rule} <= common:
            raise Mismatch(f"cycle {self.cycle}: {commands[0]} is refused by A {a}, by B {b}")
        return common


class Walk:
    """`seen` counts what happened: commands by verdict, and variables that set or reset."""

    def __init__(self, design, seed):
        self.design, self.random = design, Random(seed)
        self.pair, self.field = LockStep(design), Field(design)
        self.routes = list(design.table.routes.values())
        self.recent = [self.random.choice(self.routes)]
        self.commands = defaultdict(list)
        for var in design.variables.commands:
            self.commands[var.family].append(var)
        self.follow_ups = {}
        self.agenda = defaultdict(list)
        self.restarted = 0
        self.seen = Counter()

    def run(self, count):
        stored = np.zeros(len(self.pair.stored), np.uint8)
        for _ in range(count):
            self._disturb()
            for var, value in self.agenda.pop(self.pair.cycle, ()):
                self.field[var] = value
            inputs, commands = self.field.inputs.copy(), self._commands()
            if self.random.random() < 0.002:
                inputs[:] = 0
            for command in commands:
                inputs[self.design.inputs[command]] = 1
            before, (outputs, stored) = stored, self._step(inputs)
            self.field.follow(outputs)
            if commands:
                self._given(commands, bool(outputs[self.design.outputs[Var("accepted")]]))
            for index in (before != stored).nonzero()[0]:
                self._changed(self.pair.stored[index], stored[index])
        return self.seen

    def _given(self, commands, accepted):
        verb, element, _ = commands[0]
        for rule in self.pair.refusing_rules(commands, accepted):
            self.seen[verb, rule] += 1
        if len(commands) > 1:
            self.seen["several sections", accepted] += 1
        if accepted and verb in CRITICAL:
            self._later(Var("confirm"), self.random.choice((0, 0, 0, 1, 2, 5)))
        if accepted and verb in UNDONE_BY:
            self._later(Var(UNDONE_BY[verb], element), self.random.randint(0, 12))

    def _later(self, command, delay):
        cycle = self.pair.cycle + delay
        while cycle in self.follow_ups:
            cycle += 1
        self.follow_ups[cycle] = command

    def _changed(self, var, value):
        self.seen[var.family, "sets" if value else "resets"] += 1
        if var.family == "open" and value:
            self._opened(self.design.table.routes[var.element])
        if var.family == "running-in" and value:
            self._oppose(self.design.station.signals[var.element])
        if var.family == "overlap" and value and self.random.random() < 0.4:
            self._divert(self.design.table.routes[var.element])
        if var.family == "moving" and value and self.random.random() < 0.1:
            self.field.jammed = {var.element}
        if var.family == "local" and value:
            self._later(self._any("hand", "call-on"), 0)
        if var.family == "calling" and value and self.random.random() < 0.6:
            routes = [route for route in self.routes if route.entry == var.element]
            routes = routes or self.recent  # no route need start at a call-on signal
            self._send_train(var.element, self.random.choice(routes).sections)
        if var.family == "holds" and not value and not self.field["clear", var.detail, ""]:
            self.seen["released under a train"] += 1

    def _step(self, inputs):
        return self.pair.step(inputs)

    def _opened(self, route):
        self.recent = [route, *self.recent[:3]]
        if self.random.random() < 0.6:
            self._send_train(route.entry, route.sections)
        elif beside := [*route.flank_space, *route.fouling]:
            self._pulse(Var("clear", self.random.choice(beside)), False, 1, 4)
            self._later(Var("reopen", route.entry), 3)
        if route.kind == "shunt" and self.random.random() < 0.3:
            self._send_back(route)

    def _oppose(self, signal):
        """R25: the train stays where it was received, and a movement is asked for towards it."""
        berth = self.design.station.approach(signal)
        against = [r for r in self.routes if (signal.into, berth) in pairwise(r.sections)]
        if against:
            self._pulse(Var("clear", berth), False, 0, 12)
            route = self.random.choice(against)
            self._later(Var("set", route.name), self.random.randint(0, 10))
            if self.design.station.signals[route.entry].call_on:
                self._later(Var("call-on", route.entry), self.random.randint(0, 10))

    def _commands(self):
        command = self.follow_ups.pop(self.pair.cycle, None) or self._command()
        if command is None or command.family != "release":
            return [command] if command else []
        sections = self.random.choice(self.recent).sections
        names = self.random.sample(sections, self.random.randint(1, len(sections)))
        return [Var("release", name) for name in names]

    def _any(self, *verbs):
        """Some command with one of these verbs, if the station has any."""
        return self.random.choice(self.commands[self.random.choice(verbs)] or [None])

    def _command(self):
        random = self.random
        route = random.choice(self.recent)
        anywhere = random.choice(self.routes)
        onward = random.choice([r for r in self.routes if r.entry == route.exit] or [anywhere])
        just_restarted = self.pair.cycle < self.restarted + 20
        odds = [
            (None, 60),
            (Var("set", anywhere.name), 8),
            (Var("set", onward.name), 4),
            (Var("cancel", route.entry), 3),
            (Var("reopen", route.entry), 4),
            (Var("close", route.entry), 1),
            (Var("auto-on", route.entry), 1),
            (Var("auto-off", route.entry), 1),
            (Var("cancel", anywhere.entry), 5),
            (Var("release"), 2),
            (self._any("throw", "throw", "force", "hand"), 4),
            (self._any("call-on"), 3),
            (self._any(*UNDONE_BY, "local-off", "open-crossing"), 4),
            (Var("resume"), 15 if just_restarted else 0.5),
            (Var("confirm"), 0.5),
            (random.choice(self.design.variables.commands), 2),
        ]
        return random.choices(*zip(*odds, strict=True))[0]

    def _send_train(self, entry, sections):
        station, random = self.design.station, self.random
        approach = station.approach(station.signals[entry])
        now = random.randint(0, 6)
        for section in [approach, *sections] if approach else sections:
            stay = random.choice((0, 1, 1, 2, 2, 3))
            self._pulse(Var("clear", section), False, now, stay + random.randint(1, 3))
            now += stay

    def _divert(self, route):
        """R18: an onward route takes the overlap's place, and may be cancelled again."""
        onward = [each for each in self.routes if each.entry == route.exit]
        if onward:
            self._later(Var("set", self.random.choice(onward).name), self.random.randint(0, 6))
            if self.random.random() < 0.5:
                self._later(Var("cancel", route.exit), self.random.randint(7, 12))

    def _send_back(self, route):
        """R22: the movement stops behind an opposing signal, and leaves by a route from it."""
        for back in self.routes:
            behind = self.design.station.approach(self.design.station.signals[back.entry])
            if route.sections[:2] == (back.sections[0], behind):
                self._pulse(Var("clear", route.sections[0]), False, 0, 3)
                self._pulse(Var("clear", behind), False, 1, 18)
                self._later(Var("set", back.name), 9)
                self._pulse(Var("clear", route.sections[0]), False, 17, 4)
                return

    def _disturb(self):
        random, chance = self.random, self.random.random()
        route = random.choice(self.recent)
        near = {route.entry, route.exit, *route.sections, *dict(route.points), *dict(route.flank)}
        near |= {*route.fouling, *route.overlap, *route.crossings}
        near |= {*route.approach, *route.flank_space}
        if chance < 0.06:
            statuses = self.design.variables.statuses
            if chance < 0.04:
                statuses = [var for var in statuses if var.element in near]
            var = random.choice(statuses)
            # Blades, lamps and barriers go back to where they were; all else goes back to good.
            good = self.field[var] if var.family in ("detected", *AT_REST_FALSE) else True
            self._pulse(var, not good, 0, random.randint(1, 8))
        elif chance < 0.09:
            self.field.jammed = set()
        elif chance < 0.093:
            self.pair.restart(clean=random.random() < 0.3)
            self.restarted = self.pair.cycle
            self._later(self._any("local-on", "call-on", "force"), 1)
        elif chance < 0.1:
            cut = random.sample(route.sections, random.randint(1, len(route.sections)))
            for section, family in product(cut, ("clear", "known")):
                self._pulse(Var(family, section), False, 0, 4)
        elif chance < 0.12:
            for end in self.design.station.single_lines:
                self._pulse(Var("no-offer", end), False, 0, 8)
                self._pulse(Var("offer", end), True, 1, 6)
        elif chance < 0.125 and self.design.station.crossings:
            self._cross_slowly(random.choice(list(self.design.station.crossings.values())))

    def _cross_slowly(self, crossing):
        """R19: a vehicle with no route stays long enough on each section to count as a train."""
        section = self.random.choice(crossing.sections)
        neighbours = self.design.station.neighbours(section)
        if neighbours:
            rear, front = self.random.choices(neighbours, k=2)
            self._pulse(Var("clear", rear), False, 0, 44)
            self._pulse(Var("clear", section), False, 42, 8)
            self._pulse(Var("clear", front), False, 47, 8)
            self._later(Var("open-crossing", crossing.name), self.random.randint(30, 50))

    def _pulse(self, var, value, delay, length):
        start = self.pair.cycle + delay
        self.agenda[start].append((var, value))
        self.agenda[start + length].append((var, not value))


class WideWalk(Walk):
    """It also makes time jump, and compares the states around each one that it comes to."""

    def __init__(self, design, seed):
        super().__init__(design, seed)
        self.lanes = np.random.default_rng(seed)

    def _step(self, inputs):
        if self.random.random() < 0.1:
            self.pair.hurry()
        self.pair.compare_nearby(inputs, self.lanes)
        return super()._step(inputs)
