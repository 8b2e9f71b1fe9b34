"""An acceptance test, and what came of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

Verdict = Literal["passed", "failed", "void"]


class Line(NamedTuple):
    """One step of a test."""

    text: str
    # For a refusal: each rule and element that would be the right one to cite.
    cites: tuple[tuple[str, str], ...] = ()
    noted: bool = False  # what it finds goes into the protocol
    restarts: bool = False  # the cores are meant to be out of work after it

    @property
    def citations(self) -> str:
        elements: dict[str, list[str]] = {}
        for rule, element in self.cites:
            elements.setdefault(rule, []).append(element)
        return "; or ".join(f"{rule} for {' or '.join(names)}" for rule, names in elements.items())

    def __str__(self) -> str:
        return f"{self.text}  # citing {self.citations}"[:1000] if self.cites else self.text


@dataclass(frozen=True)
class Case:
    route: str  # or, for a test that needs no route, an element: "crossing LC1"
    condition: str
    action: str
    expected: str
    lines: tuple[Line, ...]
    is_control: bool = False  # the route with nothing broken
    rival: str | None = None  # a route that is set first
    opening: tuple[Line, ...] = ()  # comes before `lines`, and is the same for most tests
    number: str = ""  # the route's place in the table, then the test's: "3.12"
    has_route: bool = True

    @property
    def subject(self) -> str:
        return f"route {self.route}" if self.has_route else self.route

    @property
    def steps(self) -> tuple[Line, ...]:
        return (*self.opening, *self.lines)

    def scenario(self) -> str:
        """The test as a file for `simulate`."""
        heading = (f"Test {self.number}, {self.subject}. {self.condition}.", self.expected)
        lines = (*(f"# {text[:900]}" for text in heading), *self.steps)
        return "".join(f"{line}\n" for line in lines)


class Fault(NamedTuple):
    """Why a test stopped."""

    step: str
    cause: str
    tripped: bool = False


class Run(NamedTuple):
    notes: tuple[str, ...] = ()
    fault: Fault | None = None
    wall_s: float = 0.0  # shared steps count for the first test that has them


@dataclass(frozen=True)
class Result:
    case: Case
    run: Run
    void_by: str | None = None  # the number of a control that failed

    @property
    def verdict(self) -> Verdict:
        return "void" if self.void_by else "failed" if self.run.fault else "passed"

    @property
    def observed(self) -> str:
        if self.void_by:
            return f"Shows nothing, since control {self.void_by} failed"
        if fault := self.run.fault:
            return f"At '{fault.step}': {fault.cause}"
        return "; ".join(self.run.notes)


@dataclass(frozen=True)
class Totals:
    passed: int = 0
    failed: int = 0
    void: int = 0
    tests: int = 0

    @classmethod
    def of(cls, results: Iterable[Result]) -> Totals:
        counts = Counter(result.verdict for result in results)
        return cls(counts["passed"], counts["failed"], counts["void"], counts.total())

    @property
    def accepted(self) -> bool:
        return 0 < self.passed == self.tests

    def __str__(self) -> str:
        return f"{self.tests:,} tests: {self.passed:,} passed, {self.failed:,} failed" + (
            f", {self.void:,} void" if self.void else ""
        )
