"""A campaign's results for a terminal of 80 columns."""

from __future__ import annotations

import shlex
import textwrap
from collections.abc import Iterator
from pathlib import Path

from simulator.campaign.report import REPORT
from simulator.campaign.report.replay import Replay, file_of
from simulator.campaign.summary import SELF_TEST_WITHIN_S, Summary, counted
from simulator.campaign.trial import STANDBY, Group

_WIDTH = 80
_EXPECTED = {
    Group.WRONG_SIDE: "a detector that lies or a misused critical command",
    Group.MULTIPLE: "every pair of faults",
}


def to_text(summary: Summary, folder: Path) -> str:
    last = (f"Report: {folder / REPORT}", *_failure(summary, folder))
    return "\n".join((_table(summary), "", *last))


def _failure(summary: Summary, folder: Path) -> Iterator[str]:
    """Why the exit status is 1, and what to look at."""
    if not (finding := summary.gravest):
        if summary.live_differing:
            yield "The exit status is 1, as a live check differed."
        return
    singles = summary.groups[Group.SINGLE].dangerous
    sorts = (text for group, text in _EXPECTED.items() if summary.groups[group].dangerous)
    meaning = (
        f"A single fault was enough for {singles:,}, which a fail-safe design must not allow"
        if singles
        else f"That is to be expected: the design cannot stop {', nor '.join(sorts)}"
    )
    findings = counted(summary.total.dangerous, "dangerous finding")
    yield from textwrap.wrap(f"The exit status is 1, for {findings}. {meaning}.", _WIDTH)
    if not singles:
        yield "To try only what it must withstand: --faults logic,core,link,controller,data"
    file = shlex.quote((folder / file_of(finding)).as_posix())
    yield f"To see a finding happen:\n  {Replay.of(summary, Path()).command(file)}"


def _table(summary: Summary) -> str:
    rows: list[tuple[str, ...]] = [("", "faults", *summary.outcomes, "coverage")]
    named = [(_row_name(*part), tally) for part, tally in summary.parts.items()]
    for name, tally in (*named, ("all", summary.total)):
        counts = (tally.injected, *(tally.outcomes[outcome] for outcome in summary.outcomes))
        rows.append((name, *(f"{count:,}" for count in counts), str(tally.coverage)))
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    gap = " " if summary.heading.standby else "  "
    lines = [gap.join((name.ljust(first), *map(str.rjust, cells, widths))) for name, *cells in rows]
    if summary.groups[Group.WRONG_SIDE].injected:
        lines.append("* Wrong-side failures and misuse, which can beat any interlocking.")
    lines.append("")
    if (coverage := summary.total.coverage).whole:
        lines.append(f"Diagnostic coverage: {coverage} (95 % bounds: {coverage.range}).")
    if (stuck := summary.self_test.in_time).whole:
        faults = counted(stuck.whole, "stuck-at fault")
        lines.append(f"Detected within {SELF_TEST_WITHIN_S} s: {stuck} of {faults}.")
    if summary.heading.standby and (tolerance := summary.availability.tolerance).whole:
        faults = counted(tolerance.whole, "single fault")
        lines.append(f"Tolerated by the standby: {tolerance} of {faults} with an effect.")
    if summary.live and not summary.live_differing:
        lines.append(f"{counted(len(summary.live), 'live check')} agreed.")
    return "\n".join((*lines, summary.verdict, *summary.remarks))


def _row_name(group: Group, family: str) -> str:
    if (group, family) == (Group.MULTIPLE, STANDBY):
        return f"{family} pairs"
    return family + "*" * (group is Group.WRONG_SIDE)
