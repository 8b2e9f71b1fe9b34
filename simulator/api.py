"""The Python API. All that `simulator` exports from here is promised for good, so add little."""

from __future__ import annotations

import json
import os
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self

from interlocking.core.program import Program
from interlocking.errors import InputError, Problem, Report
from interlocking.link.topics import Role
from interlocking.station.loader import parse_station, station_source, table_of
from interlocking.station.plan import Station
from interlocking.station.table import ControlTable
from interlocking.textfile import read_text
from simulator.engine.architecture import Architecture
from simulator.engine.virtual import VirtualStation, compile_station
from simulator.scenario.runner import Player
from simulator.scenario.script import MAX_BYTES, Scenario, required_steps
from station_configs import DEFAULT_STATION

__all__ = ["InputError", "Simulation", "StepFailed"]

# pytest leaves this module out of a failure's traceback, which then ends at the user's own line.
__tracebackhide__ = True

# They differ from run to run, and mean nothing in virtual time.
_LIVE_ONLY = ("processes", "timing")


class StepFailed(AssertionError):
    """A step was refused, an expectation was false, or there was a hazard that none expected."""

    __module__ = "simulator"

    rule: str = ""
    """The rule that refused the step, such as "R4". Empty for any other failure."""


class _Compiled(NamedTuple):
    station: Station
    table: ControlTable
    programs: dict[Role, Program]


class Simulation:
    """A settled station in virtual time, which passes only while `run` or `run_file` does.

    `station` is a station file or a bundled station's name. The same seed and steps give the same
    result. `standby` runs two sets and two brokers. Without `supervision` there are no alarms,
    maintenance, route risk or long routes.
    """

    def __init__(
        self,
        station: str | os.PathLike[str] = DEFAULT_STATION,
        *,
        seed: int = 0,
        standby: bool = False,
        supervision: bool = True,
    ) -> None:
        try:
            if "\n" in (name := os.fspath(station)):
                mend = "For a station's text, use Simulation.from_text."
                raise InputError(Problem("this is neither a file's name nor a station's", mend))
            self._start(*station_source(name), seed, standby, supervision)
        except InputError as error:
            raise _plain(error) from None

    @classmethod
    def from_text(
        cls, text: str, *, seed: int = 0, standby: bool = False, supervision: bool = True
    ) -> Self:
        """The station that this YAML describes."""
        if not isinstance(text, str):
            raise TypeError("give the station as text; for a file, use Simulation(path)")
        simulation = cls.__new__(cls)
        try:
            simulation._start(text, "<station>", seed, standby, supervision)
        except InputError as error:
            raise _plain(error) from None
        return simulation

    def run(self, steps: str) -> None:
        """Takes steps, one a line, up to the first that raises `StepFailed`.

        If any cannot be read, it raises `InputError` and takes none.
        """
        if not isinstance(steps, str):
            raise TypeError("give the steps as text, one a line; for a file, use run_file")
        self._play(steps, "<steps>")

    def run_file(self, path: str | os.PathLike[str]) -> None:
        """Takes the steps of a scenario file, as `run` does, from the present state."""
        try:
            text = read_text(Path(path), max_bytes=MAX_BYTES)
        except InputError as error:
            raise _plain(error) from None
        self._play(text, os.fspath(path))

    def state(self) -> dict[str, Any]:
        """A copy of what `GET /api/state` would now give the instructor."""
        view = {key: one for key, one in self._stage.view().items() if key not in _LIVE_ONLY}
        plain: dict[str, Any] = json.loads(json.dumps(view))
        return plain

    @property
    def time_s(self) -> float:
        """Virtual seconds since the start."""
        return self._player.time_s

    def __repr__(self) -> str:
        stage = self._stage
        return f"<Simulation of {stage.station.name!r} at {self.time_s:g} s: {stage.state}>"

    def _start(self, text: str, file: str, seed: int, standby: bool, supervision: bool) -> None:
        if not isinstance(seed, int) or seed < 0:
            raise InputError(Problem(f"the seed cannot be {seed!r}", "Give a whole number from 0."))
        station, table, programs = _compiled(text, file)
        self._stage = VirtualStation(
            station,
            table,
            seed,
            programs=programs,
            architecture=Architecture(standby=standby),
            duty=supervision,
        )
        self._player = Player(self._stage)

    def _play(self, text: str, file: str) -> None:
        try:
            report = Report(file)
            steps = required_steps(text, self._stage.station, report)
            report.raise_if_any()
        except InputError as error:
            raise _plain(error) from None
        if failure := self._player.play(Scenario(file, tuple(steps))):
            failed = StepFailed(str(failure))
            failed.rule = failure.rule
            raise failed


@lru_cache(maxsize=4)
def _compiled(text: str, file: str) -> _Compiled:
    """Each test makes its own simulation, and most of them of the same station."""
    station = parse_station(text, file)
    table = table_of(station, file)
    return _Compiled(station, table, compile_station(station, table))


def _plain(error: InputError) -> InputError:
    """Without the frames of the readers, which would bury the message."""
    return error.with_traceback(None)
