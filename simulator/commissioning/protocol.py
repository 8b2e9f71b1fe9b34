"""The protocol of a run, as one self-contained page made for printing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from html import escape

from interlocking.markup import facts, page
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from simulator.commissioning.case import Case, Result, Totals

MAX_FAILURES_IN_FULL = 100

_STYLE = """
h1 { font-size: 22px; margin: 0 0 8px; }
h2 { font-size: 17px; margin: 26px 0 6px; border-bottom: 2px solid #333; }
h3 { font-size: 14px; margin: 18px 0 2px; }
h2, h3, h3 + p { break-after: avoid; }
p { margin: 4px 0 8px; max-width: 75em; }
a { color: inherit; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; }
th, td { border: 1px solid #bbb; padding: 2px 6px; text-align: left; vertical-align: top; }
td { overflow-wrap: anywhere; }
th { background: #e6e9ed; }
th:first-child, th:last-child { width: 4.5em; }
th:nth-child(5) { width: 29%; }
tr, article { break-inside: avoid; }
article { border-left: 4px solid #b3261e; padding-left: 12px; }
pre { background: #f4f5f7; padding: 8px; white-space: pre-wrap; margin: 0; }
nav { columns: 15em; }
nav a { display: block; text-decoration: none; }
.verdict { font-size: 16px; padding: 8px 12px; border: 2px solid; max-width: none; }
.passed.verdict, .passed td:last-child { color: #14632e; }
.failed.verdict, .failed td:last-child, a.failed { color: #b3261e; font-weight: bold; }
tr.failed { background: #fdeceb; }
tr.void { color: #666; }
@media screen { section { content-visibility: auto; contain-intrinsic-size: auto 2000px; } }
@media print { body { margin: 0; font-size: 8.5pt; } }
"""
_HEAD = "".join(
    f"<th>{text}</th>" for text in ("Test", "Condition", "Action", "Expected", "Observed", "Result")
)


@dataclass(frozen=True)
class Protocol:
    station: Station
    derived: ControlTable
    table_file: str | None  # what channel A ran, if not the derived table
    began: datetime
    results: Sequence[Result]

    @cached_property
    def totals(self) -> Totals:
        return Totals.of(self.results)

    @cached_property
    def failures(self) -> list[Result]:
        return [result for result in self.results if result.verdict == "failed"]

    @cached_property
    def by_route(self) -> dict[str, list[Result]]:
        found: dict[str, list[Result]] = {}
        for result in self.results:
            found.setdefault(result.case.route, []).append(result)
        return found

    @property
    def routes_tested(self) -> int:
        return sum(results[0].case.has_route for results in self.by_route.values())


def to_html(protocol: Protocol) -> str:
    station, totals, routes = protocol.station, protocol.totals, protocol.by_route
    title = f"{station.name}: acceptance protocol"
    heading = facts(
        {
            "Station": f"{station.name}, code {station.code}",
            "Plan digest": station.digest,
            "Table in channel A": protocol.table_file or "Derived from the plan",
            "Routes tested": f"{protocol.routes_tested} of {len(protocol.derived.routes)}",
            "Date": f"{protocol.began:%Y-%m-%d %H:%M %Z}",
        }
    )
    contents = "".join(_link(place, *route) for place, route in enumerate(routes.items()))
    sections = "".join(_route(protocol, place, name) for place, name in enumerate(routes))
    verdict = "passed" if totals.accepted else "failed"
    with_table = ", with the same <code>--table</code>" if protocol.table_file else ""
    body = f"""<h1>{escape(title)}</h1>
<p class="verdict {verdict}"><b>{verdict.capitalize()}.</b> {totals}.</p>
{heading}
<p><b>This is a test of a model.</b> The cores, telegrams, controllers and track were all simulated.
It says nothing about real equipment, and is no approval of a real railway.</p>
<p>The tests come from the control table that the plan gives. Each begins with no route set, and
breaks one condition. It is void if its control, the same route with nothing broken, failed. Times
are simulated. Every test is in <code>steps.zip</code>, as a file for
<code>interlocking simulate</code>{with_table}.</p>
{_failures(protocol.failures)}<h2>Routes</h2>
<nav>{contents}</nav>
{sections}"""
    return page(title, _STYLE, body)


def _failures(failures: Sequence[Result]) -> str:
    parts = ["<h2>Failures</h2>\n"] if failures else []
    for result in failures[:MAX_FAILURES_IN_FULL]:
        case = result.case
        named = {"Action": case.action, "Expected": case.expected, "Observed": result.observed}
        steps = "\n".join(map(str, case.steps))
        parts.append(
            f"<article><h3>{case.number} {_title(case)}. {escape(case.condition)}</h3>"
            f"{facts(named)}<pre>{escape(steps)}</pre></article>\n"
        )
    if (more := len(failures) - MAX_FAILURES_IN_FULL) > 0:
        parts.append(f"<p>Another {more:,} failures are listed under their routes.</p>\n")
    return "".join(parts)


def _link(place: int, name: str, results: Sequence[Result]) -> str:
    totals = Totals.of(results)
    style = "" if totals.accepted else ' class="failed"'
    return f'<a href="#r{place}"{style}>{escape(name)}: {totals.passed} of {totals.tests}</a>\n'


def _route(protocol: Protocol, place: int, name: str) -> str:
    results = protocol.by_route[name]
    about = "With no route set"
    if route := protocol.derived.routes.get(name):
        about = (
            f"{route.kind.capitalize()} route from {route.entry} to {route.exit}, "
            f"over {', '.join(route.sections)}"
        )
    title, summary = _title(results[0].case), f"{about}. {Totals.of(results)}."
    return (
        f'<section id="r{place}"><h3>{title}</h3><p>{escape(summary)}</p>\n'
        f"<table><thead><tr>{_HEAD}</tr></thead>\n{''.join(map(_row, results))}</table></section>\n"
    )


def _title(case: Case) -> str:
    return escape(case.subject[0].upper() + case.subject[1:])


def _row(result: Result) -> str:
    case = result.case
    cells = (case.number, case.condition, case.action, case.expected, result.observed)
    data = "".join(f"<td>{escape(text)}</td>" for text in (*cells, result.verdict))
    return f'<tr class="{result.verdict}">{data}</tr>\n'
