"""The report: one self-contained page, with no script, made for filing and printing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from html import escape
from importlib import resources

from interlocking.markup import facts, page
from interlocking.station.plan import Station
from simulator.campaign.report import charts, figures, findings
from simulator.campaign.report.diagram import diagrams
from simulator.campaign.report.parts import seconds
from simulator.campaign.report.replay import Replay
from simulator.campaign.report.standby import availability
from simulator.campaign.report.threats import threats
from simulator.campaign.summary import SELF_TEST_WITHIN_S, Summary, counted
from simulator.campaign.trial import Engine, Group, Result
from simulator.engine.architecture import Channels

_CHANNELS = {
    Channels.DIVERSE: "two diverse channels, compared",
    Channels.IDENTICAL: "two copies of one channel, compared",
    Channels.SINGLE: "one channel alone",
}
_ENGINES = {
    Engine.PARALLEL: "judged bit-parallel, against a recording of the fault-free run. A fault "
    "that could get past the comparison went on to the closed loop",
    Engine.CLOSED_LOOP: "run in closed loop, in virtual time, with cores, telegrams, controllers "
    "and trains. Danger is judged on the true state of the field, by the hazard monitor and by a "
    "check of every permissive output against the rules. Neither reads what a core computes",
    Engine.COMPILER: "judged by the compiler: the wrong table gave the very same equations",
}
_WITH_STANDBY = """<p>Set 1 leads as a trial begins, and each logic fault is tried in one of the two
sets. Where the bit-parallel engine finds that a set trips, the fault counts as tolerated, and the
takeover itself is not run; but each moment at which the leading set trips over a command is run
once in closed loop.</p>
"""


def to_html(station: Station, summary: Summary, results: Sequence[Result], replay: Replay) -> str:
    chapters = {
        "Outcomes by family": figures.outcomes(summary),
        "Outcomes on the station": diagrams(station, results, summary.outcomes),
        **({"Standby": availability(summary, results)} if summary.heading.standby else {}),
        "Detection time": figures.detection(summary),
        "Diagnostic coverage": figures.coverage(summary),
        "Dangerous findings": findings.dangerous(summary, results, replay),
        "Latent faults": findings.latent(summary, results, replay),
        "Threats of EN 50159": threats(results),
        **({"Live checks": findings.live(summary, results)} if summary.live else {}),
        "Method": _method(results, summary.heading.standby),
    }
    numbered = list(enumerate(chapters.items(), start=1))
    contents = "".join(f'<a href="#c{n}">{n} {name}</a>\n' for n, (name, _) in numbered)
    sections = "".join(
        f'<section id="c{n}"><h2>{n} {name}</h2>\n{text}</section>\n'
        for n, (name, text) in numbered
    )
    title = f"{station.name}: fault-injection campaign"
    body = f"""<h1>{escape(title)}</h1>
{_verdict(summary)}
{_headlines(summary)}
<div class="facts">{_facts(station, summary)}</div>
<p><b>This is a test of a model.</b> The cores, telegrams, controllers and track were all simulated.
It says nothing about real equipment, and is no approval of a real railway.</p>
<nav>{contents}</nav>
{charts.PATTERNS}{sections}"""
    style = resources.files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    return page(title, style, body)


def _verdict(summary: Summary) -> str:
    singles, multiples = summary.groups[Group.SINGLE], summary.groups[Group.MULTIPLE]
    if singles.dangerous or summary.live_differing:
        style = "failed"
    elif singles.injected and summary.heading.finished and not multiples.dangerous:
        style = "passed"
    else:
        style = "qualified"
    remarks = " ".join(summary.remarks)
    return f'<p class="verdict {style}"><b>{summary.verdict}</b> {remarks}</p>'


def _headlines(summary: Summary) -> str:
    total, stuck = summary.total, summary.self_test.in_time
    shown = [(f"{total.injected:,}", "faults injected")]
    if (coverage := total.coverage).whole:
        shown.append((str(coverage), f"diagnostic coverage; 95 % bounds {coverage.range}"))
    if stuck.whole:
        shown.append((str(stuck), f"of stuck-at faults detected within {SELF_TEST_WITHIN_S} s"))
    if summary.heading.standby and (tolerance := summary.availability.tolerance).whole:
        shown.append((str(tolerance), "of single faults with an effect were tolerated"))
    if total.detected_s:
        longest = seconds(total.percentile(100))
        shown.append((seconds(total.percentile(50)), f"median time to detect; longest {longest}"))
    tiles = "".join(f"<p><b>{value}</b> {text}</p>" for value, text in shown)
    return f'<div class="headlines">{tiles}</div>'


def _facts(station: Station, summary: Summary) -> str:
    heading, architecture = summary.heading, summary.architecture
    began = datetime.fromisoformat(heading.began)
    sampled = f"; at most {heading.sample:,} faults of each single one" if heading.sample else ""
    what = {
        "Station": f"{station.name}, code {station.code}, from {heading.source}",
        "Architecture": f"{architecture}: {_CHANNELS[architecture.channels]}",
        "Families": ", ".join(heading.families) + sampled,
        "Workload": f"{counted(heading.episodes, 'episode')}, {heading.workload_s:,.0f} s in all, "
        f"using {heading.routes_used} of {counted(heading.routes, 'route')}",
        "Seed": str(heading.seed),
    }
    record = {
        "Began": f"{f'{began:%Y-%m-%d %H:%M %Z}'.strip()}, and took {heading.wall_s:,.0f} s",
        "Program": f"interlocking {heading.version}",
        "Station digest": heading.station_digest,
        "Equations digest": heading.equations or "not recorded",
        "Plan digest": heading.plan_digest,
        "Results digest": summary.digest,
    }
    return facts(what) + facts(record)


def _method(results: Sequence[Result], standby: bool) -> str:
    used = Counter(result.verdict.engine for result in results)
    engines = "".join(
        f"<li>{used[engine]:,} {'was' if used[engine] == 1 else 'were'} {how}.</li>\n"
        for engine, how in _ENGINES.items()
        if used[engine]
    )
    return f"""<p>The workload is a set of episodes that pass without a fault. A trial injects its
fault into one episode, at one moment: permanently, once for a short time, or again and again. The
outcome holds for that episode and that moment, and a fault that was harmless there may not be so
everywhere. Of the trials:</p>
<ul>{engines}</ul>
{_WITH_STANDBY * standby}
<p>The seed draws every sample. The same station, plan and program give the same results digest,
however the work is spread. Both channels share the track plan, the rules and the code around them,
and a design error in those is beyond fault injection.</p>
<p>Every result is in <a href="results.csv">results.csv</a> and
<a href="results.json">results.json</a>. Lists that are folded on the screen stay so in print.</p>
"""
