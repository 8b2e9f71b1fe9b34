"""A fault tree while its files are being read."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from interlocking.analysis.fta.checks import Findings
from interlocking.analysis.fta.tree import Event, FaultTree, Gate, House
from interlocking.errors import quoted


class Mention(NamedTuple):
    text: str
    file: str | None
    line: int | None


@dataclass
class Draft:
    findings: Findings
    mission_time_h: float | None = None
    name: str = ""
    target_per_h: float | None = None
    top: Mention | None = None
    gates: dict[str, Gate] = field(default_factory=dict)
    events: dict[str, Event | House] = field(default_factory=dict)
    shared: list[Mention] = field(default_factory=list)  # what copies have in common
    transfers: list[tuple[Path, Mention]] = field(default_factory=list)  # all its files

    def define(self, name: str, part: Gate | Event | House) -> None:
        if first := self.gates.get(name) or self.events.get(name):
            where = f"on line {first.line}" + (f" of {first.file}" * (first.file != part.file))
            cause = f"{quoted(name)} is defined twice; it is first {where}"
            self.findings.about(part, cause, "Remove or rename one of them.")
        elif isinstance(part, Gate):
            self.gates[name] = part
        else:
            self.events[name] = part

    def transfer(self, mention: Mention) -> None:
        folder = Path(mention.file or "").parent
        self.transfers.append((folder / mention.text.replace("\\", "/"), mention))

    def tree(self) -> FaultTree:
        """As yet with no top, and unchecked."""
        return FaultTree(
            "",
            self.gates,
            self.events,
            self.mission_time_h,
            self.name,
            self.target_per_h,
            self.findings.file,
            sources=[path for path, _ in self.transfers],
        )
