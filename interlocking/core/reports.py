"""One set's reports at a console, and the state of the set that follows from them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from interlocking.core.messages import SILENCE_MS, Duty, Health, Report
from interlocking.core.trace import Trace
from interlocking.link.frame import Stamp
from interlocking.link.topics import ROLES, Role, core_name

# By this time a surviving core has reported its own latch, with a better cause than ours.
_LOST_MS = SILENCE_MS + 500

SetState = Literal["starting", "working", "protective"]


@dataclass
class Heard:
    """A core's last report."""

    stamp: Stamp
    report: Report
    health: Health
    at_ms: int
    set_number: int = 0
    trace: Trace | None = None  # read only for a witness

    @property
    def epoch(self) -> int:
        """The one in which the logic's state began. With two sets, it outlasts a takeover."""
        return self.health.reign[0] if self.health.reign else self.stamp.epoch


class Reports:
    def __init__(self, number: int) -> None:
        self.number = number
        self.cores: dict[Role, Heard] = {}

    def is_silent(self, role: Role, now_ms: int) -> bool:
        return role not in self.cores or now_ms - self.cores[role].at_ms >= _LOST_MS

    def silent(self, now_ms: int) -> list[str]:
        """The names of the silent cores, as messages give them."""
        roles = (role for role in ROLES if self.is_silent(role, now_ms))
        return [core_name(role, self.number).upper() for role in roles]

    def state(self, now_ms: int) -> tuple[SetState, str | None]:
        healths = [self.cores[role].health for role in ROLES if role in self.cores]
        latched = [health.cause or "" for health in healths if health.state == "protective"]
        if latched:
            # The partner's cause quotes the original one.
            return "protective", min(latched, key=len)
        if waiting := [health.cause for health in healths if health.state == "starting"]:
            return "starting", waiting[0]
        if len(healths) < len(ROLES):
            return "starting", "waiting for the cores"
        if silent := self.silent(now_ms):
            return "protective", f"no report from core {' or '.join(silent)}"
        return "working", None

    def duty(self, now_ms: int) -> Duty:
        """The lesser of what its cores report."""
        if self.silent(now_ms):
            return Duty.OUT
        duties = (heard.health.duty or Duty.OUT for heard in self.cores.values())
        return min(duties, key=list(Duty).index)
