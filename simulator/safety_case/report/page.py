"""The report: one self-contained page, with no script, made for filing and printing."""

from __future__ import annotations

from html import escape
from importlib import metadata, resources

from interlocking.markup import page
from simulator.campaign.report.charts import PATTERNS
from simulator.campaign.report.parts import row, table
from simulator.safety_case.case import SafetyCase
from simulator.safety_case.evidence import Reading
from simulator.safety_case.marks import Mark
from simulator.safety_case.report import basis, campaign, models, routes, station, worksheet
from simulator.safety_case.report.parts import (
    amount,
    items,
    level,
    name,
    sentence,
    share,
    small,
    tag,
)
from simulator.safety_case.verdict import DISCLAIMER, Verdict

_MEANINGS = {
    Mark.PROVED: "by the prover, or worked out exactly from the station and the program",
    Mark.MEASURED: "by the campaign, on the simulated station",
    Mark.ASSUMED: "or derived from something assumed",
}


def to_html(case: SafetyCase, verdict: Verdict) -> str:
    chapters = {
        "The worst route and its target": routes.worst(case),
        "Assumptions": basis.assumptions(case),
        "Station and control table": station.control_table(case),
        "Proof": station.proof(case),
        "Campaign": campaign.chapter(case),
        "FMECA worksheet": worksheet.chapter(case),
        "Markov model": models.markov(case),
        "Safety integrity level": models.integrity(case),
        "Residual error of the CRC": models.crc(case),
        "Fault trees": routes.trees(case),
    }
    numbered = list(enumerate(chapters.items(), start=1))
    contents = "".join(f'<a href="#s{n}">{title}</a>\n' for n, (title, _) in numbered)
    sections = "".join(
        f'<section id="s{n}"><h2>{title}</h2>\n{text}</section>\n' for n, (title, text) in numbered
    )
    marks = "; ".join(
        f"{tag(mark)}&nbsp;<b>{mark}</b> {meaning}" for mark, meaning in _MEANINGS.items()
    )
    first, _, rest = DISCLAIMER.partition(". ")
    body = f"""<h1>{name(case.station.name)}: safety case for {escape(str(case.architecture))}</h1>
<p class="disclaimer"><b>{first}.</b> {rest}</p>
{_verdict(verdict)}
{_headlines(case)}
<p class="note marks">Every number is marked: {marks}. A derived number takes the weakest mark of
its inputs, so every failure rate is assumed. Rates are per hour, and are rounded up.</p>
<nav>{contents}</nav>
<p class="note marks">{_record(case)}</p>
{PATTERNS}<main>{sections}</main>"""
    sheets = (("simulator.campaign.report", "report.css"), (__package__, "case.css"))
    style = "".join(resources.files(at).joinpath(file).read_text("utf-8") for at, file in sheets)
    return page(f"{case.station.name}: safety case", style, body)


def _verdict(verdict: Verdict) -> str:
    style = ("qualified" if verdict.reservations else "passed") if verdict.holds else "failed"
    rows = (
        row(
            claim.title,
            f"<td><b>{'Holds' if claim.holds else 'FAILS'}</b></td>",
            f"<td>{sentence(claim.grounds)}</td>",
            style="" if claim.holds else "fails",
        )
        for claim in verdict.claims
    )
    reservations = items(map(sentence, verdict.reservations))
    return (
        f'<p class="verdict {style}"><b>{verdict.headline}</b></p>\n'
        + table(("Claim", "Result", "Grounds"), rows, "claims")
        + f'<div class="reservations"><h4>Reservations</h4>{reservations}</div>'
        * bool(verdict.reservations)
    )


def _headlines(case: SafetyCase) -> str:
    logic = case.families["logic"].alone
    shown = [
        (small(case.worst.rate), "dangerous failures an hour, worst route"),
        (level(case.sil), "reached by the model"),
        (share(logic.coverage(Reading.BOUND)), "of logic faults are detected, at least"),
    ]
    if times := logic.detection_s:
        shown.append((amount(times[0], "s"), f"median to detect; longest {amount(times[1], 's')}"))
    tiles = "".join(f"<p><b>{value}</b> {text}</p>" for value, text in shown)
    return f'<div class="headlines">{tiles}</div>'


def _record(case: SafetyCase) -> str:
    summary = case.campaign.summary
    return (
        f"Made by interlocking {name(metadata.version('interlocking'))}. Station digest "
        f"{name(case.station.digest)}. Campaign of {name(summary.heading.began[:10])}, seed "
        f"{name(str(summary.heading.seed))}, results digest {name(summary.digest)}."
    )
