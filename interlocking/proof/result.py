"""What a proof says."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from interlocking.proof.trace import Trace

ASSUMPTIONS = (
    "The cores evaluate these equations faithfully, and give both channels the same inputs.",
    "At most one command runs in a cycle; 'release' may name several sections.",
    "Any status may take any value in any cycle. Claims are about what is reported and ordered, "
    "not about the rails and lamps themselves.",
    "The station begins with a clean start or a restart, with anything blocked, any crossing "
    "shut and any area under local control.",
    "Any timer may have run out in any cycle. Both channels' timers do so together, since their "
    "limits and their run conditions are shown equal.",
    "The track plan describes the real track.",
)


class Status(StrEnum):
    """From worst to best."""

    REFUTED = "refuted"
    UNKNOWN = "unknown"
    PROVED = "proved"


@dataclass(frozen=True)
class Verdict:
    """On one property."""

    name: str
    statement: str
    status: Status = Status.UNKNOWN
    claims: int = 0
    claims_proved: int = 0
    explanation: str = ""
    trace: Trace | None = None
    story: tuple[str, ...] = ()  # the trace in words
    scenario: str | None = None
    channels: Mapping[str, Status] = field(default_factory=dict)  # "A" and "B", each alone


@dataclass(frozen=True)
class Proof:
    properties: tuple[Verdict, ...]
    invariants: int  # how many were proved on the way
    assumptions: tuple[str, ...] = ASSUMPTIONS

    @property
    def proved(self) -> bool:
        return all(verdict.status is Status.PROVED for verdict in self.properties)

    def __getitem__(self, name: str) -> Verdict:
        return {verdict.name: verdict for verdict in self.properties}[name]
