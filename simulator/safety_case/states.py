"""The Markov model of one unit: how often it becomes dangerous, and how long it is stopped."""

from __future__ import annotations

from typing import NamedTuple

from interlocking.analysis import markov
from interlocking.analysis.markov import Chain, Transition
from simulator.safety_case.equipment import Unit
from simulator.safety_case.marks import Marked, derived

WORKING, FAILED, LATENT = "Working", "Failed, not yet found", "Latent"
STOPPED, DANGEROUS = "Stopped safely", "Dangerous"


class Step(NamedTuple):
    source: str
    target: str
    formula: str
    rate: Marked


class Behaviour(NamedTuple):
    steps: list[Step]
    dangerous_rate: Marked
    stopped: Marked  # the share of time


def behaviour_of(unit: Unit) -> Behaviour:
    steps = _steps(unit)
    chain = Chain(
        states=list(dict.fromkeys(step.source for step in steps)),
        transitions=[Transition(step.source, step.target, step.rate.value) for step in steps],
        groups={DANGEROUS: [DANGEROUS]},
        file="the Markov model",
    )
    solution, inputs = markov.solve(chain), [step.rate for step in steps]
    return Behaviour(
        steps,
        derived(solution.groups[DANGEROUS].frequency, *inputs),
        derived(solution.steady[STOPPED], *inputs),
    )


def _steps(unit: Unit) -> list[Step]:
    def once_in(hours: Marked) -> Marked:
        return derived(1 / hours.value, hours)

    if unit.channels == 1:
        at_once = unit.undetected + unit.alone
        failing = [
            Step(WORKING, FAILED, "λ_DD", unit.detected),
            Step(WORKING, STOPPED, "λ_S", unit.safe),
            Step(WORKING, DANGEROUS, "λ_DU + λ_alone", at_once),
            Step(FAILED, DANGEROUS, "λ_DU + λ_alone", at_once),
        ]
    else:
        at_once = 2 * unit.alone + unit.common
        second = ("λ_D + λ_once", unit.permissive + at_once)
        failing = [
            Step(WORKING, FAILED, "2λ_DD", 2 * unit.detected),
            Step(WORKING, LATENT, "2λ_DU", 2 * unit.undetected),
            Step(WORKING, STOPPED, "2λ_S", 2 * unit.safe),
            Step(WORKING, DANGEROUS, "λ_once", at_once),
            Step(FAILED, DANGEROUS, *second),
            Step(LATENT, DANGEROUS, *second),
            Step(LATENT, WORKING, "2/T", once_in(unit.proof_test_h / 2)),
        ]
    return [
        *failing,
        Step(FAILED, STOPPED, "1/t", once_in(unit.detection_h)),
        Step(STOPPED, WORKING, "μ", once_in(unit.repair_h)),
        Step(DANGEROUS, WORKING, "μ", once_in(unit.repair_h)),
    ]
