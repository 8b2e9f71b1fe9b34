import asyncio
import json
import sqlite3
import tempfile
import time
from contextlib import closing
from pathlib import Path
from random import Random
from statistics import quantiles

import httpx
from playwright.sync_api import sync_playwright
from websockets.asyncio.client import connect

from simulator.engine.recording import archived
from simulator.supervision.archive.records import Block
from simulator.supervision.archive.store import DAY_MS
from simulator.supervision.replay.player import Player
from simulator.workstation.replay import create_replay_app
from tests.benchmarks.figure import Figure
from tests.benchmarks.live import central
from tests.stations import virtual
from tests.support import program
from tests.workstation.harness import TOKENS, client_of

# From the next click until the frame after the one in which the diagram shows its effect.
STOPWATCH = """([selector, blocked]) => {
  window.answered = new Promise((resolve) => {
    addEventListener("click", ({ timeStamp }) => {
      const look = () => {
        const shown = "blocked" in document.querySelector(selector).dataset === blocked;
        requestAnimationFrame(shown ? () => resolve(performance.now() - timeStamp) : look);
      };
      look();
    }, { once: true, capture: true });
  });
}"""


def percentile(values, share):
    return round(quantiles(values, n=100, method="inclusive")[share - 1], 1)


def click(clicks=100):
    """A command from a context menu, through the cores and back to the diagram."""
    times_ms, signal, random = [], '[data-signal="N"]', Random(0)
    with central("off") as run, sync_playwright() as playwright:
        path = program("chromium", "chromium-browser", "google-chrome")
        page = playwright.chromium.launch(executable_path=path).new_page(locale="en-GB")
        page.goto(run.api.address)
        page.wait_for_selector("body[data-condition=working]")
        for number in range(clicks):
            blocked = number % 2 == 0
            page.locator(f"{signal} .halo").click(force=True, button="right")
            page.evaluate(STOPWATCH, [signal, blocked])
            time.sleep(0.1 + random.random() / 10)  # at any moment of the cycle
            page.get_by_role("menuitem", name="Block" if blocked else "Unblock", exact=True).click()
            times_ms.append(page.evaluate("window.answered"))
    yield Figure("click to its effect on the diagram, median", percentile(times_ms, 50), "ms")
    yield Figure("click to its effect on the diagram, p95", percentile(times_ms, 95), "ms", 300)


def pages(rounds=5, seconds=30):
    """Each page is a reader of the feed: twenty browsers here would measure the browsers."""

    async def watched(port, count):
        """Core A's cycle times while so many pages are open."""
        headers = {"Authorization": "Bearer secret"}

        async def page():
            address = f"ws://127.0.0.1:{port}/api/live"
            async with connect(address, additional_headers=headers, proxy=None) as socket:
                async for message in socket:
                    json.loads(message)

        readers = [asyncio.create_task(page()) for _ in range(count)]
        await asyncio.sleep(seconds + 1)
        async with httpx.AsyncClient(headers=headers, trust_env=False) as client:
            cores = (await client.get(f"http://127.0.0.1:{port}/api/technician/cores")).json()
        assert not any(reader.done() for reader in readers)
        assert cores["a"]["latch"] is None
        return cores["a"]["times_ms"][-10 * seconds :]

    times_ms = {1: [], 20: []}
    with central("auto") as run:
        for _ in range(rounds):  # by turns, so that the machine's moods fall on both
            for count, times in times_ms.items():
                times += asyncio.run(watched(run.port, count))
    one, twenty = (percentile(times, 99) for times in times_ms.values())
    yield Figure("cycle p99 with one page", one, "ms")
    yield Figure("cycle p99 with 20 pages", twenty, "ms")
    yield Figure("what 19 more pages add to it", round(twenty - one, 1), "ms", 10)


def _a_day(path, minutes=20):
    """Automatic traffic on Central, recorded and then repeated until it lasts 24 hours."""
    stage = virtual("central", duty=True)
    stage.take("traffic auto")
    with archived(stage, path):
        stage.run(minutes * 600 - 1)
    with closing(sqlite3.connect(path)) as database, database:
        rows = database.execute("SELECT id, from_ms, to_ms, data FROM blocks").fetchall()
        blocks, count = [Block.unpack(row[3]) for row in rows], len(rows)
        for repeat in range(1, DAY_MS // (minutes * 60_000)):
            shift_ms, shift = repeat * minutes * 60_000, repeat * count
            for (key, from_ms, to_ms, _), block in zip(rows, blocks, strict=True):
                for timed in (*block.cycles, *block.views):
                    timed.at_ms += minutes * 60_000
                row = (key + shift, from_ms + shift_ms, to_ms + shift_ms, block.pack())
                database.execute("INSERT INTO blocks VALUES (?1, 1, ?1 - 1, ?2, ?3, ?4)", row)
            database.execute(
                "INSERT INTO events SELECT NULL, block + ?, seal, at_ms + ?, cycle, kind, element,"
                " text, role, reason, outcome FROM events WHERE block <= ?",
                (shift, shift_ms, count),
            )


def seek():
    async def seeks(player):
        client, random, times = (
            client_of(create_replay_app(player, TOKENS), "instructor"),
            Random(0),
            [],
        )
        for _ in range(200):
            at_ms, began = random.randrange(player.from_ms + 100, player.to_ms), time.perf_counter()
            await client.post("/api/replay", json={"at_ms": at_ms})
            state = (await client.get("/api/state")).json()
            times.append(time.perf_counter() - began)
            assert (state["valid"], state["replay"]["at_ms"]) == (True, at_ms)
        return times

    with tempfile.TemporaryDirectory() as folder:
        _a_day(path := Path(folder) / "day.sqlite")
        yield Figure("a 24-hour archive of Central", round(path.stat().st_size / 1e6), "MB")
        worst_s = max(asyncio.run(seeks(Player(path))))
        yield Figure(
            "seek in it until the state is served, worst of 200", round(worst_s, 3), "s", 1
        )
