"""Puts each mutant to the rule suite, the lock-step test and the proof, the cheapest first."""

from enum import StrEnum
from functools import cache
from typing import NamedTuple

from interlocking.proof import prove
from interlocking.proof.result import Status
from tests.logic.stations import CALL_ON, OVERLAP, ROAD, TWO_LINES, YARD
from tests.mutation.mutants import Mutant
from tests.mutation.stations import BUSY_BLOCK, FORKS, design_for
from tests.proof.stations import BETWEEN, FOULING, OPEN_END, OVAL, STRIKE_IN, TRAP

# Together these reach every site but the one for an edited table, and are quick to prove.
PROVING = (
    *(FORKS, ROAD, YARD, BUSY_BLOCK, OVERLAP, CALL_ON),
    *(STRIKE_IN, TRAP, BETWEEN, OPEN_END, OVAL, TWO_LINES, FOULING),
)


class Fate(StrEnum):
    """The first two need no other channel, so they would catch an error that both channels had."""

    RULES = "killed by the rule suite"
    ALONE = "killed by the proof of the channel alone"
    LOCK_STEP = "killed only by comparison: lock step"
    AGREEMENT = "killed only by comparison: the proof of agreement"
    UNKNOWN = "survived, and the proof answers unknown"
    EQUIVALENT = "survived, and proved equivalent"
    BROKEN = "does not compile"
    UNREACHED = "reached by no station"


KILLED_ALONE = (Fate.RULES, Fate.ALONE)
KILLED = (*KILLED_ALONE, Fate.LOCK_STEP, Fate.AGREEMENT)
SURVIVED = (Fate.UNKNOWN, Fate.EQUIVALENT)


class Result(NamedTuple):
    mutant: Mutant
    fate: Fate
    detail: str = ""  # the test or the property


class _DoesNotCompile(Exception):
    pass


class Judge:
    """For one channel."""

    def __init__(self, source, suite, replay, proving=PROVING):
        self._source, self._suite, self._replay, self._proving = source, suite, replay, proving
        self._channel = source.channel
        self._stations = list(dict.fromkeys((*suite.stations, *replay.stations, *proving)))
        self._reached = {each: source.reached_by(design_for(each)) for each in self._stations}

    def mutants(self):
        return self._source.mutants()

    def judge(self, mutant):
        @cache
        def logic_of(layout):
            try:
                return self._source.compile(design_for(layout), mutant)
            except (ValueError, KeyError, TypeError) as error:
                raise _DoesNotCompile(repr(error)) from error

        stations = [each for each in self._stations if mutant.site in self._reached[each]]
        if not stations:
            return Result(mutant, Fate.UNREACHED)
        try:
            return Result(mutant, *self._fate(stations, logic_of))
        except _DoesNotCompile as error:
            return Result(mutant, Fate.BROKEN, str(error))

    def _fate(self, stations, logic_of):
        for killer in (self._suite.killer, self._suite.killer_by_reason):
            for layout in stations:
                if test := killer(layout, logic_of):
                    # The next mutant is its neighbour in the source, and will likely fall here too.
                    self._stations.insert(0, self._stations.pop(self._stations.index(layout)))
                    return Fate.RULES, str(test)
        changed = [
            (design_for(each), logic_of(each).netlist)
            for each in self._proving
            if logic_of(each).checksum != design_for(each).logic[self._channel].checksum
        ]
        if any(self._replay.mismatches(s, self._channel, logic_of(s).netlist) for s in stations):
            return self._alone(changed, Fate.LOCK_STEP)
        return self._by_proof(changed)

    def _alone(self, changed, otherwise):
        """Against a copy of itself, as if both channels had the error."""
        unknown = ""
        for design, netlist in changed:
            proof = _decide(design, netlist, netlist)
            if refuted := _named(proof, Status.REFUTED):
                return Fate.ALONE, refuted
            unknown = unknown or _named(proof, Status.UNKNOWN)
        return otherwise, f"(alone, unknown: {unknown})" if unknown else "(alone, proved)"

    def _by_proof(self, changed):
        """The first station that is not proved decides, since the search for a run is slow."""
        for design, netlist in changed:
            pair = {name: logic.netlist for name, logic in design.logic.items()}
            proof = _decide(design, *(pair | {self._channel: netlist}).values())
            if _named(proof, Status.REFUTED):
                return self._alone(changed, Fate.AGREEMENT)
            if not proof.proved:
                return Fate.UNKNOWN, _named(proof, Status.UNKNOWN)
        return Fate.EQUIVALENT, ""


def _decide(design, netlist_a, netlist_b):
    return prove(design.station, design.table, netlist_a, netlist_b)


def _named(proof, status):
    return ", ".join(each.name for each in proof.properties if each.status is status)
