"""The folder that a run's results are written to."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from zipfile import ZIP_DEFLATED, ZipFile

from interlocking.errors import InputError, Problem
from simulator.commissioning.case import Result
from simulator.commissioning.protocol import MAX_FAILURES_IN_FULL, Protocol, to_html
from simulator.scenario.junit import Entry, suites_xml

PROTOCOL, JUNIT, STEPS = "protocol.html", "junit.xml", "steps.zip"
_FAILED = re.compile(r"failed-\d+\.\d+\.scenario")


def prepare(folder: Path, force: bool) -> None:
    """Refuses now what could not be written after the tests."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
        if not force and any(folder.iterdir()):
            mend = "Name another, or give --force to replace the results in it."
            raise InputError(Problem("the folder is not empty", mend, str(folder)))
        for path in (folder / name for name in (PROTOCOL, JUNIT, STEPS)):
            if path.is_dir():
                raise InputError(Problem("this is a folder", "Move it away.", str(path)))


def write(folder: Path, protocol: Protocol) -> None:
    """Earlier results stay until all the new ones are complete. Other files are left alone."""
    texts = {PROTOCOL: to_html(protocol), JUNIT: _junit(protocol)}
    for result in protocol.failures[:MAX_FAILURES_IN_FULL]:
        texts[failed_file(result)] = result.case.scenario()
    with _writing(folder), TemporaryDirectory(prefix=".draft-", dir=folder) as name:
        draft = Path(name)
        for file, text in texts.items():
            (draft / file).write_text(text, encoding="utf-8", errors="backslashreplace")
        with ZipFile(draft / STEPS, "w", ZIP_DEFLATED) as archive:
            for result in protocol.results:
                archive.writestr(f"{result.case.number}.scenario", result.case.scenario())
        for path in list(folder.iterdir()):
            if _FAILED.fullmatch(path.name):
                path.unlink()
        for file in (*texts, STEPS):
            (draft / file).replace(folder / file)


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


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "this is a file" if isinstance(error, FileExistsError) else error.strerror
        mend = "Name a folder that you may write to."
        raise InputError(
            Problem(f"cannot write the results: {cause}", mend, str(folder))
        ) from error
