"""A live station for a scenario to play on, worked through its HTTP API."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from interlocking.core.commands import Outcome
from interlocking.link.client import clock_ms
from interlocking.station.plan import Station
from simulator.engine.live.api_client import ApiClient
from simulator.engine.live.logins import Wishes
from simulator.engine.live.supervisor import Launch, supervised
from simulator.scenario.runner import View
from simulator.scenario.steps import Step
from simulator.scenario.timetable import Shift

_POLL_S = 0.04
# Automatic signals clear one after another, a few cycles apart.
_SETTLING_S = 1.5


class LiveStage:
    # From the field to the cores and on to the workstation.
    lag_ms = 300

    def __init__(self, client: ApiClient) -> None:
        self._client = client
        self._view = client.state()

    def now_ms(self) -> int:
        return clock_ms()

    def advance(self) -> None:
        self._pause(_POLL_S)

    def perform(self, step: Step) -> Outcome:
        outcome = self._client.command(step.text)
        self._pause(self.lag_ms / 1000 if step.role == "instructor" else 0)
        return outcome

    def view(self) -> View:
        return self._view

    def hazard_count(self) -> int:
        return int(self._view["hazard_count"])

    def _pause(self, seconds: float) -> None:
        time.sleep(seconds)
        self._view = self._client.state()


@contextmanager
def live_stage(
    station: Station,
    source: str,
    table: Path | None,
    seed: int,
    shift: Shift | None = None,
    standby: bool = False,
) -> Iterator[LiveStage]:
    with (
        tempfile.TemporaryDirectory(prefix="interlocking-") as folder,
        supervised(
            Launch(
                station,
                source,
                Path(folder),
                table,
                seed=seed,
                shift=shift,
                wishes=Wishes(standby=standby),
            )
        ) as supervisor,
    ):
        supervisor.await_ready()
        time.sleep(_SETTLING_S)
        yield LiveStage(supervisor.clients["instructor"])
