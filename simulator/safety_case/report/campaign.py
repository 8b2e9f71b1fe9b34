"""The chapter on the campaign: its outcomes, what the model takes from them, and every danger."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from html import escape

from simulator.campaign.report import charts
from simulator.campaign.report.parts import GROUP_TITLES, badge, outcome_heads, row, table
from simulator.campaign.summary import SELF_TEST_WITHIN_S, Share, Tally
from simulator.campaign.trial import Group, Outcome, Result
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.evidence import IN_TWO_CHANNELS, Evidence, Reading
from simulator.safety_case.marks import Mark, assumed, measured, proved
from simulator.safety_case.report.parts import (
    amount,
    cells,
    count,
    drawing,
    formula,
    name,
    names,
    seen,
    share,
    tag,
)

_MOST_NUMBERS = 8  # of the trials of one sort
_MEANINGS = {
    Outcome.MASKED: "no effect",
    Outcome.TOLERATED: "detected, and the other set or broker carried on",
    Outcome.SAFE: "detected, and service was restricted",
    Outcome.PROTECTIVE: "detected, and the cores latched",
    Outcome.LATENT: "still there, and not detected",
    Outcome.DANGEROUS: "a hazard, or an output that the rules forbid",
}
_TREATMENT = {
    Group.SINGLE: "Any one of these fails the case. Those of cores, controllers and lines are "
    "also in the rates; an error of data or of an operator has no rate.",
    Group.WRONG_SIDE: "These can beat any interlocking, and are not in the routes' rates. The "
    "devices' design, their maintenance and the operating rules must keep them rare.",
    Group.MULTIPLE: "The rates count a second fault in one unit, and common causes in cores and "
    "controllers. They count a fault of both twin telegrams only through the CRC's residual, and "
    "leave out a forged pair, and two faults in different units.",
}


def chapter(case: SafetyCase) -> str:
    summary, heading = case.campaign.summary, case.campaign.summary.heading
    size = "Every fault of each single family was tried, each at one moment."
    if heading.sample:
        size = f"Of each single family, at most {seen(heading.sample)} faults were drawn at random."
    legend = "; ".join(f"{badge(one)}: {_MEANINGS[one]}" for one in summary.outcomes)
    times = summary.total.detected_s
    caption = "Faults by the simulated time that it took to detect them."
    return f"""<p>{size} The workload lasts {amount(measured(round(heading.workload_s)), "s")}, and
clears {seen(heading.routes_used)} of {count(proved(heading.routes))} routes.</p>
{_outcomes(case)}<p class="note">{legend}.</p>
<h3>What the model takes from it</h3>
<p>Coverage is the share detected before it did harm, of the faults that had an effect. The bounds
go into the model. That of the link does not, since every telegram is checked afresh.</p>
{_singles(case)}{_self_test(case)}{_common(case)}
{drawing(charts.histogram(times), caption, Mark.MEASURED) if times else ""}
{"".join(_dangers(case, group) for group in Group)}"""


def _outcomes(case: SafetyCase) -> str:
    summary = case.campaign.summary

    def line(title: str, tally: Tally, style: str) -> str:
        times = {one: tally.outcomes[one] for one in summary.outcomes}
        counts = (
            f'<td class="n {one if n else "zero"}">{seen(n)}</td>' for one, n in times.items()
        )
        bar = f'<td data-mark="{Mark.MEASURED}">{charts.outcome_bar(tally)}</td>'
        return row(escape(title), bar, cells(seen(tally.injected)), *counts, style=style)

    rows = []
    for group, whole in summary.groups.items():
        rows += [line(GROUP_TITLES[group], whole, "group")] if whole.injected else []
        rows += [
            line(family, t, "part") for (of, family), t in summary.parts.items() if of is group
        ]
    rows.append(line("All", summary.total, "total"))
    return table(("Family", "Shares", *outcome_heads(summary.outcomes)), rows)


def _shares(evidence: Evidence) -> str:
    return cells(
        *(seen(len(evidence.trials)), seen(evidence.detected.part), seen(evidence.dangerous.part)),
        share(evidence.coverage(Reading.OBSERVED)),
        f"<b>{share(evidence.coverage(Reading.BOUND))}</b>",
        share(evidence.danger(Reading.BOUND), up=True),
    )


_HEADS = (
    *(">With an effect", ">Detected", ">Dangerous"),
    *(">Coverage", ">Coverage, at least", ">Dangerous, at most"),
)


def _singles(case: SafetyCase) -> str:
    def times(evidence: Evidence) -> str:
        found = evidence.detection_s
        return cells(*(amount(each, "s") for each in found)) if found else cells("-", "-")

    rows = (row(n, _shares(each.alone), times(each.alone)) for n, each in case.families.items())
    return table(("Single faults", *_HEADS, ">Median time", ">Longest"), rows)


def _self_test(case: SafetyCase) -> str:
    def of(part: Share) -> str:
        return share(measured(part.part / part.whole))

    in_time, first, _ = case.campaign.summary.self_test
    if not in_time.whole:
        return ""
    off = "" if case.architecture.self_test else " <b>The self-tests were off.</b>"
    return (
        f"<p>Of {seen(in_time.whole)} permanent stuck-at faults in the logic, {of(in_time)} were "
        f"detected within {amount(assumed(SELF_TEST_WITHIN_S), 's')}, and {of(first)} by the "
        f"self-test first.{off}</p>\n"
    )


def _common(case: SafetyCase) -> str:
    if case.architecture.is_single:
        return ""
    delta = assumed(case.assumptions.dangerous_share)
    rows = (
        row(
            family,
            _shares(each.in_both),
            cells(f"<b>{share(each.in_both.harm(Reading.BOUND, delta), up=True)}</b>"),
        )
        for family, each in case.families.items()
        if family in IN_TWO_CHANNELS
    )
    return table(("In both channels", *_HEADS, f">Counted as harmful, {formula('h')}"), rows)


def _dangers(case: SafetyCase, group: Group) -> str:
    found, tally = case.dangerous(group), case.campaign.summary.groups[group]
    if not tally.injected:
        return f"<h3>{GROUP_TITLES[group]}: none was tried</h3>\n"
    title = (
        f"<h3>{GROUP_TITLES[group]}: {seen(len(found))} dangerous of {seen(tally.injected)}</h3>"
    )
    if not found:
        return title
    sorts: dict[tuple[str, str], list[Result]] = defaultdict(list)
    for result in found:
        sorts[result.trial.family, result.trial.mode].append(result)
    heads = ("Family and mode", ">Found", "The first of them", "What came of it", "Trials")
    rows = (_sort(f"{family}, {mode}", some) for (family, mode), some in sorts.items())
    return (
        f"{title}\n<p>{_TREATMENT[group]} The campaign's folder has a scenario for each, under "
        f"<code>findings</code>.</p>\n{table(heads, rows, 'dangers')}"
    )


def _sort(title: str, results: Sequence[Result]) -> str:
    _, trial, verdict = results[0]
    numbers = names(f"#{result.number}" for result in results[:_MOST_NUMBERS])
    if (rest := len(results) - _MOST_NUMBERS) > 0:
        numbers += f" and {seen(rest)} more"
    return row(
        name(title),
        cells(seen(len(results))),
        f"<td>{name(trial.description)} ({trial.persistence})</td>",
        f'<td data-mark="{Mark.MEASURED}">{escape(verdict.detail)}{tag(Mark.MEASURED)}</td>',
        f"<td>{numbers}</td>",
    )
