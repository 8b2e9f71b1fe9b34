"""Both channels side by side, under a dispatcher, trains and faults that are random but busy."""

from collections import Counter, defaultdict
from dataclasses import replace
from random import Random

import numpy as np

from interlocking.logic.variables import Var
from interlocking.station.plan import Timings
from tests.logic.bench import CHANNELS, Channel, Field

# Short, and all different, so that a timer given another's limit shows.
BRISK = Timings(
    settle_s=0.3,
    throw_limit_s=0.6,
    cancel_short_s=0.4,
    cancel_train_s=1.2,
    cancel_shunt_s=0.8,
    restart_hold_s=1.5,
    confirm_s=0.5,
    throw_s=0.2,
)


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
        self.b_places = np.array([places[var] for var in self.b.netlist.stored])
        self.cycle = 0

    def restart(self, clean):
        self.a.evaluator.restart(clean)
        self.b.evaluator.restart(clean)

    def step(self, inputs):
        """Returns the outputs and the stored bits, on which the channels must agree."""
        self.cycle += 1
        variables = self.design.variables
        outputs = self.a.step(inputs), self.b.step(inputs)
        stored = np.zeros((2, len(self.stored)), np.uint8)
        stored[0, : len(self.a.netlist.stored)] = self.a.stored()
        stored[1, self.b_places] = self.b.stored()
        self._compare(self.stored, *stored)
        self._compare(variables.outputs, *outputs)
        self._compare(variables.timers, self.a.elapsed(), self.b.elapsed())
        return outputs[0], stored[0]

    def _compare(self, names, a, b):
        if a.tobytes() != b.tobytes():
            odd = [f"{var}: A {x}, B {y}" for var, x, y in zip(names, a, b, strict=True) if x != y]
            raise Mismatch(f"cycle {self.cycle}: {'; '.join(odd)}")

    def refusing_rule(self, command, accepted):
        a, b = self.a.explain(command), self.b.explain(command)
        assert (a is None, b is None) == (accepted, accepted), f"{command}: {a}, {b}"
        if accepted:
            return None
        # Only the lamps and the rest of R4 have no agreed order when both refuse.
        assert a.rule == b.rule or {a.rule, b.rule} == {"R4", "R9"}, f"{command}: {a}, {b}"
        assert a.text and b.text
        return a.rule


class Walk:
    """`seen` counts what happened: commands by verdict, and variables that set or reset."""

    def __init__(self, design, seed):
        self.design, self.random = design, Random(seed)
        self.pair, self.field = LockStep(design), Field(design)
        self.routes = list(design.table.routes.values())
        self.recent = [self.random.choice(self.routes)]
        self.throws = [var for var in design.variables.commands if var.family == "throw"]
        self.agenda = defaultdict(list)
        self.restarted = 0
        self.seen = Counter()

    def run(self, count):
        stored = np.zeros(len(self.pair.stored), np.uint8)
        for _ in range(count):
            self._disturb()
            for var, value in self.agenda.pop(self.pair.cycle, ()):
                self.field[var] = value
            inputs, command = self.field.inputs.copy(), self._command()
            if self.random.random() < 0.002:
                inputs[:] = 0
            if command:
                inputs[self.design.inputs[command]] = 1
            before, (outputs, stored) = stored, self.pair.step(inputs)
            self.field.follow(outputs)
            if command:
                accepted = bool(outputs[self.design.outputs[Var("accepted")]])
                self.seen[command.family, self.pair.refusing_rule(command, accepted)] += 1
            for index in (before != stored).nonzero()[0]:
                self._changed(self.pair.stored[index], stored[index])
        return self.seen

    def _changed(self, var, value):
        self.seen[var.family, "sets" if value else "resets"] += 1
        if var.family == "open" and value:
            route = self.design.table.routes[var.element]
            self.recent = [route, *self.recent[:3]]
            if self.random.random() < 0.6:
                self._send_train(route)
        if var.family == "holds" and not value and not self.field["clear", var.detail, ""]:
            self.seen["released under a train"] += 1

    def _command(self):
        random = self.random
        route = random.choice(self.recent)
        anywhere = random.choice(self.routes)
        onward = random.choice([r for r in self.routes if r.entry == route.exit] or [anywhere])
        just_restarted = self.pair.cycle < self.restarted + 20
        odds = {
            None: 60,
            Var("set", anywhere.name): 8,
            Var("set", onward.name): 4,
            Var("cancel", route.entry): 3,
            Var("reopen", route.entry): 4,
            Var("close", route.entry): 1,
            Var("auto-on", route.entry): 1,
            Var("auto-off", route.entry): 1,
            Var("cancel", anywhere.entry): 5,
            random.choice(self.throws): 2,
            Var("resume"): 15 if just_restarted else 0.5,
            Var("confirm"): 15 if just_restarted else 0.5,
            random.choice(self.design.variables.commands): 2,
        }
        return random.choices(list(odds), list(odds.values()))[0]

    def _send_train(self, route):
        station, random = self.design.station, self.random
        approach = station.approach(station.signals[route.entry])
        sections = [approach, *route.sections] if approach else route.sections
        now = random.randint(0, 6)
        for section in sections:
            stay = random.choice((0, 1, 1, 2, 2, 3))
            self._pulse(Var("clear", section), False, now, stay + random.randint(1, 3))
            now += stay

    def _disturb(self):
        random, chance = self.random, self.random.random()
        route = random.choice(self.recent)
        near = {route.entry, route.exit, *route.sections, *dict(route.points), *dict(route.flank)}
        if chance < 0.06:
            statuses = self.design.variables.statuses
            if chance < 0.04:
                statuses = [var for var in statuses if var.element in near]
            var = random.choice(statuses)
            # Blades and lamps go back to where they were; all else goes back to good.
            good = self.field[var] if var.family in ("detected", "proceeding") else True
            self._pulse(var, not good, 0, random.randint(1, 8))
        elif chance < 0.07:
            self.field.jammed = {random.choice(list(self.design.station.points))}
        elif chance < 0.09:
            self.field.jammed = set()
        elif chance < 0.093:
            self.pair.restart(clean=random.random() < 0.3)
            self.restarted = self.pair.cycle

    def _pulse(self, var, value, delay, length):
        start = self.pair.cycle + delay
        self.agenda[start].append((var, value))
        self.agenda[start + length].append((var, not value))
