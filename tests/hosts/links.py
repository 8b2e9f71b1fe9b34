"""Links in the test's own process."""

import asyncio
from contextlib import asynccontextmanager

from interlocking.link.client import Link
from interlocking.link.node import Node
from tests.live import PATIENCE_S


class Ear(Node):
    def __init__(self, *topics):
        super().__init__()
        self.heard = []
        self.handlers = dict.fromkeys(topics, lambda *message: self.heard.append(message[:2]))


async def until(condition, meanwhile=lambda: None):
    async with asyncio.timeout(PATIENCE_S):
        while not condition():
            meanwhile()
            await asyncio.sleep(0.02)


@asynccontextmanager
async def linked(brokers, node):
    link = Link(brokers, [node])
    task = asyncio.create_task(link.run())
    try:
        yield link
    finally:
        task.cancel()
        await asyncio.wait([task])
