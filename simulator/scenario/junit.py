"""Scenario results as JUnit XML, for build servers."""

from __future__ import annotations

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from simulator.scenario.runner import Failure


def junit_xml(station: str, results: Iterable[tuple[str, float, Failure | None]]) -> str:
    """Each result is a scenario's file, its wall time in seconds, and its failure if any."""
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name=_text(station), errors="0")
    for file, wall_s, failure in results:
        case = SubElement(
            suite, "testcase", classname=_text(station), name=_text(file), time=f"{wall_s:.3f}"
        )
        if failure:
            SubElement(case, "failure", message=_text(failure.cause)).text = _text(str(failure))
    suite.set("tests", str(len(suite)))
    suite.set("failures", str(len(suite.findall("testcase/failure"))))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def _text(text: str) -> str:
    """XML cannot hold control characters at all."""
    return "".join(char if char.isprintable() else " " for char in text)
