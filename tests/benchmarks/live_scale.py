"""python -m tests.benchmarks.live_scale [SECONDS]

A large station under automatic traffic on Mosquitto, and then the same messages with no logic.
One listener times both: from the start of a cycle's slot until the last line's status has come.
"""

import asyncio
import pickle
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from interlocking.link.topics import Topics
from interlocking.link.wiring import Wiring
from interlocking.station.generator import synthetic_station, text_of
from simulator.engine.live.access import topic_rights
from tests.benchmarks.alone import main
from tests.benchmarks.bare import cycle_of, kind_of
from tests.benchmarks.figure import Figure
from tests.hosts.network import alone, brokers_of, served
from tests.live import Run

_LIMITS_MS = {1000: 50, 4000: 100}
_SETTLING_S = 5
_SLOT_S = 0.1
_RECORDED_CYCLES = 10


def cycles(seconds=30, *sizes):
    for size in sizes or _LIMITS_MS:
        with tempfile.TemporaryDirectory() as folder:
            yield from _measure(synthetic_station(size, 0), size, seconds, Path(folder))


def _measure(station, size, seconds, folder):
    (folder / "station.yaml").write_text(text_of(station))
    logins, rights = folder / "broker", topic_rights(station)
    with served(logins, [station], scheme="mqtt"):
        brokers = {name: brokers_of(logins, station, name) for name in rights}
        options = ("--traffic=auto", "--login", logins)
        with Run(folder / "station.yaml", folder / "state", *options) as run:
            recording = asyncio.run(_record(brokers, rights))
            time.sleep(_SETTLING_S)
            real = asyncio.run(_time(station, brokers["core-b"][0], seconds))
            view = run.api.state()
        with ExitStack() as stack:
            for name in rights:
                (folder / name).write_bytes(pickle.dumps((brokers[name], rights[name], recording)))
                command = [sys.executable, "-m", "tests.benchmarks.bare"]
                # As the supervisor starts the real ones, since the scheduler shares by session.
                process = alone(name, folder / name, command=command, start_new_session=True)
                stack.enter_context(process)
            time.sleep(_SETTLING_S)
            bare = asyncio.run(_time(station, brokers["core-b"][0], seconds))
    (p50, p99), (bare_p50, bare_p99) = (np.percentile(ms, (50, 99)).round(1) for ms in (real, bare))
    what = f"{size} controllers"
    yield Figure(f"{what}: cycles timed", len(real))
    yield Figure(f"{what}: false trips", int(view["state"] != "working"), at_most=0)
    yield Figure(f"{what}: cycle, median", p50, "ms")
    yield Figure(f"{what}: cycle, p99", p99, "ms", _LIMITS_MS.get(size))
    yield Figure(f"{what}: bare exchange, median", bare_p50, "ms")
    yield Figure(f"{what}: bare exchange, p99", bare_p99, "ms")
    yield Figure(f"{what}: cycle over bare, median", round(p50 / bare_p50, 2), "x")
    yield Figure(f"{what}: cycle over bare, p99 (the aim is 1.5)", round(p99 / bare_p99, 2), "x")
    yield Figure(f"{what}: to the orders since the start, p99", view["timing"]["p99_ms"], "ms")


async def _record(brokers, rights):
    """Some cycles of every message, heard through the accounts that may read them."""
    recording = defaultdict(list)

    async def listen(name):
        heard = defaultdict(list)
        async with brokers[name][0].client() as client:
            await client.subscribe([(topic, 0) for topic in rights[name]["subscribe"]])
            client.go_direct(lambda: None)
            await asyncio.sleep((_RECORDED_CYCLES + 2) * _SLOT_S)
            for topic, payload, _ in client.take():
                heard[topic, kind_of(topic, payload)].append(payload)
        recording.update({key: payloads[:_RECORDED_CYCLES] for key, payloads in heard.items()})

    await asyncio.gather(*map(listen, rights))
    return dict(recording)


async def _time(station, broker, seconds):
    """Milliseconds, for each cycle. One whose status never came counts as a whole second."""
    topics, began, ended = Topics(station.code), {}, {}
    first, last = topics.exchange("a"), topics.status(len(Wiring(station).lines) - 1)
    async with broker.client() as client:
        await client.subscribe([(first, 0), (last, 0)])
        client.go_direct((arrived := asyncio.Event()).set)
        async with asyncio.timeout(seconds + 60):
            while not ended or time.time() < next(iter(ended.values())) + seconds:
                await arrived.wait()
                now = time.time()
                for topic, payload, _ in client.take():
                    (began if topic == first else ended).setdefault(cycle_of(payload), now)
                arrived.clear()
    numbers = range(min(ended) + 2, max(ended))
    starts = {number: began[number] // _SLOT_S * _SLOT_S for number in numbers}
    return [1000 * (ended.get(number, start + 1) - start) for number, start in starts.items()]


if __name__ == "__main__":
    main(cycles)
