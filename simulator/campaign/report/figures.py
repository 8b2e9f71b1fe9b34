"""The chapters on outcomes, detection times and coverage."""

from __future__ import annotations

from collections import Counter
from html import escape

from simulator.campaign.report import charts
from simulator.campaign.report.parts import (
    GROUP_TITLES,
    badge,
    count,
    figure,
    outcome_cells,
    outcome_heads,
    row,
    seconds,
    table,
)
from simulator.campaign.summary import (
    PERCENTILES,
    SELF_TEST_WITHIN_S,
    Share,
    Summary,
    Tally,
    counted,
)
from simulator.campaign.trial import Group, Outcome

_MEANINGS = {
    Outcome.MASKED: "It had no effect.",
    Outcome.TOLERATED: "It was detected and cost a set or a broker, but the other carried on.",
    Outcome.SAFE: "It was detected, and the service was restricted.",
    Outcome.PROTECTIVE: "It was detected, and the cores latched the protective state.",
    Outcome.LATENT: "It is still there, and nothing has detected it.",
    Outcome.DANGEROUS: "It led to a hazard, or to a permissive output that the rules forbid on "
    "the true state of the field, for longer than the reaction time.",
}
_SCALES = (0.99, 0.95, 0.9, 0.75, 0.5, 0.0)


def outcomes(summary: Summary) -> str:
    def line(name: str, tally: Tally, style: str = "") -> str:
        idle, bar = tally.never_activated.total(), charts.outcome_bar(tally)
        cells = outcome_cells(tally, shown)
        return row(escape(name), f"<td>{bar}</td>", cells, count(idle), style=style)

    rows, shown = [], summary.outcomes
    for group, whole in summary.groups.items():
        if whole.injected:
            rows.append(line(GROUP_TITLES[group], whole, "group"))
            rows += [
                line(name, t, "part") for (of, name), t in summary.parts.items() if of is group
            ]
    rows.append(line("All", summary.total, "total"))
    legend = "".join(f"<dt>{badge(one)}</dt><dd>{_MEANINGS[one]}</dd>" for one in shown)
    heads = ("Family", "Shares, in column order", *outcome_heads(shown), ">Never activated")
    return (
        f"{table(heads, rows)}<dl>{legend}</dl>\n"
        '<p class="note">A fault that was never activated also stands under its outcome, '
        "and is never counted as detected.</p>\n"
    )


def detection(summary: Summary) -> str:
    def line(name: str, tally: Tally, style: str = "") -> str:
        return row(
            escape(name),
            f"<td>{charts.histogram(tally.detected_s, small=True)}</td>",
            count(tally.detected_s.total()),
            *(figure(seconds(tally.percentile(rank))) for rank in PERCENTILES.values()),
            f'<td class="words">{"" if style else _defences(tally.first_defences)}</td>',
            style=style,
        )

    if not (total := summary.total).detected_s:
        return "<p>No fault was detected.</p>\n"
    rows = [line(name, tally) for name, tally in summary.families.items() if tally.detected_s]
    heads = ("Family", "The same bins", ">Detected", ">Median", ">90 %", ">99 %", ">Longest")
    return (
        f"<p>Simulated time from injection to detection, for the "
        f"{counted(total.detected_s.total(), 'fault')} that a defence noticed. It includes "
        "any wait for the workload or a self-test to reach the fault. The bins widen to the right, "
        "and each includes its upper limit.</p>\n"
        f"<figure>{charts.histogram(total.detected_s)}</figure>\n"
        + table((*heads, "First defence"), [*rows, line("All", total, "total")])
    )


def _defences(first: Counter[str]) -> str:
    merged: Counter[str] = Counter()
    for name, times in sorted(first.items()):
        merged["refusal by a rule" if name[:1] == "R" and name[1:].isdigit() else name] += times
    return ", ".join(f"<span>{escape(name)} ({n:,})</span>" for name, n in merged.most_common())


def coverage(summary: Summary) -> str:
    total = summary.total.coverage
    if not total.whole:
        return "<p>There is no figure: no single fault of the equipment counts towards it.</p>\n"
    shares = {name: t.coverage for name, t in summary.families.items() if t.coverage.whole}
    largest = max(shares, key=lambda name: shares[name].whole)
    weight = ""
    if total.whole / 2 < shares[largest].whole < total.whole:
        part = Share(shares[largest].whole, total.whole)
        weight = f", and {escape(largest)} faults make {part} of them: read the families one by one"
    idle = sum(
        times
        for name in shares
        for outcome, times in summary.parts[Group.SINGLE, name].never_activated.items()
        if outcome is not Outcome.MASKED
    )
    missed = (
        f"Not detected in time: {total.whole - total.part:,}, of which never activated: {idle:,}."
    )
    found = "tolerated + " * summary.heading.standby + "safe + protective"
    return f"""<p class="formula">coverage = ({found}) / ({found} + latent +
dangerous), over the single faults of the equipment</p>
{_shares("Family", {**shares, "All": total})}
<p>{missed}</p>
<p><b>What this is.</b> The share of the injected faults that were detected before they did harm,
on this station and this workload. It leaves out operators' errors, wrong-side failures, multiple
faults, and masked faults, even those that a defence caught, such as a dropped message. The bounds
are two-sided Clopper-Pearson bounds. They take the trials as independent draws from the faults and
moments that could have been chosen, and say nothing of faults that the model lacks. Shares are
rounded down, and bounds outwards.</p>
<p><b>What it is not.</b> It holds no failure rates. Each fault weighs the same{weight}. It is not
the diagnostic coverage of IEC 61508, which is a ratio of the rates of dangerous failures, and it
gives no hazard rate and no safety integrity level.</p>
{_self_test(summary)}"""


def _self_test(summary: Summary) -> str:
    in_time, first, redundant = summary.self_test
    if not in_time.whole:
        return ""
    shares = {
        f"Within {SELF_TEST_WITHIN_S} s, by any defence": in_time,
        "By the self-test, before any other": first,
    }
    off = "" if summary.heading.self_test else " The self-tests were switched off."
    return (
        "<h3>Stuck-at faults and the self-test</h3>\n<p>Permanent stuck-at faults of gates and "
        f"stored bits. Proved redundant, and left out: {redundant:,}.{off}</p>\n"
        + _shares("Found", shares)
    )


def _shares(title: str, shares: dict[str, Share]) -> str:
    lowest = min(bounds[0] for share in shares.values() if (bounds := share.bounds))
    low = next(start for start in _SCALES if start <= lowest)
    rows = (
        row(
            escape(name),
            *(count(share.part), count(share.whole), figure(f"<b>{share}</b>")),
            *(figure(share.range), f"<td>{charts.interval(share, low)}</td>"),
            style="total" * (name == "All"),
        )
        for name, share in shares.items()
    )
    heads = (title, ">Detected", ">Of", ">Share", ">95 % bounds", charts.interval_axis(low))
    return table(heads, rows, "shares")
