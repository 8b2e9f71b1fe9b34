"""The chapter on what is assumed: the figures of the file, and the model itself."""

from __future__ import annotations

from interlocking.analysis.shares import CONFIDENCE
from simulator.campaign.report.parts import row, table
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.marks import assumed
from simulator.safety_case.report.parts import (
    amount,
    cells,
    formula,
    items,
    level,
    name,
    share,
    small,
)
from simulator.safety_case.trees import TITLES


def assumptions(case: SafetyCase) -> str:
    return f"""<p>Source of the figures: {name(case.assumptions.source)}. To replace them, write
the file out with <code>--write-assumptions FILE</code>, edit it, and give it as
<code>--assumptions FILE</code>.</p>
<div class="beside">{_figures(case)}</div>
<h3>The model</h3>
{items(_model(case), "ol")}"""


def _figures(case: SafetyCase) -> str:
    given = case.assumptions

    def rates(title: str, *values: float) -> str:
        return row(title, cells(*(small(assumed(value)) for value in values)))

    inside = [
        rates("Core: logic", given.core.logic),
        rates("Core: platform", given.core.platform),
        *(rates(TITLES[kind], rate) for kind, rate in vars(given.controllers).items()),
        rates("Line, with the broker", given.line.rate),
    ]
    devices = (
        rates(kind.capitalize(), device.right_side, device.wrong_side)
        for kind, device in vars(given.devices).items()
    )
    others = {
        "Target for a route": small(case.target),
        "Least level": level(assumed(given.least_sil)),
        f"Permissive share, {formula('δ')}": share(assumed(given.dangerous_share)),
        f"Common-cause share, {formula('β')}": small(assumed(given.common_cause)),
        f"Proof test interval, {formula('T')}": amount(assumed(given.proof_test), "h"),
        f"Repair time, {formula('1/μ')}": amount(assumed(given.repair), "h"),
        "Bit error rate": small(assumed(given.line.bit_error_rate)),
    }
    return (
        table(("One channel of", f">Failure rate, {formula('λ')}"), inside)
        + table(("Track-side device", ">Right side", ">Wrong side"), devices)
        + table(("Other figures", ">Value"), (row(t, cells(v)) for t, v in others.items()))
    )


def _model(case: SafetyCase) -> list[str]:
    side = amount(assumed(50 + 50 * CONFIDENCE), "%")
    one_channel = [
        "<b>One channel.</b> Nothing stands behind it. Its dangerous faults count at their upper "
        f"bound, and the share {formula('δ')} of its latent faults counts as dangerous at once."
    ]
    two_channels = [
        "<b>Single faults.</b> No sample can show that none is dangerous. That is the argument of "
        "the two channels, and the campaign tries to refute it. Where it finds one, its family "
        "counts at the upper bound, and the unit's fault tolerance is taken to be none.",
        f"<b>Two faults.</b> The share {formula('δ')} of a channel's failures is permissive. Any "
        "such failure in the other channel of the same unit is then dangerous, alike or not, "
        "until the first is detected or a proof test finds it. Faults in two different units are "
        "taken to be stopped one by one.",
        f"<b>Common cause.</b> The share {formula('β')} of all failures strikes both channels, and "
        "the coverage of single faults is not credited to them. Those that were dangerous in the "
        f"campaign's common-cause trials count in full, and latent ones by {formula('δ')}. Those "
        "trials are spread over the sorts of fault and partly aimed at harm, so their shares are "
        "a stand-in, and no estimate of real common causes.",
    ]
    standby = [
        "<b>Standby.</b> Either set may be in command, so each adds its whole dangerous rate. The "
        "second broker earns no credit. Standby buys availability, and no safety."
    ]
    return [
        "<b>Scope.</b> The rate is of random failures of cores, lines and controllers that make "
        "an output of one route more permissive than the rules allow. Each counts as dangerous, "
        "whether or not the route is set or a train is near. Track-side devices, operators, "
        "attackers, and errors in the rules, the track plan or the code have no part in it.",
        "<b>Rates.</b> They are constant, and apart from common causes independent. A proof test "
        "and a repair leave a unit as good as new.",
        "<b>Failure modes.</b> A family's faults stand for the real failures of its equipment, "
        "and each is as likely as the next. Masked faults are left out, since the rates count "
        "only failures with an effect. Controllers of all kinds share one measurement. Faults "
        "that the simulator lacks are not covered.",
        f"<b>Bounds.</b> Each measured share is taken at its unfavourable one-sided {side} "
        "Clopper-Pearson bound, with the trials as independent draws. The bounds hold one by one "
        "and not jointly, and a small campaign earns little credit. What was never tried earns "
        "none.",
        "<b>Detection.</b> A detected fault lies in its channel for the longest time that was "
        "measured. Comparison finds a fault only when traffic reaches it, and the workload uses "
        "every route without a pause: a quiet station would find such faults later, or never.",
        *(one_channel if case.architecture.is_single else two_channels),
        "<b>Lines.</b> They are not trusted. Their rate follows from the CRC, and from any single "
        "link fault that the campaign found dangerous. A forged pair of telegrams is an attack, "
        "and is kept out only by the broker's credentials. Messages between the cores and from "
        "the workstation have a CRC-32, whose residual is left out.",
        *standby * case.architecture.standby,
    ]
