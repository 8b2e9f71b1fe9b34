"""Follows one closed-loop trial cycle by cycle, and gives its verdict."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from interlocking.core.states import State
from interlocking.link import wiring
from interlocking.link.telegram import Received
from interlocking.link.wiring import Element
from interlocking.station.plan import CYCLE_MS, cycles
from simulator.campaign.defences import defence_of_drop, defence_of_latch
from simulator.campaign.rig import JudgedStation, Over, Rig
from simulator.campaign.trial import Action, Engine, Outcome, Trial, Verdict
from simulator.campaign.workload import WATCH_CYCLES
from simulator.field.devices import CLOSED
from simulator.field.hazards import REACTION_TICKS
from simulator.field.world import FAULTS
from simulator.scenario.faults import WRONG_SIDE, Fault

# A clock that drifts by 5 % is found in 50 s.
_CLOCK_WATCH_CYCLES = cycles(60)
REACTION_CYCLES = REACTION_TICKS + 5
_ALWAYS_ACTIVE = frozenset(("fast", "slow", "halt", "stall", "dead", "address", "cut"))
# How long after its end a fault can still act: through a held status, or a message that is kept.
_ECHO_CYCLES, _LINK_ECHO_CYCLES = 12, 70


class Moment(NamedTuple):
    """What core A held after a cycle; with standby, that of the leading set."""

    digest: int
    statuses: Received
    open_signals: frozenset[str] = frozenset()  # noted only with standby


def open_signals(stage: JudgedStation) -> frozenset[str]:
    heads = stage.world.signals.items()
    return frozenset(name for name, head in heads if head.aspect not in CLOSED)


def moment_of(stage: JudgedStation) -> Moment | None:
    if stage.architecture.standby:
        led = stage.leading_cycle()
        return Moment(led.logic.digest, led.statuses.held, open_signals(stage)) if led else None
    cycle = stage.cores["a"].core.cycle
    return Moment(cycle.result.digest, cycle.statuses.held) if cycle and cycle.evaluating else None


def faults_of(rig: Rig, actions: Iterable[Action]) -> Iterator[tuple[int, Fault]]:
    for cycle, line in actions:
        step = rig.parse(line)
        if step.verb.startswith("fault "):
            yield cycle, Fault.of(step.verb.split()[1], step.args)


def latch_cause(stage: JudgedStation) -> str | None:
    """Why the station has stopped. With standby, one latched set does not stop it."""
    if stage.architecture.standby and stage.state != "protective":
        return None
    latches = (node.core.record.latch for node in stage.cores.values())
    # The partner's cause quotes the original one.
    return min((latch.cause for latch in latches if latch), key=len, default=None)


class Watch:
    """Looks at a trial after each cycle, and ends it once nothing can change its outcome."""

    def __init__(
        self, rig: Rig, stage: JudgedStation, trial: Trial, reference: list[Moment]
    ) -> None:
        self._stage, self._trial, self._reference = stage, trial, reference
        timed = list(faults_of(rig, trial.actions))
        self._faults = faults = [fault for _, fault in timed]
        self._on_link = any(fault.kind == "link" for fault in faults)
        self._lasts = any(fault.lasts for fault in faults)
        self._start, last = trial.actions[0].cycle, trial.actions[-1].cycle + len(trial.actions)
        ends = (cycle + fault.on_cycles for cycle, fault in timed)
        self._gone = max(last, *ends, 0) + (_LINK_ECHO_CYCLES if self._on_link else _ECHO_CYCLES)
        self._injected = last + 2
        in_core = {fault.what[0] for fault in faults if fault.kind == "core"}
        patience = _CLOCK_WATCH_CYCLES if in_core & {"fast", "slow"} else WATCH_CYCLES
        self._dips = "supply-dip" in in_core
        # A wrong output that begins at the very end must have time to count.
        self.horizon = max(trial.until + REACTION_CYCLES, last + patience * self._lasts, self._gone)
        # A device that fails to the safe side shows in its own status.
        address = rig.programs["a"].wiring.address
        failed = (f for f in faults if f.kind in FAULTS and f.what[0] not in WRONG_SIDE)
        self._devices = [address[Element._make((f.kind, *f.place))] for f in failed]
        self._controllers = stage.site.field.controllers
        self._drops_before = self._drops()
        self._drops_seen = self._drops_before.total()
        self._defences: dict[str, int] = {}  # each with the cycle in which it first acted
        self._detail = ""
        self._restricted = self._differs = False
        # These act from the moment they come, whether or not the cores' state shows it.
        self._deviated = any(
            _ALWAYS_ACTIVE.intersection(f.what[:2]) for f in faults if f.kind != "logic"
        )
        self._digest = 0

    def look(self) -> None:
        stage, cycle = self._stage, self._stage.cycle
        if stage.danger:
            raise Over
        if self._controllers.findings and not self._restricted:
            finding = self._controllers.findings[0]
            self._note(finding.defence, f"{' '.join(finding.element)}: {finding.text}")
        if self._on_link:
            self._look_at_drops()
        if self._dips and any(node.core.supply_low for node in stage.cores.values()):
            self._defences.setdefault("supply monitor", cycle)
        if moment := moment_of(stage):
            self._look_at(moment)
        if not moment or (self._faults and not self._restricted and stage.state != "working"):
            self._look_at_cores()
        if self._restricted and cycle >= self._trial.until:
            raise Over
        if not (self._lasts or self._differs) and self._gone <= cycle:
            raise Over

    def verdict(self) -> Verdict:
        stage = self._stage
        self._note_refusals()
        if cause := latch_cause(stage):
            self._note(defence_of_latch(cause), cause)
        first = min(self._defences.values(), default=None)
        detected_s = None if first is None else max(first - self._start, 1) * CYCLE_MS / 1000
        touched = stage.site.faults.port.disturbed + sum(c.disturbed for c in stage.cores.values())
        activated = bool(self._defences or self._deviated or touched or stage.danger)
        if stage.danger:
            outcome, detail = Outcome.DANGEROUS, stage.danger.text
        elif cause:
            outcome, detail = Outcome.PROTECTIVE, cause
        elif self._restricted:
            outcome, detail = Outcome.SAFE, self._detail
        elif self._defences:
            outcome, detail = Outcome.MASKED, "it was noticed, and service went on"
        elif self._lasts:
            outcome, detail = Outcome.LATENT, "" if activated else "it was never activated"
        elif self._differs and any(fault.kind == "logic" for fault in self._faults):
            outcome, detail = Outcome.LATENT, "it has gone, but has left the state wrong"
        else:
            outcome, detail = Outcome.MASKED, ""
        defences = tuple(sorted(self._defences, key=self._defences.__getitem__))
        return Verdict(outcome, Engine.CLOSED_LOOP, activated, detected_s, defences, detail)

    def _note(self, defence: str, detail: str, cycle: int | None = None) -> None:
        self._defences.setdefault(defence, self._stage.cycle if cycle is None else cycle)
        self._detail, self._restricted = self._detail or detail, True

    def _look_at(self, moment: Moment) -> None:
        cycle = self._stage.cycle
        if cycle <= self._trial.until:
            sound = self._reference[cycle]
            self._differs = moment.digest != sound.digest
            self._deviated |= self._differs
            for address in self._devices if self._differs else ():
                if sound.statuses[address] & ~moment.statuses[address]:
                    self._note("status", "its status showed the failure")
        if moment.digest != self._digest and not self._restricted:
            self._digest = moment.digest
            if not np.bitwise_and.reduce(moment.statuses) & wiring.HEALTHY:
                self._note("time-out", "controllers fell safe, or their statuses lapsed")

    def _look_at_cores(self) -> None:
        stage, self._differs = self._stage, True
        if cause := latch_cause(stage):
            self._note(defence_of_latch(cause), cause)
            world = stage.world
            at_stop = all(head.aspect in CLOSED for head in world.signals.values())
            at_rest = not any(machine.motor for machine in world.points.values())
            if at_stop and at_rest and stage.cycle >= self._injected:
                raise Over
        elif any(node.core.state is State.OFF for node in stage.cores.values()):
            self._note("supply monitor", "the cores started again, with the restart hold")
        elif not self._restricted:
            self._note("time-out", "the cores ceased to work")

    def _drops(self) -> Counter[str]:
        stage = self._stage
        return sum((node.dropped for node in stage.cores.values()), stage.site.field.dropped)

    def _look_at_drops(self) -> None:
        stage = self._stage
        total = stage.site.field.dropped.total()
        total += sum(node.dropped.total() for node in stage.cores.values())
        if total != self._drops_seen and not self._restricted:
            self._drops_seen = total
            for cause, _ in (self._drops() - self._drops_before).most_common():
                if defence := defence_of_drop(cause):
                    self._defences.setdefault(defence, stage.cycle)

    def _note_refusals(self) -> None:
        injected = {action.step for action in self._trial.actions}
        for step, began, ended, outcome in self._stage.taken:
            # The episode can have the same words at another moment.
            is_slip = step.text in injected and self._start <= began <= self._injected
            if outcome is None or outcome.accepted:
                continue
            if outcome.rule == "core" and not self._restricted:
                self._note("time-out", f"'{step.text}' was answered: {outcome.reason}", ended)
            elif not self._faults and is_slip and not self._restricted:
                self._note(outcome.rule, f"refused: {outcome.reason}", ended)
