"""A campaign's results as files: a page for people, and CSV, JSON and JUnit for programs."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from interlocking.folder import replace_files
from interlocking.station.plan import Station
from simulator.campaign.report.exports import to_csv, to_json, to_junit
from simulator.campaign.report.page import to_html
from simulator.campaign.report.replay import OUTDATED, Replay, file_of
from simulator.campaign.summary import Summary
from simulator.campaign.trial import Result

__all__ = ["FILES", "REPORT", "write_reports"]

REPORT = "report.html"
FILES = ("results.csv", "results.json", "junit.xml", REPORT)


def write_reports(
    folder: Path, station: Station, summary: Summary, results: Sequence[Result]
) -> None:
    """Replaces an earlier campaign's reports and findings, and leaves all other files alone."""
    replay = Replay.of(summary, folder)
    findings = {file_of(r): r.verdict.scenario for r in results if r.verdict.scenario}
    texts: tuple[str | bytes, ...] = (
        to_csv(results),
        to_json(summary, results),
        to_junit(summary, results, replay),
        to_html(station, summary, results, replay),
    )
    replace_files(folder, {**findings, **dict(zip(FILES, texts, strict=True))}, OUTDATED)
