"""Where a finding's scenario is, and the command that replays it."""

from __future__ import annotations

import os
import shlex
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from simulator.campaign.summary import Summary
from simulator.campaign.trial import Outcome, Result

OUTDATED = rf"findings/\d+-({'|'.join(Outcome)})\.scenario"


def file_of(result: Result) -> str:
    """Empty if it has no scenario."""
    number, _, verdict = result
    return f"findings/{number}-{verdict.outcome}.scenario" if verdict.scenario else ""


class Replay(NamedTuple):
    """Commands are for the folder that holds the report."""

    station: str
    options: str

    @classmethod
    def of(cls, summary: Summary, folder: Path) -> Replay:
        source = summary.heading.source
        if (path := Path(source)).is_file():
            path = path.resolve()
            with suppress(ValueError):  # it is on another drive
                path = Path(os.path.relpath(path, folder.resolve()))
            source = path.as_posix()
        source = f"./{source}" if source.startswith("-") else source
        return cls(shlex.quote(source), shlex.join(summary.architecture.options))

    def command(self, file: str) -> str:
        return f"interlocking simulate {self.station} {file} {self.options}".rstrip()
