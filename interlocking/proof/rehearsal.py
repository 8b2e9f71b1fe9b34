"""Plays scripts on one channel, 64 at a time, against a small model of the field.

A script holds only what the step language can say, so a breach found here can become a scenario.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from interlocking.logic.netlist import Indexes, Words
from interlocking.logic.variables import Var, Variables
from interlocking.proof.machine import LANES, Breach, Machine, indexes
from interlocking.proof.trace import Spell, Trace, at_rest, input_words
from interlocking.station.plan import Lamp, Position, Station, cycles


class Act(NamedTuple):
    """A command, or the beginning or end of a disturbance.

    A disturbance makes a status false; `detected` with no position stands for both, `offer` is
    the neighbour's offer, and `alight` is a red lamp, which matters only at stop.
    """

    cycle: int
    var: Var
    begins: bool = True


class Script(NamedTuple):
    acts: tuple[Act, ...]
    cycles: int
    clean: bool = True


@dataclass
class Performance:
    breaches: list[Breach]
    inputs: list[tuple[int, Words]]  # from each cycle in which they changed
    accepted: dict[int, int]  # for each cycle with an act, the lanes that accepted a command

    def first(self, literals: Collection[int], lanes: int = -1) -> Breach | None:
        return next((b for b in self.breaches if b.lanes & lanes and b.literal in literals), None)


class Rehearsal:
    def __init__(self, station: Station, machine: Machine) -> None:
        self.station, self.machine = station, machine
        self._variables = variables = machine.model.variables
        self._wiring = _Wiring(station, variables)
        self._accepted = variables.outputs.index(Var("accepted"))

    def play(self, scripts: Sequence[Script]) -> Performance:
        """Script n runs in lane n. All have one kind of start."""
        machine, field = self.machine, _Field(self.station, self._wiring)
        machine.start(scripts[0].clean)
        due: dict[int, list[tuple[Act, int]]] = defaultdict(list)
        for lane, script in enumerate(scripts):
            for act in script.acts:
                due[act.cycle].append((act, 1 << lane))
        end = max(script.cycles for script in scripts)
        played = Performance(machine.breaches, [], {})
        while (now := machine.clock) < end:
            acts = due.pop(now, ())
            inputs = field.inputs(now, acts)
            if not played.inputs or not np.array_equal(inputs, played.inputs[-1][1]):
                played.inputs.append((now, inputs))
            changed = machine.step(inputs)
            if acts:
                played.accepted[now] = int(machine.outputs[self._accepted])
            if not (field.obey(now, machine.outputs) or changed or acts):
                machine.idle(min((end, *due, *field.arrivals)) - machine.clock)
        return played

    def trace(self, script: Script) -> Trace:
        played, names = self.play([script]), self._variables.inputs
        ends = [cycle for cycle, _ in played.inputs[1:]] + [script.cycles]
        spells = (
            Spell(end - cycle, frozenset(names[i] for i in np.flatnonzero(words & 1).tolist()))
            for (cycle, words), end in zip(played.inputs, ends, strict=True)
        )
        return Trace(script.clean, tuple(spells))

    def shorten(self, script: Script, literals: Collection[int]) -> Script:
        """Drops each act that a breach of one of the literals can do without."""
        while True:
            acts = script.acts[:LANES]
            spare = [acts[i] for i in self._still(script, [[act] for act in acts], literals)]
            if not spare:
                break
            dropped = [spare[: count + 1] for count in range(len(spare))]
            script = _without(script, dropped[self._still(script, dropped, literals)[-1]])
        breach = self.play([script]).first(literals, lanes=1)
        if breach is None:
            raise RuntimeError("a breach did not come again")
        return until(script, breach.cycle)

    def _still(
        self, script: Script, drops: list[list[Act]], literals: Collection[int]
    ) -> list[int]:
        lanes = 0
        for breach in self.play([_without(script, a) for a in drops]).breaches if drops else ():
            if breach.literal in literals:
                lanes |= breach.lanes
        return [lane for lane in range(len(drops)) if lanes >> lane & 1]


def until(script: Script, last: int) -> Script:
    return Script(tuple(act for act in script.acts if act.cycle <= last), last + 1, script.clean)


def _without(script: Script, acts: list[Act]) -> Script:
    return script._replace(acts=tuple(act for act in script.acts if act not in acts))


class _Wiring:
    """Where each order and status stands among the outputs and inputs."""

    def __init__(self, station: Station, variables: Variables) -> None:
        self.input = {var: index for index, var in enumerate(variables.inputs)}
        self.first_command = len(variables.statuses)
        self.at_rest = input_words(variables, at_rest(variables))
        output = {var: index for index, var in enumerate(variables.orders)}

        def inputs(family: str, names: Sequence[tuple[str, ...]]) -> Indexes:
            return indexes(self.input[Var(family, *name)] for name in names)

        def outputs(family: str, names: Sequence[tuple[str, ...]], *detail: str) -> Indexes:
            return indexes(output[Var(family, *name, *detail)] for name in names)

        # The two positions of one set of points stand side by side.
        blades = [(name, lie) for name in station.points for lie in Position]
        self.drive, self.detected = outputs("drive", blades), inputs("detected", blades)
        mains = [(name,) for name, signal in station.signals.items() if signal.is_main]
        self.yellow = outputs("light", mains, Lamp.YELLOW)
        self.green = outputs("light", mains, Lamp.GREEN)
        self.proceeding, self.alight = inputs("proceeding", mains), inputs("alight", mains)
        roads = [(name,) for name in station.crossings]
        self.raised, self.down = outputs("raise", roads), inputs("barriers-down", roads)


class _Field:
    """Points and barriers take their time; lamps answer in the next cycle."""

    def __init__(self, station: Station, wiring: _Wiring) -> None:
        self._timings, self._wiring = station.timings, wiring
        self._truth = wiring.at_rest.copy()
        self._hidden = np.zeros_like(self._truth)
        self._coming = np.zeros_like(self._truth)
        self.arrivals: dict[int, Words] = {}

    def inputs(self, now: int, acts: Sequence[tuple[Act, int]]) -> Words:
        if now in self.arrivals:
            arrived = self.arrivals.pop(now)
            self._truth |= arrived
            self._coming &= ~arrived
        index, commands = self._wiring.input, np.zeros_like(self._truth)
        for (_, var, begins), lane in acts:
            if index.get(var, 0) >= self._wiring.first_command:
                commands[index[var]] |= lane
            elif var.family == "offer":
                _switch(self._truth, index[var], lane, begins)
                _switch(self._hidden, index[var._replace(family="no-offer")], lane, begins)
            else:
                for detail in Position if var.family == "detected" else (var.detail,):
                    _switch(self._hidden, index[var._replace(detail=detail)], lane, begins)
        inputs = self._truth & ~self._hidden | commands
        inputs[self._wiring.alight] |= inputs[self._wiring.proceeding]
        return inputs

    def obey(self, now: int, orders: Words) -> bool:
        """Returns whether a status has changed."""
        wiring, truth, before = self._wiring, self._truth, self._truth.copy()
        truth[wiring.proceeding] = orders[wiring.yellow] | orders[wiring.green]
        if (driven := orders[wiring.drive]).any():
            # Blades can leave only a position that they are in.
            opposite = wiring.detected.reshape(-1, 2)[:, ::-1].ravel()
            starts = driven & truth[opposite]
            truth[opposite] &= ~starts
            self._expect(now + 1 + cycles(self._timings.throw_s), wiring.detected, starts)
        if len(wiring.down):
            raised = orders[wiring.raised]
            for words in (truth, self._coming, *self.arrivals.values()):
                words[wiring.down] &= ~raised
            starts = ~(raised | truth[wiring.down] | self._coming[wiring.down])
            self._expect(now + 1 + cycles(self._timings.barriers_s), wiring.down, starts)
        return not np.array_equal(before, truth)

    def _expect(self, cycle: int, statuses: Indexes, lanes: Words) -> None:
        if lanes.any():
            self._coming[statuses] |= lanes
            self.arrivals.setdefault(cycle, np.zeros_like(self._truth))[statuses] |= lanes


def _switch(words: Words, index: int, lane: int, on: bool) -> None:
    words[index] = int(words[index]) & ~lane | lane * on
