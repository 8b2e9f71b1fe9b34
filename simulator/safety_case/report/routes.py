"""The chapters on the worst route against its target, and on every route's fault tree."""

from __future__ import annotations

import math
from collections.abc import Mapping

from interlocking.analysis import fta
from simulator.campaign.report.parts import row, table
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.equipment import CORES
from simulator.safety_case.evidence import Reading
from simulator.safety_case.folder import tree_file
from simulator.safety_case.marks import Marked, assumed, proved, total
from simulator.safety_case.report.parts import cells, count, drawing, name, names, share, small
from simulator.safety_case.trees import COMMON, LINES, TITLES, RouteTree

_DECADES = 6  # that the bars span


def worst(case: SafetyCase) -> str:
    tree, given = case.worst, case.assumptions
    others = total(rate for cause, rate in tree.causes.items() if cause != COMMON)
    readings = {
        "<b>The safety case: measured shares at their bounds</b>": tree.rate,
        "With the shares as observed": case.readings[Reading.OBSERVED],
        **(
            {"Leaving out common causes in cores and controllers": others}
            if COMMON in tree.causes
            else {}
        ),
        "With the wrong-side failures of its track-side devices": tree.rate + tree.trackside,
        "On the trials alone, with no argument against single faults": case.readings[
            Reading.UNARGUED
        ],
    }
    targets = [("The target", case.target)]
    targets += [(name(title), assumed(rate)) for title, rate in given.other_targets.items()]
    rows = (
        row(title, cells(small(rate)), *(_against(rate, limit) for _, limit in targets))
        for title, rate in readings.items()
    )
    heads = (f"{title}: {small(limit)}" for title, limit in targets)
    kinds = {
        f"{TITLES[kind]} × {count(proved(len(tree.members[kind])))}": rate
        for kind, rate in tree.branches.items()
    }
    return f"""<p>Of {count(proved(len(case.routes)))} routes, the worst is
<b>{name(tree.route.name)}</b>. The first row decides the verdict. The others show what it rests on,
and the last how little fault injection can show unaided.</p>
{table(("Dangerous failures an hour", ">Rate", *heads), rows, "readings")}
<div class="beside">{_bars("By equipment", kinds)}{_bars("By cause", tree.causes)}</div>
<p class="note">The bars are logarithmic, and each line is a factor of ten.</p>
"""


def _against(rate: Marked, limit: Marked) -> str:
    if rate.value < limit.value:
        return "<td>Met</td>"
    return f'<td class="dangerous">Missed: {small(rate / limit)} times</td>'


def _bars(title: str, rates: Mapping[str, Marked]) -> str:
    whole = total(rates.values())

    def line(part: str, rate: Marked) -> str:
        portion = rate / whole
        length = max(1 + math.log10(portion.value) / _DECADES, 0) if portion.value else 0
        bar = f'<td class="bar"><div><i style="width:{length:.1%}"></i></div></td>'
        return row(part, cells(small(rate), share(portion)), bar)

    ranked = sorted(rates.items(), key=lambda pair: -pair[1].value)
    return table((title, ">Rate", ">Share", ""), (line(*pair) for pair in ranked))


def trees(case: SafetyCase) -> str:
    tree = case.worst
    caption = (
        f"The worst route's tree, which has {count(tree.cut_sets)} minimal cut sets. Each box has "
        "its probability within an hour, rounded to the nearest."
    )
    return f"""<p>A route depends on the cores; on the controllers of its entry and exit signals or
its line end, of its points, flank and overlap points and their pairs, of its sections, fouling and
overlap sections, and of its crossings; and on the lines that those hang on. A dangerous failure of
any of them is the top event. Another route's signal that clears wrongly counts for that route.
Each tree is solved exactly.</p>
{drawing(fta.to_svg(tree.tree), caption, tree.rate.mark, "tree")}
<h3>Every route's tree</h3>
<p>The worst comes first. Each top event is an OR of its branches, and each member of a branch is a
subtree like those above. The files hold the trees in full, for <code>interlocking analyse
fta</code>.</p>
{"".join(_tree(rank, each, case.target) for rank, each in enumerate(case.routes, 1))}"""


def _tree(rank: int, tree: RouteTree, target: Marked) -> str:
    met = tree.rate.value < target.value
    branches = "".join(
        f"<li><small>{TITLES[kind]}</small> {'no. ' * (kind in (CORES, LINES))}{names(members)}"
        f"<br>{small(tree.branches[kind])}</li>"
        for kind, members in tree.members.items()
    )
    return (
        f'<div class="route{"" if met else " missed"}"><p><b>{name(tree.route.name)}</b> '
        f"{small(tree.rate)} <em>{'met' if met else 'MISSED'}</em><br>"
        f"<small>{name(tree_file(rank))}; track-side {small(tree.trackside)}</small></p>"
        f"<span>OR</span><ul>{branches}</ul></div>\n"
    )
