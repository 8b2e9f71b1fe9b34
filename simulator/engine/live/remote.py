"""The instructor's link: the site's truth goes to the workstation, and acts come back.

None of it is vital, and the cores' logic never hears it.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from interlocking.core.commands import Outcome, Ticket
from interlocking.core.messages import SILENCE_MS
from interlocking.link.frame import MAX_AGE_CYCLES, Dropped, Framer, Stamp, require_newer
from interlocking.link.node import Node, decoded, encoded
from interlocking.link.topics import Topics
from simulator.scenario.faults import Fault

if TYPE_CHECKING:  # the workstation has no use for numba
    from simulator.engine.site import Site

_KIND = 0x80
_ANSWER_MS = 2000
_ANSWERS_KEPT = 32


class SimulatorTopics:
    def __init__(self, code: int) -> None:
        root = f"{Topics(code).root}/sim"
        self.truth, self.act, self.core_faults = f"{root}/truth", f"{root}/act", f"{root}/faults"


class _Act(BaseModel):
    number: int
    verb: str
    args: tuple[str, ...]


class _Truth(BaseModel):
    truth: dict[str, Any]
    answers: dict[int, Outcome]


class _CoreFaults(BaseModel):
    faults: tuple[Fault, ...]


class _Party(Node):
    def __init__(self, code: int) -> None:
        super().__init__()
        self._topics, self._framer = SimulatorTopics(code), Framer(code)

    def _send(self, topic: str, stamp: Stamp, body: BaseModel) -> None:
        self.outbox.append(self._framer.seal(topic, stamp, _KIND, encoded(body)))


class SiteServer(_Party):
    """In the field's process."""

    def __init__(self, code: int, site: Site, epoch: int) -> None:
        super().__init__(code)
        self.handlers = {self._topics.act: self._on_act}
        self._site = site
        self._stamp = Stamp(epoch, 0)
        self._last_number = 0
        self._faults_sent = site.faults.core_faults
        self._answers: dict[int, Outcome] = {}

    def tick(self, now_ms: int) -> None:
        self._publish(with_faults=self._stamp.cycle % MAX_AGE_CYCLES == 0)

    def _publish(self, with_faults: bool) -> None:
        self._stamp = Stamp(self._stamp.epoch, self._stamp.cycle + 1)
        if with_faults or self._faults_sent is not self._site.faults.core_faults:
            self._faults_sent = self._site.faults.core_faults
            self._send(self._topics.core_faults, self._stamp, _CoreFaults(faults=self._faults_sent))
        truth = self._site.truth() | {"pid": os.getpid()}
        self._send(self._topics.truth, self._stamp, _Truth(truth=truth, answers=self._answers))

    def _on_act(self, topic: str, payload: bytes, now_ms: int) -> None:
        stamp, _, body = self._framer.unseal(topic, payload)
        act = decoded(_Act, body)
        if stamp.epoch != self._stamp.epoch or act.number <= self._last_number:
            raise Dropped("stale")
        self._last_number = act.number
        if outcome := self._site.act(act.verb, act.args).outcome:
            self.log("instructor", step=" ".join((act.verb, *act.args)), accepted=outcome.accepted)
            self._answers = dict([*self._answers.items(), (act.number, outcome)][-_ANSWERS_KEPT:])
        self._publish(with_faults=True)


class RemoteSite(_Party):
    """In the workstation's process."""

    def __init__(self, code: int) -> None:
        super().__init__(code)
        self.handlers = {self._topics.truth: self._on_truth}
        self._truth: dict[str, Any] | None = None
        self._stamp = Stamp(0, 0)
        self._now_ms = self._heard_ms = self._number = 0
        self._pending: dict[int, tuple[Ticket, int]] = {}

    def truth(self) -> dict[str, Any] | None:
        return self._truth if self._now_ms - self._heard_ms < SILENCE_MS else None

    def act(self, verb: str, args: tuple[str, ...]) -> Ticket:
        if self.truth() is None:
            return Ticket(Outcome(False, "field", "the field's process is silent"))
        self._number += 1
        self._send(self._topics.act, self._stamp, _Act(number=self._number, verb=verb, args=args))
        self._pending[self._number] = (Ticket(), self._now_ms + _ANSWER_MS)
        return self._pending[self._number][0]

    def tick(self, now_ms: int) -> None:
        self._now_ms = now_ms
        for number, (_, deadline_ms) in list(self._pending.items()):
            if now_ms >= deadline_ms:
                self._close(number, Outcome(False, "field", "the field did not answer"))

    def _on_truth(self, topic: str, payload: bytes, now_ms: int) -> None:
        stamp, _, body = self._framer.unseal(topic, payload)
        require_newer(stamp, self._stamp)
        message = decoded(_Truth, body)
        self._stamp, self._truth = stamp, message.truth
        self._now_ms = self._heard_ms = now_ms
        # A restarted workstation carries on from its predecessor's numbers.
        self._number = max([self._number, *message.answers])
        for number in self._pending.keys() & message.answers.keys():
            self._close(number, message.answers[number])

    def _close(self, number: int, outcome: Outcome) -> None:
        self._pending.pop(number)[0].outcome = outcome


class CoreFaultListener(_Party):
    """In a core's process."""

    def __init__(self, code: int, apply: Callable[[tuple[Fault, ...]], None]) -> None:
        super().__init__(code)
        self.handlers = {self._topics.core_faults: self._on_faults}
        self._apply = apply
        self._stamp = Stamp(0, 0)

    def _on_faults(self, topic: str, payload: bytes, now_ms: int) -> None:
        stamp, _, body = self._framer.unseal(topic, payload)
        require_newer(stamp, self._stamp)
        faults = decoded(_CoreFaults, body).faults
        self._stamp = stamp
        self._apply(faults)
