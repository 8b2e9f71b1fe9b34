"""How a live process learns that it should stop."""

from __future__ import annotations

import asyncio
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress


def on_stop_signal(action: Callable[[], object]) -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        # A hang-up that nohup has turned off stays off.
        number = getattr(signal, name, None)
        if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):
            signal.signal(number, lambda *_: action())


def stop_event(
    supervised: bool, on_news: Callable[[bytes], None] = lambda _: None
) -> asyncio.Event:
    """Set on Ctrl-C and SIGTERM, and when a supervisor lets go of standard input, dead or alive.

    `on_news` gets each line that the supervisor writes there, in another thread.
    """
    loop, stop = asyncio.get_running_loop(), asyncio.Event()

    def request() -> None:
        with suppress(RuntimeError):  # the loop has already ended
            loop.call_soon_threadsafe(stop.set)

    def watch() -> None:
        # Unbuffered, since a buffer's lock would be in the way when the interpreter exits.
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as news:
            for line in news:
                on_news(line)
        request()

    on_stop_signal(request)
    if supervised:
        threading.Thread(target=watch, daemon=True).start()
    return stop
