import json
from types import SimpleNamespace

import pytest

from simulator.workstation import feed as feed_module
from simulator.workstation.feed import TICK_S, Feed


@pytest.fixture
def world(monkeypatch):
    """A view that counts its calls, on a clock that moves only when `tick` does."""
    world = SimpleNamespace(tick=5, views=0, state={"cycle": 1, "signals": {"H": "stop"}})

    def view():
        world.views += 1
        return world.state

    clock = SimpleNamespace(monotonic=lambda: (world.tick + 0.5) * TICK_S, time=lambda: 0)
    monkeypatch.setattr(feed_module, "time", clock)
    world.feed = Feed(view)
    return world


async def heard(reader):
    return json.loads(await anext(reader))


async def test_many_readers_share_one_view_a_tick(world):
    messages = [await heard(world.feed.messages()) for _ in range(20)]
    assert messages == [{"type": "whole", "state": world.state}] * 20
    assert world.views == 1


async def test_only_what_changed_is_sent_and_no_change_is_a_heartbeat(world):
    reader = world.feed.messages()
    await heard(reader)
    world.tick += 1
    world.state["signals"]["H"] = "green"
    assert await heard(reader) == {"type": "changes", "state": {"signals": {"H": "green"}}}
    world.tick += 1
    assert await heard(reader) == {"type": "changes", "state": {}}


async def test_a_reader_that_missed_a_change_gets_the_whole_state(world):
    quick, slow = world.feed.messages(), world.feed.messages()
    await heard(slow)
    world.state["cycle"] = 2
    for _ in range(2):
        world.tick += 1
        await heard(quick)
    assert await heard(slow) == {"type": "whole", "state": world.state}


async def test_a_part_that_has_gone_does_not_linger_on_a_page(world):
    world.state["timetable"] = {"time": "07:20:00"}
    reader = world.feed.messages()
    await heard(reader)
    world.tick += 1
    del world.state["timetable"]  # as when the field falls silent
    assert await heard(reader) == {"type": "whole", "state": world.state}
