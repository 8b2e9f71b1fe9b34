"""Decides every property of a station's two channels."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from interlocking.errors import some
from interlocking.logic.netlist import Netlist
from interlocking.proof import agreement
from interlocking.proof.examination import AGREEMENT, USABLE, Case, Examination
from interlocking.proof.induction import Induction
from interlocking.proof.model import Channel, Model
from interlocking.proof.properties import SAFETY
from interlocking.proof.rehearsal import Script
from interlocking.proof.result import Proof, Status, Verdict
from interlocking.proof.scenario import write_scenario
from interlocking.proof.solver import Deadline, OutOfTime
from interlocking.proof.survey import Survey
from interlocking.proof.trace import seconds
from interlocking.proof.words import Claim
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable

STATEMENTS = {
    AGREEMENT: "The two channels agree in every cycle on every stored bit, timer and output.",
    **{each.name: each.statement for each in SAFETY},
    USABLE: "Every route can be set and cleared, also with a route that it yields flank points to "
    "or that serves as its overlap; and every call-on can be given.",
}


def prove(
    station: Station,
    table: ControlTable,
    netlist_a: Netlist,
    netlist_b: Netlist,
    *,
    timeout_s: float | None = None,
    fast: bool = False,
    progress: Callable[[str], None] = lambda _: None,
) -> Proof:
    """`table` only names the routes. With `fast`, the first property not proved ends the work."""
    prover = _Prover(station, table, Deadline(timeout_s), fast, progress)
    try:
        prover.work(netlist_a, netlist_b)
    except OutOfTime:
        prover.undecided = f"The time limit of {timeout_s:g} s ran out."
    return prover.proof()


class _Prover:
    def __init__(
        self,
        station: Station,
        table: ControlTable,
        deadline: Deadline,
        fast: bool,
        progress: Callable[[str], None],
    ) -> None:
        self._station, self._table = station, table
        self._deadline, self._fast, self._progress = deadline, fast, progress
        self._examined: list[Examination] = []
        self._agreement = Case([])
        self._verdicts: set[int] = set()
        self.undecided = "The work stopped at another property."

    def work(self, netlist_a: Netlist, netlist_b: Netlist) -> None:
        model, survey = Model(netlist_a.variables), Survey(self._station, self._table.keys)
        a, b = model.load("A", netlist_a), model.load("B", netlist_b)
        if wrong := [*_wrong_limits(model, a), *_wrong_limits(model, b)]:
            self.undecided = f"The limits of these timers are not the station's: {some(wrong)}."
            return
        # The verdicts come first, since they are the plainest thing to report.
        verdicts = list(agreement.verdicts(model, survey, a, b))
        self._verdicts = {claim.literal for claim in verdicts}
        self._agreement = Case([*verdicts, *agreement.bits(model, survey, a, b)])
        induction = Induction(model, self._deadline)

        def premises(invariants: list[Claim]) -> list[Claim]:
            given, lemma = [*invariants, *agreement.hypotheses(a, b)], agreement.lemma(model, a, b)
            return given if any(induction.failures([lemma], given)) else [*given, lemma]

        for channel in (a, b):
            one = Examination(model, survey, channel, induction, self._progress)
            self._examined.append(one)
            if channel is a:
                one.cases[AGREEMENT] = self._agreement
            one.state_claims()
            one.drill(self._fast)
            if not (self._fast and one.has_findings):
                one.induct(self._fast, premises)
            if self._fast and one.has_findings:
                return
            one.explain_unusable()
            one.search()
            # Channel B then does just as A does, so all that was shown of A holds for it.
            if self._agreement.status is Status.PROVED:
                return

    def proof(self) -> Proof:
        invariants = sum(len(one.invariants) for one in self._examined)
        return Proof(tuple(map(self._verdict, STATEMENTS)), invariants)

    def _verdict(self, name: str) -> Verdict:
        verdict = Verdict(name, STATEMENTS[name], explanation=self.undecided)
        examined = [one for one in self._examined if name in one.cases]
        channels = {"A": Status.UNKNOWN, "B": Status.UNKNOWN}
        channels |= {one.channel.name: one.cases[name].status for one in examined}
        if name == AGREEMENT or self._agreement.status is Status.PROVED:
            channels["B"] = channels["A"]
        status = min(channels.values(), key=list(Status).index)
        if name != AGREEMENT:
            verdict = replace(verdict, channels=channels)
        if not examined:
            return verdict
        one = next((one for one in examined if one.cases[name].status is status), examined[0])
        case = one.cases[name]
        counted = replace(
            verdict, status=status, claims=len(case.claims), claims_proved=one.count_proved(name)
        )
        if status is Status.PROVED:
            return replace(counted, explanation="")
        subject = "" if name == AGREEMENT else f"In channel {one.channel.name} alone, "
        if case.evidence:
            return self._refutation(counted, one, subject)
        if case.note:
            text = f"{subject}{case.note}."
        elif case.doubts and name == USABLE:
            text = f"{subject}no run was found that clears {some(d.topic for d in case.doubts)}."
        elif case.doubts:
            text = f"{subject}it could not be ruled out that {case.doubts[0].breach}."
            text += "" if self._fast else " No run was found in which that happens."
        else:
            return counted
        return replace(counted, explanation=_sentence(text))

    def _refutation(self, verdict: Verdict, one: Examination, subject: str) -> Verdict:
        case, scenario = one.cases[verdict.name], None
        evidence = case.evidence
        if self._fast or evidence is None:
            return replace(verdict, explanation=_sentence(f"{subject}{case.note}."))
        rehearsal = one.stage([self._agreement, case])
        if isinstance(evidence, Script):
            evidence = rehearsal.shorten(evidence, case.by_literal)
        trace = rehearsal.trace(evidence) if isinstance(evidence, Script) else evidence
        breach = next(b for b in trace.replay(rehearsal.machine) if b.literal in case.by_literal)
        claim = case.by_literal[breach.literal]
        if isinstance(evidence, Script):
            played = rehearsal.play([evidence])
            scenario = write_scenario(
                self._table, evidence, played, claim, self._agreement.by_literal, self._verdicts
            )
        start = "a clean start" if trace.clean else "a restart"
        text = f"{subject}{claim.breach}, {seconds(breach.cycle):g} s after {start}."
        story = tuple(trace.story(one.model.variables))
        return replace(
            verdict, explanation=_sentence(text), trace=trace, story=story, scenario=scenario
        )


def _wrong_limits(model: Model, channel: Channel) -> Iterator[str]:
    for var, timer in model.variables.timers.items():
        if channel.limits[var] != timer.limit:
            yield f"{var} in channel {channel.name}"


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]
