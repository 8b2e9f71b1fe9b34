"""The examination of one channel: drills, then induction, then a search for the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from random import Random

from interlocking.errors import some
from interlocking.proof.graph import TRUE
from interlocking.proof.induction import Induction, true_at_start
from interlocking.proof.invariants import candidates
from interlocking.proof.machine import Machine
from interlocking.proof.model import Channel, Model
from interlocking.proof.properties import SAFETY
from interlocking.proof.rehearsal import Performance, Rehearsal, Script, until
from interlocking.proof.result import Status
from interlocking.proof.scripts import Playwright
from interlocking.proof.search import Search
from interlocking.proof.survey import Survey
from interlocking.proof.trace import Trace
from interlocking.proof.words import Claim, Claims, Cycle, State

AGREEMENT, USABLE = "agreement", "routes-usable"
# Enough to say where to search.
_MAX_DOUBTS = 8
_RANDOM_ROUNDS = 12

# From the invariants to all that the proof of agreement may take as given.
Premises = Callable[[list[Claim]], list[Claim]]


@dataclass
class Case:
    """One property of one channel, as far as it has been decided."""

    claims: list[Claim]
    status: Status = Status.UNKNOWN
    doubts: list[Claim] = field(default_factory=list)  # claims that the induction step fails for
    evidence: Script | Trace | None = None  # a run that breaks a claim
    note: str = ""

    def __post_init__(self) -> None:
        self.by_literal = {claim.literal: claim for claim in reversed(self.claims)}


class Examination:
    def __init__(
        self,
        model: Model,
        survey: Survey,
        channel: Channel,
        induction: Induction,
        progress: Callable[[str], None],
    ) -> None:
        self.model, self.channel, self._survey = model, channel, survey
        self._induction, self._deadline = induction, induction.deadline
        self._say: Callable[[str], None] = lambda text: progress(f"channel {channel.name}: {text}")
        self._cycle = Cycle(model, survey, channel)
        self._playwright = Playwright(survey, model.variables)
        self.cases: dict[str, Case] = {}
        self.invariants: list[Claim] = []
        self._lost: list[Claim] = []

    def state_claims(self) -> None:
        cycle = self._cycle
        for each in SAFETY:
            self._deadline.check()
            claims = [claim for claim in each.claims(cycle) if claim.literal != TRUE]
            self.cases[each.name] = Case(claims)
        self.cases[USABLE] = Case(list(_never(cycle)))

    def stage(self, cases: Iterable[Case]) -> Rehearsal:
        watched = (claim.literal for case in cases for claim in case.claims)
        return Rehearsal(self._survey.station, Machine(self.model, self.channel, watched))

    def drill(self, fast: bool) -> None:
        """Sets every route. That finds the witnesses, and most errors of a table."""
        self._say("setting and running through every route")
        rehearsal, usable = self.stage(self.cases.values()), self.cases[USABLE]
        unseen = dict(usable.by_literal)
        for scripts in self._playwright.drills():
            self._deadline.check()
            played = rehearsal.play(scripts)
            if self._note(scripts, played) and fast:
                return
            for breach in played.breaches:
                unseen.pop(breach.literal, None)
        usable.doubts = [claim for claim in usable.claims if claim.literal in unseen]
        if not usable.doubts:
            usable.status = Status.PROVED

    def induct(self, fast: bool, premises: Premises) -> None:
        """Proves the candidates and the claims together, as they need much the same gates.

        Each round that drops a candidate is followed by another, for whatever had leant on it.
        """
        pairs = true_at_start(self.model, self.channel, self._cycle, candidates)
        while True:
            hypotheses = [pair.now for pair in pairs]
            if AGREEMENT in self.cases and self._is_open(AGREEMENT):
                self._say(f"comparing with channel B ({len(self.cases[AGREEMENT].claims)} claims)")
                self._step([AGREEMENT], [], premises(hypotheses), fast)
            if fast and self.has_findings:
                return
            names = [each.name for each in SAFETY if self._is_open(each.name)]
            count = sum(len(self.cases[name].claims) for name in names)
            self._say(f"proving {count} claims of safety and {len(pairs)} invariants")
            failed = self._step(names, [pair.new for pair in pairs], hypotheses, fast)
            if fast and self.has_findings:
                return
            lost = [pair for pair in pairs if pair.new.literal in failed]
            if not lost:
                break
            self._lost += [pair.now for pair in lost]
            pairs = [pair for pair in pairs if pair.new.literal not in failed]
        self.invariants = hypotheses
        for name, case in self.cases.items():
            if name != USABLE and self._is_open(name):
                case.status = Status.PROVED

    @property
    def has_findings(self) -> bool:
        return any(case.evidence or case.doubts for case in self.cases.values())

    def _is_open(self, name: str) -> bool:
        return self.cases[name].status is Status.UNKNOWN and not self.cases[name].doubts

    def _step(
        self, names: list[str], more: list[Claim], hypotheses: list[Claim], fast: bool
    ) -> set[int]:
        """Notes the doubts, and returns the literals that fail."""
        cases, failed = [self.cases[name] for name in names], set()
        claims = [*more, *(claim for case in cases for claim in case.claims)]
        for claim in self._induction.failures(claims, hypotheses):
            failed.add(claim.literal)
            for case in cases:
                if (doubt := case.by_literal.get(claim.literal)) and doubt not in case.doubts:
                    case.doubts.append(doubt)
            if fast and self.has_findings:
                break
        return failed

    def count_proved(self, name: str) -> int:
        case = self.cases[name]
        if case.status is Status.PROVED:
            return len(case.claims)
        if name == USABLE:
            return len(case.claims) - len(case.doubts) if case.doubts else 0
        assumed = {claim.literal for claim in self.invariants}
        return sum(self._induction.is_shown(claim, assumed) for claim in case.claims)

    def explain_unusable(self) -> None:
        """A drill that fails shows only that one way fails. Induction may show that all do."""
        case = self.cases[USABLE]
        if not case.doubts:
            return
        topics = [claim.topic for claim in case.doubts]
        idle = true_at_start(self.model, self.channel, self._cycle, lambda s: _idle(s, topics))
        usual = true_at_start(self.model, self.channel, self._cycle, candidates)
        hypotheses = self._induction.invariants([*usual, *idle])
        possible = set(self._induction.failures(case.doubts, hypotheses))
        if never := [claim.topic for claim in case.doubts if claim not in possible]:
            case.status, case.note = Status.REFUTED, f"no run at all clears {some(never)}"

    def search(self) -> None:
        """Looks for real runs behind the failed induction steps."""
        doubted = [c for name, c in self.cases.items() if c.doubts and name != USABLE]
        if not doubted:
            return
        self._say("looking for runs that break what could not be proved")

        def doubts() -> list[Claim]:
            undecided = (case for case in doubted if case.status is Status.UNKNOWN)
            return [claim for case in undecided for claim in case.doubts[:_MAX_DOUBTS]]

        rehearsal, dice = self.stage(doubted), Random(0)
        for turn in range(_RANDOM_ROUNDS):
            self._deadline.check()
            if not doubts():
                return
            topics = sorted({claim.topic for claim in (*doubts(), *self._lost[:_MAX_DOUBTS])})
            dice.shuffle(topics)
            scripts = self._playwright.improvised(topics, dice, clean=turn % 8 != 7)
            self._note(scripts, rehearsal.play(scripts))

        sought = {claim.literal for claim in doubts()}
        for trace in Search(rehearsal.machine, self._deadline).traces(sought):
            breaches = trace.replay(rehearsal.machine)
            scripts = self._playwright.imitations(trace)
            self._note(scripts, rehearsal.play(scripts))
            for case in doubted:
                broken = any(breach.literal in case.by_literal for breach in breaches)
                if broken and case.status is Status.UNKNOWN:
                    case.status, case.evidence = Status.REFUTED, trace
            sought &= {claim.literal for claim in doubts()}

    def _note(self, scripts: list[Script], played: Performance) -> bool:
        """Returns whether the scripts refute anything new."""
        found, cast = False, (1 << len(scripts)) - 1
        for name, case in self.cases.items():
            if name == USABLE or case.status is not Status.UNKNOWN:
                continue
            if breach := played.first(case.by_literal, cast):
                script = scripts[(breach.lanes & -breach.lanes).bit_length() - 1]
                case.status, case.evidence = Status.REFUTED, until(script, breach.cycle)
                case.note, found = case.by_literal[breach.literal].breach, True
        return found


def _never(cycle: Cycle) -> Claims:
    """Claims that had better be false: a run that breaks one is a witness."""
    for course in cycle.survey.courses.values():
        shown = cycle.all(cycle.shows(course), cycle.new("open", course.name))
        yield Claim(-shown, f"route {course.name}", "")
    for one, other in cycle.survey.companions:
        both = cycle.all(cycle.shows(one), cycle.new("open", one.name), cycle.new.whole(other))
        yield Claim(-both, f"route {one.name} while route {other.name} is set", "")
    for signal in cycle.survey.reaches:
        yield Claim(-cycle.output("light-call-on", signal), f"the call-on of {signal}", "")


def _idle(state: State, topics: list[str]) -> Claims:
    for var, literal in state.bits.items():
        for topic in (f"route {var.element}", f"the call-on of {var.element}"):
            families = ("holds", "called", "open", "calling", "call-on-asked")
            if var.family in families and topic in topics:
                yield Claim(-literal, topic, "")
