"""The chapters on the control table and on its proof."""

from __future__ import annotations

from collections import Counter
from html import escape

from interlocking.proof.result import Status, Verdict
from interlocking.station import table_html
from interlocking.station.svg import to_svg
from simulator.campaign.report.parts import row, table
from simulator.engine.architecture import Channels
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.marks import Mark, proved
from simulator.safety_case.report.parts import cells, count, items, name, names, tag

_KINDS = {
    "signal": "signals",
    "points": "points",
    "section": "sections",
    "end": "line ends",
    "crossing": "crossings",
}


def control_table(case: SafetyCase) -> str:
    kinds = Counter(element.kind for element in case.wiring.elements)
    controllers = ", ".join(f"{_KINDS[kind]} {count(proved(n))}" for kind, n in kinds.items())
    ours, derived = case.table.routes, case.derived_table.routes
    origin = "It is derived from the track plan."
    if edited := [route for route in ours if ours[route] != derived.get(route)]:
        origin = f"<b>It was edited, and differs from the plan in: {names(edited)}.</b>"
    whole = table_html.to_html(case.station, case.table)
    grid = whole[whole.index("<table>") : whole.rindex("</html>")]
    return f"""<p>Routes: {count(proved(len(ours)))}.
Lines: {count(proved(len(case.wiring.lines)))}. Controllers: {controllers}.</p>
<figure class="diagram wide" data-names>{to_svg(case.station)}</figure>
<h3>Control table</h3>
<p>Channel A is built from this table. {origin} Sections are in running order. After flank points,
in brackets, are the sections that they protect.</p>
<div class="control wide" data-names>{grid}</div>
"""


def proof(case: SafetyCase) -> str:
    rows = (
        row(
            name(each.name),
            f"<td>{name(each.statement)}</td>",
            cells(count(proved(each.claims_proved)), count(proved(each.claims))),
            f"<td><b>{each.status.capitalize()}</b></td>",
            style="" if each.status is Status.PROVED else "fails",
        )
        for each in case.proof.properties
    )
    failed = (each for each in case.proof.properties if each.status is not Status.PROVED)
    only_a = " This architecture runs channel A alone." * (
        case.architecture.channels is not Channels.DIVERSE
    )
    return f"""<p>The properties are written from the track plan, and checked by induction on the
equations of both channels, for every reachable state and with no fault in the cores.{only_a}
A property with no claims is about something that this station does not have.
Invariants proved on the way: {count(proved(case.proof.invariants))}.</p>
{table(("Property", "Statement", ">Claims proved", ">Of", "Result"), rows, "proof")}
{"".join(map(_failure, failed))}<h3>The proof assumes</h3>
{items(map(name, case.proof.assumptions))}"""


def _failure(verdict: Verdict) -> str:
    # A counterexample is exact, and a time limit is the user's choice.
    mark = Mark.PROVED if verdict.status is Status.REFUTED else Mark.ASSUMED
    story = escape("\n".join(verdict.story))
    trace = f'<pre data-mark="{mark}">{story}{tag(mark)}</pre>' * bool(story)
    return (
        f"<article><div><p><b>{name(verdict.name)}: {verdict.status}.</b></p>"
        f'<p data-mark="{mark}">{escape(verdict.explanation)}{tag(mark)}</p>'
        f"</div>{trace}</article>\n"
    )
