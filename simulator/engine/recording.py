"""Joins the archive to a desk, live or virtual."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from interlocking.core.console import Console
from interlocking.core.reports import Heard
from interlocking.core.trace import Tracer
from interlocking.link.topics import Role
from simulator.engine.desk import Desk
from simulator.engine.view import View, shown
from simulator.supervision.archive.recorder import Recorder, Sink
from simulator.supervision.archive.records import BLOCK_MS, Plan
from simulator.supervision.archive.store import Store

if TYPE_CHECKING:
    from simulator.engine.virtual import VirtualStation

# What a `kill -9` can cost of inputs and orders. Commands are written before they are answered.
FLUSH_MS = 1000


def wall_ms() -> int:
    return time.time_ns() // 1_000_000


@contextmanager
def recording(
    desk: Desk, console: Console, sink: Sink, clock_ms: Callable[[], int], flush_ms: int = FLUSH_MS
) -> Iterator[Recorder]:
    from_picture = shown(desk.station, None).keys()

    def rest_of_view(instructor: bool) -> View:
        return {
            key: value for key, value in desk.view(instructor).items() if key not in from_picture
        }

    desk.journal = recorder = Recorder(
        desk.station, console, rest_of_view, sink, clock_ms, flush_ms
    )
    console.witnesses.append(recorder)
    try:
        recorder.tick()
        yield recorder
    finally:
        desk.journal = None
        console.witnesses.remove(recorder)
        recorder.close()


@contextmanager
def archived(stage: VirtualStation, path: Path, flush_ms: int = BLOCK_MS) -> Iterator[Recorder]:
    """Records a virtual station. Its time runs on from now, or from the end of the archive."""
    store = Store(path, Plan.of(stage.station, stage.desk.table, stage.programs), virtual=True)
    try:
        origin_ms = max(wall_ms(), store.last_ms() + 1000) // 1000 * 1000 - stage.now_ms()
        with (
            traced(stage),
            recording(
                stage.desk, stage.console, store, lambda: origin_ms + stage.now_ms(), flush_ms
            ) as recorder,
        ):
            yield recorder
    finally:
        store.close()


class _Tracing:
    """Gives each virtual core a tracer, also one that is started later."""

    def __init__(self, stage: VirtualStation) -> None:
        self._stage = stage

    def heard(self, role: Role, heard: Heard) -> None:
        pass

    def tick(self) -> None:
        for node in self._stage.cores.values():
            if node.core.tracer is None:
                node.core.trace_with(Tracer(node.core.processor))


@contextmanager
def traced(stage: VirtualStation) -> Iterator[None]:
    """The cores add to their reports what a recorder needs."""
    stage.console.witnesses.append(tracing := _Tracing(stage))
    tracing.tick()
    try:
        yield
    finally:
        stage.console.witnesses.remove(tracing)
        for node in stage.cores.values():
            node.core.trace_with(None)
