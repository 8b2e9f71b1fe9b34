"""The chapters on the Markov model, the safety integrity level and the CRC."""

from __future__ import annotations

from interlocking.analysis.crc import Code
from simulator.campaign.report.parts import row, table
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.equipment import CORES, Unit
from simulator.safety_case.evidence import Reading
from simulator.safety_case.lines import CODE, MESSAGES_AN_HOUR, residual, worst_residual
from simulator.safety_case.marks import Mark, assumed, proved, total
from simulator.safety_case.report.diagram import state_diagram
from simulator.safety_case.report.parts import (
    amount,
    cells,
    count,
    drawing,
    formula,
    level,
    share,
    small,
)
from simulator.safety_case.trees import TITLES, pair_rate, single_causes

_BIT_ERROR_RATES = (1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.5)
_WEIGHTS_SHOWN = 4


def markov(case: SafetyCase) -> str:
    paired = not case.architecture.is_single
    terms = {
        "λ_S": "safe: λ(1 − δ)(1 − d)",
        "λ_DD": "permissive, detected: λδc",
        "λ_DU": "permissive, latent: λδ(1 − c − d)",
        "λ_alone": "dangerous alone: λd",
        **({"λ_CC": "common cause: λβh", "λ_D": "λ_DD + λ_DU"} if paired else {}),
        **({"λ_once": "2λ_alone + λ_CC"} if paired else {}),
    }
    legend = "".join(f"<dt>{formula(t)}</dt><dd>{formula(text)}</dd>" for t, text in terms.items())
    heads = (
        "Unit",
        *(f">{formula(term)}" for term in list(terms)[: 4 + paired]),
        f">{formula('t')}",
    )
    results = (">Markov model", ">Cut sets of its tree", ">IEC 61508-6", ">Share of time stopped")
    caption = "The states of a set of cores, with the rates between them."
    diagram = drawing(state_diagram(case.behaviours[CORES].steps), caption, Mark.ASSUMED)
    return f"""<p>Each unit has the same chain. A channel's rate {formula("λ")} is split using the
measured coverage {formula("c")} and the share {formula("d")} that is dangerous alone, and
{formula("t")} is the longest measured time to detect. A core is its logic and its platform.</p>
<div class="beside">{diagram}<dl>{legend}</dl></div>
{table(heads, (row(TITLES[kind], _rates(unit)) for kind, unit in case.units.items()))}
<h3>Dangerous failures an hour</h3>
<p>The chain's figure is how often it enters the dangerous state in the long run. The unit's fault
tree reaches it another way, and should give the same or a little more. The standard's simplified
formula is only for comparison: it credits common causes with the coverage of single faults.</p>
{table(("Unit", *results), (_results(case, kind) for kind in case.units))}
<p>The share of time in which random failures leave no set of cores to command is
{small(case.cores_stopped)}.</p>
"""


def _rates(unit: Unit) -> str:
    rates = (unit.safe, unit.detected, unit.undetected, unit.alone, unit.common)
    return cells(*map(small, rates[: 3 + unit.channels]), amount(unit.detection_h * 3600, "s"))


def _results(case: SafetyCase, kind: str) -> str:
    unit, behaviour = case.units[kind], case.behaviours[kind]
    by_tree = total(rate for _, rate in single_causes(unit)) + pair_rate(unit)
    standard = unit.by_the_standard(assumed(case.assumptions.common_cause))
    others = map(small, (by_tree, standard, behaviour.stopped))
    return row(TITLES[kind], cells(f"<b>{small(behaviour.dangerous_rate)}</b>", *others))


def integrity(case: SafetyCase) -> str:
    observed = case.equipment[Reading.OBSERVED].units
    rows = (
        row(
            TITLES[kind],
            cells(
                count(unit.tolerance), share(unit.sff), f"<b>{level(unit.architectural_sil)}</b>"
            ),
            cells(share(observed[kind].sff), level(observed[kind].architectural_sil)),
        )
        for kind, unit in case.units.items()
    )
    heads = ("Unit", ">Fault tolerance", ">SFF at the bounds", ">Allows", ">SFF as observed")
    naming = "1oo1" if case.architecture.is_single else "1oo2, which the railway calls 2oo2"
    withheld = " No level is claimed, since the proof failed." * (not case.proof.proved)
    larger = ""
    if case.observed_sil > min(case.rate_sil.value, case.architectural_sil.value):
        larger = " The observed shares would allow more, which a larger campaign might confirm."
    return f"""<p>IEC 61508 limits the level twice: by the dangerous failure rate, and by each
unit's safe failure fraction, {formula("SFF = (λ_S + λ_DD) / λ")}, with its fault tolerance. Every
unit is taken as type B, and in the standard's naming is {naming}. Lines are not trusted, and have
no SFF.</p>
{table((*heads, ">Would allow"), rows)}
<p>The worst route's rate lies in the band of {level(case.rate_sil)}, and the weakest unit allows
{level(case.architectural_sil)}.{larger}{withheld} <b>The model reaches {level(case.sil)}.</b></p>
<p>That speaks of random failures alone. A real level also needs a development process, field data
and an independent assessment, and none of them is here.</p>
"""


def crc(case: SafetyCase) -> str:
    lines = case.equipment[Reading.BOUND].lines
    controllers = len(case.worst.controllers)
    rows = []
    for value in sorted({*_BIT_ERROR_RATES, lines.bit_error_rate.value}):
        is_assumed = value == lines.bit_error_rate.value
        errors = lines.bit_error_rate if is_assumed else proved(value)
        missed = residual(errors)
        figures = (missed, missed * missed, lines.passing(missed), lines.noise(controllers, errors))
        rows.append(row(small(errors), cells(*map(small, figures)), style="group" * is_assumed))
    heads = (
        *("Bit error rate", f">Residual, {formula('r')}", f">Independent twins, {formula('r²')}"),
        *(">A wrong message passes", ">Per hour, on the worst route"),
    )
    passing = (
        f"A message is a pair of twin telegrams. It passes wrongly with {formula('r² + βr')}, "
        "since a common cause can change both alike."
        if lines.twins
        else f"A message is one telegram with no twin, and passes wrongly with {formula('r')}."
    )
    return f"""<p>A telegram has {count(proved(CODE.bits))} bits, with the CRC-8
{formula(str(CODE))}. Its Hamming distance is {count(proved(CODE.distance))}. Of the error patterns
with the fewest wrong bits, it misses {_weights(CODE)}.</p>
<p>The residual is the probability that a telegram is wrong and its CRC right, with independent bit
errors. {passing} Each controller has {count(MESSAGES_AN_HOUR)} messages an hour, and the worst
route has {count(proved(controllers))} controllers. The shaded row is the one that is assumed.</p>
{table(heads, rows)}
<p>A line that fails is taken to send one garbled message at the highest residual,
{small(worst_residual())}, which gives {small(lines.garbling)} per hour. No credit is taken for the
checks of address, type, counter and inverse data, which must pass as well. Nor is any taken for the
time-out that would stop a noisy line long before the last rows were reached.</p>
"""


def _weights(code: Code) -> str:
    shown = list(code.undetected.items())[:_WEIGHTS_SHOWN]
    return "; ".join(f"{count(proved(n))} of weight {count(proved(w))}" for w, n in shown)
