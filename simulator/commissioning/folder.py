"""The folder that a run's results are written to."""

from __future__ import annotations

from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from interlocking.folder import prepare_folder, replace_files
from simulator.commissioning.case import Result
from simulator.commissioning.protocol import MAX_FAILURES_IN_FULL, Protocol, to_html
from simulator.scenario.junit import Entry, suites_xml

PROTOCOL, JUNIT, STEPS = "protocol.html", "junit.xml", "steps.zip"


def prepare(folder: Path, force: bool) -> None:
    prepare_folder(folder, force, (PROTOCOL, JUNIT, STEPS))


def write(folder: Path, protocol: Protocol) -> None:
    files: dict[str, str | bytes] = {PROTOCOL: to_html(protocol), JUNIT: _junit(protocol)}
    for result in protocol.failures[:MAX_FAILURES_IN_FULL]:
        files[failed_file(result)] = result.case.scenario()
    steps = BytesIO()
    with ZipFile(steps, "w", ZIP_DEFLATED) as archive:
        for result in protocol.results:
            archive.writestr(f"{result.case.number}.scenario", result.case.scenario())
    replace_files(folder, {**files, STEPS: steps.getvalue()}, r"failed-\d+\.\d+\.scenario")


def failed_file(result: Result) -> str:
    return f"failed-{result.case.number}.scenario"


def _junit(protocol: Protocol) -> str:
    def entry(result: Result) -> Entry:
        case, verdict = result.case, result.verdict
        return Entry(
            f"{case.number} {case.condition}: {case.action}",
            result.run.wall_s,
            None if verdict == "passed" else "failure" if verdict == "failed" else "skipped",
            result.observed,
            case.scenario() if verdict == "failed" else "",
        )

    name = protocol.station.name
    return suites_xml({f"{name}: {r}": map(entry, rs) for r, rs in protocol.by_route.items()})
