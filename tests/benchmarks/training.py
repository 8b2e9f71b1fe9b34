import asyncio
import json
import re
import subprocess
import tempfile
import time
from contextlib import suppress

import httpx
import psutil
from websockets.asyncio.client import connect

from tests.benchmarks.figure import Figure
from tests.live import COMMAND

SEATS = 20


def classroom(seconds=300):
    """The hardest exercise, with a page open at every seat and at the instructor's desk."""
    with tempfile.TemporaryDirectory() as folder:
        line = [*COMMAND, "train", "hard-shift", f"--seats={SEATS}", "--port=0"]
        with subprocess.Popen([*line, f"--state-dir={folder}"], stdout=subprocess.PIPE) as server:
            try:
                links = []
                while len(links) <= SEATS:
                    text = server.stdout.readline().decode()
                    assert text, "the server has ended"
                    links += re.findall(r"//([\d.:]+)/\S*token=(\S+)", text)
                figures = asyncio.run(_measure(psutil.Process(server.pid), links, seconds))
            finally:
                server.terminate()
    yield from figures


async def _measure(server, links, seconds):
    (address, instructor), tokens = links[-1], [token for _, token in links[:-1]]

    def client(token):
        headers = {"Authorization": f"Bearer {token}"}
        return httpx.AsyncClient(base_url=f"http://{address}/api", headers=headers, timeout=30)

    async def trainee(token):
        """Follows the feed and asks for the telephone's menu, as the page does."""
        async with (
            connect(f"ws://{address}/api/live", open_timeout=30) as feed,
            client(token) as api,
        ):
            await feed.send(json.dumps({"token": token}))
            while True:
                for _ in range(10):
                    await feed.recv()
                watching.add(token)
                for party in (await api.get("/training/menu")).json()["parties"]:
                    for saying in party["say"]:
                        if saying["step"].startswith("accept "):
                            await api.post("/commands", json={"line": saying["step"]})

    watching, peak = set(), 0
    pages = [asyncio.create_task(trainee(token)) for token in tokens]
    async with client(instructor) as desk, asyncio.timeout(seconds + 120):
        while len(watching) < SEATS:  # noqa: ASYNC110
            await asyncio.sleep(0.1)
        await desk.post("/class/clock", json={"start": True})
        began, used = time.monotonic(), sum(server.cpu_times()[:2])
        while time.monotonic() - began < seconds:
            await asyncio.sleep(0.7)
            seats = (await desk.get("/class")).json()["seats"]
            peak = max(peak, server.memory_info().rss)
        wall_s, used = time.monotonic() - began, sum(server.cpu_times()[:2]) - used
    for page in pages:
        page.cancel()
        with suppress(asyncio.CancelledError):
            await page
    lag_s = max(wall_s - seat["elapsed_s"] for seat in seats)
    what = f"{SEATS} watched seats for {seconds:g} s"
    return [
        Figure(f"{what}: slowest behind the clock", round(lag_s, 1), "s", at_most=2),
        Figure(f"{what}: memory", round(peak / 1e6), "MB", at_most=2000),
        Figure(f"{what}: share of one core", round(100 * used / wall_s), "%"),
    ]
