"""The kernels give the same results as plain Python as they do compiled."""

import sys
from collections import Counter
from random import Random

import numpy as np
import pytest
from numba.extending import is_jitted

from interlocking.core.program import Program
from interlocking.core.vectors import directed_vectors
from interlocking.link import telegram
from interlocking.logic.netlist import AND, OR, Netlist
from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from tests.stations import plays

STUB = """
format: 1
name: Stub
code: 3
tracks:
  - {section: W, ends: [west, w], length: 300}
  - {section: E, ends: [w, east], length: 300}
signals:
  - {name: A, at: w, into: E}
ends: {west: line, east: line}
"""


@pytest.fixture
def both_ways(monkeypatch):
    """Gives a function's result, having checked that it does not depend on compilation."""

    def run(work):
        compiled = work()
        for name, module in list(sys.modules.items()):
            if name.startswith("interlocking."):
                for key, value in list(vars(module).items()):
                    if is_jitted(value):
                        monkeypatch.setattr(module, key, value.py_func)
        with np.errstate(over="ignore"):  # digests and folds are meant to wrap round
            assert work() == compiled
        return compiled

    return run


def test_every_message_of_a_station(both_ways):
    station = parse_station(STUB)
    table = derive_table(station)

    def messages():
        programs = {role: Program(role, station, table) for role in "ab"}
        stage, sent = VirtualStation(station, table, programs=programs), []
        stage.network.tap = lambda *message: sent.append(message) or [message]
        plays(stage, "set A east; expect signal A proceed within 1; cancel A; wait 0.3")
        plays(stage, "fault line 0 cut; expect section W occupied within 1.5; wait 0.2")
        return sent, stage.state

    assert both_ways(messages)[1] == "working"


def test_damaged_frames(both_ways):
    line = range(2, 6)

    def outcomes():
        random, dropped, words = Random(1), Counter(), []
        for _ in range(60):
            body = b"".join(
                telegram.pack(
                    range(address := random.randrange(1, 7), address + 1),
                    np.full(8, random.choice((5, 5, 6)), np.uint16),
                    random.choice((*[telegram.ORDER] * 9, telegram.STATUS)),
                    random.choice((*[9] * 9, 10)),
                    random.choice(("a", "b", "ab")),
                )
                for _ in range(6)
            )
            body = body[:-1] + bytes([body[-1] ^ random.randrange(2)])
            received = telegram.unpack(line, body, telegram.ORDER, 9, dropped)
            words += [] if received is None else received.tolist()
        return dropped, words

    dropped, words = both_ways(outcomes)
    assert set(dropped) == {"crc", "type", "counter", "address", "repeated", "unpaired", "twin"}
    assert set(words) == {0, telegram.VALID | 5, telegram.VALID | 6}
