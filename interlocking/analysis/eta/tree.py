"""An event tree as plain data: forks that lead to further forks, and at last to outcomes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from interlocking.analysis.fta import FaultTree


@dataclass(frozen=True)
class Barrier:
    """`failure` is a probability, or the name of a gate or an event of the fault trees."""

    failure: float | str
    works: str
    fails: str
    line: int | None = field(default=None, compare=False)

    @property
    def leads_to(self) -> tuple[str, ...]:
        return self.works, self.fails


@dataclass(frozen=True)
class Split:
    """Circumstances: where each leads, and its probability. They add up to 1."""

    shares: Mapping[str, float]
    line: int | None = field(default=None, compare=False)

    @property
    def leads_to(self) -> tuple[str, ...]:
        return tuple(self.shares)


@dataclass(frozen=True)
class Outcome:
    consequence: float | None = None  # the harm of one occurrence, in any one unit
    target_per_h: float | None = None
    line: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class EventTree:
    """It starts at the fork that no other leads to. The top of `faults` plays no part.

    If the initiator is a gate or an event of `faults`, every branch is conditional on it, and
    its frequency may be left out.
    """

    initiator: str
    frequency_per_h: float | None
    forks: Mapping[str, Barrier | Split]
    outcomes: Mapping[str, Outcome]
    faults: FaultTree = field(default_factory=lambda: FaultTree("", {}, {}))
    name: str = ""
    file: str | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)  # of the initiator

    @property
    def place(self) -> str:
        return self.file or self.name or "event tree"

    def has_fault(self, name: str) -> bool:
        return name in self.faults.gates or name in self.faults.events
