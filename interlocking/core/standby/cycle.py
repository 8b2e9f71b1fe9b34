"""The cycle of a set that has a peer.

The two cores keep their own lock step, and in each round they pool their stances, so both take the
same decision. The logic's cycles have a stamp of their own, the *term*, which passes from set to
set with the state.

The leading set publishes each cycle's inputs before its orders. The other runs them a round later
and must come to the same digest. When they cease, it *claims* the lines by repeating the last
orders, and a line grants that only if it has obeyed nothing later. So a set that has missed a cycle
which reached the field never takes over: it starts afresh, under the restart hold.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from hashlib import blake2b

import numpy as np

from interlocking.core.commands import ACCEPTED, CHANGEOVER, Outcome
from interlocking.core.cycle import CLEAN_FIELD_WAIT_CYCLES, IDLE, Cycle, Parts, Start, Trip
from interlocking.core.memory import Memory
from interlocking.core.messages import Align, Compare, Duty
from interlocking.core.requests import LIFE_TICKS, Waiting
from interlocking.core.standby.duties import CHANGES, FOLLOWING
from interlocking.core.standby.lookout import Lookout
from interlocking.core.standby.messages import Entry, Stance
from interlocking.core.statuses import Statuses
from interlocking.link.frame import MAX_AGE_CYCLES, Dropped, Stamp
from interlocking.link.node import decoded, encoded
from interlocking.link.topics import SETS

DISPUTE = "the states of the two sets differ"
_NO_RELIEF = Outcome(False, "core", "the other set is not on standby")
# 2 s. By then, every command that was given before the state came has run or has lapsed.
_JOINING_CYCLES = LIFE_TICKS


class StandbyCycle(Cycle):
    def __init__(
        self,
        parts: Parts,
        start: Start,
        now_ms: int,
        lookout: Lookout,
        set_number: int,
        mirrored: Callable[[Entry], None],
    ) -> None:
        super().__init__(parts._replace(answer=self._hold_answer), start, now_ms)
        self.duty, self.lookout = Duty.SEEKING, lookout
        self.term, self.reign = Stamp(0, 0), (0, 0)
        self.now_ms = now_ms
        self.deaf = False
        # What this round has to hand out, once the cores have agreed on it.
        self.changes: list[tuple[str, Duty]] = []
        self.orders_due = False
        self.entry: Entry | None = None
        self.memory: Memory | None = None
        self.logic = self.result  # the result of the logic's last cycle
        self._set_number, self._mirrored = set_number, mirrored
        self._answers: list[tuple[int, Waiting, Outcome]] = []  # each with its cycle
        self._last: Entry | None = None  # that we have followed
        self._waited = self._syndrome = 0
        self._resigning = self._disputed = self._was_vacant = False

    @property
    def number(self) -> int:
        return self.term.cycle

    @property
    def may_command(self) -> bool:
        """A round can take long, and the tenure may have run out in it."""
        return self.duty is not Duty.LEADING or self.now_ms < self.lookout.leases.until_ms

    def receive(self, stamp: Stamp, kind: int, body: bytes, now_ms: int) -> bool:
        self.now_ms = now_ms
        return super().receive(stamp, kind, body, now_ms)

    def take_statuses(
        self, line: int, ours: bool, stamp: Stamp, body: bytes, dropped: Counter[str], now_ms: int
    ) -> None:
        leases = self.lookout.leases
        if self.duty is Duty.SEEKING:
            if not ours:
                self.lookout.hear_rival(now_ms)
            return
        if stamp.epoch == self.term.epoch and stamp.cycle <= self.term.cycle + MAX_AGE_CYCLES:
            leases.overheard[line] = max(leases.overheard[line], stamp.cycle)
        if ours and self.statuses.receive(line, stamp, body, self.term, dropped):
            leases.note_answer(line, stamp.cycle, now_ms)

    def take_answers(self) -> list[tuple[Waiting, Outcome]]:
        """Those that may now be given.

        A set that takes over without a cycle runs its command again, and may judge otherwise. So
        none is given before the comparison, and no refusal until its cycle is irrevocable.
        """
        if not self._answers or self.phase is not IDLE or not self.may_command:
            return []
        sure = self.lookout.leases.irrevocable
        due = [one for one in self._answers if one[0] <= sure or one[2].accepted]
        self._answers = [one for one in self._answers if one not in due]
        return [(waiting, outcome) for _, waiting, outcome in due]

    def _stance(self, now_ms: int) -> bytes:
        self.now_ms, lookout = now_ms, self.lookout
        if self._last:
            stance = lookout.following(self._last, self._answering_lines(self._last), now_ms)
        elif self.duty is Duty.LEADING:
            if any(one.disputes and one.origin == self.reign[0] for one in lookout.peer.last):
                raise Trip(DISPUTE)
            stance = lookout.leading(self.term, self.reign[0], now_ms)
        elif self.duty is Duty.OFFERING:
            stance = lookout.offering(self.term, now_ms)
        else:
            stance = lookout.seeking(self._processor.evaluator, now_ms)
            self._clean = self._clean and not lookout.saw_rival
        # A set that is cut off sees no rival, so in time it must assume one.
        self._clean = self._clean and self.stamp.cycle <= CLEAN_FIELD_WAIT_CYCLES
        return encoded(stance)

    def _answering_lines(self, entry: Entry) -> list[int]:
        statuses, lines = np.frombuffer(entry.statuses, "<u4"), self._processor.program.wiring.lines
        return [n for n, line in enumerate(lines) if statuses[line.start : line.stop].any()]

    def _evaluate(self, ours: Align, theirs: Align) -> None:
        try:
            stance = decoded(Stance, ours.stance).joined(decoded(Stance, theirs.stance))
        except Dropped as error:
            raise Trip("the partner's stance cannot be read") from error
        self.orders_due, self.entry, self.memory, self._syndrome = False, None, None, 0
        if self.duty is Duty.SEEKING:
            self._seek(stance)
        elif self.duty is Duty.OFFERING:
            self._offer(stance, ours, theirs)
        elif self.duty in FOLLOWING:
            self._follow(stance, ours, theirs)
        elif stance.lost:
            self._give_up("lines lost")
        elif self._resigning or stance.asked:
            self._give_up("changeover")
        else:
            self._lead(stance, ours, theirs)
        # The comparison covers the decisions of this round as well as the logic.
        decided = (self.duty, self.term, self.reign, self.orders_due, self._waited, self._resigning)
        vouched = blake2b(repr(decided).encode(), digest_size=8).digest()
        digest, _, orders = self.logic if self.evaluating else Compare(0, 0, b"")
        signature = self.stamp.cycle ^ self._syndrome
        self.result = Compare(digest ^ int.from_bytes(vouched), signature, orders)

    def _compare(self, ours: Compare, theirs: Compare) -> None:
        super()._compare(ours, theirs)
        # Each pair agrees with itself, so nobody can tell which one is wrong.
        if self._disputed:
            raise Trip(DISPUTE)

    def _change(self, event: str) -> None:
        self.duty, self._waited = CHANGES[self.duty, event], 0
        self.changes.append((event, self.duty))

    def _give_up(self, event: str) -> None:
        self._change(event)
        self._clean = self._clean and not self.evaluating
        self.evaluating = self._resigning = self._was_vacant = self.deaf = False
        self._last = None
        self._requests.take_all()
        self._answers.clear()
        self._processor.restart(clean=False)
        self.lookout.begin_afresh(self.now_ms)
        self.lookout.peer.log.clear()

    def _enter(self, event: str, term: Stamp) -> None:
        self._change(event)
        self.term = term
        self.statuses = Statuses(self._processor.program.wiring, term.epoch)
        self.lookout.begin_afresh(self.now_ms)

    def _own_epoch(self, above: int) -> int:
        """The sets take turns, so that they can never begin the same one."""
        return above + 1 + (above + 1 + self._set_number) % len(SETS)

    def _seek(self, stance: Stance) -> None:
        log = self.lookout.peer.log
        found = [one for one in log if stance.first <= one.entry.term.cycle == stance.last]
        if found and (memory := found[0].memory):
            self._enter("state received", found[0].entry.term)
            memory.put_into(self._processor.evaluator)
            self.evaluating, self._clean = True, False
            while log[0] is not found[0]:
                log.popleft()
            self.lookout.leases.overheard[:] = [stance.last] * len(self.lookout.leases.overheard)
            self._mirror(log.popleft().entry)
        elif stance.vacant:
            self._enter("nobody leads", Stamp(self._own_epoch(stance.epoch), 0))

    def _offer(self, stance: Stance, ours: Align, theirs: Align) -> None:
        """Orders "stop" everywhere, until the lines answer."""
        if stance.lost:
            self._give_up("offer not taken")
            return
        self._waited += stance.holds
        self._blocks = stance.blocks
        if stance.holds and self._start_logic(ours.clean and theirs.clean, self._waited):
            self._change("most lines obey")
            self.reign = (self.term.epoch, 0)
            self.lookout.leases.begin_tenure()
            self._lead(stance, ours, theirs, first=True)
        else:
            self._next_term(stance)

    def _follow(self, stance: Stance, ours: Align, theirs: Align) -> None:
        log, due = self.lookout.peer.log, range(stance.first, stance.last + 1)
        lost = stance.lost or [one.entry.term.cycle for one in log][: len(due)] != list(due)
        # Once the lines have granted the claim, cycles that we missed never reached them. But
        # the leader's tenure counts on a lease of silence before we command.
        vacant = self._was_vacant if lost else stance.vacant and not due
        self._was_vacant = vacant
        if self.duty is Duty.STANDBY and stance.holds and vacant:
            self._take_over(stance, ours, theirs)
        elif lost:
            self._give_up("out of step")
        else:
            self._keep_step(stance, len(due))

    def _take_over(self, stance: Stance, ours: Align, theirs: Align) -> None:
        self._change("claim granted")
        self.reign, self._last, self.deaf = (self.reign[0], self.reign[1] + 1), None, False
        self.lookout.leases.begin_tenure()
        self._lead(stance, ours, theirs)

    def _keep_step(self, stance: Stance, due: int) -> None:
        for _ in range(due):
            if not self._disputed:
                self._mirror(self.lookout.peer.log.popleft().entry)
        self.deaf = stance.deaf
        self._waited = 0 if stance.deaf else min(self._waited + due, _JOINING_CYCLES)
        if self.duty is Duty.JOINING:
            if self._waited == _JOINING_CYCLES:
                self._change("followed for 2 s")
        elif stance.deaf:
            self._change("field not heard")
        else:
            self.orders_due = stance.vacant or bool(self._last and self._last.adrift)

    def _mirror(self, entry: Entry) -> None:
        processor, command = self._processor, entry.command
        statuses = np.frombuffer(entry.statuses, "<u4").astype(np.uint32)
        self.term, self.reign, self._last = entry.term, entry.reign, entry
        if len(statuses) != len(self.statuses.held) or (
            command and not processor.program.knows(command)
        ):
            raise Trip("the other set has sent a cycle that does not fit the station")
        self._note_result(processor.evaluate(entry.term.cycle, statuses, command))
        self._disputed = self.logic.digest != entry.digest
        if entry.identity:
            self._mirrored(entry)

    def _next_term(self, stance: Stance) -> None:
        epoch = self._own_epoch(stance.epoch) if stance.epoch else self.term.epoch
        self.term, self.orders_due = Stamp(epoch, self.term.cycle + 1), True

    def _lead(self, stance: Stance, ours: Align, theirs: Align, first: bool = False) -> None:
        self._next_term(stance)
        chosen = self._choose(ours, theirs)
        identity = chosen.identity if chosen else b""
        if chosen and chosen.command == CHANGEOVER:
            self._change_over(chosen, stance)
            chosen = None
        if self.lookout.peer.any_is(self.now_ms, Duty.SEEKING):
            self.memory = Memory.of(self._processor.evaluator)
        self._note_result(self._run_logic(self.term.cycle, first, chosen))
        self.entry = Entry(
            reign=self.reign,
            term=self.term,
            statuses=self.statuses.held.astype("<u4", copy=False).tobytes(),
            identity=identity,
            command=chosen and chosen.command,
            digest=self.logic.digest,
            adrift=not stance.holds,
        )

    def _change_over(self, asked: Waiting, stance: Stance) -> None:
        self._resigning = stance.relieved
        just_done = ("claim granted", Duty.LEADING) in self.changes
        self._answer(asked, ACCEPTED if stance.relieved or just_done else _NO_RELIEF)

    def _hold_answer(self, waiting: Waiting, outcome: Outcome) -> None:
        self._answers.append((self.term.cycle, waiting, outcome))

    def _note_result(self, result: Compare) -> None:
        self.logic = result
        self._syndrome |= result.signature ^ self.term.cycle
