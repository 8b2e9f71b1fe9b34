"""A test bench for the channels: statuses and commands in, orders and indications out."""

from functools import cache
from itertools import pairwise

import numpy as np

from interlocking.logic import channel_a, channel_b
from interlocking.logic.variables import Var, Variables
from interlocking.station.plan import Position, cycles
from interlocking.station.table import derive_table
from tests.logic.stations import station_of

CHANNELS = ("a", "b")
EVALUATORS = {"a": channel_a.Evaluator, "b": channel_b.Evaluator}

# The default times, in cycles.
SETTLE, THROW, THROW_LIMIT, CONFIRM = 50, 40, 120, 100
SHORT_DELAY, SHUNT_DELAY, TRAIN_DELAY, RESTART_HOLD = 60, 600, 1800, 1800
RELEASE, CALL_ON_TIME, OVERLAP_TIME, BARRIERS, BARRIER_PROVING = 1800, 600, 600, 150, 15

AT_REST_FALSE = ("proceeding", "barriers-down", "offer")
ASPECTS = {
    frozenset(): "stop",
    frozenset({"white"}): "white",
    frozenset({"light-call-on"}): "call-on",
    frozenset({"green"}): "green",
    frozenset({"yellow"}): "yellow",
    frozenset({"yellow", "flash"}): "flashing-yellow",
    frozenset({"yellow", "second-yellow"}): "yellow-yellow",
    frozenset({"yellow", "second-yellow", "flash"}): "flashing-yellow-yellow",
}


class Design:
    """A station with its control table and both channels' logic."""

    def __init__(self, station, table=None):
        self.station = station
        self.table = table or derive_table(station)
        self.variables = Variables(station, self.table.keys)
        self.logic = {
            "a": channel_a.compile_logic(station, self.table, self.variables),
            "b": channel_b.compile_logic(station, self.variables),
        }
        self.inputs = {var: index for index, var in enumerate(self.variables.inputs)}
        self.outputs = {var: index for index, var in enumerate(self.variables.outputs)}


@cache
def design_of(text):
    return Design(station_of(text))


class Channel:
    """One running channel, seen in the plain sense whichever way up it works."""

    def __init__(self, design, name, clean=True):
        self.logic = design.logic[name]
        self.netlist = netlist = self.logic.netlist
        self.evaluator = EVALUATORS[name](netlist)
        self.evaluator.restart(clean)
        self.flip = np.uint8(netlist.inverted)
        self.vectors = np.zeros(netlist.nodes, np.uint64)
        self.output_nodes = netlist.outputs >> 1
        self.output_flips = (netlist.outputs & 1).astype(np.uint8) ^ self.flip

    def step(self, inputs):
        self.evaluator.step(inputs ^ self.flip, self.vectors)
        return self.evaluator.words[self.output_nodes].astype(np.uint8) & 1 ^ self.output_flips

    def stored(self):
        return self.evaluator.stored ^ self.flip

    def elapsed(self):
        counts = self.evaluator.counts
        return self.netlist.timer_limits - counts if self.flip else counts.copy()

    def explain(self, command):
        return self.logic.explain(command, self.evaluator.words)

    def reasons(self, command):
        return self.logic.reasons(command, self.evaluator.words)


class Field:
    """Blades, lamps and barriers that follow their orders. It starts clear, sound and normal."""

    def __init__(self, design):
        self.design = design
        self.inputs = np.zeros(len(design.inputs), np.uint8)
        self.jammed = set()
        self.dark = set()
        self.burning = set()
        self.travel = {}
        self.throw_cycles = cycles(design.station.timings.throw_s)
        self.barrier_cycles = cycles(design.station.timings.barriers_s)
        self.lowering = dict.fromkeys(design.station.crossings, 0)
        for var in design.variables.statuses:
            self[var] = var.family not in AT_REST_FALSE and var.detail != Position.REVERSE

    def __setitem__(self, var, value):
        self.inputs[self.design.inputs[var]] = value

    def __getitem__(self, var):
        return bool(self.inputs[self.design.inputs[var]])

    def lay(self, points, position):
        """Detects the points in a position, or in none."""
        for lie in Position:
            self["detected", points, lie] = lie == position

    def follow(self, outputs):
        orders = self.design.variables.orders
        given = [orders[index] for index in outputs[: len(orders)].nonzero()[0]]
        self.travel = {var: self.travel.get(var, 0) + 1 for var in given if var.family == "drive"}
        for (_, points, position), run in self.travel.items():
            arrived = run >= self.throw_cycles and points not in self.jammed
            self.lay(points, position if arrived else None)
        burning = {var.element for var in given if var.detail in ("yellow", "green")} - self.dark
        for name in burning ^ self.burning:
            self["proceeding", name, ""] = name in burning
        self.burning = burning
        for name, run in self.lowering.items():
            self.lowering[name] = 0 if Var("raise", name) in given else run + 1
            if self.lowering[name] in (0, self.barrier_cycles):
                self["barriers-down", name, ""] = self.lowering[name] > 0


