"""The chapter on what the second set and the second broker buy."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from html import escape

from simulator.campaign.report.parts import figure, outcome_cells, outcome_heads, row, table
from simulator.campaign.summary import Summary, Tally, outcomes_with
from simulator.campaign.trial import STANDBY, Group, Result


def availability(summary: Summary, results: Sequence[Result]) -> str:
    modes: dict[Group, dict[str, list[Result]]] = defaultdict(lambda: defaultdict(list))
    for result in results:
        if (trial := result.trial).family == STANDBY:
            sort = "threats on bulletins" if trial.mode.startswith("bulletin ") else trial.mode
            modes[trial.group][sort].append(result)
    text = f"""<p>A station with one set cannot tolerate a fault: where its cores latch, or its
broker fails, it stops. Here such a fault is <i>tolerated</i> if the other set or broker carried on
with the same state, no signal went back to stop, no controller fell safe, the panel kept its
picture and no command was lost. The share leaves out masked and latent faults.
The field, its controllers and lines and the control table are not doubled, and gain
nothing. With twice the cores there are also twice the faults, and no failure rates are in these
figures, so they are no availability in time.</p>
{_table("Single faults", summary.availability_by_family, summary.availability)}"""
    for group, title in ((Group.SINGLE, "Sets and brokers"), (Group.MULTIPLE, "Two at a time")):
        if modes[group]:
            text += _table(title, {name: Tally.of(some) for name, some in modes[group].items()})
    return text


def _table(title: str, tallies: dict[str, Tally], total: Tally | None = None) -> str:
    outcomes = outcomes_with(standby=True)

    def line(name: str, tally: Tally, style: str = "") -> str:
        share = figure(f"<b>{tally.tolerance}</b>")
        return row(escape(name), outcome_cells(tally, outcomes), share, style=style)

    rows = [line(*named) for named in tallies.items()]
    rows += [line("All", total, "total")] if total else []
    heads = (title, *outcome_heads(outcomes), ">Share tolerated")
    return table(heads, rows, "availability")
