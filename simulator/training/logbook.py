"""The facts of a run. The score follows from these alone, and the archive keeps every one."""

from __future__ import annotations

import json
from typing import Any, Literal, NamedTuple

from interlocking.station.plan import CYCLE_MS

FORMAT = 1

What = Literal[
    "start",
    "step",  # a dispatcher's, with its outcome and the checks that it needed
    "planted",  # an instructor's or the exercise's own step
    "talk",
    "assured",  # somebody on the spot has vouched for something
    "lapsed",  # and it is no longer so
    "alarm",
    "escalated",
    "hazard",
    "sent",  # a train is leaving for a neighbour
    "arrived",
    "journey",  # a timetabled train's times, once they are final
    "objective",
    "end",
]


class Fact(NamedTuple):
    cycle: int
    what: What
    data: dict[str, Any]  # only what JSON gives back unchanged

    @property
    def at_s(self) -> float:
        return self.cycle * CYCLE_MS / 1000

    def packed(self) -> str:
        return json.dumps(self, ensure_ascii=False)


class Logbook:
    def __init__(self) -> None:
        self.cycle = 0
        self.facts: list[Fact] = []

    @property
    def now_s(self) -> float:
        return self.cycle * CYCLE_MS / 1000

    def note(self, what: What, /, **data: Any) -> None:
        self.facts.append(Fact(self.cycle, what, data))
