"""The frequency and severity matrix, which says how acceptable a risk is."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from pydantic import Field

from interlocking.analysis.bundled import examples
from interlocking.analysis.reader import Entry, read_model, refuse
from interlocking.analysis.values import Name, Names, Rate, Text
from interlocking.errors import Problem, quoted, shape, suggest

_FEW = Field(min_length=1, max_length=10)


class Severity(Entry):
    name: Name
    also: Names = ()  # other words that a worksheet may use for it
    dangerous: bool = False


class Frequency(Entry):
    name: Name
    least: Rate = Field(alias="from")
    risks: Names  # one for each severity


class RiskMatrix(Entry):
    """Severities and risks are listed from the least to the worst."""

    name: Text = ""
    severities: Annotated[tuple[Severity, ...], _FEW]
    risks: Annotated[tuple[Name, ...], _FEW]
    frequencies: Annotated[tuple[Frequency, ...], _FEW]

    def severity_of(self, word: str) -> Severity | None:
        wanted = shape(word)
        return next((s for s in self.severities if wanted in map(shape, (s.name, *s.also))), None)

    def frequency_of(self, rate: float) -> Frequency:
        reached = (each for each in self.frequencies if rate >= each.least)
        return max(reached, key=lambda each: each.least)

    def risk_of(self, frequency: Frequency, severity: Severity) -> str:
        word = shape(frequency.risks[self.severities.index(severity)])
        return next(risk for risk in self.risks if shape(risk) == word)

    def problems(self) -> Iterator[Problem]:
        listed: dict[str, list[tuple[str, ...]]] = {
            "severities": [(each.name, *each.also) for each in self.severities],
            "risks": [(risk,) for risk in self.risks],
            "frequencies": [(each.name, f"from: {each.least:g}") for each in self.frequencies],
        }
        for key, entries in listed.items():
            first: dict[str, int] = {}
            for at, words in enumerate(entries):
                for word in (word for word in words if first.setdefault(shape(word), at) != at):
                    yield self.problem(f"{quoted(word)} is repeated", "Change one.", key, at)
        if rarest := min(each.least for each in self.frequencies):
            cause = f"no frequency takes rates below {rarest:g}"
            yield self.problem(cause, "Give the rarest 'from: 0'.", "frequencies")
        for each in self.frequencies:
            if len(each.risks) != len(self.severities):
                cause = f"{quoted(each.name)} has {len(each.risks)} risks"
                mend = f"Give {len(self.severities)}: one for each severity, in their order."
                yield each.problem(cause, mend, "risks")
            for at, risk in enumerate(each.risks):
                if shape(risk) not in map(shape, self.risks):
                    mend = suggest(risk, self.risks)
                    yield each.problem(f"{quoted(risk)} is not a risk", mend, "risks", at)


def read_matrix(path: Path | None = None) -> RiskMatrix:
    """With no path, the bundled one."""
    matrix = read_model(path or examples("matrix")["en50126"], RiskMatrix, max_bytes=100_000)
    refuse(matrix.problems())
    return matrix
