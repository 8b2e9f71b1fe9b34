"""What every live process does: log, tick its nodes, and stop in good order."""

from __future__ import annotations

import asyncio
import atexit
import gc
import logging
from collections.abc import Callable, Coroutine
from contextlib import suppress
from logging.handlers import QueueHandler, QueueListener, RotatingFileHandler
from pathlib import Path
from queue import Queue
from typing import Any

import structlog

from interlocking.link.client import Link
from simulator.engine.live.pacing import slots

_LOG_BYTES = 2_000_000
_FAREWELL_S = 0.5
_MAX_UNWRITTEN = 10_000
# Cores and field have done their work by then, and the next cycle is some way off.
_TIDY_OFFSET_MS = 75
_TIDY_ALL_SLOTS = 100


class _Deferred(QueueHandler):
    """Leaves a record to the writer's thread, so that a slow disk or pipe holds up no cycle."""

    def prepare(self, record: logging.LogRecord) -> logging.LogRecord:
        return record

    def enqueue(self, record: logging.LogRecord) -> None:
        if isinstance(self.queue, Queue) and self.queue.qsize() < _MAX_UNWRITTEN:
            self.queue.put_nowait(record)


def set_up_logs(process: str, state_dir: Path | None, *, quiet: bool) -> None:
    """JSON lines in the state folder, and plain lines on standard error."""

    def formatter(renderer: structlog.typing.Processor) -> logging.Formatter:
        return structlog.stdlib.ProcessorFormatter(processor=renderer, foreign_pre_chain=common)

    common: list[structlog.typing.Processor] = [
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        structlog.stdlib.add_logger_name,
    ]
    structlog.configure(
        processors=[*common, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=lambda *_: logging.getLogger(process),
    )
    console = logging.StreamHandler()
    # The rich form of a traceback takes seconds, and prints local variables, tokens among them.
    plain = structlog.dev.ConsoleRenderer(
        colors=False, pad_event_to=20, exception_formatter=structlog.dev.plain_traceback
    )
    console.setFormatter(formatter(plain))
    console.setLevel(logging.WARNING if quiet else logging.INFO)
    handlers: list[logging.Handler] = [console]
    if state_dir:
        file = RotatingFileHandler(state_dir / f"{process}.log", "a", _LOG_BYTES, 2, "utf-8")
        file.setFormatter(formatter(structlog.processors.JSONRenderer(ensure_ascii=False)))
        handlers.append(file)
    records = Queue[logging.LogRecord]()
    writer = QueueListener(records, *handlers, respect_handler_level=True)
    writer.start()
    atexit.register(writer.stop)
    logging.basicConfig(handlers=[_Deferred(records)], level=logging.WARNING, force=True)
    logging.getLogger(process).setLevel(logging.INFO)
    # The MQTT client complains of each failed attempt; the link says once that the broker is lost.
    logging.getLogger("mqtt").setLevel(logging.CRITICAL)


async def tidy() -> None:
    """Collects garbage between cycles, and never in one."""
    gc.disable()
    try:
        count = 0
        async for _ in slots(_TIDY_OFFSET_MS):
            count += 1
            gc.collect(0 if count % _TIDY_ALL_SLOTS else 2)
    finally:
        gc.enable()


async def run_until(
    stop: asyncio.Event,
    link: Link,
    *work: Coroutine[Any, Any, None],
    farewell: Callable[[], None] = lambda: None,
) -> None:
    """Runs the link and the work. An error in any of them ends the process."""
    # What start-up built lives for good; the collector need not walk it in mid-cycle.
    gc.collect()
    gc.freeze()
    async with asyncio.TaskGroup() as group:
        tasks = {group.create_task(job) for job in (link.run(), *work)}
        await stop.wait()
        farewell()
        with suppress(TimeoutError):
            await asyncio.wait_for(link.drain(), _FAREWELL_S)
        # If the broker goes at that very moment, its error takes the cancellation's place.
        while tasks:
            for task in tasks:
                task.cancel()
            _, tasks = await asyncio.wait(tasks, timeout=_FAREWELL_S)
