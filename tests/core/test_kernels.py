"""The kernels give the same results as plain Python as they do compiled."""

import sys
from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from numba import typeof
from numba.extending import is_jitted

from interlocking.core import statuses
from interlocking.core.program import Program
from interlocking.core.vectors import directed_vectors, responses
from interlocking.link import telegram
from interlocking.logic.netlist import AND, OR
from interlocking.station.loader import parse_station
from interlocking.station.table import derive_table
from simulator.engine.virtual import VirtualStation
from tests.stations import compiled, plays, virtual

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
        result = work()
        for name, module in list(sys.modules.items()):
            if name.startswith("interlocking."):
                for key, value in list(vars(module).items()):
                    if is_jitted(value):
                        monkeypatch.setattr(module, key, value.py_func)
        with np.errstate(over="ignore"):  # digests and folds are meant to wrap round
            assert work() == result
        return result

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


def test_the_search_for_vectors_turns_over_every_gate_that_is_not_a_constant(both_ways):
    netlist = compiled()[2]["a"].netlist
    x, y, first = 2, 4, 2 * netlist.first_gate
    gates = [
        (AND, [x, y]),
        (AND, [first, x ^ 1]),  # never true
        (AND, [first, y ^ 1]),  # never true
        (OR, [first + 2, first + 4]),  # nor this, whichever operand is tried
        (AND, [2 * node + node % 2 for node in range(3, 60)]),  # too wide for chance
        (OR, [first + 6, first + 8]),
    ]
    netlist = replace(
        netlist,
        operators=np.array([operator for operator, _ in gates], np.uint8),
        bounds=np.cumsum([0, *(len(operands) for _, operands in gates)], dtype=np.int32),
        operands=np.array([one for _, operands in gates for one in operands], np.int32),
    )

    def answers():
        return next(responses(netlist, directed_vectors(netlist, steps=1)))[:, 0].tolist()

    assert [word > 1 for word in both_ways(answers)] == [True, False, False, False, True, True]


def test_warming_up_leaves_nothing_to_compile_inside_a_cycle(monkeypatch):
    stage, calls = virtual(), set()
    for module, name in ((telegram, "_pack"), (telegram, "_unpack"), (statuses, "_align")):
        kernel = getattr(module, name)

        def noted(*arguments, kernel=kernel):
            calls.add((kernel, *map(typeof, arguments)))
            return kernel(*arguments)

        monkeypatch.setattr(module, name, noted)
    telegram.warm_up()
    statuses.Statuses.warm_up()
    warmed = calls.copy()
    stage.run(2)
    assert len(warmed) == 3 and calls == warmed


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
