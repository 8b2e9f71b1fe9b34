from base64 import b64decode

import numpy as np
import pytest

from interlocking.link.frame import HEADER_SIZE
from simulator.supervision.technician.equations import equations
from tests.diagnosing import diagnosed
from tests.stations import compiled, plays, virtual


@pytest.fixture
def bench():
    stage = virtual()
    with diagnosed(stage) as diagnostics:
        yield stage, diagnostics


def spoil_statuses_of_signal_a(topic, payload):
    if topic.endswith("/status"):
        at = HEADER_SIZE + 3
        payload = payload[:at] + bytes([payload[at] ^ 1]) + payload[at + 1 :]
    return [(topic, payload)]


def test_a_latch_names_the_values_that_differed(bench):
    stage, diagnostics = bench
    plays(stage, "fault core b flip; wait 1")
    for core in diagnostics.cores().values():
        assert core["latch"]["differing"] == [{"name": "open(A-A1)", "a": 0, "b": 1}]
    values = diagnostics.values()
    assert (values["a"]["cycle"], values["b"]["live"]) == (core["latch"]["cycle"], False)


def test_errors_are_counted_for_the_line_and_for_the_one_controller(bench):
    stage, diagnostics = bench
    stage.network.tap = spoil_statuses_of_signal_a
    stage.run(12)
    stage.network.tap = None
    stage.run(10)
    counters = diagnostics.counters()
    assert counters["lines"][0]["dropped"]["core-b"] == {"crc": 12, "unpaired": 12}
    [faulty] = [one for one in counters["controllers"] if one["missed"]["a"] or one["dropouts"]]
    assert (faulty["name"], faulty["missed"], faulty["dropouts"]) == ("A", {"a": 12, "b": 12}, 1)
    assert stage.view()["dropped"]["core-a"]["crc"] == 12


def test_a_cut_line_is_the_lines_error_and_no_controllers(bench):
    stage, diagnostics = bench
    counters = plays(stage, "fault line 0 cut; wait 2") and diagnostics.counters()
    assert counters["lines"][0]["dropped"]["core-a"]["no answer"] > 10
    assert {(one["missed"]["a"], one["dropouts"]) for one in counters["controllers"]} == {(0, 1)}


def test_the_monitor_decodes_real_frames_and_leaves_the_line_when_nobody_looks(bench):
    stage, diagnostics = bench
    monitor, both = diagnostics.monitor(0), ["order", "status"]
    plays(stage, "wait 0.2; set A A1; wait 0.5")
    changes = monitor.rows("changes", "SIGNAL a", both)
    assert {(row["name"], row["direction"], row["channel"], row["meaning"]) for row in changes} == {
        ("A", direction, channel, "yellow") for direction in both for channel in "ab"
    }
    assert monitor.rows("errors", "", both) == []
    stage.network.tap = spoil_statuses_of_signal_a
    stage.run(1)
    assert [(row["name"], row["error"]) for row in monitor.rows("errors", "", both)] == [
        ("A", "crc")
    ]
    assert {row["direction"] for row in monitor.rows("all", "", ["order"])} == {"order"}
    stage.run(30)
    heard = monitor.frames_heard
    stage.run(5)
    assert monitor.frames_heard == heard


def test_the_cores_values_fit_the_equations_in_each_channels_own_sense(bench):
    stage, diagnostics = bench
    plays(stage, "set A A1; wait 1")
    logic, values = equations(*compiled()[:2]), diagnostics.values()
    by_name = {variable["name"]: variable for variable in logic["variables"]}
    for role, channel in logic["channels"].items():
        assert values[role]["checksum"] == channel["checksum"]
        nodes = np.unpackbits(np.frombuffer(b64decode(values[role]["nodes"]), np.uint8))
        literals = np.stack([nodes, 1 - nodes], axis=1).ravel()
        for node, (operator, *operands) in enumerate(channel["gates"], channel["first_gate"]):
            assert nodes[node] == {"all": all, "any": any}[operator](literals[operands])
        for name, value in {"light(A, yellow)": 1, "light(B, yellow)": 0, "whole(A-A1)": 1}.items():
            assert literals[by_name[name][role]["equation"]] ^ channel["inverted"] == value
