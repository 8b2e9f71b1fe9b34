"""Feeds an archive's inputs and commands through both channels again.

A cycle is verified when each channel, from the state that the cycles before left it in, gives the
recorded digest, orders, picture and answer. Where cycles are missing that state is unknown, so
nothing counts until the next cycle that was recorded with the channels' memories.

The equations are those that the run was recorded under, so a later change of a rule is no
difference. Where they are not known, the cycles are a gap, and are only checked against themselves.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from interlocking.errors import quoted
from simulator.supervision.archive import reader
from simulator.supervision.archive.database import reading
from simulator.supervision.archive.packing import Damaged
from simulator.supervision.archive.reader import BlockRow
from simulator.supervision.archive.records import Block, Cycle, Event
from simulator.supervision.archive.search import moment
from simulator.supervision.replay.channels import Channels

MAX_DIFFERENCES = 20
_NO_EQUATIONS = "the archive does not hold the equations of this time"


@dataclass
class Finding:
    time: str
    text: str
    epoch: int | None = None
    cycle: int | None = None  # the first that it concerns
    cycles: int | None = None  # of a gap, if that can be told


@dataclass
class Verdict:
    cycles: int = 0  # those confirmed
    events: int = 0
    gaps: list[Finding] = field(default_factory=list)
    differences: list[Finding] = field(default_factory=list)
    # Each run that was recorded under other equations than this program has for its station.
    other_equations: list[Finding] = field(default_factory=list)
    unrecomputed: int = 0  # cycles that agree with themselves, but whose equations are not known

    @property
    def verified(self) -> bool:
        return self.cycles > 0 and not self.differences

    @property
    def sound(self) -> bool:
        """There are cycles, and all that can be checked of them holds."""
        return self.cycles + self.unrecomputed > 0 and not self.differences


def verify(path: Path, progress: Callable[[int, int], None] = lambda *_: None) -> Verdict:
    """`progress` gets the number of blocks done, and of all."""
    with reading(path) as database:
        [total] = database.execute("SELECT count(*) FROM blocks").fetchone()
        verifier = _Verifier(database)
        for done, row in enumerate(reader.blocks(database), 1):
            verifier.check(row)
            progress(done, total)
            if len(verifier.verdict.differences) >= MAX_DIFFERENCES:
                break
        verifier.check_strays()
    return verifier.verdict


class _Verifier:
    def __init__(self, database: sqlite3.Connection) -> None:
        self.verdict = Verdict()
        self._database = database
        self._channels: dict[int, Channels] = {}
        self._row: BlockRow | None = None
        self._last: Cycle | None = None
        self._in_step = False  # the channels hold the state that `_last` left
        self._gap: Finding | None = None  # it lasts until the channels are in step again
        self._is_present = True  # the plan in hand has the equations of this program

    def check(self, row: BlockRow) -> None:
        try:
            block = row.block()
            if row.plan not in self._channels:
                # Only one station is held at a time.
                plan = reader.plan_of(self._database, row.plan)
                self._channels = {row.plan: Channels(plan)}
                self._is_present = plan.has_present_equations()
            if not self._is_present and not (self._row and self._row.run == row.run):
                self._note_other_equations(row)
            self._follow(row)
            self._check_events(row, block, self._check_cycles(row, block))
        except Damaged as damage:
            at_ms = row.from_ms if isinstance(row.from_ms, int) else 0
            self._differ(Finding(moment(at_ms), f"block {row.id} is damaged: {damage}"))
            self._in_step = False

    def check_strays(self) -> None:
        strays = "SELECT min(id), count(*) FROM events WHERE block NOT IN (SELECT id FROM blocks)"
        first, count = self._database.execute(strays).fetchone()
        if count:
            self._differ(Finding("", f"{count} events, from event {first} on, belong to no block"))

    def _note_other_equations(self, row: BlockRow) -> None:
        text = f"version {row.version} recorded this run under other equations"
        if self._channels[row.plan].can_recompute:
            text += ", and it is recomputed with those"
        else:
            text += ", which the archive does not hold, so it cannot be recomputed"
        self.verdict.other_equations.append(Finding(moment(row.from_ms), text))

    def _follow(self, row: BlockRow) -> None:
        """Looks at the joint between this block and the one before."""
        before, self._row = self._row, row
        cause = None
        if before and before.run == row.run:
            if row.number != before.number + 1:
                cause = "a part of the archive was never written, or has been deleted"
        else:
            self._in_step, self._gap = False, None
            if row.virtual or (before and before.plan != row.plan):
                self._last = None
            if row.number:
                cause = "what came before has passed the retention, or was never written"
            elif before and not before.ended:
                cause = "the workstation ended abruptly, and was restarted"
        if cause:
            self._open_gap(row.from_ms, cause)

    def _check_cycles(self, row: BlockRow, block: Block) -> list[Event]:
        """Returns the inputs and orders that the block's events must list."""
        channels, changes = self._channels[row.plan], []
        held = (block.picture, block.orders)
        for cycle in block.cycles:
            before, held = held, (cycle.picture or held[0], cycle.orders or held[1])
            if not (channels.fits(*held) and (before == (b"", b"") or channels.fits(*before))):
                raise Damaged(f"cycle {cycle.number} does not fit the station")
            if held != before:
                found = channels.wording.changes(before, held)
                changes += [Event(cycle.at_ms, cycle.number, *change) for change in found]
            if not channels.can_recompute:
                self._check_alone(cycle, channels.contradiction(cycle, *held))
                continue
            self._join(cycle, row)
            if cycle.memories and not self._in_step:
                channels.load(cycle.memories)
                self._in_step, self._gap = True, None
            if not self._in_step:
                self._skip(cycle)
            elif difference := channels.difference(cycle, *held):
                self._differ(Finding(moment(cycle.at_ms), difference, cycle.epoch, cycle.number))
                self._in_step = False
            else:
                self.verdict.cycles += 1
        for epoch, number in block.trips:
            last = self._last
            if last and last.epoch == epoch and (lost := number - 1 - last.number) > 0:
                self._open_gap(last.at_ms, "reports were lost before a trip", last, lost)
        return changes

    def _check_alone(self, cycle: Cycle, contradiction: str | None) -> None:
        self._last = cycle
        self._open_gap(cycle.at_ms, _NO_EQUATIONS)
        self._skip(cycle)
        if not contradiction:
            self.verdict.unrecomputed += 1
        # A picture holds until the next one, so one wrong picture would be named in every cycle.
        elif not self.verdict.differences or self.verdict.differences[-1].text != contradiction:
            self._differ(Finding(moment(cycle.at_ms), contradiction, cycle.epoch, cycle.number))

    def _join(self, cycle: Cycle, row: BlockRow) -> None:
        last, self._last = self._last, cycle
        if last and last.epoch == cycle.epoch and last.number < cycle.number:
            if lost := cycle.number - last.number - 1:
                self._open_gap(last.at_ms, "the cores' reports were not recorded", last, lost)
            return
        self._in_step = False
        if not cycle.first and not (row.virtual and last is None):
            self._open_gap(cycle.at_ms, "the cores were at work before the record begins")

    def _skip(self, cycle: Cycle) -> None:
        gap = self._open_gap(cycle.at_ms, "the state of the channels is not known")
        if gap.cycle is None:
            gap.epoch, gap.cycle = cycle.epoch, cycle.number
        gap.cycles = (gap.cycles or 0) + 1

    def _open_gap(self, at_ms: int, text: str, last: Cycle | None = None, lost: int = 0) -> Finding:
        self._in_step = False
        if self._gap is None:
            self._gap = Finding(moment(at_ms), text)
            self.verdict.gaps.append(self._gap)
        if last:
            if self._gap.cycle is None:
                self._gap.epoch, self._gap.cycle = last.epoch, last.number + 1
            self._gap.cycles = (self._gap.cycles or 0) + lost
        return self._gap

    def _check_events(self, row: BlockRow, block: Block, changes: list[Event]) -> None:
        events, time = reader.events_of(self._database, row.id), moment(row.from_ms)
        self.verdict.events += len(events)
        if len(events) != block.events:
            text = f"block {row.id} was recorded with {block.events} events, and has {len(events)}"
            return self._differ(Finding(time, text))
        listed = [(key, event) for key, _, event in events if event.kind in ("input", "order")]
        for (key, event), change in zip(listed, changes, strict=False):
            if event != change:
                text = f"event {key} says {_told(event)}, but the cycles give {_told(change)}"
                return self._differ(Finding(moment(change.at_ms), text, cycle=change.cycle))
        for number, (key, seal, event) in enumerate(events):
            if seal != event.seal(number):
                return self._differ(Finding(time, f"event {key} was changed: {_told(event)}"))
        if len(listed) != len(changes):
            text = f"block {row.id} lists {len(listed)} inputs and orders, not {len(changes)}"
            self._differ(Finding(time, text))
        return None

    def _differ(self, finding: Finding) -> None:
        self.verdict.differences.append(finding)


def _told(event: Event) -> str:
    return f"{quoted(str(event.text))} in cycle {event.cycle!r}"
