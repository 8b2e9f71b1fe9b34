import asyncio
import gc
from contextlib import suppress

from simulator.engine.live.process import run_until


class Reconnecting:
    """A link that loses its broker just as it is cancelled, and so misses the cancellation."""

    def __init__(self, stop):
        self.stop, self.attempts = stop, 0

    async def run(self):
        self.stop.set()
        with suppress(asyncio.CancelledError):
            await asyncio.Event().wait()
        self.attempts += 1
        await asyncio.Event().wait()

    async def drain(self):
        pass


async def test_a_process_ends_although_its_link_misses_the_first_cancellation():
    stop = asyncio.Event()
    link = Reconnecting(stop)
    try:
        await asyncio.wait_for(run_until(stop, link), 30)
    finally:
        gc.unfreeze()
    assert link.attempts == 1
