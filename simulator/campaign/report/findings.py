"""The chapters that name single results: the dangerous, the latent, and the live checks."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from html import escape

from simulator.campaign.report.parts import GROUP_TITLES, folded, row, table
from simulator.campaign.report.replay import Replay, file_of
from simulator.campaign.summary import Summary, counted
from simulator.campaign.trial import Group, Outcome, Result

# These keep the page light, and its print short. The files hold every finding.
MAX_LISTED = 1000  # in one list
MAX_STEPS = 40
_MAX_UNFOLDED = 40

_HOW_TO_REPLAY = (
    "<p>Give the commands in the folder that holds this report. A scenario ends by expecting the "
    "danger, so it passes when the danger comes again.</p>\n"
)
_ABOUT = {
    Group.SINGLE: "A fail-safe interlocking has to withstand each of these.",
    Group.WRONG_SIDE: "The field reports what is not true, or an operator misuses a critical "
    "command. This can beat any interlocking: the defence lies in the equipment's design, its "
    "maintenance and the operating rules.",
    Group.MULTIPLE: "Two faults at once, a latent fault and then a second one, or one cause in "
    "both channels.",
}


def dangerous(summary: Summary, results: Sequence[Result], replay: Replay) -> str:
    found = [result for result in results if result.verdict.outcome is Outcome.DANGEROUS]
    parts = [_HOW_TO_REPLAY] * bool(found)
    for group, tally in summary.groups.items():
        figure = f"{tally.dangerous:,} of {tally.injected:,}" if tally.injected else "none injected"
        parts.append(f"<h3>{GROUP_TITLES[group]}: {figure}</h3>\n<p>{_ABOUT[group]}</p>\n")
        sorts = _by_sort(summary, group, found)
        for sort, (first, *others) in sorts.items():
            title = f"{escape(sort)}: {counted(1 + len(others), 'finding')}"
            parts.append(f'<div class="sort"><h4>{title}</h4>\n{_finding(first, replay)}</div>')
            if others:
                listed = "".join(_finding(result, replay) for result in others[:MAX_LISTED])
                more = f"{len(others):,} more of this sort"
                parts.append(folded(more, listed + _rest(others), is_open=len(others) < 3))
    return "".join(parts)


def _finding(result: Result, replay: Replay) -> str:
    _, trial, verdict = result
    lines = [line for line in verdict.scenario.splitlines() if line and not line.startswith("#")]
    if len(lines) > MAX_STEPS:
        half = MAX_STEPS // 2
        lines[half:-half] = [f"# ... {len(lines) - MAX_STEPS:,} more steps in the file"]
    steps = "\n".join(lines or (step for _, step in trial.actions))
    if file := file_of(result):
        how = f"<code>{escape(replay.command(file))}</code>"
    else:
        how = f"It has no scenario of its own. It was injected in episode {escape(trial.episode)}."
    return (
        f"<article><div><p><b>{_number(result)} {escape(trial.description)}</b> "
        f"({trial.persistence})</p><p>{escape(verdict.detail)}</p><p>{how}</p></div>"
        f"<pre>{escape(steps)}</pre></article>\n"
    )


def latent(summary: Summary, results: Sequence[Result], replay: Replay) -> str:
    found = [result for result in results if result.verdict.outcome is Outcome.LATENT]
    if not found:
        return "<p>No fault stayed latent.</p>\n"
    command = escape(replay.command("findings/NUMBER-latent.scenario"))
    parts = [
        f"<p>{counted(len(found), 'fault')} did no harm, but lay undetected when the trial ended, "
        "where a second fault could join in. One whose number is a link has a scenario: "
        f"<code>{command}</code></p>\n"
    ]
    for group, family in summary.parts:
        own = [r for r in found if r.trial.family == family and r.trial.group is group]
        if own:
            parts.append(
                _latent(f"{family}, {group}" if group is Group.WRONG_SIDE else family, own)
            )
    return "".join(parts)


def _latent(family: str, results: Sequence[Result]) -> str:
    """The title counts them, since a folded list is not printed."""
    in_order = sorted(results, key=lambda result: result.trial.mode)
    modes = Counter(result.trial.mode for result in in_order).most_common()
    title = f"<b>{escape(family)}: {len(results):,}.</b> Modes: "
    title += escape("; ".join(f"{mode} ({times:,})" for mode, times in modes)) + "."
    if idle := sum(not result.verdict.activated for result in results):
        title += f" Never activated: {idle:,}."
    rows = map(_latent_row, in_order[:MAX_LISTED])
    listed = table(("Number", "Fault", "Mode", "Lasts", "Note"), rows, "list") + _rest(results)
    return folded(title, listed, is_open=len(results) <= _MAX_UNFOLDED)


def _latent_row(result: Result) -> str:
    _, trial, verdict = result
    note = verdict.detail or ("" if verdict.activated else "it was never activated")
    return row(_number(result), _cells(trial.description, trial.mode, trial.persistence, note))


def live(summary: Summary, results: Sequence[Result]) -> str:
    wanted = {check.number for check in summary.live}
    names = {number: trial.description for number, trial, _ in results if number in wanted}
    rows = (
        row(
            f"#{number}",
            _cells(names[number], expected, found, "yes" if found == expected else "NO", detail),
            style="differs" * (found != expected),
        )
        for number, expected, found, detail in summary.live
    )
    agreed = len(summary.live) - len(summary.live_differing)
    return (
        "<p>These faults were injected again in real time, on separate processes and a real "
        f"broker. {agreed} of {len(summary.live)} ended as in virtual time.</p>\n"
        + table(("Number", "Fault", "Virtual", "Live", "Same", "Note"), rows, "list")
    )


def _by_sort(summary: Summary, group: Group, results: Iterable[Result]) -> dict[str, list[Result]]:
    """By family and mode, but pairs of faults have too many modes for that."""
    sorts = defaultdict(list)
    for result in results:
        if (trial := result.trial).group is group:
            sorts[trial.family, "" if group is Group.MULTIPLE else trial.mode].append(result)
    families = list(summary.families)
    in_order = sorted(sorts, key=lambda sort: (families.index(sort[0]), sort[1]))
    return {", ".join(filter(None, sort)): sorts[sort] for sort in in_order}


def _rest(results: Sequence[Result]) -> str:
    more = len(results) - MAX_LISTED
    return f"<p>Another {more:,} are in <code>results.csv</code>.</p>\n" * (more > 0)


def _number(result: Result) -> str:
    file = file_of(result)
    return f'<a href="{file}">#{result.number}</a>' if file else f"#{result.number}"


def _cells(*texts: str) -> str:
    return "".join(f"<td>{escape(text)}</td>" for text in texts)
