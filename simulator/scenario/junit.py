"""Results as JUnit XML, for build servers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from simulator.scenario.runner import Failure


class Entry(NamedTuple):
    name: str
    wall_s: float
    mark: Literal["failure", "skipped"] | None = None
    message: str = ""
    detail: str = ""
    output: str = ""


def junit_xml(station: str, results: Iterable[tuple[str, float, Failure | None, str]]) -> str:
    """Each result is a scenario's file, its wall time in seconds, any failure, and any remarks."""
    entries = (
        Entry(file, wall_s, "failure", failure.cause, str(failure), remarks)
        if failure
        else Entry(file, wall_s, output=remarks)
        for file, wall_s, failure, remarks in results
    )
    return suites_xml({station: entries})


def suites_xml(suites: Mapping[str, Iterable[Entry]]) -> str:
    root = Element("testsuites")
    for title, entries in suites.items():
        suite = SubElement(root, "testsuite", name=_text(title), errors="0")
        for name, wall_s, mark, message, detail, output in entries:
            case = SubElement(
                suite, "testcase", classname=_text(title), name=_text(name), time=f"{wall_s:.3f}"
            )
            if mark:
                SubElement(case, mark, message=_text(message)).text = _text(detail)
            if output:
                SubElement(case, "system-out").text = _text(output)
        suite.set("tests", str(len(suite)))
        suite.set("failures", str(len(suite.findall("testcase/failure"))))
        suite.set("skipped", str(len(suite.findall("testcase/skipped"))))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def _text(text: str) -> str:
    """XML cannot hold control characters at all."""
    return "".join(char if char.isprintable() or char == "\n" else " " for char in text)
