from types import SimpleNamespace

from simulator.engine.live import pacing


async def test_slots_keep_to_the_grid_and_missed_ones_are_not_made_up(monkeypatch):
    clock = SimpleNamespace(now=50.0)
    lateness = iter([0.0, 0.06, 0.0, 0.25, 0.0])

    async def sleep(seconds):
        clock.now += max(seconds, 0) + next(lateness) + 1e-6

    now = lambda: clock.now  # noqa: E731
    monkeypatch.setattr(pacing, "time", SimpleNamespace(monotonic=now, time=lambda: 0.03))
    monkeypatch.setattr(pacing, "asyncio", SimpleNamespace(sleep=sleep))
    slots = pacing.slots()
    seen = [await anext(slots) for _ in range(5)]
    assert [(round(began, 2), missed) for began, missed in seen] == [
        (50.07, 0),
        (50.17, 0),
        (50.27, 0),
        (50.57, 2),
        (50.67, 0),
    ]


def test_percentiles_and_overruns():
    times = pacing.CycleTimes()
    assert times.timing().cycles == 0
    for seconds in [0.010] * 97 + [0.040, 0.060, 0.130]:
        times.add(seconds)
    assert times.timing().model_dump() == {"cycles": 100, "overruns": 1, "p50_ms": 10, "p99_ms": 60}