class Bench:
    """One channel and its field, worked in the dispatcher's words. Each command takes a cycle."""

    def __init__(self, channel, text, clean=True):
        self.design = design_of(text)
        self.channel = Channel(self.design, channel, clean)
        self.field = Field(self.design)
        self.outputs = np.zeros(len(self.design.outputs), np.uint8)

    def run(self, count=1):
        for _ in range(count):
            self.outputs = self.channel.step(self.field.inputs)
            self.field.follow(self.outputs)

    def cycles_until(self, condition, limit=2000):
        for count in range(1, limit + 1):
            self.run()
            if condition():
                return count
        return None

    def _give(self, line):
        verb, *words = line.split()
        if verb in ("set", "shunt"):
            kind = "train" if verb == "set" else "shunt"
            verb, words = "set", [self.design.table.find(kind, *words[:2], via=tuple(words[3:]))]
        commands = [Var(verb, name) for name in words] if verb == "release" else [Var(verb, *words)]
        for command in commands:
            self.field[command] = True
        self.run()
        for command in commands:
            self.field[command] = False
        reason = next(filter(None, map(self.channel.explain, commands)), None)
        assert self.shows("accepted") == (reason is None), f"{line}: {reason}"
        return reason

    def do(self, *lines):
        for line in lines:
            reason = self._give(line)
            assert reason is None, f"{line}: {reason}"

    def confirm(self, line):
        """A critical command and its confirmation."""
        self.do(line, "confirm")

    def refusal(self, line):
        """The rule and element that refuse a command, which must leave no trace."""
        evaluator = self.channel.evaluator
        before = evaluator.stored.copy(), evaluator.counts.copy()
        outputs = self.channel.step(self.field.inputs)
        without = outputs.tolist(), evaluator.stored.tolist(), evaluator.counts.tolist()
        evaluator.stored[:], evaluator.counts[:] = before
        reason = self._give(line)
        assert (
            self.outputs.tolist(),
            evaluator.stored.tolist(),
            evaluator.counts.tolist(),
        ) == without
        assert reason is not None and reason.text
        return reason.rule, reason.element

    def clear_signal(self, *lines):
        """Sets each route and waits for its signal."""
        for line in lines:
            self.do(line)
            entry = line.split()[1]
            assert self.cycles_until(lambda entry=entry: self.aspect(entry) != "stop", 2 * BARRIERS)
        self.run()

    def status(self, family, element, detail="", *, value):
        self.field[family, element, detail] = value
        self.run()

    def occupy(self, *sections):
        """One section after another, a cycle apart."""
        for section in sections:
            self.status("clear", section, value=False)

    def vacate(self, *sections):
        for section in sections:
            self.status("clear", section, value=True)

    def cut(self, *sections, mended=False):
        """The line to these sections' controller, which leaves them all without a status."""
        for section in sections:
            self.field["clear", section, ""] = self.field["known", section, ""] = mended
        self.run()

    def neighbour(self, end, *, offers):
        """None is a neighbour who says nothing."""
        self.field["offer", end, ""] = offers is True
        self.field["no-offer", end, ""] = offers is False
        self.run()

    def drive_through(self, *sections):
        """A short train runs through these sections and stands in the last."""
        self.occupy(sections[0])
        for behind, ahead in pairwise(sections):
            self.occupy(ahead)
            self.vacate(behind)

    def shows(self, family, element="", detail=""):
        index = self.design.outputs.get((family, element, detail))
        assert index is not None, f"no output {Var(family, element, detail)}"
        return bool(self.outputs[index])

    def all_showing(self, *families):
        lit = (self.design.variables.outputs[index] for index in self.outputs.nonzero()[0])
        return {var for var in lit if var.family in families}

    def remembers(self, *var):
        return bool(self.channel.stored()[self.channel.netlist.stored.index(Var(*var))])

    def aspect(self, signal):
        lit = self.all_showing("light", "flash", "light-call-on")
        return ASPECTS[frozenset(var.detail or var.family for var in lit if var.element == signal)]

    def locked(self):
        return {var.element for var in self.all_showing("train-locked", "shunt-locked")}

    def driven(self):
        return {var.element: var.detail for var in self.all_showing("drive")}

    def guarding(self):
        return self.marked("guarding")

    def marked(self, family):
        return {var.element for var in self.all_showing(family)}
