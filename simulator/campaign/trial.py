"""One injection, and what came of it."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

SINGLE_FAMILIES = ("logic", "core", "link", "controller", "field", "operator", "data")
# These are drawn from the single faults.
MULTIPLE_FAMILIES = ("double", "latent-second", "common-cause")
FAMILIES = (*SINGLE_FAMILIES, *MULTIPLE_FAMILIES)
STANDBY = "standby"  # only for a station with two sets; it has pairs of its own
EVERY_FAMILY = (*FAMILIES, STANDBY)
# The families that stand for random failures of the interlocking's own equipment.
EQUIPMENT = ("logic", "core", "link", "controller")
OWN_FAULT = "from the plan"  # the mode of a fault that the user has chosen


class Outcome(StrEnum):
    MASKED = "masked"
    LATENT = "latent"
    TOLERATED = "tolerated"  # only with standby: a set or a broker was lost, and no service
    SAFE = "safe"
    PROTECTIVE = "protective"
    DANGEROUS = "dangerous"


DETECTED = (Outcome.TOLERATED, Outcome.SAFE, Outcome.PROTECTIVE)


class Group(StrEnum):
    SINGLE = "single"
    # A wrong-side field failure, or a misused critical command: it can beat any interlocking.
    WRONG_SIDE = "wrong-side"
    MULTIPLE = "multiple"


class Engine(StrEnum):
    PARALLEL = "parallel"
    CLOSED_LOOP = "closed loop"
    COMPILER = "compiler"  # the wrong table gives the very same equations


class Action(NamedTuple):
    cycle: int  # from the start of the episode
    step: str


class Trial(NamedTuple):
    family: str
    mode: str  # the same for faults of a sort: "gate stuck-0", "lamp-out", a threat's name
    persistence: str  # permanent, transient or intermittent
    element: tuple[str, str]  # kind and name; both empty if it has no place on the diagram
    description: str
    episode: str
    actions: tuple[Action, ...]  # what is injected
    until: int  # the episode's steps end with this cycle
    group: Group = Group.SINGLE
    withheld: int | None = None  # the cycle of a step of the episode that is left out

    @property
    def steps(self) -> str:
        return "; ".join(action.step for action in self.actions)


class Verdict(NamedTuple):
    outcome: Outcome
    engine: Engine
    activated: bool = True
    # From the injection. A masked fault can be detected too, such as a repeated message.
    detected_s: float | None = None
    defences: tuple[str, ...] = ()  # what detected it, the first first
    detail: str = ""  # the hazard, the latch's cause, or why it had no effect
    scenario: str = ""  # a dangerous or latent one has the steps that reproduce it

    @property
    def caught(self) -> bool:
        """It counts towards coverage."""
        return self.activated and self.outcome in DETECTED


class Result(NamedTuple):
    number: int
    trial: Trial
    verdict: Verdict

    @property
    def is_evidence(self) -> bool:
        """A user's own faults are no sample: they can count against a design, and not for it."""
        return not (self.trial.mode == OWN_FAULT and self.verdict.caught)


class LiveCheck(NamedTuple):
    """A trial, repeated on real processes."""

    number: int
    expected: str  # protective, dangerous, tolerated or working
    found: str
    detail: str
